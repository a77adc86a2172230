using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Measures;

/// <summary>Sums over journeys. Each site adds its own part of each, so only those of whole networks make sense.</summary>
internal sealed class JourneyTotals
{
    public const int MostBlockedLinksNamed = 20;

    public long Arrived { get; set; }

    public long Finished { get; set; }

    public long DelayMs { get; set; }

    public long TravelMs { get; set; }

    public long Stops { get; set; }

    /// <summary>Links that had long been full when the run ended.</summary>
    public long BlockedLinks { get; set; }

    /// <summary>The first few in the order of the alphabet.</summary>
    public string[] BlockedLinkNames { get; set; } = [];

    public void Add(JourneyTotals other)
    {
        Arrived += other.Arrived;
        Finished += other.Finished;
        DelayMs += other.DelayMs;
        TravelMs += other.TravelMs;
        Stops += other.Stops;
        BlockedLinks += other.BlockedLinks;
        BlockedLinkNames = [.. BlockedLinkNames.Union(other.BlockedLinkNames).Order(StringComparer.Ordinal).Take(MostBlockedLinksNamed)];
    }
}

internal sealed class JourneyTallyState
{
    public VisitsState Visits { get; init; } = new();

    /// <summary>When those who have been sent on, and may still be on the way, are due at the next site.</summary>
    public Queue<long> OnwardMs { get; init; } = [];

    /// <summary>By exit.</summary>
    public long?[] FullSinceMs { get; init; } = new long?[Movement.LegCount];
}

/// <summary>Derives one site's part of the <see cref="JourneyTotals"/> from its events.</summary>
internal sealed class JourneyTally(MeasuredSite site, JourneyTotals totals, JourneyTallyState state, Func<VehicleDeparted, int> stopsOf)
{
    private readonly Visits visits = new(site, state.Visits, stopsOf);

    public void Add(SiteEvent happened)
    {
        var nowMs = site.Clock.Ms(happened.Tick);
        if (visits.Follow(happened) is { Itinerary.IsMeasured: true } visit)
        {
            Add(visit, nowMs);
        }

        switch (happened)
        {
            case VehicleArrived arrived when state.Visits.Open[arrived.Id].Itinerary is { Hop: 0, IsMeasured: true }:
                totals.Arrived++;
                break;
            case LinkFilled filled:
                state.FullSinceMs[(int)filled.Leg] = filled.IsFull ? nowMs : null;
                break;
            case SiteEnded:
                End(nowMs);
                break;
        }
    }

    private void Add(Visit visit, long nowMs)
    {
        totals.Finished += visit.FinishedMs is null ? 0 : 1;
        totals.DelayMs += visit.DelayMs;
        totals.Stops += visit.Stops;
        totals.TravelMs += (visit.OnwardMs ?? nowMs) - visit.ArrivalMs;
        if (visit.OnwardMs > nowMs)
        {
            while (state.OnwardMs.TryPeek(out var dueMs) && dueMs <= nowMs)
            {
                state.OnwardMs.Dequeue();
            }

            state.OnwardMs.Enqueue(visit.OnwardMs.Value);
        }
    }

    private void End(long nowMs)
    {
        totals.TravelMs -= state.OnwardMs.Sum(dueMs => Math.Max(0, dueMs - nowMs));
        var exits = Enum.GetValues<Leg>().Where(exit => nowMs - state.FullSinceMs[(int)exit] >= LevelOfService.UnservedAfterMs);
        totals.BlockedLinkNames = [.. exits.Select(exit => site.Place!.NameOf(site.Place.Outbound()[(int)exit]!))];
        totals.BlockedLinks = totals.BlockedLinkNames.Length;
    }
}
