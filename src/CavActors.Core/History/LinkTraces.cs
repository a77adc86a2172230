using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.History;

/// <summary>Where a vehicle was on a link, from its start. Beyond the link's length it is in the intersection.</summary>
internal readonly record struct TracePoint(double TimeS, double DistanceM);

/// <summary>One vehicle on the link that arrives on a leg. Between its points it moves steadily.</summary>
internal sealed record LinkTrace(Leg Leg, List<TracePoint> Points);

/// <summary>Plays a site back for the vehicles on the links that lead to it.</summary>
internal static class LinkTraces
{
    private const double SampleS = 1;

    // For a vehicle to reach its speed, beyond the free time over a stretch.
    private const double MarginS = 10;

    /// <summary>They cover that time at least.</summary>
    public static List<LinkTrace> Of(SiteRecord site, double fromS, double untilS)
    {
        var model = site.Model;
        var clock = model.Clock;
        var inbound = model.Links!.Inbound;

        // The site hears of a vehicle only at the end of its stretch.
        var longestStretchS = inbound.Max(link => link?.StretchM / link?.SpeedMps) ?? 0;
        var lastTick = Math.Min(site.LastTick(), clock.TickAtOrAfter(untilS + longestStretchS + MarginS));
        Dictionary<Itinerary, Passage> passages = [];
        Dictionary<int, LinkTrace> traces = [];
        using var playback = site.Play();
        for (var tick = clock.TickAtOrBefore(fromS); tick <= lastTick; tick += clock.TickAtOrAfter(SampleS))
        {
            foreach (var received in playback.RunUntil(tick).OfType<VehicleReceived>())
            {
                passages[received.Passage.Itinerary with { Route = default }] = received.Passage;
            }

            foreach (var (vehicle, lane, positionM, _) in playback.Vehicles())
            {
                var leg = model.Layout.Lanes[lane].Leg;
                if (inbound[(int)leg] is not { } link || positionM > model.Settings.Road.IntersectionM)
                {
                    continue;
                }

                if (!traces.TryGetValue(vehicle.Id, out var trace))
                {
                    var passage = passages.GetValueOrDefault(vehicle.Linked!.Itinerary with { Route = default });
                    var isNew = passage is not null && tick > clock.TickAtOrBefore(fromS);
                    traces[vehicle.Id] = trace = new LinkTrace(leg, isNew ? [new(passage!.LeftMs / 1000.0, 0)] : []);
                }

                trace.Points.Add(new TracePoint(clock.Seconds(tick), link.Settings.LengthM + positionM));
            }
        }

        return [.. traces.Values];
    }
}
