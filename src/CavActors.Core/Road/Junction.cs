using CavActors.Core.Driving;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>
/// Right of way inside the intersection. Before each step it lets turning vehicles claim their way, and tells each route how
/// long its line is closed by vehicles and pedestrians that have not cleared yet.
/// </summary>
internal sealed class Junction
{
    /// <summary>Added to every estimate of when someone will be out of the way.</summary>
    public const double MarginS = 0.7;

    // A driver claims a turn this long before having to brake for it.
    private const double LookAheadS = 1;

    // Whoever turns on red must first have stopped this near the line.
    private const double AtLineM = 2.5;

    private readonly RoadModel road;
    private readonly Lane[] lanes;
    private readonly OpposingGaps gaps;
    private readonly ClosureTally closures;
    private double nowS;

    public Junction(RoadModel road, Roadway roadway, WalkersState? saved)
    {
        this.road = road;
        lanes = roadway.Lanes;
        gaps = new OpposingGaps(road);
        closures = new ClosureTally(road, roadway.Closures, gaps);
        Walkers = new Walkers(road, saved);
    }

    public Walkers Walkers { get; }

    public void Arbitrate(LaneSet awakeLanes, double timeS)
    {
        nowS = timeS;
        Walkers.Blocked.AsSpan().Clear();
        foreach (var index in awakeLanes)
        {
            if (lanes[index].IsAtJunction)
            {
                Survey(lanes[index]);
            }
        }

        closures.Publish(Walkers.State, nowS);
    }

    private static double ClaimingDistanceM(Driver driver, double speedMps) =>
        speedMps * (speedMps / (2 * driver.BrakingMps2) + LookAheadS) + 2 * Driver.StandingDistanceM;

    /// <summary>From the front of a lane backwards: renews the claims, and notes who is in the way of others and for how long.</summary>
    private void Survey(Lane lane)
    {
        var traffic = lane.Traffic;
        var lastInvolvedId = Math.Max(lane.LastClaimId, traffic.LastYellowRunnerId);
        var ahead = new Ahead { ClearS = double.NegativeInfinity, TurnS = lane.LastTurnS - nowS };
        lane.LastClaimId = -1;
        for (var place = 0; place < traffic.Count && traffic.PositionsM[place] > -lane.SightM; place++)
        {
            var vehicle = traffic.Vehicles[place];
            var positionM = traffic.PositionsM[place];
            if (positionM < 0 && vehicle.Id > lastInvolvedId && (ahead.IsHeldUp || !lane.HasTurns || !MayStillClaim(lane, place)))
            {
                return;
            }

            var route = lane.RouteOf(vehicle);
            if (vehicle.Lane == lane.Index && positionM < route.EndM + traffic.DriverOf(place).LengthM)
            {
                Survey(route, place, ref ahead);
            }
        }
    }

    /// <summary>False once neither this vehicle nor any behind it could get a claim in this step.</summary>
    private static bool MayStillClaim(Lane lane, int place)
    {
        var traffic = lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        var driver = traffic.DriverOf(place);
        return vehicle.Turn == Turn.Through || vehicle.Lane != lane.Index
            ? -traffic.PositionsM[place] <= ClaimingDistanceM(driver, driver.FreeSpeedMps)
            : IsReady(lane.RouteOf(vehicle), place);
    }

    private void Survey(Route route, int place, ref Ahead ahead)
    {
        var traffic = route.Lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        var leaderClearS = ahead.Through is { } through ? PassesLeftTurnsS(through, ahead.ThroughPlace) : ahead.ClearS;
        var meetingEndS = double.MaxNative(route.LatestClearS(place, route.MeetingEndM), leaderClearS + traffic.DriverOf(place).FollowUpS);
        if (vehicle.Turn == Turn.Through)
        {
            NoteIfInside(route, place, meetingEndS);
            ahead.Through = route;
            ahead.ThroughPlace = place;
            return;
        }

        ahead.Through = null;
        ahead.ClearS = meetingEndS;
        var toWaitM = route.WaitMFor(vehicle, traffic.PositionsM[place]) - traffic.PositionsM[place];
        var isPastStopping = vehicle.HasClaim && (toWaitM <= 0 || !traffic.CanStopWithin(place, toWaitM));
        if (!isPastStopping)
        {
            vehicle.HasClaim = !ahead.IsHeldUp && IsReady(route, place) && MayClaim(route, place, meetingEndS, ahead.TurnS);
            vehicle.ClaimsFromLine = vehicle.HasClaim && traffic.PositionsM[place] < 0 && route.GivesWayAtLine;
        }

        NoteIfInside(route, place, meetingEndS);
        if (!vehicle.HasClaim)
        {
            ahead.IsHeldUp = true;
            return;
        }

        route.Lane.LastClaimId = vehicle.Id;
        ahead.TurnS = TurnS(route, place, ahead.TurnS);
    }

