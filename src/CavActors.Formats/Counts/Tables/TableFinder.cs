using CavActors.Core;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>Finds the sections of a sheet that are tables of counts, and gives their columns roles.</summary>
internal sealed class TableFinder(Sheet sheet, Vocabulary words, TableHints hints)
{
    // Above the first table, fewer rows of figures are a preamble and not worth a note.
    private const int FewestRowsNoted = 4;
    private const int MostPlacesNamed = 5;

    // A header in unknown words has one for nearly every column of counts, and a remark has not.
    private const double LeastShareHeaded = 0.75;

    private readonly ChosenColumns chosen = new(hints.Columns);
    private readonly List<ColumnSet> tables = [];
    private readonly List<ColumnSet> unread = [];

    public List<string> Warnings { get; } = [];

    public IEnumerable<string> Notes
    {
        get
        {
            var firstLines = tables.ToLookup(table => table.Section.Start.Tab, table => table.Section.Start.Line);
            bool IsBelowTable(SheetRow start) => firstLines[start.Tab].FirstOrDefault(int.MaxValue) < start.Line;
            var starts = unread.Select(columns => columns.Section)
                .Where(section => section.Rows.Count() >= (IsBelowTable(section.Start) ? 1 : FewestRowsNoted))
                .Select(section => section.Start);
            var places = starts.Select(row => row.Tab is null ? $"line {row.Line}" : $"sheet {Spelling.Quote(row.Tab)}, row {row.Line}");
            var list = Spelling.List([.. places], MostPlacesNamed, "; ");
            return list is "" ? [] : [$"figures under no header of counts, or that only sum them up, are not read: {list}"];
        }
    }

    public List<ColumnSet> Find()
    {
        ColumnSet? open = null;
        foreach (var section in Wanted(Sections.Of(sheet, words)))
        {
            open = open?.Section.Start.Tab == section.Start.Tab ? open : null;
            if (open is not null && IsRemark(section, open))
            {
                open.Section.Append(section);
                continue;
            }

            try
            {
                open = Recognise(section);
            }
            catch (BadInputException refusal) when (tables.Count > 0 && HasNoVehicles(section))
            {
                Warnings.Add($"a table of people or bicycles is not read: {refusal.Message}");
                open = null;
            }
        }

        if (chosen.Unmet.FirstOrDefault() is { } unmet)
        {
            throw new BadInputException($"{sheet.Path}: --column {Spelling.Brief(unmet)}: there is no such column. {Largest()}");
        }

        return tables.Count > 0 ? tables : throw NoTable();
    }

    private static bool HasNoVehicles(Section section) =>
        section.Blocks is [var first, ..] && first.Context.Class?.User is RoadUser.Pedestrian or RoadUser.Other;

    /// <summary>Null where the section is no table of counts.</summary>
    private ColumnSet? Recognise(Section section)
    {
        var columns = Headings.ColumnsOf(sheet, section, words);
        chosen.Apply(columns);
        var followsTimes = tables is [.., var above] && above.Section.Start.Tab == section.Start.Tab && TimeColumns.HasTime(above)
            && above.Section.Blocks.LastOrDefault()?.Context.Preamble == section.Blocks.FirstOrDefault()?.Context.Preamble;
        var isTable = ColumnRoles.Recognise(columns, followsTimes);
        (isTable ? tables : unread).Add(columns);
        return isTable ? columns : null;
    }

    // Words among the rows of a table, such as "camera down", that do not head columns of their own.
    private bool IsRemark(Section section, ColumnSet open)
    {
        var cells = section.Headings.SelectMany(row => row.Cells).Where(cell => !SheetNumbers.IsNoValue(cell)).Distinct().ToList();
        var names = cells.Count(cell => TimeColumns.IsTimeName(cell) || CountColumns.IsCountName(cell) || words.Of(cell) is not null);
        var counts = open.With(Role.Count).Select(column => section.Start[column.Index]).ToList();
        var covered = counts.Where(cell => !SheetNumbers.IsNoValue(cell)).ToList();
        var headsCounts = covered.Count >= LeastShareHeaded * counts.Count && covered.Distinct().Count() > 1;
        var turns = cells.Select(cell => words.Of(cell)?.Turn).Where(turn => turn is not null).Distinct().Count();
        var isRowOfLabels = open.IsLong && turns < 2 && covered.Count == 0 && section.Start.Cells.Length <= open.All.Count
            && !cells.Exists(cell => TimeColumns.IsTimeName(cell) || CountColumns.IsCountName(cell));
        return isRowOfLabels || (names < 2 && !headsCounts);
    }

    private List<Section> Wanted(List<Section> sections)
    {
        static bool IsNamed(Section section, string name) =>
            name.Trim().Equals(section.Start.Tab?.Trim() ?? $"{section.Start.Line}", StringComparison.OrdinalIgnoreCase);

        if (hints.Tables.FirstOrDefault(name => !sections.Exists(section => IsNamed(section, name))) is { } missing)
        {
            var names = sections.Select(section => section.Start.Tab is { } tab ? Spelling.Quote(tab) : $"{section.Start.Line}").Distinct();
            throw new BadInputException($"{sheet.Path}: --table {Spelling.Brief(missing)}: expected a worksheet's name, or in a text file "
                + $"the line of a header: {Spelling.List([.. names], Spelling.MostNamed)}");
        }

        return hints.Tables.Count == 0 ? sections : sections.FindAll(section => hints.Tables.Any(name => IsNamed(section, name)));
    }

    private BadInputException NoTable() => unread.Select(columns => columns.NearMiss).FirstOrDefault(error => error is not null) ?? new(
        $"{sheet.Path}: has no row that names movements, such as NBL, NBT and NBR, and no column of them. {Largest()} "
        + "Say what the columns hold, as in --column NBL=3, or --column movement=NAME --column count=NAME with --means 1=NBL.");

    private string Largest()
    {
        if (tables.Concat(unread).MaxBy(columns => columns.Section.Rows.Count()) is not { } largest)
        {
            return $"It starts {Spelling.Quote(string.Join(',', sheet.Rows[0].Cells))}.";
        }

        var names = largest.All.Select(column => $"{column.Index + 1} {Spelling.Quote(column.Name)}");
        return $"The columns at line {largest.Section.Start.Line} are {Spelling.List([.. names], 2 * Spelling.MostNamed)}.";
    }
}
