namespace CavActors.Core.Scenarios;

/// <summary>The defaults of each scenario format. Those of a released format never change, since stored runs rely on them.</summary>
internal static class ScenarioFormats
{
    /// <summary>The paper's rules. A scenario that names no format has this one.</summary>
    public const int Paper = 1;

    public const int Newest = 3;

    // Released with 0.1.
    private static readonly SiteSettings Format1 = new();

    // Real streets. Released with 0.2.
    private static readonly SiteSettings Format2 = new()
    {
        Journal = JournalDetail.Whole,
        Road = new() { Exits = ExitUse.Shared, WalkingSpread = 0.5, PedestrianHeadwayS = 1.5, PedestrianBerthM = 5 },
        Driver = new()
        {
            Following = Following.IdmPlus,
            SaturationPerH = 1_900,
            Variation = 0.3,
            AccelerationMps2 = 2.3,
            HeavyAccelerationMps2 = 1.1,
            HeadwayGrowth = 0.07,
            YellowGoS = 3.7,
            CriticalGapS = 3.5,
            FollowUpS = 1.9,
        },
        Signal = new() { RestsInGreen = true, ArrowClearance = true },
        Control = new()
        {
            SaturationPerH = 1_900,
            KeepsCycle = true,
            Model = PlanModel.Tight,
            Solver = Solver.Exact,
            NodeBudget = 30,
            Trajectory = Trajectory.Flying,
            RunUpM = 18,
            AdvisesAtRedOnly = true,
            Estimate = Estimate.Detectors,
            Order = StageOrder.Free,
            HorizonWeight = 0.3,
            LookaheadS = 10,
            YellowShare = 0.7,
            PedestrianWeight = 0.45,
        },
    };

    // Not released, so new defaults go here.
    private static readonly SiteSettings Format3 = Format2 with { Radio = new() { NewLaneAcceleration = NewLaneAcceleration.Own } };

    private static readonly SiteSettings[] Defaults = [Format1, Format2, Format3];

    public static SiteSettings DefaultsOf(int format) => Defaults[format - Paper];
}
