namespace CavActors.Core.Control.Joint;

/// <summary>
/// Searches the cuts between greens depth first. Enumeration visits every plan. The exact solver visits them in the same
/// order and leaves out those that a bound rules out, so both choose the same plan. The budget is a count of
/// nodes rather than a time, so a search that is cut short is still deterministic.
/// </summary>
internal sealed class CutSearch
{
    // Bounds and costs are summed in different orders, so their last bits can differ.
    private const double Tolerance = 1e-9;

    private readonly long mostNodes;
    private readonly bool prunes;
    private readonly Plan best;
    private readonly List<Plan> plansByDepth;
    private readonly List<double> walkEndsS = [];
    private readonly List<double> bestWalkEndsS = [];
    private double bestCost;
    private double ceiling;

    private CutSearch(SequencingProblem problem, long mostNodes, bool prunes)
    {
        (Problem, this.mostNodes, this.prunes) = (problem, mostNodes, prunes);
        best = new Plan(problem, new PlanTrace(problem.Nodes.Length));
        plansByDepth = [best.Clone(), best.Clone()];
        Run();
    }

    public SequencingProblem Problem { get; }

    public long Nodes { get; private set; }

    public bool WasCutShort => Nodes > mostNodes;

    public static CutSearch Enumerate(SequencingProblem problem, long mostNodes = long.MaxValue) => new(problem, mostNodes, prunes: false);

    public static CutSearch BranchAndBound(SequencingProblem problem, long mostNodes = long.MaxValue) =>
        new(problem, mostNodes, prunes: true);

    /// <summary>The best plan found, with its trace. It holds until the next search.</summary>
    public Plan Best()
    {
        best.Restart();
        for (var green = 0; green < bestWalkEndsS.Count; green++)
        {
            if (green > 0)
            {
                best.Switch();
            }

            best.ExtendTo(bestWalkEndsS[green]);
        }

        best.Finish();
        return best;
    }

    /// <summary>Searches for another decision, in the same memory.</summary>
    public void RunAgain(Observation observation)
    {
        Problem.Restate(observation);
        plansByDepth[0].Restart();
        Run();
    }

    private void Run()
    {
        (Nodes, bestCost, ceiling) = (0, double.PositiveInfinity, double.PositiveInfinity);
        bestWalkEndsS.Clear();

        // A good first plan makes the bound bite from the start.
        plansByDepth[1].CopyFrom(plansByDepth[0]);
        ServeEachGreenToItsEnd(plansByDepth[1]);
        Branch(depth: 0);
        if (WasCutShort)
        {
            TryEachFirstCut(new Plan(Problem));
        }
    }

    /// <summary>Depth first spends a short budget on late cuts, and only the first is ever carried out.</summary>
    private void TryEachFirstCut(Plan plan)
    {
        var rest = plansByDepth[0];
        for (var canExtend = true; canExtend && !plan.ServesAllVehicles && plan.LowerBound() <= ceiling; canExtend = plan.TryExtend())
        {
            rest.CopyFrom(plan);
            walkEndsS.Add(rest.WalkEndS);
            rest.Switch();
            ServeEachGreenToItsEnd(rest);
        }
    }

    private void ServeEachGreenToItsEnd(Plan plan)
    {
        while (true)
        {
            while (plan.TryExtend())
            {
            }

            if (plan.ServesAllVehicles)
            {
                break;
            }

            walkEndsS.Add(plan.WalkEndS);
            plan.Switch();
        }

        Consider(plan);
        walkEndsS.Clear();
    }

    private void Branch(int depth)
    {
        var plan = plansByDepth[depth];
        if (plansByDepth.Count == depth + 1)
        {
            plansByDepth.Add(plan.Clone());
        }

        do
        {
            if (++Nodes > mostNodes || (prunes && plan.LowerBound() > ceiling))
            {
                return;
            }

            if (plan.ServesAllVehicles)
            {
                Consider(plan);
                return;
            }

            plansByDepth[depth + 1].CopyFrom(plan);
            plansByDepth[depth + 1].Switch();
            walkEndsS.Add(plan.WalkEndS);
            Branch(depth + 1);
            walkEndsS.RemoveAt(depth);
        }
        while (plan.TryExtend());
    }

    private void Consider(Plan plan)
    {
        var lastWalkEndS = plan.WalkEndS;
        plan.Finish();
        if (plan.Cost < bestCost - Tolerance)
        {
            (bestCost, ceiling) = (plan.Cost, plan.Cost + Tolerance);
            bestWalkEndsS.Clear();
            bestWalkEndsS.AddRange(walkEndsS);
            bestWalkEndsS.Add(lastWalkEndS);
        }
    }
}
