using CavActors.Core.Contract;
using CavActors.Core.Control.Estimation;
using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Control.Joint;

/// <summary>
/// When and how fast a vehicle would cross, by Eq. 3-4. The penalty is the paper's name for the time from the stop line to the far
/// end. Nothing here changes from one decision to the next.
/// </summary>
internal sealed class CrossingModel
{
    /// <summary>An advised leader aims this far behind the start of green, since it must stay a metre from the line until then.</summary>
    public const double GreenMarginS = 0.15;

    private readonly ControlledSite site;
    private readonly Discharge[] discharges;
    private readonly double[] leastPenaltiesS;

    // For acceleration and braking, which are the same on every lane.
    private readonly Driver car;
    private readonly double intersectionM;
    private readonly double minSpeedMps;
    private readonly double yellowShare;
    private readonly bool isTight;

    public CrossingModel(ControlledSite site)
    {
        this.site = site;
        discharges = [.. site.Plan.Lanes.Select((_, lane) => new Discharge(site, lane))];
        leastPenaltiesS = Array.ConvertAll(site.Approaches, approach => site.IntersectionM / approach.Driver.FreeSpeedMps);
        car = site.Approaches[0].Driver;
        intersectionM = site.IntersectionM;
        minSpeedMps = site.Control.MinSpeedKmh / 3.6;
        yellowShare = site.Control.YellowShare;
        isTight = site.Control.Model == PlanModel.Tight;
        SaturationHeadwayS = 3600 / site.Control.SaturationPerH;
        ShortestRedS = ShortestChangeS(site) + site.Signal.MinGreenS;
    }

    public double SaturationHeadwayS { get; }

    /// <summary>From a lane's last crossing in one green to the start of its next, at the least.</summary>
    public double ShortestRedS { get; }

    /// <summary>Eq. 4 at free speed.</summary>
    public double LeastPenaltyS(int lane) => leastPenaltiesS[lane];

    public Node NodeOf(in ObservedVehicle vehicle, int lane, double nowS, double worth)
    {
        var approach = site.Approaches[lane];

        // Holding back for a run-up would use up the room in a bay.
        var takesAdvice = vehicle.IsAutomated && site.Plan.Lanes[lane].Bay is null;
        var trajectory = takesAdvice ? site.Control.Trajectory : Trajectory.None;
        var waitedSpeedMps = trajectory == Trajectory.Flying
            ? approach.Design.LaunchSpeedMps(vehicle.DistanceM, vehicle.SpeedMps)
            : discharges[lane].StandingStart.SpeedMps;
        return new Node(
            vehicle.Id,
            lane,
            trajectory,
            vehicle.Weight,
            worth,
            vehicle.DistanceM,
            EarliestS: vehicle.EarliestEntryS - nowS,
            EarliestSpeedMps: vehicle.EarliestEntrySpeedMps,
            VirtualDepartureS: (vehicle.DistanceM + intersectionM) / approach.Driver.FreeSpeedMps,
            WaitedSpeedMps: double.MinNative(waitedSpeedMps, vehicle.EarliestEntrySpeedMps),
            EarliestPenaltyS: PenaltyS(lane, vehicle.EarliestEntrySpeedMps));
    }

    /// <summary>Eq. 3 for a vehicle that follows another in its lane and green.</summary>
    public Crossing Following(in Node node, LaneFront front) => node.EarliestS >= front.FreeFromS
        ? Unhindered(node)
        : Cross(node.Lane, front.FreeFromS, double.MinNative(node.EarliestSpeedMps, front.SpeedLimitMps));

    /// <summary>Eq. 3 for a platoon leader, whose trajectory sets its speed and so, by Eq. 4, the cost of the sequence.</summary>
    public Crossing Leading(in Node node, double greenStartS)
    {
        var startS = node.Trajectory == Trajectory.Flying ? GreenMarginS : discharges[node.Lane].StandingStart.TimeS;
        var entryS = greenStartS + startS;
        if (node.EarliestS >= entryS)
        {
            return Unhindered(node);
        }

        if (CanRollUpToGreen(node, greenStartS))
        {
            entryS = double.MaxNative(node.EarliestS, greenStartS + GreenMarginS);
            return Cross(node.Lane, entryS, double.MinNative(node.EarliestSpeedMps, node.DistanceM / entryS));
        }

        var brakedMps = node.EarliestSpeedMps - car.BrakingMps2 * (entryS - node.EarliestS);
        return Cross(node.Lane, entryS, double.MaxNative(node.WaitedSpeedMps, brakedMps));
    }

    /// <summary>What a vehicle's crossing leaves for the one behind it.</summary>
    /// <param name="headways">How many saturation headways it takes.</param>
    public LaneFront FrontAfter(in Node node, in Crossing crossing, double headways) =>
        discharges[node.Lane].After(crossing.EntryS, crossing.SpeedMps, node.Weight, headways);

    /// <summary>The earliest end of a stage's WALK that lets a vehicle through.</summary>
    public double WalkEndFor(int lane, in Crossing crossing, StageTiming timing) => isTight
        ? crossing.EntryS - timing.FlashingS - yellowShare * discharges[lane].YellowUsedS(crossing.SpeedMps)
        : crossing.DepartureS;

    /// <summary>Whether a driver would in fact get through a green that ends then, in it or in its yellow.</summary>
    public bool GetsThrough(int lane, in Crossing crossing, double greenEndS) =>
        crossing.EntryS <= greenEndS + discharges[lane].YellowUsedS(crossing.SpeedMps);

    // A lane's own all red, and then the yellow and all red of the stage between.
    private static double ShortestChangeS(ControlledSite site)
    {
        var ofStagesS = site.Plan.Timings.Min(timing => timing.YellowS + 2 * timing.AllRedS);
        return Math.Min(site.Signal.YellowS + 2 * site.Signal.AllRedS, ofStagesS);
    }

    private static Crossing Unhindered(in Node node) => CrossWithPenalty(node.EarliestS, node.EarliestSpeedMps, node.EarliestPenaltyS);

    private static Crossing CrossWithPenalty(double entryS, double speedMps, double penaltyS)
    {
        entryS = double.MaxNative(0, entryS);
        return new Crossing(entryS, speedMps, entryS + penaltyS);
    }

    private bool CanRollUpToGreen(in Node node, double greenStartS) =>
        node.Trajectory == Trajectory.Constant && greenStartS > 0 && node.DistanceM >= minSpeedMps * (greenStartS + GreenMarginS);

    private Crossing Cross(int lane, double entryS, double speedMps) => CrossWithPenalty(entryS, speedMps, PenaltyS(lane, speedMps));

    /// <summary>Eq. 4.</summary>
    private double PenaltyS(int lane, double speedMps)
    {
        var accelerationMps2 = car.AccelerationMps2;
        var acceleratingS = (Math.Sqrt(speedMps * speedMps + 2 * accelerationMps2 * intersectionM) - speedMps) / accelerationMps2;
        return double.MaxNative(leastPenaltiesS[lane], acceleratingS);
    }
}
