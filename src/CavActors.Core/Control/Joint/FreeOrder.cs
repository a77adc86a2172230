using CavActors.Core.Signals;

namespace CavActors.Core.Control.Joint;

/// <summary>
/// Stages may come in any order. A stage suits a lane if it serves it about as fast as any does. Its rate is the worth that it would
/// serve in each second of its turn. Each waiting lane proposes the stage with the best rate of those that suit it (Smith's rule).
/// </summary>
internal sealed class FreeOrder : IStageOrder
{
    // A stage suits a lane if a vehicle takes at most so many times as long as in the lane's best stage.
    private const double SuitableHeadways = 1.5;

    // A gap of so long ends a green that is planned by rule.
    private const double PassageS = 4;

    private readonly StagePlan stages;
    private readonly double[][] headways;
    private readonly StageSet[] suitingByLane;
    private readonly LaneSet[] suitedByStage;

    public FreeOrder(ControlledSite site)
    {
        stages = site.Plan;
        headways = site.Headways;
        suitingByLane = [.. stages.Lanes.Select((_, lane) => StagesThatSuit(lane))];
        suitedByStage = [.. stages.Timings.Select((_, stage) => LanesSuitedBy(stage))];
        GapStages = [.. stages.Lanes.Select((signal, lane) => signal.Stages.Without(suitingByLane[lane]))];
    }

    // Each first cut is tried with several stages, so the cuts are tried about a headway apart.
    public double FirstCutSpacingS => 2;

    public StageSet[] GapStages { get; }

    public bool IsOwnStage(int stage, int lane) => Suits(stage, lane);

    public bool OwesFirstVehicle(int stage, int lane, bool keptGreen) => !keptGreen && Suits(stage, lane);

    /// <summary>Whoever is furthest beyond the longest wait goes first.</summary>
    public StageSet OverdueStages(SequencingProblem problem)
    {
        var observation = problem.Observation;
        var current = observation.Signal.Stage;
        var overdue = StageSet.None;
        var longestS = problem.Site.Control.LongestWaitS;
        for (var lane = 0; lane < suitingByLane.Length; lane++)
        {
            // A lane that is stuck on green gains nothing from another stage, and would keep all others waiting.
            var needsChange = !suitingByLane[lane].IsEmpty && !Suits(current, lane);
            if (needsChange && problem.WaitsS[lane] > longestS)
            {
                longestS = problem.WaitsS[lane];
                overdue = suitingByLane[lane];
            }
        }

        foreach (var crosswalk in observation.Crosswalks)
        {
            var waitS = observation.TimeS - crosswalk.ButtonPressedS ?? 0;
            if (crosswalk.Stage != current && waitS > longestS)
            {
                longestS = waitS;
                overdue = StageSet.None.With(crosswalk.Stage);
            }
        }

        return overdue;
    }

    public StageChoices NextStages(Plan plan)
    {
        var proposed = plan.CalledStages.Without(plan.Stage);
        foreach (var lane in WaitingForOtherStages(plan))
        {
            proposed = proposed.With(BestOf(plan, suitingByLane[lane]));
        }

        var all = Allowed(plan, proposed);
        return new StageChoices(BestOf(plan, all), all);
    }

    public int NextStageFor(Plan plan, int lane)
    {
        var proposed = WaitingForOtherStages(plan).Contains(lane) ? suitingByLane[lane] : StageSet.None;
        return BestOf(plan, Allowed(plan, proposed));
    }

    public double NextGreenS(Plan plan, int lane) => plan.NextGreenS;

    public StageSet KeepTheirPlace(StageSet stagesToCome) => StageSet.None;

    /// <summary>Until there is a gap in the lanes that the next stage does not serve, and someone else waits.</summary>
    public void ExtendByRule(Plan plan)
    {
        var next = NextStages(plan).Preferred;
        while (true)
        {
            if (WalkEndForCloseVehicles(plan, next) is { } walkEndS)
            {
                plan.ExtendTo(walkEndS);
            }
            else if (IsAnyoneElsewhere(plan) || !plan.TryExtend())
            {
                return;
            }
        }
    }

    /// <summary>Of equals, the first.</summary>
    private int BestOf(Plan plan, StageSet choices)
    {
        if (choices.Count == 1)
        {
            return choices.First;
        }

        var best = -1;
        var bestRate = 0.0;
        foreach (var stage in choices)
        {
            var rate = RateOf(plan, stage);
            if (best < 0 || rate > bestRate)
            {
                best = stage;
                bestRate = rate;
            }
        }

        return best;
    }

    private StageSet StagesThatSuit(int lane)
    {
        var serving = Enumerable.Range(0, stages.StageCount).Where(stages.Lanes[lane].Stages.Contains).ToList();
        var least = serving.Select(stage => headways[stage][lane]).DefaultIfEmpty().Min();
        return StageSet.Of(serving.Where(stage => headways[stage][lane] <= SuitableHeadways * least));
    }

    private LaneSet LanesSuitedBy(int stage) => LaneSet.Where(suitingByLane.Length, lane => Suits(stage, lane));

    private bool Suits(int stage, int lane) => suitingByLane[lane].Contains(stage);

    private LaneSet WaitingForOtherStages(Plan plan) => plan.Waiting.Without(suitedByStage[plan.Stage]);

    private StageSet Allowed(Plan plan, StageSet proposed)
    {
        var overdue = plan.OverdueStages.Without(plan.Stage);
        if (!overdue.IsEmpty)
        {
            return overdue;
        }

        if (!proposed.IsEmpty)
        {
            return proposed;
        }

        return StageSet.None.With(stages.StageAfter(plan.Stage));
    }

    private double RateOf(Plan plan, int stage)
    {
        var problem = plan.Problem;
        var timing = stages.Timings[stage];
        var isCalled = plan.CalledStages.Contains(stage);
        var worth = isCalled ? problem.Weights.WorthOfPedestrians(problem.PedestriansWaiting[stage]) : 0;
        var greenS = timing.MinWalkS(isCalled);
        foreach (var lane in plan.Waiting.Among(suitedByStage[stage]))
        {
            var unserved = problem.LoadFrom(plan.NextNodeOf(lane));
            worth += unserved.Worth;
            greenS = double.MaxNative(greenS, unserved.Vehicles * headways[stage][lane] * problem.Crossings.SaturationHeadwayS);
        }

        return worth / (timing.ClearanceS + greenS);
    }

    /// <summary>Null where no lane that is about to lose its green has a vehicle within the passage time.</summary>
    private double? WalkEndForCloseVehicles(Plan plan, int nextStage)
    {
        var walkEndS = double.NegativeInfinity;
        foreach (var lane in plan.Waiting.Among(suitedByStage[plan.Stage]))
        {
            var isClose = plan.CanExtendFor(lane) && plan.WalkEndFor(lane) <= plan.WalkEndS + PassageS;
            if (isClose && !Suits(nextStage, lane))
            {
                walkEndS = double.MaxNative(walkEndS, plan.WalkEndFor(lane));
            }
        }

        return double.IsFinite(walkEndS) ? walkEndS : null;
    }

    private bool IsAnyoneElsewhere(Plan plan) => !WaitingForOtherStages(plan).IsEmpty || !plan.CalledStages.IsEmpty;
}
