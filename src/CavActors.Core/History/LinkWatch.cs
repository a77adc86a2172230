using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>What a link did after the warm-up. Each of its two ends knows a part, and the parts add up.</summary>
internal sealed record LinkResult(string From, string To, LinkSettings Settings)
{
    /// <summary>Those who came over it and crossed the stop line at its end.</summary>
    public long Vehicles { get; set; }

    public long TravelMs { get; set; }

    public long FullMs { get; set; }

    /// <summary>The time over which <see cref="FullMs"/> was measured.</summary>
    public long WatchedMs { get; set; }

    public double? MeanTravelS => Vehicles == 0 ? null : TravelMs / 1000.0 / Vehicles;

    /// <summary>One result for each link.</summary>
    public static IEnumerable<LinkResult> Join(IEnumerable<LinkResult> parts) => parts.GroupBy(part => (part.From, part.Settings.Exit))
        .Select(same => same.First() with
        {
            Vehicles = same.Sum(part => part.Vehicles),
            TravelMs = same.Sum(part => part.TravelMs),
            FullMs = same.Sum(part => part.FullMs),
            WatchedMs = same.Sum(part => part.WatchedMs),
        });
}

/// <summary>Follows one site's events for its part of each <see cref="LinkResult"/>.</summary>
internal sealed class LinkWatch(SiteModel model)
{
    private readonly LinkResult?[] inbound = ResultsOf(model.Links, links => links.Inbound);
    private readonly LinkResult?[] outbound = ResultsOf(model.Links, links => links.Outbound);
    private readonly Dictionary<int, VehicleReceived> onApproach = [];
    private readonly long?[] fullSinceMs = new long?[Movement.LegCount];
    private VehicleReceived? coming;
    private long nowMs;

    /// <summary>Whether a vehicle that has yet to cross the line came by a link.</summary>
    public bool CameByLink(int id) => onApproach.ContainsKey(id);

    public void Follow(SiteEvent happened)
    {
        nowMs = Math.Max(model.MeasuredSite.WarmUpMs, model.Clock.Ms(happened.Tick));
        switch (happened)
        {
            case VehicleReceived received:
                coming = received;
                break;
            case VehicleArrived arrived when coming is not null:
                onApproach[arrived.Id] = coming;
                coming = null;
                break;
            case VehicleSeen { Milestone: Milestone.CrossedLine } seen when onApproach.Remove(seen.Id, out var received):
                Count(received);
                break;
            case LinkFilled filled:
                EndFullSpell(filled.Leg);
                fullSinceMs[(int)filled.Leg] = filled.IsFull ? nowMs : null;
                break;
        }
    }

    /// <summary>Call once, after the last event.</summary>
    public List<LinkResult> End()
    {
        foreach (var result in outbound.OfType<LinkResult>())
        {
            EndFullSpell(result.Settings.Exit);
            result.WatchedMs = Math.Max(0, nowMs - model.MeasuredSite.WarmUpMs);
        }

        return [.. outbound.Concat(inbound).OfType<LinkResult>()];
    }

    private static LinkResult?[] ResultsOf(SiteLinks? links, Func<SiteLinks, LinkModel?[]> choose) => links is null ? [] : Array.ConvertAll(
        choose(links),
        link => link is null ? null : new LinkResult(links.Place.IdOf(link.FromGroup), links.Place.IdOf(link.ToGroup), link.Settings));

    private void Count(VehicleReceived received)
    {
        if (received.Passage.LeftMs >= model.MeasuredSite.WarmUpMs)
        {
            inbound[(int)received.Leg]!.Vehicles++;
            inbound[(int)received.Leg]!.TravelMs += nowMs - received.Passage.LeftMs;
        }
    }

    private void EndFullSpell(Leg exit) => outbound[(int)exit]!.FullMs += nowMs - fullSinceMs[(int)exit] ?? 0;
}
