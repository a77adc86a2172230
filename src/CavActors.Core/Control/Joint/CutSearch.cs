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

    private readonly SequencingProblem problem;
    private readonly long mostNodes;
    private readonly List<Plan> plansByDepth;
    private readonly List<double> walkEndsS = [];
    private double[] bestWalkEndsS = [];
    private double bestCost = double.PositiveInfinity;
    private double ceiling = double.PositiveInfinity;

    private CutSearch(SequencingProblem problem, long mostNodes)
    {
        (this.problem, this.mostNodes) = (problem, mostNodes);
        plansByDepth = [new Plan(problem)];
    }

    public long Nodes { get; private set; }

    public bool WasCutShort => Nodes > mostNodes;

    private bool Prunes { get; init; }

    public static CutSearch Enumerate(SequencingProblem problem, long mostNodes = long.MaxValue) => new CutSearch(problem, mostNodes).Run();

    public static CutSearch BranchAndBound(SequencingProblem problem, long mostNodes = long.MaxValue) =>
        new CutSearch(problem, mostNodes) { Prunes = true }.Run();

    /// <summary>The best plan found, with its trace.</summary>
    public Plan Best()
    {
        var plan = new Plan(problem, new PlanTrace(problem.Nodes.Length));
        for (var green = 0; green < bestWalkEndsS.Length; green++)
        {
            if (green > 0)
            {
                plan.Switch();
            }

            plan.ExtendTo(bestWalkEndsS[green]);
        }

        plan.Finish();
        return plan;
    }

    private CutSearch Run()
    {
        // A good first plan makes the bound bite from the start.
        plansByDepth.Add(plansByDepth[0].Clone());
        ServeEachGreenToItsEnd(plansByDepth[1]);
        Branch(depth: 0);
        if (WasCutShort)
        {
            TryEachFirstCut(new Plan(problem));
        }

        return this;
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
            if (++Nodes > mostNodes || (Prunes && plan.LowerBound() > ceiling))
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
            (bestCost, ceiling, bestWalkEndsS) = (plan.Cost, plan.Cost + Tolerance, [.. walkEndsS, lastWalkEndS]);
        }
    }
}
