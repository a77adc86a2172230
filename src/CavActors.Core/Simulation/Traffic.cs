using CavActors.Core.Control.Estimation;
using CavActors.Core.Events;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

internal sealed record TrafficState(LaneState[] Lanes, ArrivalCursor Arrivals, int[] FreeSlots, int SlotCount, JunctionState? Junction);

/// <summary>The vehicles of a site: their arrivals, their lanes, and the slot of each in the pool of vehicle actors.</summary>
internal sealed class Traffic
{
    // A driver would rather queue behind several others than behind one who has to wait for a gap.
    private const int WeightOfLeftTurnAhead = 3;

    private readonly SiteModel model;
    private readonly ArrivalStream arrivals;
    private readonly RandomStream kinds;
    private readonly int mostVehicles;
    private readonly Stack<int> freeSlots;
    private readonly List<Beacon> beacons = [];
    private int slotCount;

    public Traffic(SiteModel model, TrafficState? saved)
    {
        this.model = model;
        arrivals = new ArrivalStream(model.VehicleFlows, model.Random(RandomUse.VehicleArrivals), saved?.Arrivals ?? default);
        kinds = model.Random(RandomUse.VehicleKinds);
        mostVehicles = model.Settings.DurationS is null ? model.Settings.Vehicles : int.MaxValue;
        freeSlots = new Stack<int>(saved?.FreeSlots ?? []);
        slotCount = saved?.SlotCount ?? 0;
        Lanes = [.. model.Layout.Lanes.Select((lane, index) => new Lane(index, lane, model.Course, model.Drivers, model.Clock))];
        PlatoonsByLane = Array.ConvertAll(Lanes, lane => lane.Platoons);
        Junction = model.Course.Junction is { } shape ? new Junction(model.Layout, Lanes, shape, saved?.Junction) : null;
        for (var lane = 0; lane < saved?.Lanes.Length; lane++)
        {
            Lanes[lane].Restore(saved.Lanes[lane]);
        }
    }

    public Lane[] Lanes { get; }

    public Platoon[][] PlatoonsByLane { get; }

    public Junction? Junction { get; }

    public bool AllHaveArrived => arrivals.IsExhausted || arrivals.Cursor.Taken == mostVehicles;

    public bool AllHaveCrossed =>
        AllHaveArrived && Lanes.All(lane => lane.Outside.Count == 0 && lane.Platoon.FirstBeforeLine == lane.Platoon.Count);

    public bool AllHaveDeparted => AllHaveCrossed && freeSlots.Count == slotCount;

    public IEnumerable<int> SlotsInUse => Enumerable.Range(0, slotCount).Except(freeSlots);

    public void Step(long tick, List<Sighting> sightings, Action<SiteEvent> record)
    {
        while (arrivals.Cursor.Taken < mostVehicles && arrivals.TryTake(model.Clock.Ms(tick), out var arrival))
        {
            var (vehicle, lane) = (VehicleOf(arrival), ChooseLane(model.Layout.Movements[arrival.Place]));
            record(new VehicleArrived(tick, vehicle.Id, lane, vehicle.Kind, arrival.TimeMs, vehicle.Turn, vehicle.IsHeavy));
            Lanes[lane].Arrive(vehicle);
        }

        Junction?.Arbitrate(model.Clock.Seconds(tick - 1));
        Lane.Step(Lanes, tick, sightings);
    }

    public int TakeSlot() => freeSlots.TryPop(out var slot) ? slot : slotCount++;

    public void FreeSlot(int slot) => freeSlots.Push(slot);

    /// <summary>Where the equipped vehicles in the zone are, lane by lane and from the line backwards.</summary>
    public Beacon[] Beacons()
    {
        beacons.Clear();
        foreach (var lane in Lanes)
        {
            var platoon = lane.Platoon;
            for (var index = platoon.FirstBeforeLine; index < platoon.Count
                && platoon.PositionsM[index] >= model.Course.ZoneStartM; index++)
            {
                if (platoon.Occupants[index].Kind != VehicleKind.Conventional)
                {
                    beacons.Add(new Beacon(platoon.Occupants[index].Id, -platoon.PositionsM[index], platoon.SpeedsMps[index]));
                }
            }
        }

        return [.. beacons];
    }

    public (Lane Lane, int Index) Find(int vehicleId)
    {
        foreach (var lane in Lanes)
        {
            var occupants = lane.Platoon.Occupants;
            for (var index = lane.Platoon.FirstBeforeLine; index < occupants.Length && occupants[index].Id <= vehicleId; index++)
            {
                if (occupants[index].Id == vehicleId)
                {
                    return (lane, index);
                }
            }
        }

        throw new InvalidOperationException($"Vehicle {vehicleId} is not on an approach.");
    }

    public IEnumerable<VehicleRemained> Remaining(long tick)
    {
        var course = model.Course;
        for (var lane = 0; lane < Lanes.Length; lane++)
        {
            var state = Lanes[lane].Save();
            var onRoad = state.Platoons.SelectMany(platoon => platoon.Occupants.Zip(platoon.PositionsM))
                .Where(pair => pair.Second < course.ExitM);
            foreach (var (vehicle, positionM) in onRoad.Concat(state.Outside.Select(vehicle => (vehicle, course.StartM))))
            {
                yield return new VehicleRemained(
                    tick, vehicle.Id, lane, Math.Max(0, model.Clock.Ms(tick) - course.FreeFlowMs(vehicle.ArrivalMs, positionM)));
            }
        }
    }

    public TrafficState Save() =>
        new([.. Lanes.Select(lane => lane.Save())], arrivals.Cursor, [.. freeSlots.Reverse()], slotCount, Junction?.State);

    // All numbers are always drawn, so raising a share keeps every vehicle that already had the equipment.
    private Occupant VehicleOf(Arrival arrival)
    {
        var (random, fleet) = (kinds.Fork(arrival.Id), model.Settings.Fleet);
        var isConnected = random.Next() < fleet.Connected;
        var isAutomated = random.Next() < fleet.Automated;
        var isHeavy = random.Next() < fleet.Heavy;
        var kind = !isConnected ? VehicleKind.Conventional : isAutomated && !isHeavy ? VehicleKind.Automated : VehicleKind.Connected;
        return new Occupant(arrival.Id, kind, arrival.TimeMs) { Turn = model.Layout.Movements[arrival.Place].Turn, IsHeavy = isHeavy };
    }

    /// <summary>The emptiest lane that allows the movement, and of equals the rightmost. The vehicle stays in it.</summary>
    private int ChooseLane(Movement movement)
    {
        var (best, fewest) = (-1, int.MaxValue);
        for (var lane = 0; lane < Lanes.Length; lane++)
        {
            if (Lanes[lane].Layout.Movements.Contains(movement))
            {
                var (platoon, ahead) = (Lanes[lane].Platoon, Lanes[lane].Outside.Count);
                foreach (var vehicle in platoon.Occupants[platoon.FirstBeforeLine..])
                {
                    ahead += vehicle.Turn == Turn.Left && movement.Turn != Turn.Left ? WeightOfLeftTurnAhead : 1;
                }

                (best, fewest) = ahead <= fewest ? (lane, ahead) : (best, fewest);
            }
        }

        return best;
    }
}
