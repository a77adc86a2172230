using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Measures;

/// <summary>The part of a journey that belongs to one site.</summary>
internal sealed record Visit(Itinerary Itinerary, int Lane, Turn Turn, long ArrivalMs)
{
    /// <summary>When it is due at the next site. Null unless it has been sent on.</summary>
    public long? OnwardMs { get; set; }

    /// <summary>Null unless the journey has ended here.</summary>
    public long? FinishedMs { get; set; }

    public long DelayMs { get; set; }

    public int Stops { get; set; }
}

internal sealed class VisitsState
{
    /// <summary>By the vehicle's id.</summary>
    public Dictionary<int, Visit> Open { get; init; } = [];

    /// <summary>Of the vehicle whose arrival is the next event.</summary>
    public Itinerary? Coming { get; set; }

    public int JourneysBegun { get; set; }
}

/// <summary>Puts each vehicle's events at a site together, holding only those who are there.</summary>
/// <param name="stopsOf">With the stop that a vehicle may have made outside the approach.</param>
internal sealed class Visits(MeasuredSite site, VisitsState state, Func<VehicleDeparted, int> stopsOf)
{
    /// <summary>The visit that this event ends, if any.</summary>
    public Visit? Follow(SiteEvent happened)
    {
        switch (happened)
        {
            case VehicleReceived received:
                state.Coming = received.Passage.Itinerary;
                return null;
            case VehicleArrived arrived:
                state.Open[arrived.Id] = new Visit(state.Coming ?? Begin(arrived), arrived.Lane, arrived.Turn, arrived.TimeMs);
                state.Coming = null;
                return null;
            case VehicleSeen { Milestone: Milestone.Stopped } seen:
                state.Open[seen.Id].Stops++;
                return null;
            case VehicleSent sent:
                state.Open[sent.Id].OnwardMs = sent.Passage.DueMs;
                return null;
            case VehicleDeparted departed when state.Open.Remove(departed.Id, out var visit):
                visit.FinishedMs = visit.OnwardMs is null ? site.Clock.Ms(departed.Tick) : null;
                visit.DelayMs = departed.DelayMs;
                visit.Stops = stopsOf(departed);
                return visit;
            case VehicleRemained remained when state.Open.Remove(remained.Id, out var visit):
                visit.DelayMs = remained.DelayMs;
                return visit;
            default:
                return null;
        }
    }

    private Itinerary Begin(VehicleArrived arrived) =>
        new(site.Place?.Group ?? 0, state.JourneysBegun++, Hop: 0, arrived.TimeMs >= site.WarmUpMs, Route: default);
}
