namespace CavActors.Core.Control.Joint;

/// <summary>A cost that no completion of a plan is below: every lane gets an endless green as early as it can have one.</summary>
internal static class PlanBound
{
    public static double Of(Plan plan)
    {
        var stagesToCome = StagesToCome(plan);
        var greenStartsS = default(ByStage);
        var pedestrianDelayS = StartEveryStage(plan, stagesToCome, greenStartsS);
        var (vehicleDelayS, lastDepartureS) = ServeEveryLane(plan, greenStartsS);
        return plan.Problem.Weights.CostOf(vehicleDelayS, pedestrianDelayS, lastDepartureS);
    }

    /// <summary>Only a stage that alone can serve someone is sure to come.</summary>
    private static StageSet StagesToCome(Plan plan)
    {
        var lanes = plan.Problem.Stages.Lanes;
        var stagesToCome = plan.CalledStages;
        foreach (var lane in plan.Waiting)
        {
            if (lanes[lane].Stages.Count == 1)
            {
                stagesToCome = stagesToCome.With(lanes[lane].Stages);
            }
        }

        return stagesToCome;
    }

    /// <summary>Fills in the earliest start of each stage, and gives the pedestrian delay up to those.</summary>
    private static double StartEveryStage(Plan plan, StageSet stagesToCome, Span<double> greenStartsS)
    {
        var stages = plan.Problem.Stages;
        var inTheWay = plan.Problem.Order.KeepTheirPlace(stagesToCome);
        var greenStartS = plan.NextGreenS;
        var delayS = plan.Delays.PedestrianDelayS;
        for (var stage = stages.StageAfter(plan.Stage); stage != plan.Stage; stage = stages.StageAfter(stage))
        {
            greenStartsS[stage] = greenStartS;

            // The plan may end before a stage that need not come.
            var redEndS = stagesToCome.Contains(stage) ? greenStartS : double.MinNative(plan.HorizonS, greenStartS);
            delayS += plan.Delays.PedestrianDelayUntil(stage, redEndS);
            greenStartS += inTheWay.Contains(stage) ? plan.ShortestTurnS(stage) : 0;
        }

        greenStartsS[plan.Stage] = greenStartS;
        return delayS;
    }

    private static (double DelayS, double LastDepartureS) ServeEveryLane(Plan plan, ReadOnlySpan<double> greenStartsS)
    {
        var problem = plan.Problem;
        var lanes = problem.Stages.Lanes;
        var headwayS = problem.Crossings.SaturationHeadwayS;
        var shortestRedS = problem.Crossings.ShortestRedS;
        var delayS = plan.Delays.VehicleDelayS;
        var lastDepartureS = plan.Delays.LastDepartureS;
        foreach (var lane in plan.Waiting)
        {
            var freeFromS = plan.EntryInOpenGreenS(lane);
            foreach (var stage in lanes[lane].Stages)
            {
                freeFromS = double.MinNative(freeFromS, greenStartsS[stage]);
            }

            var penaltyS = problem.Crossings.LeastPenaltyS(lane);
            foreach (ref readonly var node in plan.UnservedOf(lane))
            {
                var entryS = double.MaxNative(freeFromS, node.EarliestS);
                delayS += node.Worth * (entryS + penaltyS - node.VirtualDepartureS);
                lastDepartureS = double.MaxNative(lastDepartureS, entryS + penaltyS);

                // A new green owes no headway to the last vehicle of the green before.
                freeFromS = entryS + double.MinNative(node.Weight * headwayS, shortestRedS);
            }
        }

        return (delayS, lastDepartureS);
    }
}
