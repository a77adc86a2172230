using CavActors.Core.Scenarios;

namespace CavActors.Core.Control.Joint;

/// <summary>
/// The ant colony system of the paper's section 3, for one decision. Within an iteration the pheromone is only read and
/// each ant writes only its own tour, so <see cref="BuildTours"/> may run on many threads for different ants.
/// </summary>
internal sealed class AntColony
{
    private readonly SequencingProblem problem;
    private readonly AcsSettings settings;
    private readonly RandomStream random;
    private readonly Plan start;
    private readonly Tour[] tours;
    private readonly Tour best;
    private readonly int nodeCount;

    // From each node, and from the start in the last row, to each node.
    private readonly double[] pheromone;
    private readonly double initialPheromone;
    private int iteration;

    public AntColony(SequencingProblem problem, Plan start, AcsSettings settings, RandomStream random)
    {
        this.problem = problem;
        this.start = start;
        this.settings = settings;
        this.random = random;
        nodeCount = problem.Nodes.Length;
        tours = new Tour[settings.Ants];
        for (var ant = 0; ant < tours.Length; ant++)
        {
            tours[ant] = new Tour(start, nodeCount);
        }

        // Eq. 12-13, with the tour that always takes the earliest departure as the rough solution.
        pheromone = new double[(nodeCount + 1) * nodeCount];
        Array.Fill(pheromone, 1);
        best = new Tour(start, nodeCount);
        Walk(best, random, exploitation: 1, beta: 1);
        initialPheromone = 1 / (nodeCount * best.Plan.Delays.LastDepartureS);
        Array.Fill(pheromone, initialPheromone);
    }

    public int Ants => tours.Length;

    public bool IsFinished => iteration == settings.Iterations;

    public void BuildTours(int firstAnt, int count)
    {
        for (var ant = firstAnt; ant < firstAnt + count; ant++)
        {
            Walk(tours[ant], random.Fork(iteration).Fork(ant), settings.E0, settings.Beta);
        }
    }

    /// <summary>Call when every ant has built its tour.</summary>
    public void EndIteration()
    {
        for (var ant = 0; ant < tours.Length; ant++)
        {
            // Eq. 11.
            foreach (var edge in tours[ant].Edges)
            {
                pheromone[edge] = (1 - settings.Rho) * pheromone[edge] + settings.Rho * initialPheromone;
            }

            // The rough solution only sets the scale; the answer is an ant's.
            if ((iteration == 0 && ant == 0) || tours[ant].Plan.Cost < best.Plan.Cost)
            {
                best.CopyFrom(tours[ant]);
            }
        }

        // Eq. 14-15. The best tour is the best by Eq. 1; its discharge time sets the deposit.
        foreach (ref var level in pheromone.AsSpan())
        {
            level *= 1 - settings.Alpha;
        }

        foreach (var edge in best.Edges)
        {
            pheromone[edge] += settings.Alpha / best.Plan.Delays.LastDepartureS;
        }

        iteration++;
    }

    public void SearchAlone()
    {
        while (!IsFinished)
        {
            BuildTours(0, Ants);
            EndIteration();
        }
    }

    /// <summary>The best plan so far, with its trace.</summary>
    public Plan Best()
    {
        var plan = new Plan(problem, new PlanTrace(problem.Nodes.Length));
        foreach (var edge in best.Edges)
        {
            plan.Take(problem.Nodes[edge % nodeCount].Lane);
        }

        plan.Finish();
        return plan;
    }

    private void Walk(Tour tour, RandomStream dice, double exploitation, int beta)
    {
        var plan = tour.Plan;
        plan.CopyFrom(start);
        tour.Length = 0;
        Span<double> appeal = stackalloc double[problem.Stages.Lanes.Length];
        for (var row = nodeCount * nodeCount; !plan.ServesAllVehicles;)
        {
            // Lanes keep their order, so the choice is among the first vehicles of the lanes.
            var (total, chosen) = (0.0, -1);
            for (var lane = 0; lane < appeal.Length; lane++)
            {
                appeal[lane] = 0;
                if (plan.HasUnserved(lane))
                {
                    appeal[lane] = pheromone[row + plan.NextNodeOf(lane)] * Heuristic(plan, lane, beta);
                    total += appeal[lane];
                    chosen = chosen < 0 || appeal[lane] > appeal[chosen] ? lane : chosen;
                }
            }

            // Eq. 8, and for exploration Eq. 9.
            if (dice.Next() >= exploitation)
            {
                chosen = Draw(appeal, dice.Next() * total, chosen);
            }

            var node = plan.NextNodeOf(chosen);
            tour.Add(row + node);
            plan.Take(chosen);
            row = node * nodeCount;
        }

        plan.Finish();
    }

    /// <summary>Eq. 10 to the power beta. Opposite lanes can depart together, so the gap counts as one headway at least.</summary>
    private double Heuristic(Plan plan, int lane, int beta)
    {
        var gapS = plan.DepartureIfTakenS(lane) - plan.Delays.LastDepartureS;
        var closeness = 1 / double.MaxNative(problem.Crossings.SaturationHeadwayS, gapS);
        var power = 1.0;
        for (var exponent = 0; exponent < beta; exponent++)
        {
            power *= closeness;
        }

        return power;
    }

    private static int Draw(ReadOnlySpan<double> appeal, double ticket, int fallback)
    {
        for (var lane = 0; lane < appeal.Length; lane++)
        {
            if ((ticket -= appeal[lane]) < 0)
            {
                return lane;
            }
        }

        return fallback;
    }

    private sealed class Tour(Plan start, int nodeCount)
    {
        private readonly int[] edges = new int[nodeCount];

        public Plan Plan { get; } = start.Clone();

        public int Length { get; set; }

        /// <summary>Indexes into the pheromone table.</summary>
        public ReadOnlySpan<int> Edges => edges.AsSpan(0, Length);

        public void Add(int edge) => edges[Length++] = edge;

        public void CopyFrom(Tour other)
        {
            other.Edges.CopyTo(edges);
            Length = other.Length;
            Plan.CopyFrom(other.Plan);
        }
    }
}
