using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Core.History;

/// <summary>A journey from where it began to where it ended, or had come when the run did.</summary>
/// <param name="id">Unique among the sites that were read together, and the same under any control.</param>
internal sealed class NetworkJourney(long id)
{
    public long Id => id;

    /// <summary>With the leg on which it arrived. Null if that site has not been stored so far.</summary>
    public (string Site, Leg Leg)? First { get; set; }

    /// <summary>With the leg on which it left, or was to leave.</summary>
    public (string Site, Leg Leg) Last { get; set; }

    public int Sites { get; set; }

    public long StartMs { get; set; }

    public long? EndMs { get; set; }

    public long DelayMs { get; set; }

    public long Stops { get; set; }
}

/// <summary>Joins the visits that the sites of one variant and seed have journaled.</summary>
internal static class NetworkJourneys
{
    /// <summary>Those that began after the warm-up, in order of their start.</summary>
    public static IEnumerable<NetworkJourney> Of(IReadOnlyList<SiteRecord> sites)
    {
        var positions = sites.Index().ToDictionary(each => each.Item.Site.Id, each => each.Index);
        Dictionary<long, NetworkJourney> journeys = [];
        foreach (var site in sites)
        {
            foreach (var visit in VisitsAt(site).Where(visit => visit.Itinerary.IsMeasured))
            {
                var origin = positions[site.Site.Place?.IdOf(visit.Itinerary.Origin) ?? site.Site.Id];
                var id = (long)visit.Itinerary.Number * sites.Count + origin;
                journeys.TryAdd(id, new NetworkJourney(id));
                Add(journeys[id], site, visit);
            }
        }

        return journeys.Values.Where(journey => journey.First is not null).OrderBy(journey => (journey.StartMs, journey.Id));
    }

    private static IEnumerable<Visit> VisitsAt(SiteRecord site)
    {
        var tally = new Tally(site.Model.MeasuredSite);
        var visits = new Visits(site.Model.MeasuredSite, new VisitsState(), tally.StopsOf);
        foreach (var happened in site.Events())
        {
            if (visits.Follow(happened) is { } visit)
            {
                yield return visit;
            }

            tally.Add(happened);
        }
    }

    private static void Add(NetworkJourney journey, SiteRecord site, Visit visit)
    {
        var movement = site.Model.Layout.Lanes[visit.Lane].MovementOf(visit.Turn);
        journey.DelayMs += visit.DelayMs;
        journey.Stops += visit.Stops;
        if (visit.Itinerary.Hop == 0)
        {
            journey.First = (site.Site.Id, movement.From);
            journey.StartMs = visit.ArrivalMs;
        }

        if (visit.Itinerary.Hop >= journey.Sites)
        {
            journey.Sites = visit.Itinerary.Hop + 1;
            journey.Last = (site.Site.Id, movement.To);
            journey.EndMs = visit.FinishedMs;
        }
    }
}
