namespace CavActors.Core.Control.Joint;

/// <summary>The stages that may follow a green, and the one of them that looks best.</summary>
internal readonly record struct StageChoices(int Preferred, StageSet All);

/// <summary>Which stage may follow which in a plan. It holds nothing of a decision, so all problems of a site share it.</summary>
internal interface IStageOrder
{
    /// <summary>How far apart the ends of the current green are tried once a search has run out of nodes.</summary>
    double FirstCutSpacingS { get; }

    /// <summary>By lane: the stages in which its vehicles have to wait for gaps, although another stage would spare them that.</summary>
    StageSet[] GapStages { get; }

    /// <summary>Whether the lane's vehicles rely on that stage, and so need no other.</summary>
    bool IsOwnStage(int stage, int lane);

    /// <summary>Whether a new green must last until the lane's first waiting vehicle is through. That makes every plan come to an end.</summary>
    /// <param name="keptGreen">Whether the lane had green in the stage before too.</param>
    bool OwesFirstVehicle(int stage, int lane, bool keptGreen);

    /// <summary>The stages of which one must be next, since someone has waited too long.</summary>
    StageSet OverdueStages(SequencingProblem problem);

    StageChoices NextStages(Plan plan);

    /// <summary>The next stage on the way to a green for that lane.</summary>
    int NextStageFor(Plan plan, int lane);

    /// <summary>When the lane would next get green, if the open green ended now and all others were as short as they can be.</summary>
    double NextGreenS(Plan plan, int lane);

    /// <summary>Of some stages that are sure to come, those that no stage after them can overtake.</summary>
    StageSet KeepTheirPlace(StageSet stagesToCome);

    /// <summary>Extends the open green as a plain rule would, with no search.</summary>
    void ExtendByRule(Plan plan);
}
