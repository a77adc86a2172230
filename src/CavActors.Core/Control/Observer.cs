using CavActors.Core.Control.Estimation;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Control;

internal sealed class ObserverState
{
    public long Decisions { get; set; }

    /// <summary>Null before the first decision.</summary>
    public LaneEstimate[]? Lanes { get; set; }
}

/// <summary>Turns the news for a controller into its <see cref="Observation"/>, and keeps the estimate of traffic for that.</summary>
/// <param name="siteAt">The site under the control that is in charge at a tick.</param>
internal sealed class Observer(Func<long, ControlledSite> siteAt)
{
    private readonly BeaconIndex beacons = new();
    private ILaneEstimator[] estimators = [];
    private List<ObservedVehicle>[] described = [];
    private LaneObservation[]? latestLanes;

    // What those were made for. A fork changes the first, and a restored state the second.
    private (ControlledSite Site, LaneEstimate[] Estimates) estimated;

    /// <param name="lendsVehicles">For a reader that is done with the lists of vehicles before the next call, which saves copying them.</param>
    public Observation Observe(Decide request, ObserverState state, bool lendsVehicles = false)
    {
        var site = siteAt(request.Tick);
        var nowS = site.Clock.Seconds(request.Tick);
        if (TakesOverBlind(site, request.Tick))
        {
            state.Lanes = NewEstimates(site, request, sinceS: nowS);
        }

        state.Lanes ??= NewEstimates(site, request, sinceS: 0);
        if (estimated != (site, state.Lanes))
        {
            estimated = (site, state.Lanes);
            estimators = EstimatorsOf(site, state.Lanes);
            described = Array.ConvertAll(estimators, _ => new List<ObservedVehicle>());
            latestLanes = null;
        }

        return new Observation
        {
            TimeS = nowS,
            Signal = request.Signal,
            Lanes = site.Inputs.VehicleReports
                ? EstimatedLanes(site, request, state.Lanes, nowS, lendsVehicles)
                : SensedLanes(site, request, nowS),
            Crosswalks = Crosswalks(site, request, nowS),
            Groups = request.Groups,
            Stages = site.Plan.GroupsByStage,
            DecisionNumber = state.Decisions++,
        };
    }

    // A user's controller chooses its own detectors, which may not reach the line, or be none.
    private static bool CountsVehicles(ControlledSite site) =>
        site is { Control: { Type: ControlType.Joint, Estimate: Estimate.Detectors }, Inputs.Detector.DownstreamM: <= 0 };

    /// <summary>The one place that chooses how a lane is estimated. A detector that fails does so from the start.</summary>
    private static LaneEstimate[] NewEstimates(ControlledSite site, Decide request, double sinceS)
    {
        var estimates = new LaneEstimate[site.Plan.Lanes.Length];
        for (var lane = 0; lane < estimates.Length; lane++)
        {
            estimates[lane] = CountsVehicles(site) && !request.Detectors![lane].HasFailed
                ? new DetectorEstimate { UpdatedS = sinceS }
                : new ReportEstimate { SupposedUntilS = sinceS, ReportedUntilS = sinceS };
        }

        return estimates;
    }

    private static ILaneEstimator[] EstimatorsOf(ControlledSite site, LaneEstimate[] estimates) =>
        [.. estimates.Select((estimate, lane) => estimate.EstimatorAt(site, lane))];

    private static CrosswalkObservation[] Crosswalks(ControlledSite site, Decide request, double nowS)
    {
        var crosswalks = new CrosswalkObservation[site.Plan.Crosswalks.Length];
        for (var crosswalk = 0; crosswalk < crosswalks.Length; crosswalk++)
        {
            crosswalks[crosswalk] = new CrosswalkObservation
            {
                Stage = site.Plan.Crosswalks[crosswalk].Stage,
                Group = site.Plan.Crosswalks[crosswalk].Group,
                MeanFlowPerH = site.Flows.CrosswalkPerH(crosswalk, nowS),
                ButtonPressedS = request.ButtonPressedS[crosswalk],
            };
        }

        return crosswalks;
    }

    /// <summary>A controller that takes over always decides in its first tick. It inherits an estimate that was kept in its own way.</summary>
    private bool TakesOverBlind(ControlledSite site, long tick)
    {
        if (tick == 0 || tick != site.FirstTick)
        {
            return false;
        }

        var before = siteAt(tick - 1);
        return !before.Inputs.VehicleReports || CountsVehicles(before) != CountsVehicles(site);
    }

    private LaneObservation[] EstimatedLanes(ControlledSite site, Decide request, LaneEstimate[] estimates, double nowS, bool lendsVehicles)
    {
        beacons.Restate(request.Beacons, estimates.Length);
        var lanes = new LaneObservation[estimates.Length];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            described[lane].Clear();
            estimators[lane].Update(nowS, request, beacons, described[lane]);
            lanes[lane] = new LaneObservation
            {
                Stage = site.Plan.Lanes[lane].Stage,
                Groups = site.Plan.Lanes[lane].Groups,
                MeanFlowPerH = site.Flows.LanePerH(lane, nowS),
                Vehicles = lendsVehicles ? described[lane] : [.. described[lane]],
                Detector = request.Detectors?[lane] ?? default,
                Census = request.Census?[lane] ?? default,
                Front = estimates[lane].Front,
                RedForS = estimates[lane].RedForS(nowS),
                WaitingForS = estimates[lane].WaitingForS,
            };
        }

        return lanes;
    }

    /// <summary>Between two decisions most detectors see nobody, and an observation never changes, so it can serve again.</summary>
    private LaneObservation[] SensedLanes(ControlledSite site, Decide request, double nowS)
    {
        var lanes = new LaneObservation[site.Plan.Lanes.Length];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            var flowPerH = site.Flows.LanePerH(lane, nowS);
            var detector = request.Detectors?[lane] ?? default;
            var census = request.Census?[lane] ?? default;
            var latest = latestLanes?[lane];
            var isSame = latest is not null && latest.Detector == detector && latest.Census == census && latest.MeanFlowPerH == flowPerH;
            lanes[lane] = isSame ? latest! : new LaneObservation
            {
                Stage = site.Plan.Lanes[lane].Stage,
                Groups = site.Plan.Lanes[lane].Groups,
                MeanFlowPerH = flowPerH,
                Detector = detector,
                Census = census,
            };
        }

        latestLanes = lanes;
        return lanes;
    }
}
