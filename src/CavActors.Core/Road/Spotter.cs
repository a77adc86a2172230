namespace CavActors.Core.Road;

/// <summary>Notices, after a step, which vehicles passed a mark or stopped.</summary>
internal static class Spotter
{
    // Two thresholds, because an IDM vehicle creeps and would otherwise stop many times in one queue.
    private const double HaltedBelowMps = 0.5;
    private const double MovingAboveMps = 2;
    private const double QueueSlackM = 3;

    public static void Watch(Platoon platoon, int lane, Course course, Clock clock, long tick, List<Sighting> sightings)
    {
        Span<double> positions = platoon.PositionsM, speeds = platoon.SpeedsMps, accelerations = platoon.AccelerationsMps2;
        var marks = course.Marks;
        for (var vehicle = platoon.News.First; vehicle < platoon.News.End; vehicle++)
        {
            var (occupant, positionM, speedMps) = (platoon.Inspect(vehicle), positions[vehicle], speeds[vehicle]);
            while (positionM >= marks[occupant.MarksPassed].PositionM)
            {
                var (markM, milestone) = marks[occupant.MarksPassed++];
                var meanSpeedMps = speedMps - accelerations[vehicle] * clock.StepS / 2;
                var agoS = meanSpeedMps > 0 ? Math.Min(clock.StepS, (positionM - markM) / meanSpeedMps) : 0;
                sightings.Add(new Sighting(occupant, lane, milestone, clock.Ms(tick) - Clock.ToMs(agoS), -markM, speedMps));
            }

            if (occupant.IsHalted)
            {
                occupant.IsHalted = speedMps <= MovingAboveMps;
            }
            else if (speedMps < HaltedBelowMps)
            {
                occupant.IsHalted = true;
                var isQueued = -positionM < Driver.StandingDistanceM + QueueSlackM
                    || (vehicle > 0 && positions[vehicle - 1] - positionM < platoon.DriverOf(vehicle - 1).SpacingM + QueueSlackM);
                sightings.Add(new Sighting(occupant, lane, Milestone.Stopped, clock.Ms(tick), -positionM, speedMps, isQueued));
            }

            var (leastMps, mostMps) = occupant.IsHalted ? (0, MovingAboveMps) : (HaltedBelowMps, double.PositiveInfinity);
            platoon.KeepQuietUntil(vehicle, marks[occupant.MarksPassed].PositionM, leastMps, mostMps);
        }
    }
}
