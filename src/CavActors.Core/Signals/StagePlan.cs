using CavActors.Core.Scenarios;

namespace CavActors.Core.Signals;

/// <summary>A lane as signals and controllers know it.</summary>
/// <param name="Groups">Those of its movements.</param>
/// <param name="Stages">Those that give green to all of them.</param>
/// <param name="Stage">The one that a waiting vehicle calls.</param>
/// <param name="IsFree">No signal controls it, so its controller hears nothing of its traffic.</param>
internal sealed record SignalledLane(int[] Groups, StageSet Stages, int Stage, bool IsFree = false)
{
    /// <summary>Whether all its vehicles may also leave on red.</summary>
    public bool TurnsOnRed { get; init; }

    public Bay? Bay { get; init; }
}

internal sealed record SignalledCrosswalk(int Group, int Stage);

/// <summary>
/// The lanes, groups and stages of a site, with nothing about compass legs or the road. It is the one place that says what a
/// group shows at each point of a stage.
/// </summary>
internal sealed class StagePlan(SignalGroup[] groups, SignalledLane[] lanes, SignalledCrosswalk[] crosswalks, StageTiming[] timings)
{
    public bool RestsInGreen { get; init; }

    public bool ClearsArrows { get; init; }

    public SignalGroup[] Groups => groups;

    public SignalledLane[] Lanes => lanes;

    public SignalledCrosswalk[] Crosswalks => crosswalks;

    /// <summary>By stage.</summary>
    public StageTiming[] Timings => timings;

    public int StageCount => timings.Length;

    /// <summary>By stage: the groups to which it gives green or WALK.</summary>
    public IReadOnlyList<IReadOnlyList<int>> GroupsByStage { get; } =
    [
        .. timings.Select((_, stage) =>
            Enumerable.Range(0, groups.Length).Where(group => groups[group].ByStage[stage].IsGo()).ToList().AsReadOnly()),
    ];

    /// <summary>By stage: the lanes to which it gives green.</summary>
    public LaneSet[] LanesByStage { get; } =
        [.. timings.Select((_, stage) => LaneSet.Where(lanes.Length, lane => lanes[lane].Stages.Contains(stage)))];

    /// <summary>The stages that some lane or crosswalk depends on. A controller that cannot tell who waits must serve them all.</summary>
    public StageSet NeededStages { get; } =
        StageSet.Of(lanes.Where(lane => !lane.IsFree).Select(lane => lane.Stage).Concat(crosswalks.Select(crosswalk => crosswalk.Stage)));

    public int StageAfter(int stage) => stage + 1 == StageCount ? 0 : stage + 1;

    /// <summary>The first of some stages that comes after this one; with none, simply the next.</summary>
    public int NextOf(StageSet stages, int after)
    {
        for (var stage = StageAfter(after); stage != after; stage = StageAfter(stage))
        {
            if (stages.Contains(stage))
            {
                return stage;
            }
        }

        return StageAfter(after);
    }

    /// <summary>What a group shows in an interval of one stage that another is to follow. A called WALK can end sooner.</summary>
    public Aspect AspectOf(int group, int stage, SignalInterval interval, int nextStage)
    {
        var signal = groups[group];
        var green = signal.ByStage[stage];
        if (!green.IsGo() || interval == SignalInterval.Walk)
        {
            return green;
        }

        if (signal.IsCrosswalk)
        {
            return interval == SignalInterval.Flashing ? Aspect.Flashing : Aspect.DontWalk;
        }

        if (interval == SignalInterval.Flashing)
        {
            return green;
        }

        // A group that the next stage serves too keeps its green, but no priority that it lacks there.
        var nextGreen = signal.ByStage[nextStage];
        var isArrowEnding = ClearsArrows && green == Aspect.Protected && nextGreen == Aspect.Permitted;
        if (nextGreen.IsGo() && !isArrowEnding)
        {
            return green == Aspect.Protected ? nextGreen : green;
        }

        return interval == SignalInterval.Yellow ? Aspect.Yellow : Aspect.Red;
    }

    /// <summary>Whether a lane has green all through the change from one stage to another.</summary>
    public bool KeepsGreen(int lane, int stage, int nextStage)
    {
        foreach (var group in lanes[lane].Groups)
        {
            if (!AspectOf(group, stage, SignalInterval.AllRed, nextStage).IsGo())
            {
                return false;
            }
        }

        return true;
    }
}
