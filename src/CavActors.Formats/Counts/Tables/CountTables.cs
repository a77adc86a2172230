using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Totals;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>Reads any file of tables: finds them, turns their cells into records, and joins the records into sites.</summary>
internal static class CountTables
{
    // Only British and Irish surveys use these.
    private static readonly string[] LeftHandClasses = ["ogv", "ogv1", "ogv2", "psv"];

    /// <exception cref="Core.BadInputException">The sheet has no table of counts, or one that could be misread.</exception>
    public static CountFile Read(Sheet sheet, DateHints dates, TableHints hints)
    {
        var words = new Vocabulary(hints.Means);
        var finder = new TableFinder(sheet, words, hints);
        var tables = finder.Find();
        var reading = new Reading(sheet, words, hints.TrustsCounts);
        tables.ForEach(reading.Learn);
        tables.ForEach(table => ColumnTotals.Check(reading, table));
        tables.ForEach(table => new TableReader(reading, table).Read());

        var flows = reading.Records.Where(record => record.Count > 0).Select(record => record.Flow).Distinct().ToList();
        var hasBritishClasses = reading.Records.Exists(record => LeftHandClasses.Contains(record.Flow.Class.Key));
        var keepsLeft = hints.KeepsLeft ?? hasBritishClasses;
        List<string> notes = [.. reading.Notes, .. TableNotes.OfClasses(flows), .. TableNotes.OfColumns(tables, reading), .. finder.Notes];
        List<string> warnings = [.. finder.Warnings, .. TableWarnings.Of(tables), .. reading.Warnings];
        warnings.AddRange(hints.KeepsLeft is null ? TableWarnings.OfSideOfRoad(tables, keepsLeft) : []);
        warnings.AddRange(words.Unused.Select(pair => $"--means {Spelling.Brief(pair)} matches no heading or label"));
        var dated = reading.Occasions.Concat(reading.Records.Select(record => record.Occasion))
            .Where(occasion => occasion.When.Date is not null);
        var order = DateReading.Of(sheet, dated.Select(occasion => (occasion.When.Date!.Value, occasion.Row)), dates, notes);
        var sites = SitesOf(reading, order, dates.Wanted, hints with { KeepsLeft = keepsLeft }, notes);
        return new(LayoutOf(tables[0], flows), sites, [.. notes.Distinct()], tables[0][Role.Site]?.Keys[0])
        {
            Warnings = [.. warnings.Distinct()],
            Tables = [.. tables.Select(table => TableAccount.Of(table, reading))],
            CellSum = reading.Sums.Values.Sum(),
            OtherUsers = reading.Records.Where(record => record.Flow.Class.User == RoadUser.Other).Sum(record => record.Count),
        };
    }

    private static List<CountedSite> SitesOf(Reading reading, DateOrder order, DateOnly? wanted, TableHints hints, List<string> notes)
    {
        var keepsLeft = hints.KeepsLeft == true;
        var names = new SiteNames(reading);
        var records = reading.Records.ToLookup(record => names[record.Occasion]);
        var missing = reading.Missing.ToLookup(record => names[record.Occasion]);
        var occasions = reading.Occasions.GroupBy(occasion => names[occasion]).ToList();
        var fileStepMin =
            Intervals.Commonest(occasions.Select(site => Intervals.UsualStepMin(site.Select(each => each.When))).OfType<int>());
        List<CountedSite> sites = [];
        foreach (var rows in occasions)
        {
            var site = new CountedSite(rows.Key) { Label = LabelOf(rows) };
            if (site.Label.IsSignalised == false && rows.First().Source.Columns[Role.Control] is not null)
            {
                sites.Add(site with { Fault = "has no signal" });
                continue;
            }

            if (occasions.Count > 1 && rows.Key == names.FileName && rows.All(IsUnplaced))
            {
                var start = rows.First().Source.Columns.Section.Start;
                var option = TableHints.Option("table", start.Tab ?? $"{start.Line}");
                var fault = $"has neither a name nor times, so it is taken for a summary of the others; {option} reads it";
                sites.Add(site with { Fault = fault });
                continue;
            }

            var own = records[rows.Key].ToList();
            var joiner = new SiteRecords(own, hints);
            sites.Add(joiner.Join(site, new Intervals(own, order, fileStepMin), missing[rows.Key], wanted));
            notes.AddRange(joiner.HasUTurns ? [$"U-turns are counted as {(keepsLeft ? "right" : "left")} turns"] : []);
        }

        return sites;
    }

    private static bool IsUnplaced(Occasion row) => row is { Site.Id: "", When: { StartMin: null, EndMin: null } }
        && row.Source.Columns.All.All(column => column.When is null);

    // The lines above a table describe its site only where no column names one.
    private static SiteLabel LabelOf(IEnumerable<Occasion> rows) => rows
        .Select(row => (row.Site, row.Source))
        .Distinct()
        .Select(each => each.Site.Id is "" ? each.Site.Label.Or(each.Source.Context.Preamble.Label) : each.Site.Label)
        .Aggregate((known, next) => known.Or(next));

    private static string LayoutOf(ColumnSet first, List<Flow> flows) => first switch
    {
        { IsGmns: true } => "GMNS movements",
        { IsLong: true } => "a long table",
        _ when first[Role.Site]?.Keys[0] == "intid" => "UTDF volumes",
        _ when first.With(Role.Count).Any(column => column.Meaning.ToArm is not null) => "arm-to-arm counts",
        _ when flows.Count > 0 && !flows.Exists(flow => flow.IsTurning) => "approach totals",
        _ when first[Role.Class] is not null || first.Section.Blocks.Exists(block => block.Context.Class is not null) =>
            "counts by vehicle class",
        _ => "a table of turning movements",
    };
}
