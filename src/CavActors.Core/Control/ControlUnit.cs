using CavActors.Core.Control.Estimation;
using CavActors.Core.Control.Joint;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.Control;

internal sealed class ControlState
{
    public long Decisions { get; set; }

    public required LaneEstimate[] Lanes { get; set; }
}

/// <summary>
/// The participant around a controller: it keeps the estimate of traffic, lets the controller decide on it, and passes
/// on the entry times that changed. An owner that has ants calls <see cref="Begin"/> and <see cref="Conclude"/> itself.
/// </summary>
internal sealed class ControlUnit(SiteModel site) : Participant<ControlState>(new ControlState { Lanes = EmptyLanes(site, 0) })
{
    private const double NegligibleChangeS = 0.2;

    private readonly Dictionary<int, TrackedVehicle> automated = [];
    private readonly SiteModel site = site;
    private SiteModel model = site;
    private LaneEstimator estimator = new(site);

    public PendingDecision Begin(Decide request)
    {
        FollowHandover(request.Tick);
        var observation = Observe(request);
        return new PendingDecision(request, observation, (model.Controller as JointController)?.Begin(observation));
    }

    /// <summary>Call once the colony, if there is one, has finished.</summary>
    public Commanded Conclude(PendingDecision pending)
    {
        var request = pending.Request;
        var decision = pending.Search is { } search
            ? ((JointController)model.Controller).Conclude(search)
            : model.Controller.Decide(pending.Observation) ?? throw new InvalidOperationException("The controller returned no decision.");
        long? walkEndsInTicks = request.Signal.WalkEndS is null && decision.EndWalkS is { } endS && endS < SiteSettings.LongestRunS
            ? Math.Max(0, model.Clock.TickAtOrAfter(Math.Max(0, endS)) - request.Tick)
            : null;
        var decided = new Decided(
            request.Tick, request.Triggers, walkEndsInTicks, request.Beacons.Length,
            Clock.ToMs(decision.PredictedVehicleDelayS), Clock.ToMs(decision.PredictedPedestrianDelayS), decision.SearchWasCutShort);
        var (stage, layout) = (request.Signal.Stage, model.Layout);
        var nextStage = decision.NextStage is >= 0 and { } asked && asked < layout.StageCount && asked != stage
            ? asked
            : layout.StageAfter(stage);
        return new Commanded(decided, nextStage, ChangedEntries(decision.Entries ?? [], request.Triggers));
    }

    protected override Reply Process(Request request)
    {
        if (request is ForgetTraffic)
        {
            State = new ControlState { Lanes = EmptyLanes(site, 0) };
            return Reply.Nothing;
        }

        var pending = Begin(request as Decide ?? throw Unexpected(request));
        pending.Colony?.SearchAlone();
        return Conclude(pending);
    }

    private static LaneEstimate[] EmptyLanes(SiteModel site, double nowS) =>
        Array.ConvertAll(site.Layout.Lanes, _ => new LaneEstimate { SupposedUntilS = nowS, ReportedUntilS = nowS });

    // A controller that takes over always decides in its first tick. It inherits the estimate if one was being kept.
    private void FollowHandover(long tick)
    {
        if (site.At(tick) is var current && current != model)
        {
            (model, estimator) = (current, new LaneEstimator(current));
        }

        if (tick > 0 && tick == model.FirstTick && !site.At(tick - 1).Inputs.VehicleReports)
        {
            State.Lanes = EmptyLanes(site, model.Clock.Seconds(tick));
        }
    }

    private Observation Observe(Decide request)
    {
        var nowS = model.Clock.Seconds(request.Tick);
        var lanes = new LaneObservation[State.Lanes.Length];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            IReadOnlyList<ObservedVehicle> vehicles = model.Inputs.VehicleReports
                ? estimator.Update(State.Lanes[lane], lane, nowS, request)
                : Array.Empty<ObservedVehicle>();
            lanes[lane] = new LaneObservation
            {
                Stage = model.Layout.Lanes[lane].Stage,
                MeanFlowPerH = model.Loads.FlowPerH(lane, nowS),
                Vehicles = vehicles,
                Detector = request.Detectors?[lane] ?? default,
                Front = State.Lanes[lane].Front,
                RedForS = State.Lanes[lane].RedForS(nowS),
            };
        }

        var crosswalks = new CrosswalkObservation[request.ButtonPressedS.Length];
        for (var crosswalk = 0; crosswalk < crosswalks.Length; crosswalk++)
        {
            crosswalks[crosswalk] = new CrosswalkObservation
            {
                Stage = model.Layout.Crosswalks[crosswalk].Stage,
                MeanFlowPerH = model.PedestrianFlows.MeanPerH(crosswalk, nowS),
                ButtonPressedS = request.ButtonPressedS[crosswalk],
            };
        }

        return new Observation
        {
            TimeS = nowS,
            Signal = request.Signal,
            Lanes = lanes,
            Crosswalks = crosswalks,
            DecisionNumber = State.Decisions++,
        };
    }

    // A change of signal renews all advice, since a leader may have pushed a vehicle off its profile.
    private List<PlannedEntry> ChangedEntries(IReadOnlyList<PlannedEntry> entries, Triggers triggers)
    {
        List<PlannedEntry> changed = [];
        automated.Clear();
        foreach (var lane in State.Lanes)
        {
            foreach (var vehicle in lane.Vehicles)
            {
                if (vehicle is { IsAutomated: true, Id: { } id })
                {
                    automated[id] = vehicle;
                }
            }
        }

        for (var index = 0; index < entries.Count; index++)
        {
            var entry = entries[index];
            if (automated.TryGetValue(entry.VehicleId, out var vehicle) && entry.TimeS is >= 0 and <= 2 * SiteSettings.LongestRunS
                && (triggers.HasFlag(Triggers.Signal) || vehicle.AdvisedEntryS is not { } advisedS
                    || Math.Abs(entry.TimeS - advisedS) > NegligibleChangeS))
            {
                vehicle.AdvisedEntryS = entry.TimeS;
                changed.Add(entry);
            }
        }

        return changed;
    }
}

/// <summary>A decision under way.</summary>
internal sealed record PendingDecision(Decide Request, Observation Observation, JointSearch? Search)
{
    public AntColony? Colony => Search?.Colony;
}
