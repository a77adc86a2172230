using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

internal sealed record RoadwayState(LaneState[] Lanes, LaneTrafficState[] Exits);

/// <summary>All lanes and exits of a site, and the step that moves their vehicles.</summary>
internal sealed class Roadway
{
    private const double OutOfSightM = 200;

    private readonly LaneTraffic[] exits;
    private readonly double stepS;
    private RoadModel road;

    public Roadway(RoadModel road, Func<Movement, Light> lightOf)
    {
        this.road = road;
        stepS = road.Clock.StepS;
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
            return exitsByKey.TryGetValue(key, out var exit) ? exit : exitsByKey[key] = new LaneTraffic(road.Drivers);
        }

        Lanes = [.. road.Layout.Lanes.Select((_, index) => new Lane(index, road, lightOf, ExitOf))];
        exits = [.. exitsByKey.Values];

        // Events come in this order, so each lane is followed by the exits that it feeds.
        Stretches = [.. Lanes.SelectMany(lane => lane.Routes.Select(route => route.Exit).Prepend(lane.Traffic)).Distinct()];
        Connect();
    }

    public Lane[] Lanes { get; }

    /// <summary>The traffic of every lane and exit.</summary>
    public LaneTraffic[] Stretches { get; }

    /// <summary>
    /// Moves everyone from the tick before to this one. Each phase covers all lanes before the next, since the processor can
    /// then work on several at once.
    /// </summary>
    public void Step(long tick, List<Sighting> sightings)
    {
        foreach (var stretch in Stretches)
        {
            stretch.FollowLeaders();
        }

        foreach (var lane in Lanes)
        {
            if (lane.Traffic.Count > 0)
            {
                Restrain(lane, tick - 1);
            }
        }

        foreach (var stretch in Stretches)
        {
            stretch.Move(stepS);
        }

        Notice(tick, sightings);
        foreach (var lane in Lanes)
        {
            if (lane.Traffic.Count > 0)
            {
                ChangeStretches(lane);
            }

            lane.Admit(tick, sightings);
        }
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

    public RoadwayState Save() => new(Array.ConvertAll(Lanes, lane => lane.Save()), Array.ConvertAll(exits, exit => exit.Save()));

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

    private void Restrain(Lane lane, long tick)
    {
        lane.StopLine.ObeySignalAndAdvice(tick);
        if (road.HasRightOfWay)
        {
            Turning.Restrain(lane, lane.Traffic, stepS);
        }

        if (lane.IsBlocked)
        {
            ExitRoom.Restrain(lane.Traffic, lane.SightM, stepS);
        }

        if (lane.Bays.Length > 0)
        {
            TurnBays.FollowIntoBays(lane, lane.Traffic);
        }

        if (road.SharesExits)
        {
            Merges.Restrain(lane, stepS);
        }
    }

    private void Notice(long tick, List<Sighting> sightings)
    {
        var exitM = road.CourseOfLane(0).ExitM;
        foreach (var stretch in Stretches)
        {
            if (stretch.News.End > 0)
            {
                Spotter.Watch(stretch, road, tick, sightings);
            }

            DropLeaderNobodyFollows(stretch, exitM);
        }
    }

    private void ChangeStretches(Lane lane)
    {
        if (road.SharesExits || lane.Routes.Length > 1)
        {
            lane.TurnOff();
        }

        if (lane.Bays.Length > 0)
        {
            TurnBays.MoveOver(lane);
        }
    }

    // A leader that vanished at the exit would let its follower speed up while that is still being measured.
    private static void DropLeaderNobodyFollows(LaneTraffic stretch, double exitM)
    {
        var positions = stretch.PositionsM;
        if (positions.Length > 0 && (positions[0] >= exitM + OutOfSightM || (positions.Length > 1 && positions[1] >= exitM)))
        {
            stretch.RemoveAt(0);
        }
    }
}
