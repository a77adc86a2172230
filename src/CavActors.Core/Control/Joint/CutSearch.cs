namespace CavActors.Core.Control.Joint;

/// <summary>
/// Searches the cuts between greens depth first. Enumeration visits every plan. The exact solver visits them in the same
/// order and leaves out those that a bound rules out, so both choose the same plan. The budget is a count of
/// nodes rather than a time, so a search that is cut short is still deterministic. A search can pause between two nodes.
/// </summary>
internal sealed class CutSearch
{
    // Bounds and costs are summed in different orders, so their last bits can differ.
    private const double Tolerance = 1e-9;

    private readonly long mostNodes;
    private readonly bool prunes;
    private readonly Plan best;
    private readonly List<Plan> plansByDepth;
    private readonly List<Cut> cuts = [];
    private readonly List<Cut> bestCuts = [];
    private double bestLastWalkEndS;
    private double bestCost;
    private double ceiling;

    // Of the plan that is visited next; -1 once none is left.
    private int depth;

    private CutSearch(SequencingProblem problem, long mostNodes, bool prunes)
    {
        (Problem, this.mostNodes, this.prunes) = (problem, mostNodes, prunes);
        best = new Plan(problem, new PlanTrace(problem.Nodes.Length));
        plansByDepth = [best.Clone(), best.Clone()];
        Start();
    }

    public SequencingProblem Problem { get; }

    public long Nodes { get; private set; }

    public bool WasCutShort => Nodes > mostNodes;

    public bool IsFinished => depth < 0;

    /// <summary>Visits no node yet.</summary>
    public static CutSearch Begin(SequencingProblem problem, long mostNodes, bool prunes) => new(problem, mostNodes, prunes);

    public static CutSearch Enumerate(SequencingProblem problem, long mostNodes = long.MaxValue) =>
        Begin(problem, mostNodes, prunes: false).Finish();

    public static CutSearch BranchAndBound(SequencingProblem problem, long mostNodes = long.MaxValue) =>
        Begin(problem, mostNodes, prunes: true).Finish();

    /// <summary>Visits so many nodes at most. Where a search pauses does not change its result.</summary>
    public void Advance(long nodes)
    {
        for (var left = nodes; left > 0 && !IsFinished; left--)
        {
            Nodes++;
            if (WasCutShort)
            {
                depth = -1;
                cuts.Clear();
                TryEachFirstCut();
            }
            else
            {
                Visit();
            }
        }
    }

    public CutSearch Finish()
    {
        Advance(long.MaxValue);
        return this;
    }

    /// <summary>The best plan found, with its trace. It holds until the next search.</summary>
    public Plan Best()
    {
        best.Restart();
        foreach (var cut in bestCuts)
        {
            best.ExtendTo(cut.WalkEndS);
            best.SwitchTo(cut.NextStage);
        }

        best.ExtendTo(bestLastWalkEndS);
        best.Finish();
        return best;
    }

    /// <summary>Begins the search for another decision, in the same memory.</summary>
    public void BeginAgain(Observation observation)
    {
        Problem.Restate(observation);
        plansByDepth[0].Restart();
        Start();
    }

    private void Start()
    {
        (Nodes, bestCost, ceiling) = (0, double.PositiveInfinity, double.PositiveInfinity);

        // A good first plan makes the bound bite from the start.
        plansByDepth[1].CopyFrom(plansByDepth[0]);
        FinishByRule(plansByDepth[1]);
        depth = 0;
    }

    /// <summary>Depth first spends a short budget on late cuts, and only the first is ever carried out.</summary>
    private void TryEachFirstCut()
    {
        var plan = plansByDepth[1];
        plan.Restart();
        var triedUntilS = double.NegativeInfinity;
        var spacingS = Problem.Order.FirstCutSpacingS;
        for (var canExtend = true; canExtend && !plan.ServesAllVehicles; canExtend = plan.TryExtend())
        {
            if (plan.WalkEndS < triedUntilS + spacingS)
            {
                continue;
            }

            if (PlanBound.Of(plan) > ceiling)
            {
                return;
            }

            triedUntilS = plan.WalkEndS;
            foreach (var stage in plan.NextStages().All)
            {
                var rest = plansByDepth[0];
                rest.CopyFrom(plan);
                cuts.Add(new Cut(rest.WalkEndS, stage));
                rest.SwitchTo(stage);
                FinishByRule(rest);
            }
        }
    }

    private void FinishByRule(Plan plan)
    {
        Problem.Order.ExtendByRule(plan);
        while (!plan.ServesAllVehicles)
        {
            var next = plan.NextStages().Preferred;
            cuts.Add(new Cut(plan.WalkEndS, next));
            plan.SwitchTo(next);
            Problem.Order.ExtendByRule(plan);
        }

        Consider(plan);
        cuts.Clear();
    }

    private void Visit()
    {
        var plan = plansByDepth[depth];
        if (prunes && PlanBound.Of(plan) > ceiling)
        {
            Backtrack();
        }
        else if (plan.ServesAllVehicles)
        {
            Consider(plan);
            Backtrack();
        }
        else
        {
            var (preferred, all) = plan.NextStages();
            Descend(preferred, all);
        }
    }

    /// <summary>Ends the green of the plan at this depth, and goes on with one of the stages that may follow.</summary>
    private void Descend(int stage, StageSet choices)
    {
        var plan = plansByDepth[depth];
        depth++;
        if (plansByDepth.Count == depth)
        {
            plansByDepth.Add(plan.Clone());
        }

        plansByDepth[depth].CopyFrom(plan);
        plansByDepth[depth].SwitchTo(stage);
        cuts.Add(new Cut(plan.WalkEndS, stage, choices.Without(stage)));
    }

    /// <summary>Goes back to the latest green that can be followed by another stage, or be made longer.</summary>
    private void Backtrack()
    {
        for (depth--; depth >= 0; depth--)
        {
            var untried = cuts[depth].Untried;
            cuts.RemoveAt(depth);
            if (!untried.IsEmpty)
            {
                Descend(untried.First, untried);
                return;
            }

            if (plansByDepth[depth].TryExtend())
            {
                return;
            }
        }
    }

    private void Consider(Plan plan)
    {
        var lastWalkEndS = plan.WalkEndS;
        plan.Finish();
        if (plan.Cost < bestCost - Tolerance)
        {
            (bestCost, ceiling) = (plan.Cost, plan.Cost + Tolerance);
            bestCuts.Clear();
            bestCuts.AddRange(cuts);
            bestLastWalkEndS = lastWalkEndS;
        }
    }

    /// <summary>The end of a green, and the stage after it.</summary>
    /// <param name="Untried">The other stages that could follow.</param>
    private readonly record struct Cut(double WalkEndS, int NextStage, StageSet Untried = default);
}
