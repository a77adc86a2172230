using CavActors.Core.Scenarios;

namespace CavActors.Core.Control.Joint;

/// <summary>It has a colony only where ACS is the solver and some vehicle's turn is open to choice.</summary>
internal readonly record struct JointSearch(SequencingProblem Problem, AntColony? Colony)
{
    /// <summary>Where there is no colony.</summary>
    public CutSearch? Cuts { get; init; }
}

/// <summary>
/// The paper's controller: it chooses the departure sequence of least weighted delay, and the entry times that go with it.
/// </summary>
internal sealed class JointController(ControlledSite site) : ISignalController
{
    private const double FollowerLeadS = 1;
    private const double LeastWaitingVehicles = 0.5;

    private readonly ControlSettings settings = site.Control;
    private readonly CrossingModel crossings = new(site);
    private readonly IStageOrder order = site.Control.Order == StageOrder.Free ? new FreeOrder(site) : new CyclicOrder(site.Plan);
    private readonly RandomStream antStreams = site.AntStreams;

    // Kept for their memory alone, which is most of what a decision would allocate. So a decision holds only until the next.
    private readonly List<PlannedEntry> entries = [];
    private CutSearch? cuts;

    public ControllerInputs Inputs => site.Inputs;

    public SequencingProblem ProblemOf(Observation observation) => new(site, crossings, order, observation);

    public ControlDecision Decide(Observation observation)
    {
        var search = Begin(observation);
        search.Colony?.SearchAlone();
        return Conclude(search);
    }

    /// <summary>Sets the search up. The caller may advance its cuts in parts; concluding does what is left of them.</summary>
    public JointSearch Begin(Observation observation)
    {
        if (settings.Solver == Solver.Acs && ProblemOf(observation) is var problem
            && new Plan(problem) is { ServesAllVehicles: false } start)
        {
            return new JointSearch(problem, new AntColony(problem, start, settings.Acs, antStreams.Fork(observation.DecisionNumber)));
        }

        cuts?.BeginAgain(observation);
        cuts ??= CutSearch.Begin(ProblemOf(observation), settings.NodeBudget, prunes: settings.Solver != Solver.Enumeration);
        return new JointSearch(cuts.Problem, null) { Cuts = cuts };
    }

    /// <summary>Call once the colony, if there is one, has finished.</summary>
    public ControlDecision Conclude(JointSearch begun) => Describe(begun.Problem, BestPlan(begun, out var wasCutShort), wasCutShort);

    public Plan BestPlan(JointSearch begun, out bool wasCutShort)
    {
        begun.Cuts?.Finish();
        wasCutShort = begun.Colony is null && cuts!.WasCutShort;
        return begun.Colony?.Best() ?? cuts!.Best();
    }

    private ControlDecision Describe(SequencingProblem problem, Plan plan, bool wasCutShort)
    {
        var (trace, nowS) = (plan.Trace!, problem.Observation.TimeS);
        entries.Clear();
        Span<double> reportedGreensS = stackalloc double[problem.Stages.Lanes.Length];
        reportedGreensS.Fill(double.NaN);
        foreach (var (index, crossing, greenStartS) in trace.Crossings)
        {
            ref readonly var node = ref problem.Nodes[index];
            if (node.Id is not { } id)
            {
                continue;
            }

            // Supposed vehicles may not exist, and waiting for one that does not would hold up the whole platoon.
            var mayLead = reportedGreensS[node.Lane] != greenStartS;
            reportedGreensS[node.Lane] = greenStartS;
            if (node.Trajectory != Trajectory.None)
            {
                var plannedS = mayLead ? greenStartS + CrossingModel.GreenMarginS : crossing.EntryS;
                var advisedS = settings.AdvisesAtRedOnly && HasOpenGreen(problem, node.Lane)
                    ? Math.Min(0, problem.Observation.Signal.GreenStartS - nowS)
                    : AdvisedEntryS(plannedS, greenStartS);
                entries.Add(new PlannedEntry(id, Math.Max(0, nowS + advisedS)));
            }
        }

        return new ControlDecision
        {
            EndWalkS = trace.WalkEndsS.Count > 0 && AnyoneWaitsElsewhere(problem) ? nowS + trace.WalkEndsS[0] : null,
            NextStage = trace.SecondStage,
            Entries = entries,
            PredictedVehicleDelayS = plan.Delays.VehicleDelayS,
            PredictedPedestrianDelayS = plan.Delays.PedestrianDelayS,
            SearchWasCutShort = wasCutShort,
        };
    }

    private static bool HasOpenGreen(SequencingProblem problem, int lane) =>
        problem.Observation.Signal is { WalkEndS: null, Stage: var stage } && problem.Stages.Lanes[lane].Stages.Contains(stage);

    /// <summary>
    /// A leader is timed to the start of its green. A follower's trajectory is to be tangent to its leader's, so it aims a
    /// little early and, once green shows, only follows: holding it to a predicted headway would waste green.
    /// </summary>
    private static double AdvisedEntryS(double plannedS, double greenStartS) =>
        greenStartS <= 0
            ? greenStartS
            : Math.Max(plannedS - FollowerLeadS, Math.Min(plannedS, greenStartS + CrossingModel.GreenMarginS));

    /// <summary>
    /// Expected traffic alone never ends a green until half a vehicle of it is due, or an empty junction would cycle all night.
    /// </summary>
    private static bool AnyoneWaitsElsewhere(SequencingProblem problem)
    {
        var waiting = 0.0;
        foreach (ref readonly var node in problem.Nodes)
        {
            waiting += problem.Order.IsOwnStage(problem.Observation.Signal.Stage, node.Lane) ? 0 : node.Weight;
        }

        return !problem.CalledStages.IsEmpty || waiting >= LeastWaitingVehicles;
    }
}
