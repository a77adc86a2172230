using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

/// <param name="LastDueMs">By exit, of the vehicle that was sent last.</param>
internal sealed record BorderState(int[] RoomsCm, long[] LastDueMs);

/// <summary>A linked site's ends of its links: it gives vehicles their way onwards, announces them, and keeps account of room.</summary>
internal sealed class Border(SiteModel model, SiteLinks links, Lane[] lanes, BorderState? saved)
{
    private const double CmPerM = 100;

    private readonly RandomStream turns = model.Random(RandomUse.Turns);
    private readonly RandomStream leavers = model.Random(RandomUse.Leavers);
    private readonly long[] lastDueMs = saved?.LastDueMs ?? new long[Movement.LegCount];

    public Inbox Inbox { get; } = new();

    public ExitRoom Room { get; } = new(links.Outbound, lanes, model.Clock.StepS, saved?.RoomsCm);

    public BorderState Save() => new(Room.RoomsCm, lastDueMs);

    /// <summary>For a vehicle whose journey begins here, which is the site's own arrival with that number.</summary>
    public LinkedTrip Begin(int number, Movement movement, long timeMs)
    {
        var route = model.Settings.Demand.Arrivals?[number].Route ?? default;
        var itinerary = new Itinerary(links.Place.Group, number, Hop: 0, timeMs >= model.MeasuredSite.WarmUpMs, route);
        return new LinkedTrip(itinerary, GoesOn(itinerary, movement, timeMs), timeMs, EntryMps: null);
    }

    /// <summary>For a vehicle that has come by a link.</summary>
    public (Movement Movement, LinkedTrip Trip) Continue(VehicleReceived received)
    {
        var passage = received.Passage;
        var route = passage.Itinerary.Route;
        var movement = route.IsGiven
            ? Movement.Of(received.Leg, route.Next, model.Layout.Side)
            : links.Inbound[(int)received.Leg]!.Counts.DrawMovement(Draw(turns, passage.Itinerary), passage.DueMs / 1000.0);
        var itinerary = passage.Itinerary with { Route = route.AfterNext() };
        return (movement, new LinkedTrip(itinerary, GoesOn(itinerary, movement, passage.DueMs), passage.EntryMs, passage.EntryCmps / CmPerM));
    }

    /// <summary>A vehicle that joins between two sites takes room on their link.</summary>
    public void Join(long tick, Vehicle vehicle, Action<SiteEvent> record)
    {
        if (links.Inbound[(int)vehicle.Leg] is { } link)
        {
            record(new RoomReported(tick, vehicle.Leg, -link.SpaceCm(vehicle.IsHeavy)));
        }
    }

    public void ChangeRoom(long tick, Leg exit, int freedCm, Action<SiteEvent> record)
    {
        var wasFull = Room.IsFull(exit);
        Room.RoomsCm[(int)exit] += freedCm;
        if (Room.IsFull(exit) != wasFull)
        {
            record(new LinkFilled(tick, exit, !wasFull));
        }
    }

    public void Notice(long tick, Sighting sighting, Action<SiteEvent> record)
    {
        if (sighting.Milestone is not (Milestone.CrossedLine or Milestone.ClearedIntersection))
        {
            return;
        }

        var vehicle = sighting.Vehicle;
        var movement = model.Layout.Lanes[vehicle.Lane].MovementOf(vehicle.Turn);
        var onward = vehicle.Linked!.GoesOn ? links.Outbound[(int)movement.To] : null;
        if (sighting.Milestone == Milestone.CrossedLine)
        {
            if (links.Inbound[(int)movement.From] is { } left)
            {
                record(new RoomReported(tick, movement.From, left.SpaceCm(vehicle.IsHeavy)));
            }

            if (onward is not null)
            {
                ChangeRoom(tick, movement.To, -onward.SpaceCm(vehicle.IsHeavy), record);
            }
        }
        else if (onward is not null)
        {
            record(new VehicleSent(tick, movement.To, vehicle.Id, PassageOf(tick, sighting, movement, onward)));
        }
    }

    private static double Draw(RandomStream stream, Itinerary journey) => stream.Fork(journey.Origin).Fork(journey.Number).Fork(journey.Hop).Next();

    private bool GoesOn(Itinerary journey, Movement movement, long timeMs)
    {
        if (links.Outbound[(int)movement.To] is not { } link)
        {
            return false;
        }

        return journey.Route.IsGiven ? journey.Route.HasTurns : Draw(leavers, journey) >= link.Counts.LeavingShare(timeMs / 1000.0);
    }

    private Passage PassageOf(long tick, Sighting sighting, Movement movement, LinkModel link)
    {
        var vehicle = sighting.Vehicle;
        var accelerationMps2 = model.Road.Drivers.Of(vehicle).AccelerationMps2;
        long ArrivalMs(double speedMps) =>
            sighting.TimeMs + Clock.ToMs(Kinematics.TimeToCoverS(link.StretchM, speedMps, accelerationMps2, link.SpeedMps));

        // Neighbours rely on the look-ahead, and on the order of leaving.
        var earliestMs = Math.Max(model.Clock.Ms(tick + link.ForwardTicks - 1) + 1, lastDueMs[(int)movement.To]);
        var dueMs = Math.Max(earliestMs, ArrivalMs(model.Road.ShapeOf(movement.From).SpeedMps(movement.Turn)));
        lastDueMs[(int)movement.To] = dueMs;

        var reachedMps = Math.Sqrt(sighting.SpeedMps * sighting.SpeedMps + 2 * accelerationMps2 * link.StretchM);
        var itinerary = vehicle.Linked!.Itinerary;
        return new Passage(
            itinerary with { Hop = itinerary.Hop + 1 },
            new Traits(vehicle.Kind, vehicle.IsHeavy, vehicle.IsBus, vehicle.Temper),
            sighting.TimeMs,
            dueMs,
            Math.Max(dueMs, ArrivalMs(sighting.SpeedMps)),
            (int)Math.Round(Math.Min(link.SpeedMps, reachedMps) * CmPerM));
    }
}
