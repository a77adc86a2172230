using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.History;
using CavActors.Web.Reports;

namespace CavActors.Web.Viewer;

/// <summary>The latest traces of links. The map and the diagram of a network ask for the same ones, one after the other.</summary>
internal sealed class TraceCache
{
    private const int MostKept = 2 * CorridorDiagram.MostSites;

    // The oldest first. A site that is still running has more to show each time that its last tick has changed.
    private readonly OrderedDictionary<(SiteKey Site, RunStamp Run, long LastTick, double FromS), List<LinkTrace>> kept = [];

    public List<LinkTrace> Of(SiteKey site, RunStamp run, SiteRecord record, double fromS)
    {
        var key = (site, run, record.LastTick(), fromS);
        lock (kept)
        {
            if (kept.TryGetValue(key, out var known))
            {
                return known;
            }
        }

        var traces = CorridorDiagram.TracesOf(record, fromS);
        lock (kept)
        {
            if (kept.TryAdd(key, traces) && kept.Count > MostKept)
            {
                kept.RemoveAt(0);
            }
        }

        return traces;
    }
}
