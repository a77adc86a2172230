using CavActors.Core.Signals;

namespace CavActors.Core.Control.Joint;

/// <summary>The paper's order: stages come in turn, and those that nobody could be waiting for are skipped.</summary>
internal sealed class CyclicOrder(StagePlan stages) : IStageOrder
{
    public double FirstCutSpacingS => 0;

    public StageSet[] GapStages { get; } = new StageSet[stages.Lanes.Length];

    public bool IsOwnStage(int stage, int lane) => stages.Lanes[lane].Stage == stage;

    public bool OwesFirstVehicle(int stage, int lane, bool keptGreen) => IsOwnStage(stage, lane);

    // Everyone's turn comes by itself.
    public StageSet OverdueStages(SequencingProblem problem) => StageSet.None;

    public StageChoices NextStages(Plan plan)
    {
        var wanted = plan.CalledStages.With(plan.Problem.BlindStages);
        foreach (var lane in plan.Waiting)
        {
            wanted = wanted.With(stages.Lanes[lane].Stage);
        }

        var next = stages.NextOf(wanted, plan.Stage);
        return new StageChoices(next, StageSet.None.With(next));
    }

    public int NextStageFor(Plan plan, int lane) => NextStages(plan).Preferred;

    public double NextGreenS(Plan plan, int lane)
    {
        var greenStartS = plan.NextGreenS;
        var serving = stages.Lanes[lane].Stages;
        for (var stage = stages.StageAfter(plan.Stage); !serving.Contains(stage); stage = stages.StageAfter(stage))
        {
            greenStartS += plan.ShortestTurnS(stage);
        }

        return greenStartS;
    }

    public StageSet KeepTheirPlace(StageSet stagesToCome) => stagesToCome;

    /// <summary>For everyone who is known.</summary>
    public void ExtendByRule(Plan plan)
    {
        while (plan.TryExtend())
        {
        }
    }
}
