using CavActors.Core.Scenarios;

namespace CavActors.Core.Control.Joint;

/// <summary>
/// What each second of delay costs in one decision: the weights of Eq. 1, and those of `control.weights`, which stand in for what
/// a plan cannot see. A worth is a cost in cars, so that of a car in Eq. 1 is 1.
/// </summary>
internal sealed class DelayWeights(ControlledSite site)
{
    // A queue of up to so many vehicles is cleared by any green.
    private const double ShortQueue = 6;
    private const double QueuedBelowMps = 5;

    // Keeps the horizon's cost finite at and above capacity.
    private const double LeastSpareShare = 0.25;

    private readonly Weights weights = Weights.Of(site.Control);
    private readonly double pedestrianWeight = site.Control.PedestrianWeight;
    private readonly double[] queueFactors = new double[site.Plan.Lanes.Length];

    // Times H², the delay of those who will come while a plan of length H is carried out.
    private double horizonCostPerS2;

    /// <summary>Takes up another decision.</summary>
    public void Restate(Observation observation)
    {
        for (var lane = 0; lane < queueFactors.Length; lane++)
        {
            queueFactors[lane] = QueueFactor(observation, lane);
        }

        horizonCostPerS2 = HorizonCostPerS2(observation);
    }

    /// <summary>Eq. 1, and the delay of those who will come before the last departure.</summary>
    public double CostOf(double vehicleDelayS, double pedestrianDelayS, double lastDepartureS)
    {
        var horizonCost = horizonCostPerS2 * lastDepartureS * lastDepartureS;
        return (1 - pedestrianWeight) * (vehicleDelayS + horizonCost) + pedestrianWeight * pedestrianDelayS;
    }

    /// <summary>Of a car in that lane.</summary>
    public double WorthOf(int lane, Observation observation, double waitS)
    {
        var urgency = Urgency(waitS, weights.DriverImpatience);

        // Most of those who may turn on red do not need a green.
        var needOfGreen = site.Plan.Lanes[lane].TurnsOnRed ? weights.TurnOnRed : 1;
        return urgency * needOfGreen * BayFactor(observation, lane) * queueFactors[lane];
    }

    /// <summary>How many cars a vehicle counts as. A bus counts by its occupants.</summary>
    public double CarsIn(in ObservedVehicle vehicle) => vehicle.IsBus ? site.BusOccupancy / site.Occupancy : vehicle.Weight;

    public double WorthOfPedestrians(double count) => count * pedestrianWeight / (1 - pedestrianWeight);

    /// <summary>How many people each of those at a button counts as.</summary>
    public double PedestrianUrgency(double waitS) => Urgency(waitS, weights.PedestrianImpatience);

    private double Urgency(double waitS, double impatience)
    {
        var share = waitS / site.Control.LongestWaitS;
        return 1 + impatience * share * share;
    }

    /// <summary>Those in the lane behind an overflowing bay wait for its green and then for their own.</summary>
    private double BayFactor(Observation observation, int lane)
    {
        if (site.Plan.Lanes[lane].Bay is not { } bay)
        {
            return 1;
        }

        var spacingM = site.Approaches[0].Driver.SpacingM;
        var boundForBay = observation.Lanes[lane].Detector.Vehicles;
        if (boundForBay * spacingM <= bay.LengthM + spacingM)
        {
            return 1;
        }

        var heldUp = observation.Lanes[bay.Feeder].Detector.Vehicles;
        return 1 + weights.FullBay * heldUp / boundForBay;
    }

    /// <summary>Whoever a green leaves behind in a long queue delays all who join it later.</summary>
    private double QueueFactor(Observation observation, int lane)
    {
        if (weights.LongQueue == 0)
        {
            return 1;
        }

        var queued = 0.0;
        foreach (ref readonly var vehicle in observation.Lanes[lane].VehicleSpan)
        {
            var isQueued = vehicle.Id is null ? vehicle.EarliestEntryS <= observation.TimeS : vehicle.SpeedMps < QueuedBelowMps;
            queued += isQueued ? vehicle.Weight : 0;
        }

        return 1 + weights.LongQueue * Math.Max(0, queued - ShortQueue);
    }

    /// <summary>Time that a plan wastes is made up only from spare capacity. So, as in Webster's cycle, it weighs by 1 / (1 - Y).</summary>
    private double HorizonCostPerS2(Observation observation)
    {
        if (site.Control.HorizonWeight == 0)
        {
            return 0;
        }

        var comingPerS = 0.0;
        for (var lane = 0; lane < queueFactors.Length; lane++)
        {
            comingPerS += observation.Lanes[lane].MeanFlowPerH / 3600 * queueFactors[lane];
        }

        return site.Control.HorizonWeight * comingPerS / 2 / Math.Max(LeastSpareShare, SpareShare(observation));
    }

    /// <summary>1 - Y, where Y is the sum of the stages' highest flow ratios.</summary>
    private double SpareShare(Observation observation)
    {
        var saturationHeadwayS = 3600 / site.Control.SaturationPerH;
        Span<double> highestRatios = stackalloc double[site.Plan.StageCount];
        for (var lane = 0; lane < queueFactors.Length; lane++)
        {
            var signal = site.Plan.Lanes[lane];
            var flowPerS = signal.TurnsOnRed ? 0 : observation.Lanes[lane].MeanFlowPerH / 3600;
            highestRatios[signal.Stage] = Math.Max(highestRatios[signal.Stage], flowPerS * saturationHeadwayS);
        }

        var spareShare = 1.0;
        foreach (var ratio in highestRatios)
        {
            spareShare -= ratio;
        }

        return spareShare;
    }
}
