namespace CavActors.Core.Control.Joint;

/// <summary>The delay that a plan has run up so far, and so its cost by Eq. 1.</summary>
internal sealed class PlanDelays(SequencingProblem problem)
{
    // One value, so that a search copies it at once.
    private Sums sums;

    /// <summary>The stages whose button has not had its WALK yet.</summary>
    public StageSet CalledStages => sums.CalledStages;

    /// <summary>Each vehicle's, times its worth.</summary>
    public double VehicleDelayS => sums.VehicleDelayS;

    public double PedestrianDelayS => sums.PedestrianDelayS;

    public double LastDepartureS => sums.LastDepartureS;

    public double Cost => problem.Weights.CostOf(VehicleDelayS, PedestrianDelayS, LastDepartureS);

    public void Restart() => sums = new Sums { CalledStages = problem.CalledStages };

    public void CopyFrom(PlanDelays other) => sums = other.sums;

    /// <summary>Eq. 2.</summary>
    public void AddDeparture(in Node node, double departureS)
    {
        sums.VehicleDelayS += node.Worth * (departureS - node.VirtualDepartureS);
        sums.LastDepartureS = double.MaxNative(sums.LastDepartureS, departureS);
    }

    /// <summary>A WALK that is called has a fixed length. One that rests lasts until <see cref="EndWalk"/>.</summary>
    public void StartWalk(int stage, double greenStartS)
    {
        sums.PedestrianDelayS += PedestrianDelayUntil(stage, greenStartS);
        sums.CalledStages = sums.CalledStages.Without(stage);
        sums.RedSinceS[stage] = greenStartS + problem.Stages.Timings[stage].PedestrianWalkS;
    }

    public void EndWalk(int stage, double walkEndS)
    {
        if (problem.Stages.Timings[stage].RestsInWalk)
        {
            sums.RedSinceS[stage] = double.MaxNative(0, walkEndS);
        }
    }

    /// <summary>Eq. 5-6: adds the delay of those who are still at red at the plan's horizon.</summary>
    public void Close(int lastStage, double horizonS)
    {
        for (var stage = 0; stage < problem.Stages.StageCount; stage++)
        {
            var hasWalk = stage == lastStage && problem.Stages.Timings[stage].RestsInWalk;
            sums.PedestrianDelayS += hasWalk ? 0 : PedestrianDelayUntil(stage, horizonS);
        }
    }

    /// <summary>Eq. 7 for one red: the triangle of those to come, and in the first red the rectangle of those waiting.</summary>
    public double PedestrianDelayUntil(int stage, double endS)
    {
        var redS = double.MaxNative(0, endS - sums.RedSinceS[stage]);
        var waiting = CalledStages.Contains(stage) ? problem.PedestriansWaiting[stage] : 0;
        return (problem.PedestriansPerS[stage] * redS / 2 + waiting) * redS;
    }

    private struct Sums
    {
        public StageSet CalledStages;
        public double VehicleDelayS;
        public double PedestrianDelayS;
        public double LastDepartureS;
        public ByStage RedSinceS;
    }
}
