using CavActors.Core.Driving;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>How drivers keep to turning speeds and to what the <see cref="Junction"/> has ruled.</summary>
internal static class Turning
{
    /// <param name="traffic">That of the lane, or a trial copy of it.</param>
    /// <param name="row">Of a vehicle that is near the line. The others need no restraint.</param>
    public static void Restrain(Lane lane, LaneTraffic traffic, int row, double stepS)
    {
        var place = row - traffic.FirstRow;
        var vehicle = traffic.Vehicles[place];
        var positionM = traffic.PositionsM[place];
        if (positionM >= 0 && vehicle.Turn == Turn.Through)
        {
            return;
        }

        var route = (vehicle.Lane == lane.Index ? lane : TurnBays.BayOf(lane, vehicle)).RouteOf(vehicle);
        if (positionM >= route.EndM || positionM <= -lane.SightM)
        {
            return;
        }

        var driver = traffic.DriverOf(place);
        var speedMps = traffic.SpeedsMps[place];
        ref var accelerationMps2 = ref traffic.AccelerationsMps2[place];
        if (positionM < 0 && !vehicle.ClaimsFromLine)
        {
            // Whoever went in behind a vehicle that waits for another turn would be stuck in everyone's way.
            var closedForS = lane.HasTurns && IsBehindOtherTurn(lane, traffic, place) ? double.PositiveInfinity : route.ClosedForS;
            if (closedForS > 0)
            {
                accelerationMps2 = HoldBack(driver, accelerationMps2, -positionM, speedMps, closedForS, stepS);
            }
        }

        if (vehicle.Turn == Turn.Through)
        {
            return;
        }

        accelerationMps2 = double.MinNative(accelerationMps2, driver.KeepTurningSpeed(route.SpeedMps, -positionM, speedMps, stepS));
        if (!vehicle.HasClaim)
        {
            var distanceM = route.WaitMFor(vehicle, positionM) - positionM;
            accelerationMps2 = driver.KeepStopInHand(accelerationMps2, distanceM, speedMps, double.PositiveInfinity, stepS);
        }
    }

    /// <summary>Whether the foremost vehicle that has yet to claim its turn is ahead, and goes another way.</summary>
    private static bool IsBehindOtherTurn(Lane lane, LaneTraffic traffic, int place)
    {
        for (var ahead = 0; ahead < place; ahead++)
        {
            var vehicle = traffic.Vehicles[ahead];
            var waits = vehicle.Lane == lane.Index && vehicle.Turn != Turn.Through && !vehicle.HasClaim;
            if (waits && traffic.PositionsM[ahead] < lane.RouteOf(vehicle).EndM)
            {
                return vehicle.Turn != traffic.Vehicles[place].Turn;
            }
        }

        return false;
    }

    // The margin is worth comfortable braking, and no more.
    private static double HoldBack(
        Driver driver, double accelerationMps2, double distanceM, double speedMps, double closedForS, double stepS)
    {
        var withMarginMps2 = driver.KeepStopInHand(accelerationMps2, distanceM, speedMps, double.MaxNative(closedForS, stepS), stepS);
        var comfortableMps2 = double.MinNative(accelerationMps2, double.MaxNative(withMarginMps2, -driver.BrakingMps2));
        var withoutMarginS = closedForS - Junction.MarginS;
        return withoutMarginS > stepS
            ? driver.KeepStopInHand(comfortableMps2, distanceM, speedMps, withoutMarginS, stepS)
            : comfortableMps2;
    }
}