    private double PassesLeftTurnsS(Route through, int place) =>
        through.LatestClearS(place, road.ShapeOf(through.Movement.From).LeftMeetsThroughToM) - LookAheadS;

    /// <summary>When a vehicle with a claim passes its waiting point, from now. The lane remembers that once it is about to.</summary>
    private double TurnS(Route route, int place, double leaderTurnS)
    {
        var traffic = route.Lane.Traffic;
        if (traffic.DriverOf(place).CriticalGapS == 0 || traffic.PositionsM[place] >= route.WaitM)
        {
            return leaderTurnS;
        }

        var turnS = route.EarliestS(place, route.WaitM);
        if (turnS <= road.Clock.StepS)
        {
            route.Lane.LastTurnS = nowS + turnS;
        }

        return turnS;
    }

    /// <summary>Whether a turning vehicle is near its waiting point, and its signal lets it go there.</summary>
    private static bool IsReady(Route route, int place)
    {
        var traffic = route.Lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        var positionM = traffic.PositionsM[place];
        if (vehicle.LacksRoom || route.WaitMFor(vehicle, positionM) - positionM > ClaimingDistanceM(traffic.DriverOf(place), traffic.SpeedsMps[place]))
        {
            return false;
        }

        if (positionM >= 0 || route.IsFree)
        {
            return true;
        }

        return route.GivesWayAtLine
            ? vehicle.ClaimsFromLine || (vehicle.IsHalted && positionM > -AtLineM && traffic.SpeedsMps[place] < Spotter.HaltedBelowMps)
            : vehicle.RunsYellow || (route.Light.IsGreen && route.ClosedForS <= 0);
    }

    private bool MayClaim(Route route, int place, double meetingEndS, double leaderTurnS)
    {
        var traffic = route.Lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        var driver = traffic.DriverOf(place);
        var positionM = traffic.PositionsM[place];
        var givesWay = positionM < 0 && route.GivesWayAtLine;
        var arrivalS = route.EarliestS(place, route.WaitMFor(vehicle, positionM));
        var mustFollowUp = driver.CriticalGapS > 0 && !vehicle.HasClaim && route.Opposing is [{ Light.IsGreen: true }, ..];
        if (mustFollowUp && arrivalS < leaderTurnS + driver.FollowUpS - road.Clock.StepS / 2)
        {
            return false;
        }

        if (!Walkers.LeaveWay(route, place, nowS, arrivalS, double.MaxNative(route.LatestClearS(place, route.EndM), meetingEndS), givesWay))
        {
            return false;
        }

        foreach (var opposing in route.Opposing)
        {
            if (!gaps.LeavesGap(opposing, driver, arrivalS, meetingEndS))
            {
                return false;
            }
        }

        return Merges.HasRoom(route, place, arrivalS, givesWay);
    }

    private void NoteIfInside(Route route, int place, double meetingEndS)
    {
        var traffic = route.Lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        if (traffic.PositionsM[place] < 0 && !vehicle.RunsYellow && !vehicle.HasClaim)
        {
            return;
        }

        if (vehicle.Turn != Turn.Through && !vehicle.HasClaim)
        {
            closures.NoteInside(route.Movement, double.PositiveInfinity);
            return;
        }

        var endS = vehicle.Turn == Turn.Through ? meetingEndS : double.MaxNative(route.LatestClearS(place, route.EndM), meetingEndS);
        closures.NoteInside(route.Movement, endS + MarginS);
        Walkers.Block(route, vehicle, traffic.PositionsM[place], endS);
        if (route.Movement.IsAcross)
        {
            closures.NoteLeftTurn(route.Movement.From, meetingEndS + MarginS);
        }
    }

    /// <summary>What a driver knows of those ahead in the lane. Times count from now.</summary>
    private struct Ahead
    {
        /// <summary>When the leader will be past the opposing lanes, unless it goes through.</summary>
        public double ClearS;

        /// <summary>Set where it does, with its place. Its time is then worked out only if someone follows.</summary>
        public Route? Through;
        public int ThroughPlace;

        /// <summary>When the last turning vehicle passes, or passed, its waiting point.</summary>
        public double TurnS;

        /// <summary>Whether one of them waits to turn.</summary>
        public bool IsHeldUp;
    }
}
