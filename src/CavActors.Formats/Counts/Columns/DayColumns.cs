using System.Globalization;
using System.Text.RegularExpressions;
using CavActors.Formats.Counts.Tables;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Recognises a day that runs across numbered columns, as V00 to V95 do in the volumes of SCATS.</summary>
internal static partial class DayColumns
{
    private static readonly int[] LengthsMin = [5, 10, 15, 30, 60];

    /// <summary>False where the table has no such columns.</summary>
    public static bool Recognise(ColumnSet columns)
    {
        var series = columns.Free
            .Select(column => (Column: column, Name: Numbered().Match(column.Name)))
            .Where(each => each.Name.Success)
            .GroupBy(each => each.Name.Groups["stem"].Value, each => (each.Column, NumberOf(each.Name)))
            .Select(Enumerable.ToList)
            .FirstOrDefault(IsWholeDay);
        if (series is null)
        {
            return false;
        }

        var lengthMin = Bin.DayMin / series.Count;
        foreach (var (nth, (column, _)) in series.Index())
        {
            column.When = new Moment(null, nth * lengthMin, (nth + 1) * lengthMin);
            column.Meaning = Words.Meaning.None;
            column.ByHeading(Role.Count);
        }

        // Each row is of one leg, so a `Location` such as "High St N of Mill Rd" names the leg and not the site.
        var legs = columns.Named("location").Where(column => column.Mostly(cell => columns.Words.Of(cell)?.HasEntry == true));
        columns.ByContent(Role.From, legs);
        return true;
    }

    private static int NumberOf(Match name) => int.Parse(name.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);

    private static bool IsWholeDay(List<(Column Column, int Number)> series) =>
        LengthsMin.Any(lengthMin => lengthMin * series.Count == Bin.DayMin)
        && series[0].Number <= 1
        && series.Index().All(each => each.Item.Number == series[0].Number + each.Index);

    [GeneratedRegex(@"^(?<stem>\p{L}+)[ _]?(?<number>[0-9]{1,3})$", RegexOptions.ExplicitCapture)]
    private static partial Regex Numbered();
}
