using System.Collections.Concurrent;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.History;
using CavActors.Core.Measures;

namespace CavActors.Web.Viewer;

/// <summary>
/// The runs of a store, kept up to date by reading only their new rows. A selection is a run's name, followed in a sweep by `~`
/// and the index of a combination.
/// </summary>
internal sealed class RunCatalogue(Store store)
{
    private const int MostStates = 32;
    private const int MostPlayers = 8;
    private const int MostSitesAskedForProgress = 16;

    // In both, the one used last comes last. Keys hold the run's stamp, since a name is free again once its run is deleted.
    private readonly OrderedDictionary<(RunId Run, RunStamp? Stamp), RunState> states = [];
    private readonly OrderedDictionary<(string Selection, RunStamp? Stamp, string Site, string? Seed), SitePlayer> players = [];

    private readonly TraceCache traces = new();

    // A finished run never changes, so the list needs only its line and not its state.
    private readonly ConcurrentDictionary<(RunId Run, RunStamp? Stamp), object> finishedLines = [];

    public object List()
    {
        List<(RunId Run, RunStamp? Stamp)> stored;
        using (var reader = new JournalReader(store))
        {
            stored = [.. reader.RunIds().Select(name => new RunId(name)).Select(run => (run, reader.StampOf(run)))];
        }

        foreach (var deleted in finishedLines.Keys.Except(stored))
        {
            finishedLines.TryRemove(deleted, out _);
        }

        var activityOf = store.ReadActivities();
        var lines = Enumerable.Reverse(stored).Select(key => finishedLines.GetValueOrDefault(key) ?? Describe(key, activityOf(key.Run)));
        return new { Store = store.Name, Runs = lines.OfType<object>().ToList() };
    }

    public object City(string selection)
    {
        var (run, state, variant) = Select(selection);
        var (definition, totals) = (state.Definition, new Totals());
        lock (states)
        {
            state.ToResult().TotalsByCase.Skip(variant * definition.Seeds.Count).Take(definition.Seeds.Count).ToList().ForEach(totals.Add);
        }

        var sites = definition.IndexesOfVariant(variant).Select(index => new SiteJournal(store, state, new SiteKey(run, index))).ToList();
        var plan = CityPlan.Of(sites.ConvertAll(site => site.Site.Settings.Location));
        return new
        {
            Run = run.Name,
            Variant = definition.Variants[variant].Name,
            state.Status,
            definition.Fork,
            Seeds = definition.Seeds.Count,
            plan.Unplaced,
            Figures = totals.Sites == 0 ? null : SiteFigures.Of(totals),
            Sites = sites.Index().AsParallel().AsOrdered().Select(each => new
            {
                each.Item.Site.Id,
                each.Item.Site.Settings.Name,
                each.Item.Site.IsLinked,
                Seed = $"{each.Item.Site.Seed}",
                X = Math.Round(plan.Points[each.Index].X),
                Y = Math.Round(plan.Points[each.Index].Y),
                Figures = each.Item.Figures(),
            }).ToList(),
        };
    }

    public NetworkView NetworkOf(string selection, string siteId, string? seed)
    {
        var (run, state, variant) = Select(selection);
        var index = IndexOf(run, state.Definition, variant, siteId, seed);
        SiteKey KeyOf(int group) => new(run, state.Definition.IndexOfNeighbour(index, group));
        return new NetworkView(
            new SiteJournal(store, state, new SiteKey(run, index)),
            group => new SiteJournal(store, state, KeyOf(group)),
            (site, fromS) => traces.Of(KeyOf(site.Site.Place!.Group), state.Stamp, site, fromS));
    }

    /// <summary>The site with that seed if there is one, and else with the first.</summary>
    public SitePlayer PlayerOf(string selection, string siteId, string? seed)
    {
        var key = (selection, StampOf(RunOf(selection)), siteId, seed);
        lock (players)
        {
            if (!players.Remove(key, out var player))
            {
                var (run, state, variant) = Select(selection);
                player = new SitePlayer(new SiteJournal(store, state, new SiteKey(run, IndexOf(run, state.Definition, variant, siteId, seed))));
            }

            players.Add(key, player);
            if (players.Count > MostPlayers)
            {
                players.GetAt(0).Value.StopIndexing();
                players.RemoveAt(0);
            }

            return player;
        }
    }

