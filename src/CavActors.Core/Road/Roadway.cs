using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

internal sealed record RoadwayState(LaneState[] Lanes, LaneTrafficState[] Exits, double[] ClosedForS);

/// <summary>All lanes and exits of a site, and the step that moves their vehicles.</summary>
internal sealed class Roadway
{
    private const double OutOfSightM = 200;

    private readonly LaneTraffic[] exits;

    // The stretches that lead out of the site.
    private readonly LaneTraffic[] lastStretches;
    private readonly AwakeLanes awakeLanes = new();
    private readonly LaneSet bays;
    private readonly double stepS;
    private RoadModel road;

    public Roadway(RoadModel road, Func<Movement, Light> lightOf)
    {
        this.road = road;
        stepS = road.Clock.StepS;
        Table = new VehicleTable(road.Drivers);
        var trial = new VehicleTable(road.Drivers);
        trial.AddStretch();
        OrderedDictionary<(int, int), LaneTraffic> exitsByKey = [];
        LaneTraffic ExitOf(Lane lane, Movement movement)
        {
            if (!road.SharesExits && movement == lane.Layout.Movements[0])
            {
                return lane.Traffic;
            }

            var key = road.SharesExits
                ? ((int)movement.To, road.Layout.Exits.LaneOf(lane.Layout, movement.Turn))
                : (lane.Index, (int)movement.Turn);
            return exitsByKey.TryGetValue(key, out var exit) ? exit : exitsByKey[key] = Table.AddStretch();
        }

        Route RouteOf(Lane lane, Movement movement) =>
            new(lane, movement, road, lightOf(movement), Closures[movement.Index], ExitOf(lane, movement));

        // Events come in the order of the table, in which each lane is followed by the exits that it is the first to feed.
        Lanes = [.. road.Layout.Lanes.Select((_, index) => new Lane(index, road, Table.AddStretch(), trial, awakeLanes, lightOf, RouteOf))];
        exits = [.. exitsByKey.Values];
        lastStretches = [.. Lanes.SelectMany(lane => lane.Routes).Select(route => route.Exit).Distinct()];
        bays = LaneSet.Where(Lanes.Length, lane => Lanes[lane].Layout.Bay is not null);
        awakeLanes.Watch(Lanes);
        Connect();
    }

    public Lane[] Lanes { get; }

    /// <summary>The traffic of every lane and exit.</summary>
    public LaneTraffic[] Stretches => Table.Stretches;

    public VehicleTable Table { get; }

    /// <summary>By movement.</summary>
    public Closure[] Closures { get; } = [.. Enumerable.Range(0, Movement.Count).Select(_ => new Closure())];

    /// <summary>Moves everyone from the tick before to this one.</summary>
    /// <param name="junction">Without one, nobody gets a claim or loses it.</param>
    public void Step(long tick, List<Sighting> sightings, Junction? junction = null)
    {
        var awake = awakeLanes.Update();
        junction?.Arbitrate(awake, road.Clock.Seconds(tick - 1));
        Table.FollowLeaders();
        Restrain(awake, tick - 1);
        StepLeftovers();
        var rowsWithNews = Table.Move(stepS);
        Spotter.Watch(Table, rowsWithNews, road, tick, sightings);
        DropLeadersNobodyFollows();
        ChangeStretchesAndAdmit(awake.With(bays), tick, sightings);
    }

    /// <summary>Null unless the vehicle is on an approach.</summary>
    public (Lane Lane, int Place)? Find(int vehicleId)
    {
        var row = Table.RowOf(vehicleId);
        if (row < 0 || Table.StretchAt(row).Lane is not { } lane)
        {
            return null;
        }

        var place = row - lane.Traffic.FirstRow;
        return place < lane.Traffic.FirstBeforeLine ? null : (lane, place);
    }

    /// <summary>For a road with another detector. Those who have just entered are still to be noticed at every mark.</summary>
    public void ChangeCourses(RoadModel changed)
    {
        road = changed;
        foreach (var stretch in Stretches)
        {
            for (var place = 0; place < stretch.Count; place++)
            {
                var vehicle = stretch.Vehicles[place];
                var course = road.CourseOfLane(vehicle.Lane);
                var positionM = stretch.PositionsM[place];
                var isUnseen = vehicle.Slot is null && positionM >= course.ZoneStartM;
                vehicle.MarksPassed = isUnseen ? 0 : course.Marks.Count(mark => mark.PositionM <= positionM);
                stretch.KeepQuietUntil(place, double.NegativeInfinity, 0, 0);
            }
        }
    }

