using System.Runtime.ExceptionServices;
using CavActors.Actors.Runs;
using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Reports;

/// <summary>One column of a report: a run, or one combination of a sweep with all its seeds.</summary>
internal sealed record ReportSubject(string Label, string Description, Breakdown Whole, IReadOnlyDictionary<string, SiteFigures> Sites)
{
    public static ReportSubject Of(string label, RunId run, RunState state, IEnumerable<SiteRecord> records, int threads)
    {
        var (whole, totals, controls) = (new Breakdown(), new Dictionary<string, Totals>(), new SortedSet<string>());
        try
        {
            Parallel.ForEach(records, new ParallelOptions { MaxDegreeOfParallelism = threads }, record =>
            {
                var (part, site) = (Breakdown.Of(record), record.Site);
                lock (whole)
                {
                    whole.Add(part);
                    var name = site.Settings.Name is null ? site.Id : $"{site.Id}: {site.Settings.Name}";
                    totals.TryAdd(name, new Totals());
                    totals[name].Add(WithoutHistograms(part.Totals));
                    controls.Add(site.PlugIn?.Name ?? Setting.NameOf(site.Settings.Control.Type));
                }
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        var (definition, seeds) = (state.Definition, state.Definition.Seeds);
        var description =
            $"{label}: {totals.Count:N0} {(totals.Count == 1 ? "site" : "sites")} under {string.Join(" and ", controls)} control, "
            + (seeds.Count == 1 ? $"seed {seeds[0]}" : $"seeds {seeds[0]} to {seeds[^1]} pooled")
            + (definition.Fork is { } fork ? $", forked from {fork.Run} at {fork.AtS} s" : "")
            + (state.IsFinished
                ? $"; digest of run {run} {state.ToResult().Digest}."
                : ". The run is not finished, so its figures are partial.");
        return new ReportSubject(label, description, whole, totals.ToDictionary(site => site.Key, site => SiteFigures.Of(site.Value)));
    }

    // A site's figures need no percentiles, and the histograms of a city would take hundreds of megabytes.
    private static Totals WithoutHistograms(Totals totals)
    {
        foreach (var travellers in new[] { totals.Vehicles, totals.Pedestrians })
        {
            travellers.DelaysMs.Bins.Clear();
            travellers.RemainingDelaysMs.Bins.Clear();
        }

        return totals;
    }
}