    private static int IndexOf(RunId run, RunDefinition definition, int variant, string siteId, string? seed)
    {
        var found = definition.IndexesOfVariant(variant).Where(index => definition.SiteAt(index).Site.Id == siteId)
            .OrderBy(index => $"{definition.SiteAt(index).Site.Seed}" != seed).FirstOrDefault(-1);
        return found >= 0 ? found : throw new BadInputException($"Run {run} has no site {siteId}.");
    }

    private static RunId RunOf(string selection) => RunId.Parse(selection.Split('~')[0]);

    private RunStamp? StampOf(RunId run)
    {
        using var reader = new JournalReader(store);
        return reader.StampOf(run);
    }

    private (RunId Run, RunState State, int Variant) Select(string selection)
    {
        var parts = selection.Split('~', 2);
        var run = RunOf(selection);

        // For the page, a run that does not exist is a bad link and not a missing route.
        var stamp = StampOf(run) ?? throw new BadInputException(new UnknownRunException(run, store.Name).Message);
        var state = Refresh((run, stamp));
        return int.TryParse(parts.ElementAtOrDefault(1) ?? "0", out var variant)
            && variant >= 0 && variant < state.Definition.Variants.Count
            ? (run, state, variant)
            : throw new BadInputException($"Run {run} has no combination {parts[1]}.");
    }

    private RunState Refresh((RunId Run, RunStamp? Stamp) key)
    {
        lock (states)
        {
            using var reader = new JournalReader(store);
            states.Remove(key, out var known);
            var state = reader.ReadRun(key.Run, known);
            reader.RequireNotDeleted(key.Run, key.Stamp ?? throw new UnknownRunException(key.Run));
            states.Add(key, state);
            if (states.Count > MostStates)
            {
                states.RemoveAt(0);
            }

            return state;
        }
    }

    /// <summary>Null for a run that was deleted a moment ago.</summary>
    private object? Describe((RunId Run, RunStamp? Stamp) key, Activity activity)
    {
        var run = key.Run;
        try
        {
            var state = Refresh(key);
            var (definition, underWay) = (state.Definition, UnderWay(run, state));
            lock (states)
            {
                var result = state.ToResult();
                var line = new
                {
                    run.Name,
                    state.Status,
                    Activity = state.ActivityGiven(activity),
                    definition.CreatedAt,
                    definition.Fork,
                    Sites = definition.SiteCount,
                    SitesFinished = state.FinishedCount,
                    ShareDone = (state.FinishedCount + underWay) / definition.SiteCount,
                    Problem = result.Failures.Count > 0 ? $"Site {result.Failures[0].Site} failed. {result.Failures[0].Cause}" : null,
                    Variants = definition.IsSweep ? definition.Variants.Select(variant => variant.Name).ToList() : [],
                    Figures = definition.IsSweep || state.FinishedCount == 0 ? null : SiteFigures.Of(result.SumOfCases()),
                };
                return state.IsFinished ? finishedLines.GetOrAdd(key, line) : line;
            }
        }
        catch (Exception error) when (error is UnknownRunException or RunDeletedException)
        {
            return null;
        }
        catch (NewerFormatException newer)
        {
            return new { run.Name, Status = "newer", Problem = newer.Message };
        }
        catch (RunFailedException damage)
        {
            // One damaged run must not hide the others.
            return new { run.Name, Status = "damaged", Problem = damage.Message };
        }
    }

    // In sites. Only one that ends at a set time can tell its share from its rows.
    private double UnderWay(RunId run, RunState state) => Enumerable.Range(0, state.IsFinished ? 0 : state.Definition.SiteCount)
        .Where(index => state.FinishedSites[index] is null).Take(MostSitesAskedForProgress)
        .Select(index => new SiteJournal(store, state, new SiteKey(run, index)))
        .Sum(site => site.Site.Settings is { DurationS: { } durationS, StepS: var stepS }
            ? Math.Clamp(site.LastTick() * stepS / durationS, 0, 1)
            : 0);
}
