using CavActors.Core.Driving;

namespace CavActors.Core.Road;

/// <summary>Notices, after a step, which vehicles passed a mark or stopped.</summary>
internal static class Spotter
{
    // Two thresholds, because an IDM vehicle creeps and would otherwise stop many times in one queue.
    public const double HaltedBelowMps = 0.5;
    private const double MovingAboveMps = 2;
    private const double QueueSlackM = 3;

    public static void Watch(VehicleTable table, ReadOnlySpan<int> rowsWithNews, RoadModel road, long tick, List<Sighting> sightings)
    {
        foreach (var row in rowsWithNews)
        {
            var traffic = table.StretchAt(row);
            Watch(traffic, row - traffic.FirstRow, road, tick, sightings);
        }
    }

    private static void Watch(LaneTraffic traffic, int place, RoadModel road, long tick, List<Sighting> sightings)
    {
        var clock = road.Clock;
        var vehicle = traffic.Inspect(place);
        var positionM = traffic.PositionsM[place];
        var speedMps = traffic.SpeedsMps[place];
        var marks = road.CourseOfLane(vehicle.Lane).Marks;
        while (positionM >= marks[vehicle.MarksPassed].PositionM)
        {
            var (markM, milestone) = marks[vehicle.MarksPassed++];
            var meanSpeedMps = speedMps - traffic.AccelerationsMps2[place] * clock.StepS / 2;
            var agoS = meanSpeedMps > 0 ? Math.Min(clock.StepS, (positionM - markM) / meanSpeedMps) : 0;
            sightings.Add(new Sighting(vehicle, milestone, clock.Ms(tick) - Clock.ToMs(agoS), -markM, speedMps));
        }

        if (vehicle.IsHalted)
        {
            vehicle.IsHalted = speedMps <= MovingAboveMps;
            vehicle.WaitedTicks += vehicle.IsHalted ? 0 : tick;
        }
        else if (speedMps < HaltedBelowMps)
        {
            vehicle.IsHalted = true;
            vehicle.WaitedTicks -= tick;
            sightings.Add(new Sighting(vehicle, Milestone.Stopped, clock.Ms(tick), -positionM, speedMps, IsQueued(traffic, place)));
        }

        var (leastMps, mostMps) = vehicle.IsHalted ? (0, MovingAboveMps) : (HaltedBelowMps, double.PositiveInfinity);
        traffic.KeepQuietUntil(place, marks[vehicle.MarksPassed].PositionM, leastMps, mostMps);
    }

    private static bool IsQueued(LaneTraffic traffic, int place)
    {
        var positions = traffic.PositionsM;
        return -positions[place] < Driver.StandingDistanceM + QueueSlackM
            || (place > 0 && positions[place - 1] - positions[place] < traffic.DriverOf(place - 1).SpacingM + QueueSlackM);
    }
}
