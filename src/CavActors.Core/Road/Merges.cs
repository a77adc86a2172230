using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

/// <summary>
/// Merging into a shared exit lane. Vehicles on different routes to it compare their distances from it, and the one behind
/// follows the one ahead as if both were on it already.
/// </summary>
internal static class Merges
{
    // A driver does not merge in a way that would make anyone brake at more than this share of what is comfortable.
    private const double PoliteBrakingShare = 0.7;

    // A gap is timed at the merge, which the vehicle ahead has nearly reached when the waiting one starts.
    private const double StartS = 1;

    public static void Restrain(Lane lane, double stepS)
    {
        var traffic = lane.Traffic;
        var unseenRoutes = lane.Routes.Length;
        var seenTurns = 0;
        for (var place = 0; place < traffic.Count && traffic.PositionsM[place] > -lane.SightM; place++)
        {
            var vehicle = traffic.Vehicles[place];
            if (vehicle.Lane != lane.Index)
            {
                continue;
            }

            var route = lane.RouteOf(vehicle);
            var turnBit = 1 << (int)vehicle.Turn;
            if ((seenTurns & turnBit) == 0)
            {
                seenTurns |= turnBit;
                unseenRoutes--;
                FollowExit(route, traffic, place, 0);
            }

            for (var other = 0; vehicle.HasClaim && other < route.Merging.Length; other++)
            {
                KeepApart(route, place, route.Merging[other], stepS);
            }

            if (unseenRoutes == 0 && vehicle.Id >= lane.LastClaimId)
            {
                return;
            }
        }
    }

    /// <summary>Whether a turning vehicle could join its exit lane without troubling anyone who is bound for it.</summary>
    /// <param name="arrivalS">When it would pass its waiting point.</param>
    /// <param name="givesWay">It has no green, so it needs a full gap in all traffic that has one.</param>
    public static bool HasRoom(Route route, int place, double arrivalS, bool givesWay)
    {
        var isInside = route.Lane.Traffic.PositionsM[place] >= 0;
        foreach (var other in route.Merging)
        {
            var traffic = other.Lane.Traffic;
            for (var rival = 0; rival < traffic.Count; rival++)
            {
                if (!IsOn(other, rival))
                {
                    continue;
                }

                var isComing = IsUnderWay(other, rival) || (givesWay && other.Light.Aspect == Aspect.Protected);
                if (!isComing || (isInside && WaitsForJunction(other, rival)))
                {
                    break;
                }

                if (IsAhead(other, rival, route, place))
                {
                    if (!CanFollow(route, place, other, rival, PoliteBrakingShare))
                    {
                        return false;
                    }

                    continue;
                }

                var neededS = givesWay ? arrivalS + route.Lane.Traffic.DriverOf(place).MergeGapS - StartS : 0;
                if (!CanFollow(other, rival, route, place, PoliteBrakingShare) || other.EarliestS(rival, other.EndM) < neededS)
                {
                    return false;
                }

                break;
            }
        }

        return true;
    }

    /// <summary>For a trial run of a lane, this long after its start. Those on its exits, or turning into them, have kept their speeds.</summary>
    public static void FollowExits(Lane lane, LaneTraffic trial, double elapsedS)
    {
        for (var place = 0; place < trial.Count; place++)
        {
            if (trial.Vehicles[place].Lane != lane.Index)
            {
                continue;
            }

            var route = lane.RouteOf(trial.Vehicles[place]);
            FollowExit(route, trial, place, elapsedS);
            foreach (var other in route.Merging)
            {
                var traffic = other.Lane.Traffic;
                for (var rival = 0; rival < traffic.Count && traffic.Vehicles[rival].Id <= other.Lane.LastClaimId; rival++)
                {
                    var aheadM = CommonM(other, rival) + traffic.SpeedsMps[rival] * elapsedS - (trial.PositionsM[place] + route.ShiftM);
                    if (aheadM > 0 && IsOn(other, rival) && traffic.Vehicles[rival].HasClaim)
                    {
                        trial.Limit(place, trial.BehindMps2(place, traffic, rival, aheadM));
                    }
                }
            }
        }
    }

    private static void FollowExit(Route route, LaneTraffic traffic, int place, double elapsedS)
    {
        var last = route.Exit.Count - 1;
        if (last >= 0)
        {
            var leaderM = route.Exit.PositionsM[last] + route.Exit.SpeedsMps[last] * elapsedS;
            traffic.Limit(place, traffic.BehindMps2(place, route.Exit, last, leaderM - (traffic.PositionsM[place] + route.ShiftM)));
        }
    }

    /// <summary>Keeps a vehicle that has claimed its turn apart from those of another route, up to the first one behind it.</summary>
    private static void KeepApart(Route route, int place, Route other, double stepS)
    {
        var traffic = other.Lane.Traffic;
        for (var rival = 0; rival < traffic.Count && traffic.PositionsM[rival] > -other.Lane.SightM; rival++)
        {
            if (!IsOn(other, rival))
            {
                continue;
            }

            if (!IsUnderWay(other, rival))
            {
                return;
            }

            var isAhead = IsAhead(other, rival, route, place);
            var distanceM = -traffic.PositionsM[rival];
            var isTight = isAhead ? !CanFollow(route, place, other, rival, 1) : !CanFollow(other, rival, route, place, 1);
            if (isTight && other.Movement.Turn == Turn.Through && distanceM > 0 && traffic.CanStopWithin(rival, distanceM))
            {
                // Its green has begun beside a vehicle that could no longer stop.
                ref var accelerationMps2 = ref traffic.AccelerationsMps2[rival];
                accelerationMps2 = traffic.DriverOf(rival)
                    .KeepStopInHand(accelerationMps2, distanceM, traffic.SpeedsMps[rival], double.PositiveInfinity, stepS);
                return;
            }

            if (!isAhead)
            {
                traffic.Limit(rival, BehindMps2(other, rival, route, place));
                return;
            }

            route.Lane.Traffic.Limit(place, BehindMps2(route, place, other, rival));
        }
    }

    private static bool IsOn(Route route, int place)
    {
        var vehicle = route.Lane.Traffic.Vehicles[place];
        return vehicle.Turn == route.Movement.Turn && vehicle.Lane == route.Lane.Index;
    }

    private static bool IsUnderWay(Route route, int place) =>
        route.Movement.Turn == Turn.Through ? !route.StopsAtSignal(place) : route.Lane.Traffic.Vehicles[place].HasClaim;

    /// <summary>It stands at its line until the intersection is clear, so whoever is inside and waited for it would wait for ever.</summary>
    private static bool WaitsForJunction(Route route, int place) =>
        route.ClosedForS > 0 && route.Lane.Traffic.PositionsM[place] < 0 && route.Lane.Traffic.Vehicles[place].IsHalted;

    private static double CommonM(Route route, int place) => route.Lane.Traffic.PositionsM[place] + route.ShiftM;

    private static bool IsAhead(Route route, int place, Route other, int rival) => CommonM(route, place) > CommonM(other, rival);

    private static double BehindMps2(Route route, int place, Route leaders, int leader) =>
        route.Lane.Traffic.BehindMps2(place, leaders.Lane.Traffic, leader, CommonM(leaders, leader) - CommonM(route, place));

    private static bool CanFollow(Route route, int place, Route leaders, int leader, double brakingShare) =>
        BehindMps2(route, place, leaders, leader) >= -brakingShare * route.Lane.Traffic.DriverOf(place).BrakingMps2;
}
