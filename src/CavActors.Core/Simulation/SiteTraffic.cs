using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

internal sealed record TrafficState(RoadwayState Roadway, ArrivalCursor Arrivals, WalkersState? Walkers, int NextId, BorderState? Border);

/// <summary>The vehicles of a site: their arrivals, their choice of lane, and what the site asks about them.</summary>
internal sealed class SiteTraffic
{
    // A driver would rather queue behind several others than behind one who has to wait for a gap.
    private const int WeightOfLeftTurnAhead = 3;

    private readonly SiteModel model;
    private readonly ArrivalStream arrivals;
    private readonly RandomStream kinds;
    private readonly int mostVehicles;
    private readonly List<Beacon> beacons = [];
    private int nextId;

    public SiteTraffic(SiteModel model, SignalBoard board, TrafficState? saved)
    {
        this.model = model;
        var ownFlows = model.Links?.OwnFlows(model.VehicleFlows, model.Layout) ?? model.VehicleFlows;
        arrivals = new ArrivalStream(ownFlows, model.Random(RandomUse.VehicleArrivals), saved?.Arrivals ?? default);
        kinds = model.Random(RandomUse.VehicleKinds);
        mostVehicles = model.Settings.DurationS is null ? model.Settings.Vehicles : int.MaxValue;
        Roadway = new Roadway(model.Road, movement => board.LightOf(model.Signals.GroupOf(movement)));
        Junction = model.Road.HasRightOfWay ? new Junction(model.Road, Roadway, saved?.Walkers) : null;
        Border = model.Links is { } links ? new Border(model, links, Lanes, saved?.Border) : null;
        nextId = saved?.NextId ?? 0;
        if (saved is not null)
        {
            Roadway.Restore(saved.Roadway);
        }
    }

    public Roadway Roadway { get; }

    public Lane[] Lanes => Roadway.Lanes;

    public Junction? Junction { get; }

    /// <summary>Null for an isolated site.</summary>
    public Border? Border { get; }

    public bool AllHaveArrived => arrivals.IsExhausted || arrivals.Cursor.Taken == mostVehicles;

    public bool AllHaveCrossed =>
        AllHaveArrived && Lanes.All(lane => lane.Outside.Count == 0 && lane.Traffic.FirstBeforeLine == lane.Traffic.Count);

    public void Step(long tick, List<Sighting> sightings, Action<SiteEvent> record)
    {
        while (Border?.Inbox.Take(tick) is { } delivery)
        {
            Receive(Border, delivery, record);
        }

        TakeOwnArrivals(tick, model.Clock.Ms(tick), record);
        Border?.Room.Allot();
        Roadway.Step(tick, sightings, Junction);
        if (Border is { } border)
        {
            foreach (var sighting in sightings)
            {
                border.Notice(tick, sighting, record);
            }
        }
    }

    /// <summary>Where the equipped vehicles in the zone are, lane by lane and from the line backwards.</summary>
    public Beacon[] Beacons(Radio radio, long tick)
    {
        beacons.Clear();
        var zoneStartM = -model.Settings.Road.ZoneM;
        foreach (var lane in Lanes)
        {
            var traffic = lane.Traffic;
            for (var place = traffic.FirstBeforeLine; place < traffic.Count && traffic.PositionsM[place] >= zoneStartM; place++)
            {
                var vehicle = traffic.Vehicles[place];

                // A linked approach may lie wholly in the zone, and whoever has only just entered it has yet to report.
                var isSilent = vehicle.Kind == VehicleKind.Conventional || vehicle is { Linked: not null, Slot: null };
                if (isSilent || Lanes[vehicle.Lane].Layout.IsFree)
                {
                    continue;
                }

                var sent = new Beacon(
                    vehicle.Id, -traffic.PositionsM[place], traffic.SpeedsMps[place], vehicle.Lane, vehicle.Kind == VehicleKind.Automated, vehicle.IsBus);
                if (radio.Hear(sent, traffic.AccelerationsMps2[place], tick) is { } heard)
                {
                    beacons.Add(heard);
                }
            }
        }

        return [.. beacons];
    }

    public LaneCensus[] Census(long tick)
    {
        var census = new LaneCensus[Lanes.Length];
        foreach (var lane in Lanes)
        {
            foreach (var vehicle in lane.Traffic.Vehicles[lane.Traffic.FirstBeforeLine..])
            {
                ref var own = ref census[vehicle.Lane];
                own = new LaneCensus
                {
                    Vehicles = own.Vehicles + 1,
                    Halted = own.Halted + (vehicle.IsHalted ? 1 : 0),
                    WaitedS = own.WaitedS + model.Clock.Seconds(vehicle.WaitedTicks + (vehicle.IsHalted ? tick : 0)),
                };
            }
        }

        return census;
    }

