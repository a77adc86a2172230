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
    private readonly Route[] routes;
    private readonly OpposingGaps gaps;

    // By movement: the others whose vehicles it must let clear.
    private readonly int[][] crossedBy = new int[Movement.Count][];

    // By movement: how long until all who have begun it are out of the intersection.
    private readonly double[] clearInS = new double[Movement.Count];

    // By leg: how long until the left turns that have claimed are clear of the opposing lanes.
    private readonly double[] leftsClearInS = new double[Movement.LegCount];
    private readonly double[] lineToMeetingS;

    private double nowS;

    public Junction(RoadModel road, Lane[] lanes, WalkersState? saved)
    {
        this.road = road;
        this.lanes = lanes;
        routes = [.. lanes.SelectMany(lane => lane.Routes)];
        gaps = new OpposingGaps(road);
        lineToMeetingS = Array.ConvertAll(Enum.GetValues<Leg>(), gaps.LineToMeetingS);
        Walkers = new Walkers(road, saved);

        // Where exits are shared, a right turn meets others only by merging, which is settled lane by lane.
        Movement[] crossing = [.. road.Layout.Movements.Where(movement => !road.SharesExits || movement.Turn != Turn.Right)];
        foreach (var movement in road.Layout.Movements)
        {
            crossedBy[movement.Index] = crossing.Contains(movement) ? [.. crossing.Where(movement.Crosses).Select(other => other.Index)] : [];
        }
    }

    public Walkers Walkers { get; }

    public void Arbitrate(double timeS)
    {
        nowS = timeS;
        Array.Clear(clearInS);
        Array.Clear(leftsClearInS);
        Array.Clear(Walkers.Blocked);
        foreach (var lane in lanes)
        {
            Survey(lane);
        }

        foreach (var route in routes)
        {
            route.ClosedForS = ClosedForS(route);
        }
    }

    private static void Raise(ref double value, double least) => value = double.MaxNative(value, least);

    private static double ClaimingDistanceM(Driver driver, double speedMps) =>
        speedMps * (speedMps / (2 * driver.BrakingMps2) + LookAheadS) + 2 * Driver.StandingDistanceM;

    /// <summary>From the front of a lane backwards: renews the claims, and notes who is in the way of others and for how long.</summary>
    private void Survey(Lane lane)
    {
        var traffic = lane.Traffic;
        var lastInvolvedId = Math.Max(lane.LastClaimId, traffic.LastYellowRunnerId);
        var ahead = new Ahead(ClearS: double.NegativeInfinity, lane.LastTurnS - nowS, IsHeldUp: false);
        lane.LastClaimId = -1;
        for (var place = 0; place < traffic.Count && traffic.PositionsM[place] > -lane.SightM; place++)
        {
            var vehicle = traffic.Vehicles[place];
            var positionM = traffic.PositionsM[place];
            if (positionM < 0 && vehicle.Id > lastInvolvedId && !MayStillClaim(lane, place, ahead))
            {
                return;
            }

            var route = lane.RouteOf(vehicle);
            if (vehicle.Lane == lane.Index && positionM < route.EndM + traffic.DriverOf(place).LengthM)
            {
                ahead = Survey(route, place, ahead);
            }
        }
    }

    /// <summary>False once neither this vehicle nor any behind it could get a claim in this step.</summary>
    private static bool MayStillClaim(Lane lane, int place, Ahead ahead)
    {
        var traffic = lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        if (!lane.HasTurns || ahead.IsHeldUp)
        {
            return false;
        }

        var driver = traffic.DriverOf(place);
        return vehicle.Turn == Turn.Through || vehicle.Lane != lane.Index
            ? -traffic.PositionsM[place] <= ClaimingDistanceM(driver, driver.FreeSpeedMps)
            : IsReady(lane.RouteOf(vehicle), place);
    }

    private Ahead Survey(Route route, int place, Ahead ahead)
    {
        var traffic = route.Lane.Traffic;
        var vehicle = traffic.Vehicles[place];
        var meetingEndS = Math.Max(route.LatestClearS(place, route.MeetingEndM), ahead.ClearS + traffic.DriverOf(place).FollowUpS);
        if (vehicle.Turn == Turn.Through)
        {
            NoteIfInside(route, place, meetingEndS);
            var passedS = route.LatestClearS(place, road.ShapeOf(route.Movement.From).LeftMeetsThroughToM);
            return ahead with { ClearS = passedS - LookAheadS };
        }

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
            return ahead with { ClearS = meetingEndS, IsHeldUp = true };
        }

        route.Lane.LastClaimId = vehicle.Id;
        return ahead with { ClearS = meetingEndS, TurnS = TurnS(route, place, ahead) };
    }

    /// <summary>When a vehicle with a claim passes its waiting point, from now. The lane remembers that once it is about to.</summary>
    private double TurnS(Route route, int place, Ahead ahead)
    {
        var traffic = route.Lane.Traffic;
        if (traffic.DriverOf(place).CriticalGapS == 0 || traffic.PositionsM[place] >= route.WaitM)
        {
            return ahead.TurnS;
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

        if (!Walkers.LeaveWay(route, place, nowS, arrivalS, Math.Max(route.LatestClearS(place, route.EndM), meetingEndS), givesWay))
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
            clearInS[route.Movement.Index] = double.PositiveInfinity;
            return;
        }

        var endS = vehicle.Turn == Turn.Through ? meetingEndS : Math.Max(route.LatestClearS(place, route.EndM), meetingEndS);
        Raise(ref clearInS[route.Movement.Index], endS + MarginS);
        Walkers.Block(route, vehicle, traffic.PositionsM[place], endS);
        if (route.Movement.IsAcross)
        {
            Raise(ref leftsClearInS[(int)route.Movement.From], meetingEndS + MarginS);
        }
    }

    private double ClosedForS(Route route)
    {
        var from = (int)route.Movement.From;
        var closedS = Walkers.State.ApproachBusyUntilS[from] + MarginS - nowS;
        foreach (var other in crossedBy[route.Movement.Index])
        {
            Raise(ref closedS, clearInS[other]);
        }

        if (route.Movement.Turn == Turn.Through)
        {
            Raise(ref closedS, Walkers.State.ExitBusyUntilS[(int)route.To] + MarginS - nowS);
            Raise(ref closedS, leftsClearInS[(int)route.To] - lineToMeetingS[from]);
        }

        return closedS;
    }

    /// <summary>What a driver knows of those ahead in the lane. Times count from now.</summary>
    /// <param name="ClearS">When the leader will be past the opposing lanes.</param>
    /// <param name="TurnS">When the last turning vehicle passes, or passed, its waiting point.</param>
    /// <param name="IsHeldUp">Whether one of them waits to turn.</param>
    private readonly record struct Ahead(double ClearS, double TurnS, bool IsHeldUp);
}
