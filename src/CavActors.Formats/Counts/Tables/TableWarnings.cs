using System.Text.RegularExpressions;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>Tells of the guesses about columns that change the numbers if they are wrong.</summary>
internal static partial class TableWarnings
{
    public static IEnumerable<string> Of(List<ColumnSet> tables)
    {
        var all = tables.SelectMany(table => table.All).ToList();
        if (all.FindAll(MayHoldCounts) is [var first, ..] unread)
        {
            yield return $"columns that may hold counts are not read: {Names(unread)}; say what one counts, as in "
                + $"{TableHints.Option("column", $"NBT={first.Number}")}, or add {TableHints.Option("column", $"ignore={first.Handle}")}";
        }

        var counts = all.FindAll(column => column.Role == Role.Count);
        var unlike = counts.Where(column => column is { IsChosen: false, Name: not "", OwnMeaning: not null })
            .GroupBy(column => column.Keys[0])
            .Select(same => same.DistinctBy(column => (column.Meaning.Turn, column.Meaning.IsOnFoot)).ToList());
        foreach (var same in unlike.Where(same => same.Count > 1 && same[0].OwnMeaning!.Class is null))
        {
            yield return $"columns of one name are read differently: {Described(same[0])} and {Described(same[1])}";
        }

        if (counts.Exists(HasBareSide))
        {
            yield return "a heading such as 'north' or 'NL' is read as traffic from the north leg; "
                + "--means north=northbound says otherwise";
        }

        foreach (var warning in tables.SelectMany(table => table.Warnings))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> OfSideOfRoad(List<ColumnSet> tables, bool keepsLeft)
    {
        if (keepsLeft)
        {
            yield return "the classes are British, so traffic is taken to keep left; --drive-on right says otherwise";
        }
        else if (tables.Exists(table => table.With(Role.Count).Any(column => column.Meaning.ToArm is not null)))
        {
            yield return "traffic is taken to keep right; --drive-on left says otherwise";
        }
    }

    /// <summary>It has whole numbers that are not read, and nothing shows that they are anything but traffic.</summary>
    public static bool MayHoldCounts(Column column) =>
        column is { IsFree: true, HoldsNumbers: true, HoldsFractions: false }
        && column.Values.Any(cell => SheetNumbers.Peek(cell) > 0)
        && !ColumnRoles.IsAside(column)
        && !Identifier().IsMatch(Lexicon.English(column.Name));

    private static bool HasBareSide(Column column) =>
        column.Meaning is { From: { } side, Wording: SideWording.Bare, IsOnFoot: false } && !side.IsDiagonal();

    private static string Described(Column column) => $"{column.Label} ({column.Meaning})";

    private static string Names(List<Column> columns) =>
        Spelling.List([.. columns.Select(column => Header.OneLine(column.Label)).Distinct()], Spelling.MostNamed);

    [GeneratedRegex(@"\b(id|uid|code|type|index|row|px)\b")]
    private static partial Regex Identifier();
}