    public RoadwayState Save() => new(
        Array.ConvertAll(Lanes, lane => lane.Save()),
        Array.ConvertAll(exits, exit => exit.Save()),
        Array.ConvertAll(Closures, closure => closure.ForS));

    public void Restore(RoadwayState state)
    {
        foreach (var (lane, saved) in Lanes.Zip(state.Lanes))
        {
            lane.Restore(saved);
        }

        foreach (var (exit, saved) in exits.Zip(state.Exits))
        {
            exit.Restore(saved);
        }

        foreach (var (closure, closedForS) in Closures.Zip(state.ClosedForS))
        {
            closure.ForS = closedForS;
        }
    }

    private void Connect()
    {
        Route[] routes = [.. Lanes.SelectMany(lane => lane.Routes)];
        foreach (var route in routes)
        {
            route.Opposing = Array.FindAll(routes, other => route.Movement.YieldsTo(other.Movement));
            route.Merging = Array.FindAll(routes, other => other.Exit == route.Exit && other.Lane != route.Lane);
        }

        foreach (var lane in Lanes)
        {
            lane.Bays = Array.FindAll(Lanes, bay => bay.Layout.Bay?.Feeder == lane.Index);
        }
    }

    /// <summary>The order of the rules counts, also between lanes, since some look at the acceleration that is left so far.</summary>
    private void Restrain(LaneSet awake, long tick)
    {
        var nearRows = road.HasRightOfWay ? Table.PickNearLine(road.Settings.IntersectionM, stepS, road.KeepsLeftovers) : [];
        foreach (var index in awake)
        {
            var lane = Lanes[index];
            var traffic = lane.Traffic;
            if (!lane.StopLine.IsHolding)
            {
                lane.StopLine.ObeySignalAndAdvice(tick);
            }

            while (!nearRows.IsEmpty && nearRows[0] < traffic.FirstRow + traffic.Count)
            {
                RestrainNearLine(nearRows[0]);
                nearRows = nearRows[1..];
            }

            if (lane.IsBlocked)
            {
                ExitRoom.Restrain(traffic, lane.SightM, stepS);
            }

            if (lane.HasBays)
            {
                TurnBays.FollowIntoBays(lane, traffic);
            }

            if (road.SharesExits && lane.IsAtJunction)
            {
                Merges.Restrain(lane, stepS);
            }
        }

        // These are still driving up to the queues of sleeping lanes.
        foreach (var row in nearRows)
        {
            RestrainNearLine(row);
        }
    }

    private void RestrainNearLine(int row)
    {
        var traffic = Table.StretchAt(row);
        if (traffic.Lane is { } lane)
        {
            Turning.Restrain(lane, traffic, row, stepS);
        }
    }

    private void StepLeftovers()
    {
        foreach (var lane in road.KeepsLeftovers ? Lanes : [])
        {
            lane.Leftovers!.Step(lane.Traffic, stepS);
        }
    }

    private void ChangeStretchesAndAdmit(LaneSet lanes, long tick, List<Sighting> sightings)
    {
        foreach (var index in lanes)
        {
            var lane = Lanes[index];
            if (lane.HasLeavers)
            {
                lane.TurnOff();
            }

            if (lane.HasBays)
            {
                TurnBays.MoveOver(lane);
            }

            if (lane.HasWaiting)
            {
                lane.Admit(tick, sightings);
            }
        }
    }

    // A leader that vanished at the exit would let its follower speed up while that is still being measured.
    private void DropLeadersNobodyFollows()
    {
        var exitM = road.CourseOfLane(0).ExitM;
        foreach (var stretch in lastStretches)
        {
            var positions = stretch.PositionsM;
            if (positions.Length > 0 && (positions[0] >= exitM + OutOfSightM || (positions.Length > 1 && positions[1] >= exitM)))
            {
                stretch.RemoveAt(0);
            }
        }
    }
}
