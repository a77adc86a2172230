using CavActors.Core.Contract;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Messages;

namespace CavActors.Core.Signals;

/// <summary>Whose turn it is, and how far that turn has come.</summary>
internal sealed class StageState
{
    public int Stage { get; set; }

    /// <summary>The controller may change it until flashing starts.</summary>
    public int NextStage { get; set; }

    public SignalInterval Interval { get; set; }

    public long GreenStartTick { get; set; }

    /// <summary>Whether a button of the stage had been pressed when its green started.</summary>
    public bool IsCalled { get; set; }

    /// <summary>Known once flashing has started, which commits the next green.</summary>
    public long? WalkEndTick { get; set; }

    public long IntervalEndTick { get; set; }

    /// <summary>When the controller wants WALK to end.</summary>
    public long? PlannedWalkEndTick { get; set; }

    /// <summary>Where greens rest: since when someone else has been calling.</summary>
    public long? ConflictTick { get; set; }

    /// <summary>Whether it waits for the signals of another sequencer to clear.</summary>
    public bool IsTakingOver { get; set; }
}

internal interface IStageCalls
{
    bool IsButtonPressed(int stage);

    /// <summary>Whether anyone waits for whom this stage's green would have to end.</summary>
    bool ConflictsWith(int stage);
}

/// <summary>Takes one stage after another through its intervals, and tells the board what the groups are to show.</summary>
internal sealed class StageSequencer(
    StagePlan plan, SignalBoard board, Clock clock, IStageCalls calls, Action<SiteEvent> record, StageState? saved) : ISequencer
{
    public StageState State { get; } = saved ?? new();

    /// <summary>Whether a green that nobody waits for goes on, although its controller would end it.</summary>
    public bool RestsWithoutCall { get; set; }

    public PhaseStep[] PhaseSteps => [];

    public SignalStatus Status => new()
    {
        Stage = State.Stage,
        Interval = State.Interval,
        GreenStartS = clock.Seconds(State.GreenStartTick),
        WalkEndS = State.WalkEndTick is { } endTick ? clock.Seconds(endTick) : null,
        EarliestWalkEndS = clock.Seconds(State.GreenStartTick) + Timing.MinWalkS(State.IsCalled),
        FlashingS = Timing.FlashingS,
        NextStage = State.NextStage,
        MaxDelayS = plan.RestsInGreen ? (State.ConflictTick - State.GreenStartTick) * clock.StepS ?? double.PositiveInfinity : 0,
    };

    private StageTiming Timing => plan.Timings[State.Stage];

    public void Obey(Commanded commanded)
    {
        var decided = commanded.Decided;
        State.PlannedWalkEndTick = decided.Tick + decided.WalkEndsInTicks;
        if (State.WalkEndTick is null)
        {
            State.NextStage = decided.NextStage ?? plan.StageAfter(State.Stage);
        }
    }

    /// <summary>Goes on with the first stage, once every signal has cleared.</summary>
    public void StartAfterClearing(long tick)
    {
        State.Stage = plan.StageCount - 1;
        State.NextStage = 0;
        State.Interval = SignalInterval.AllRed;
        State.GreenStartTick = tick;
        State.WalkEndTick = tick;
        State.IntervalEndTick = tick;
        State.IsTakingOver = true;
    }

    public bool TryStep(long tick)
    {
        State.IsTakingOver = State.IsTakingOver && !board.AllHaveCleared(tick);
        if (State.IsTakingOver)
        {
            return false;
        }

        if (plan.RestsInGreen && State.Interval == SignalInterval.Walk)
        {
            TimeMaximumFromCall(tick);
            if (RestsWithoutCall && State.ConflictTick is null)
            {
                return false;
            }
        }

        if (tick >= State.IntervalEndTick)
        {
            EndInterval(tick);
            return true;
        }

        if (State.Interval == SignalInterval.Walk && tick >= State.PlannedWalkEndTick)
        {
            TryEndWalk(tick);
            return true;
        }

        return false;
    }

    private void TimeMaximumFromCall(long tick)
    {
        State.ConflictTick = calls.ConflictsWith(State.Stage) ? State.ConflictTick ?? tick : null;
        State.IntervalEndTick = State.ConflictTick + Timing.MaxWalkTicks(State.IsCalled) ?? long.MaxValue;
    }

    private void EndInterval(long tick)
    {
        switch (State.Interval)
        {
            case SignalInterval.Red:
                StartGreen(tick);
                break;
            case SignalInterval.Walk:
                EndWalk(tick);
                break;
            case SignalInterval.Flashing:
                Enter(SignalInterval.Yellow, tick, Timing.YellowTicks);
                break;
            case SignalInterval.Yellow:
                Enter(SignalInterval.AllRed, tick, Timing.AllRedTicks);
                break;
            default:
                Enter(SignalInterval.Red, tick, lengthTicks: 0);
                State.Stage = State.NextStage;
                break;
        }
    }

    private void StartGreen(long tick)
    {
        State.IsCalled = calls.IsButtonPressed(State.Stage);
        State.GreenStartTick = tick;
        State.WalkEndTick = null;
        State.PlannedWalkEndTick = null;
        State.ConflictTick = null;
        State.NextStage = plan.StageAfter(State.Stage);
        Enter(SignalInterval.Walk, tick, Timing.MaxWalkTicks(State.IsCalled));
        Announce(State.Stage, greenFromTick: null);
    }

    private void TryEndWalk(long tick)
    {
        var earliestTick = State.GreenStartTick + Timing.MinWalkTicks(State.IsCalled);
        if (tick >= earliestTick)
        {
            EndWalk(tick);
            return;
        }

        record(new CommandRefused(tick, State.Stage));
        State.PlannedWalkEndTick = earliestTick;
    }

    private void EndWalk(long tick)
    {
        State.WalkEndTick = tick;
        Enter(SignalInterval.Flashing, tick, Timing.FlashingTicks);
        if (State.NextStage != plan.StageAfter(State.Stage))
        {
            record(new StageSkipped(tick, State.NextStage));
        }

        Announce(State.NextStage, tick + Timing.ClearanceTicks);
    }

    private void Enter(SignalInterval interval, long tick, long lengthTicks)
    {
        State.Interval = interval;
        State.IntervalEndTick = tick + lengthTicks;
        record(new SignalChanged(tick, State.Stage, interval));
        var showsWalk = Timing.RestsInWalk || State.IsCalled;
        for (var group = 0; group < plan.Groups.Length; group++)
        {
            var aspect = plan.AspectOf(group, State.Stage, interval, State.NextStage);
            var clearance = plan.Groups[group].IsCrosswalk ? default : new Clearance(Timing.YellowTicks, Timing.AllRedTicks);
            board.Want(group, aspect == Aspect.Walk && !showsWalk ? Aspect.DontWalk : aspect, clearance);
        }
    }

    private void Announce(int stage, long? greenFromTick)
    {
        foreach (var group in plan.GroupsByStage[stage])
        {
            board.Announce(group, greenFromTick);
        }
    }
}
