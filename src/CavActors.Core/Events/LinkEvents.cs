using CavActors.Core.Driving;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Events;

/// <summary>A journey through a network, as far as it has come.</summary>
/// <param name="Origin">The place of its first site in the scenario's list.</param>
/// <param name="Number">Its place among the journeys that began there. No controller can change it.</param>
/// <param name="Hop">The links that it has taken.</param>
/// <param name="IsMeasured">Whether it began after the warm-up.</param>
internal readonly record struct Itinerary(int Origin, int Number, int Hop, bool IsMeasured, ListedRoute Route);

/// <summary>What a vehicle keeps from site to site.</summary>
internal readonly record struct Traits(VehicleKind Kind, bool IsHeavy, bool IsBus, int Temper);

/// <summary>A vehicle on the first stretch of a link.</summary>
/// <param name="LeftMs">When it left the intersection upstream.</param>
/// <param name="DueMs">When it would reach the approach had it left at full speed. Its delay at the next site counts from here.</param>
/// <param name="EntryMs">When it can reach the approach, from the speed that it had.</param>
/// <param name="EntryCmps">Its speed then.</param>
internal sealed record Passage(Itinerary Itinerary, Traits Traits, long LeftMs, long DueMs, long EntryMs, int EntryCmps);

/// <summary>What happened at the site's end of a link, on that leg.</summary>
internal abstract record LinkEvent(long Tick, Leg Leg) : SiteEvent(Tick);

/// <summary>What a site tells a neighbour.</summary>
internal abstract record Departure(long Tick, Leg Leg) : LinkEvent(Tick, Leg)
{
    /// <summary>What becomes of it at the other end.</summary>
    public abstract Delivery Over(LinkModel link);
}

/// <summary>What a site hears from a neighbour, at the tick at which it takes effect.</summary>
internal abstract record Delivery(long Tick, Leg Leg) : LinkEvent(Tick, Leg);

internal sealed record VehicleSent(long Tick, Leg Leg, int Id, Passage Passage) : Departure(Tick, Leg)
{
    public override Delivery Over(LinkModel link) => new VehicleReceived(link.Clock.TickAtOrAfterMs(Passage.DueMs), link.Settings.Leg, Passage);
}

/// <summary>The next event is this vehicle's <see cref="VehicleArrived"/>.</summary>
internal sealed record VehicleReceived(long Tick, Leg Leg, Passage Passage) : Delivery(Tick, Leg);

/// <summary>A vehicle freed room by crossing the stop line, or took some by joining between the sites.</summary>
internal sealed record RoomReported(long Tick, Leg Leg, int FreedCm) : Departure(Tick, Leg)
{
    public override Delivery Over(LinkModel link) => new RoomFelt(Tick + link.BackwardTicks, link.Settings.Exit, FreedCm);
}

internal sealed record RoomFelt(long Tick, Leg Leg, int FreedCm) : Delivery(Tick, Leg);

/// <summary>The link that leaves on this leg has no room for a car, or has some again.</summary>
internal sealed record LinkFilled(long Tick, Leg Leg, bool IsFull) : LinkEvent(Tick, Leg);