    /// <summary>Lane by lane: those on the road from its end backwards, and then those outside.</summary>
    public IEnumerable<VehicleRemained> Remaining(long tick)
    {
        var onRoad = Roadway.Stretches.Select(stretch => stretch.Save()).SelectMany(saved => saved.Vehicles.Zip(saved.PositionsM));
        var outside = Lanes.SelectMany(lane => lane.Outside).Select(vehicle => (vehicle, model.Road.CourseOfLane(vehicle.Lane).StartM));
        foreach (var (vehicle, positionM) in onRoad.Concat(outside).OrderBy(pair => pair.Item1.Lane))
        {
            var course = model.Road.CourseOfLane(vehicle.Lane);
            if (positionM < course.ExitM)
            {
                var delayMs = model.Clock.Ms(tick) - course.FreeFlowMs(vehicle.ArrivalMs, positionM - vehicle.ShiftM);
                yield return new VehicleRemained(tick, vehicle.Id, vehicle.Lane, Math.Max(0, delayMs));
            }
        }
    }

    public TrafficState Save() => new(Roadway.Save(), arrivals.Cursor, Junction?.Walkers.State, nextId, Border?.Save());

    private Lane EntryTo(Lane lane) => lane.Layout.Bay is { } bay ? Lanes[bay.Feeder] : lane;

    private void Receive(Border border, Delivery delivery, Action<SiteEvent> record)
    {
        if (delivery is RoomFelt felt)
        {
            record(felt);
            border.ChangeRoom(felt.Tick, felt.Leg, felt.FreedCm, record);
            return;
        }

        // Ids count in order of time.
        var received = (VehicleReceived)delivery;
        TakeOwnArrivals(received.Tick, received.Passage.DueMs, record);
        record(received);
        var (movement, trip) = border.Continue(received);
        Arrive(received.Tick, NewVehicle(received.Passage.Traits, movement, received.Passage.DueMs, trip), record);
    }

    private void TakeOwnArrivals(long tick, long untilMs, Action<SiteEvent> record)
    {
        while (arrivals.Cursor.Taken < mostVehicles && arrivals.TryTake(untilMs, out var arrival))
        {
            var movement = model.Layout.Movements[arrival.Place];
            var vehicle = NewVehicle(TraitsOf(arrival), movement, arrival.TimeMs, Border?.Begin(arrival.Id, movement, arrival.TimeMs));
            Arrive(tick, vehicle, record);
            Border?.Join(tick, vehicle, record);
        }
    }

    private void Arrive(long tick, Vehicle vehicle, Action<SiteEvent> record)
    {
        record(new VehicleArrived(tick, vehicle.Id, vehicle.Lane, vehicle.Kind, vehicle.ArrivalMs, vehicle.Turn, vehicle.IsHeavy)
        {
            IsBus = vehicle.IsBus,
        });
        EntryTo(Lanes[vehicle.Lane]).Arrive(vehicle);
    }

    // All numbers are always drawn, so raising a share keeps every vehicle that already had the equipment.
    private Traits TraitsOf(Arrival arrival)
    {
        var random = kinds.Fork(arrival.Id);
        var fleet = model.Settings.Fleet;
        var isConnected = random.Next() < fleet.Connected;
        var isAutomated = random.Next() < fleet.Automated;
        var isHeavy = random.Next() < fleet.Heavy;
        var temper = (int)(random.Next() * Drivers.Tempers);
        var isBus = random.Next() < fleet.Buses;
        var equipped = isAutomated && !isHeavy && !isBus ? VehicleKind.Automated : VehicleKind.Connected;
        return new Traits(isConnected || isBus ? equipped : VehicleKind.Conventional, isHeavy || isBus, isBus, temper);
    }

    private Vehicle NewVehicle(Traits traits, Movement movement, long arrivalMs, LinkedTrip? linked) => new(nextId++, traits.Kind, arrivalMs)
    {
        Lane = ChooseLane(movement),
        Leg = movement.From,
        Turn = movement.Turn,
        IsHeavy = traits.IsHeavy,
        IsBus = traits.IsBus,
        Temper = traits.Temper,
        Linked = linked,
    };

    /// <summary>The emptiest lane that allows the movement, and of equals the nearest to the kerb. The vehicle stays in it.</summary>
    private int ChooseLane(Movement movement)
    {
        Lane? best = null;
        var fewest = int.MaxValue;
        foreach (var lane in Lanes)
        {
            if (lane.Layout.Leg != movement.From || !lane.Layout.Movements.Contains(movement))
            {
                continue;
            }

            var ahead = VehiclesAhead(lane, movement);
            if (ahead < fewest || (ahead == fewest && lane.Layout.FromCentre > best!.Layout.FromCentre))
            {
                best = lane;
                fewest = ahead;
            }
        }

        return best!.Index;
    }

    private int VehiclesAhead(Lane lane, Movement movement)
    {
        var entry = EntryTo(lane);
        var ahead = entry.Outside.Count;
        foreach (var vehicle in lane.Traffic.Vehicles[lane.Traffic.FirstBeforeLine..])
        {
            // Those who are bound for a bay will be out of the way, unless it is full.
            if (vehicle.Lane != lane.Index)
            {
                ahead += vehicle.IsHalted ? 1 : 0;
                continue;
            }

            ahead += vehicle.Turn is Turn.Left or Turn.U && !movement.IsAcross ? WeightOfLeftTurnAhead : 1;
        }

        foreach (var vehicle in entry == lane ? [] : entry.Traffic.Vehicles)
        {
            ahead += vehicle.Lane == lane.Index ? 1 : 0;
        }

        return ahead;
    }
}
