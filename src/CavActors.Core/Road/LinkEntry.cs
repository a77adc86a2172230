using CavActors.Core.Driving;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>How a vehicle comes onto an approach that ends a link. That may be too short for a stop from full speed.</summary>
internal static class LinkEntry
{
    // Of comfortable braking. The rest is left for the step in which the driver has yet to react.
    private const double BrakingShare = 0.8;

    // Of the approach: the most that a vehicle may have covered by the end of the step in which it enters.
    private const double FarthestShare = 0.25;

    /// <summary>Where and how fast; null while it is still on its way, or the lane has no room.</summary>
    public static (double PositionM, double SpeedMps)? Place(Lane lane, Vehicle vehicle, RoadModel road, long tick)
    {
        var lateMs = road.Clock.Ms(tick) - (vehicle.Linked?.EntryMs ?? vehicle.ArrivalMs);
        if (lateMs < 0)
        {
            return null;
        }

        var driver = road.Drivers.Of(vehicle);
        var startM = road.CourseOf(vehicle.Leg).StartM;
        var speedMps = Math.Min(driver.FreeSpeedMps, vehicle.Linked?.EntryMps ?? driver.FreeSpeedMps);
        var aheadM = Math.Min(speedMps * Math.Min(lateMs, road.Clock.StepMs) / 1000, -FarthestShare * startM);
        var traffic = lane.Traffic;
        if (traffic.Count > 0)
        {
            var gapM = traffic.PositionsM[^1] - traffic.DriverOf(traffic.Count - 1).LengthM - startM;
            var leaderMps = traffic.SpeedsMps[^1];
            if (driver.DesiredGapM(speedMps, leaderMps) > gapM)
            {
                speedMps = Math.Min(speedMps, driver.FastestEntryMps(gapM, leaderMps));
            }

            if (speedMps < 0)
            {
                return null;
            }

            aheadM = Math.Min(aheadM, gapM - driver.DesiredGapM(speedMps, leaderMps));
        }

        var positionM = startM + aheadM;
        var stoppableMps = Math.Sqrt(2 * BrakingShare * driver.BrakingMps2 * Math.Max(0, -positionM - Driver.StandingDistanceM));
        var mayPass = speedMps <= stoppableMps || IsWayClear(lane, vehicle, driver, positionM, speedMps);
        return (positionM, mayPass ? speedMps : stoppableMps);
    }

    private static bool IsWayClear(Lane lane, Vehicle vehicle, Driver driver, double positionM, double speedMps)
    {
        if (vehicle.Turn != Turn.Through || lane.IsBlocked)
        {
            return false;
        }

        var route = lane.RouteOf(vehicle);
        if (!route.Light.IsGreen || route.ClosedForS > 0 || route.IsExitTaken || Array.Exists(route.Merging, other => other.Lane.LastClaimId >= 0))
        {
            return false;
        }

        var exit = route.Exit;
        if (exit.Count == 0 || exit == lane.Traffic)
        {
            return true;
        }

        var gapM = exit.PositionsM[^1] - exit.DriverOf(exit.Count - 1).LengthM - positionM;
        return driver.Follow(speedMps, gapM, exit.SpeedsMps[^1]) >= -driver.BrakingMps2;
    }
}
