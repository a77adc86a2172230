using System.Runtime.ExceptionServices;
using CavActors.Actors.Runs;
using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Reports;

/// <summary>One site on all seeds.</summary>
/// <param name="Order">Its place in the scenario.</param>
internal sealed record ReportedSite(
    string Id, string? Name, long Order, SiteFigures Figures, SortedDictionary<MovementName, MovementOverSeeds> Movements,
    Dictionary<int, PhaseResult> Phases);

/// <summary>One column of a report: a run, or one combination of a sweep with all its seeds.</summary>
/// <param name="Sites">By their titles.</param>
internal sealed record ReportSubject(string Label, string Description, Breakdown Whole, IReadOnlyDictionary<string, ReportedSite> Sites)
{
    /// <summary>Added up over the seeds.</summary>
    public IReadOnlyList<LinkResult> Links { get; init; } = [];

    /// <summary>The longest straight chain of linked sites, on the first seed. Empty where there is none.</summary>
    public IReadOnlyList<SiteRecord> Street { get; init; } = [];

    public static ReportSubject Of(string label, RunId run, RunState state, IEnumerable<SiteRecord> records, int threads)
    {
        var whole = new Breakdown();
        List<Analysed> analysed = [];
        try
        {
            Parallel.ForEach(records, new ParallelOptions { MaxDegreeOfParallelism = threads }, (record, _, order) =>
            {
                var analysis = new SiteAnalysis(record);
                lock (whole)
                {
                    whole.Add(analysis.Breakdown);
                    analysed.Add(new Analysed(order, record.Site, WithoutHistograms(analysis.Breakdown.Totals), analysis.Movements, analysis.Phases, analysis.Links));
                }
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        // Some sites alone have only parts of journeys.
        if (analysed.DistinctBy(each => each.Site.Place?.Group).Count() < analysed[0].Site.Place?.Network.Groups.Count)
        {
            whole.Totals.Journeys = null;
        }

        var sites = analysed.OrderBy(each => each.Order).GroupBy(each => TitleOf(each.Site)).ToDictionary(seeds => seeds.Key, Combine);
        var controls = analysed.Select(each => each.Site.PlugIn?.Name ?? Setting.NameOf(each.Site.Settings.Control.Type)).Distinct().Order();
        var description = $"{label}: {sites.Count:N0} {(sites.Count == 1 ? "site" : "sites")} under {string.Join(" and ", controls)} control, ";
        return new ReportSubject(label, description + Origin(run, state), whole, sites)
        {
            Links = [.. LinkResult.Join(analysed.OrderBy(each => each.Order).SelectMany(each => each.Links))],
            Street = StreetOf(records),
        };
    }

    private static List<SiteRecord> StreetOf(IEnumerable<SiteRecord> records)
    {
        var byGroup = records.Where(record => record.Site.Place is { Copy: 1 }).DistinctBy(record => record.Site.Place!.Group)
            .ToDictionary(record => record.Site.Place!.Group);
        if (byGroup.Count == 0)
        {
            return [];
        }

        var street = Chains.LongestStreet(byGroup.Values.First().Site.Place!.Network, byGroup.Keys, CorridorDiagram.MostSites);
        return street.TrueForAll(byGroup.ContainsKey) ? street.ConvertAll(group => byGroup[group]) : [];
    }

    private static string TitleOf(Site site) => site.Settings.Name is null ? site.Id : $"{site.Id}: {site.Settings.Name}";

    private static string Origin(RunId run, RunState state)
    {
        var seeds = state.Definition.Seeds;
        return (seeds.Count == 1 ? $"seed {seeds[0]}" : $"seeds {seeds[0]} to {seeds[^1]}")
            + (state.Definition.Fork is { } fork ? $", forked from {fork.Run} at {fork.AtS} s" : "")
            + (state.IsFinished ? $"; digest of run {run} {state.ToResult().Digest}." : ". The run is not finished, so its figures are partial.");
    }

    private static ReportedSite Combine(IEnumerable<Analysed> seeds)
    {
        var totals = new Totals();
        foreach (var seed in seeds)
        {
            totals.Add(seed.Totals);
        }

        var first = seeds.First();
        var movements = seeds.SelectMany(seed => seed.Movements).GroupBy(movement => movement.Name)
            .ToDictionary(same => same.Key, same => new MovementOverSeeds([.. same]));
        var phases = seeds.SelectMany(seed => seed.Phases).GroupBy(phase => phase.Number)
            .ToDictionary(same => same.Key, same => same.Aggregate((sum, phase) => sum.Plus(phase)));
        return new ReportedSite(first.Site.Id, first.Site.Settings.Name, first.Order, SiteFigures.Of(totals), new(movements), phases);
    }

    // A site's figures need no percentiles, and the histograms of a city would take hundreds of megabytes.
    private static Totals WithoutHistograms(Totals totals)
    {
        foreach (var bins in new[] { totals.Vehicles.DelaysMs.Bins, totals.Pedestrians.DelaysMs.Bins })
        {
            bins.Clear();
            bins.TrimExcess();
        }

        return totals;
    }

    private sealed record Analysed(
        long Order, Site Site, Totals Totals, IReadOnlyList<MovementResult> Movements, IReadOnlyCollection<PhaseResult> Phases,
        IReadOnlyList<LinkResult> Links);
}
