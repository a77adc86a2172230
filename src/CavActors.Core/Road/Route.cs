using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

/// <summary>The way of one movement from one lane through the intersection. Positions count from its own stop line.</summary>
internal sealed class Route
{
    // IDM eases off towards the top speed, so cautious estimates take a little less than the acceleration at most of that speed.
    private const double CautiousAccelerationShare = 0.9;
    private const double EasingSpeedShare = 0.8;

    private readonly double easedShare;
    private readonly Closure closure;
    private readonly LaneTraffic traffic;

    public Route(Lane lane, Movement movement, RoadModel road, Light light, Closure closure, LaneTraffic exit)
    {
        this.closure = closure;
        var shape = road.ShapeOf(movement.From);
        var turn = movement.Turn;
        Lane = lane;
        traffic = lane.Traffic;
        Movement = movement;
        To = movement.To;
        Light = light;
        Exit = exit;
        WaitM = shape.WaitM(turn);
        EndM = shape.EndM(turn);
        MeetingEndM = movement.IsAcross ? shape.LeftMeetsThroughToM : EndM;
        FarCrosswalkM = shape.FarCrosswalkM(turn);
        SpeedMps = shape.SpeedMps(turn);
        easedShare = road.Drivers.CarOn(movement.From).FreeShare(EasingSpeedShare * SpeedMps);
        ShiftM = road.SharesExits ? road.Settings.IntersectionM - EndM : 0;
        IsFree = road.Layout.IsFree(movement);
        MayTurnOnRed = road.Layout.MayTurnOnRed(movement);
        NearPlaceM = road.Layout.Exits.PlaceOnNearCrosswalkM(lane.Layout);
        FarPlaceM = road.Layout.Exits.PlaceOnFarCrosswalkM(lane.Layout, turn);
    }

    public Lane Lane { get; }

    public Movement Movement { get; }

    public Leg To { get; }

    public Light Light { get; }

    /// <summary>Where its vehicles drive once they have left the intersection.</summary>
    public LaneTraffic Exit { get; }

    /// <summary>Where it runs over the crosswalk of its own leg, from the kerb beside the approach lanes.</summary>
    public double NearPlaceM { get; }

    /// <summary>The same for the crosswalk over its exit.</summary>
    public double FarPlaceM { get; }

    /// <summary>A turning vehicle passes this point only with a claim.</summary>
    public double WaitM { get; }

    /// <summary>Where it is past the opposing lanes, or for other turns past everything.</summary>
    public double MeetingEndM { get; }

    public double FarCrosswalkM { get; }

    public double EndM { get; }

    public double SpeedMps { get; }

    /// <summary>Added to a position, this makes it comparable with those of all routes to the same exit.</summary>
    public double ShiftM { get; }

    public bool IsFree { get; }

    public bool MayTurnOnRed { get; }

    /// <summary>The through routes to which it yields.</summary>
    public Route[] Opposing { get; set; } = [];

    /// <summary>The routes of other lanes that join the same exit lane.</summary>
    public Route[] Merging { get; set; } = [];

    public double ClosedForS => closure.ForS;

    /// <summary>Whether the link on its exit has no room beyond that of the vehicles which are about to enter.</summary>
    public bool IsExitTaken { get; set; }

    /// <summary>Whether its vehicles now have no right of way at all, and must claim it before they cross the line.</summary>
    public bool GivesWayAtLine => IsFree || (MayTurnOnRed && Light.Aspect == Aspect.Red);

    /// <summary>The point that a turning vehicle may not pass without a claim.</summary>
    public double WaitMFor(Vehicle vehicle, double positionM) =>
        vehicle.ClaimsFromLine || (positionM < 0 && GivesWayAtLine) ? 0 : WaitM;

    /// <summary>The soonest that a vehicle's front could reach a position.</summary>
    public double EarliestS(int place, double positionM)
    {
        var driver = traffic.DriverOf(place);
        return Kinematics.TimeToCoverS(
            positionM - traffic.PositionsM[place], traffic.SpeedsMps[place], driver.AccelerationMps2, driver.FreeSpeedMps);
    }

    /// <summary>A cautious estimate of when a vehicle's rear passes a position; negative if it has.</summary>
    public double LatestClearS(int place, double positionM)
    {
        var driver = traffic.DriverOf(place);
        var distanceM = positionM + driver.LengthM - traffic.PositionsM[place];
        var accelerationMps2 = CautiousAccelerationShare * (driver.AccelerationMps2 * easedShare);
        return Kinematics.TimeToCoverS(distanceM, traffic.SpeedsMps[place], accelerationMps2, SpeedMps);
    }

    /// <summary>Whether a vehicle is sure to stop at the line. One with advice may be heading for a green that is about to start.</summary>
    public bool StopsAtSignal(int place)
    {
        var vehicle = traffic.Vehicles[place];
        var distanceM = -traffic.PositionsM[place];
        if (vehicle is { LacksRoom: true, IsHalted: true })
        {
            return true;
        }

        if (distanceM <= 0 || Light.IsGreen || vehicle.RunsYellow)
        {
            return false;
        }

        return vehicle.Profile is null || Driver.BrakingToStopMps2(distanceM, traffic.SpeedsMps[place]) < traffic.DriverOf(place).BrakingMps2 / 2;
    }
}
