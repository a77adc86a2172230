using CavActors.Formats.Counts.Columns;

namespace CavActors.Formats.Counts.Records;

/// <summary>Says what could tell apart the rows of a site that give different counts for one time.</summary>
internal sealed class Clashes(List<(Interval Interval, Clash Clash)> all)
{
    private const int MostColumnsNamed = 4;

    private const string NoColumn =
        "; no column tells them apart, so add one for the site, date or class, or give --add-repeats to add such rows up";

    private readonly Clash first = all[0].Clash;

    /// <summary>The columns that were not read and that differ in every clash, those with few values first.</summary>
    private List<Column> Candidates => field ??=
    [
        .. first.First.Source.Columns.All
            .Where(column => column.Role is Role.Unread or Role.Name or Role.Latitude && Differs(column))
            .OrderByDescending(IsCategory)
            .ThenBy(column => column.HoldsNumbers),
    ];

    /// <summary>Whether a column sorts the rows into groups, so that the clashes are no slips of the pen.</summary>
    public bool HaveCause => Candidates.Exists(IsCategory);

    public string AsFault() => all[0].Interval.StartMin is null && all[0].Interval.Peak is null
        ? $"{Lines()} both count it, and no column gives their times; name one `time`, or add --column time=NAME{Advice("; or else ")}"
        : Difference() + (Advice("; ") ?? NoColumn);

    public string AsNote() => $"{Difference()}, so such times are gaps{(HaveCause ? Advice("; ") : "")}";

    private static bool IsCategory(Column column) => 2 * column.Values.Distinct().Count() <= column.Values.Length;

    private bool Differs(Column column) => all.Where(each => each.Clash.First.Source.Columns == first.First.Source.Columns)
        .All(each => each.Clash.First.Source.Columns == each.Clash.Second.Source.Columns
            && each.Clash.First.Row[column.Index] != each.Clash.Second.Row[column.Index]);

    private string Lines() => $"lines {first.First.Line} and {first.Second.Line}";

    private string Difference()
    {
        var interval = all[0].Interval;
        var time = interval.StartMin is { } startMin ? Bin.Clock(startMin) : interval.Peak;
        return $"{Lines()} give different counts for {$"{interval.Date:O} {time}".Trim()}";
    }

    private string? Advice(string lead)
    {
        if (first.First.Source.Columns != first.Second.Source.Columns || first.First.Row.Tab != first.Second.Row.Tab)
        {
            var start = first.First.Source.Columns.Section.Start;
            return $"{lead}choose the tables to read, as in {TableHints.Option("table", start.Tab ?? $"{start.Line}")}";
        }

        if (Candidates is not [var likeliest, ..])
        {
            return null;
        }

        var names = string.Join(", ", Candidates.Take(MostColumnsNamed).Select(column => column.Label));
        return $"{lead}they differ in {names}: add {TableHints.Option("column", $"site={likeliest.Handle}")} if that names the site, "
            + "or class=, direction= or date= in place of site=, or sum= to add such rows up";
    }
}
