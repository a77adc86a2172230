using CavActors.Core.Contract;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Control.Nema;

/// <summary>The calls and timers of one phase (Signal Timing Manual, second edition, chapters 6 and 7).</summary>
internal sealed class PhaseTimer(SignalPhase phase, PhaseState state, ControlledSite site)
{
    // The first vehicle of a queue stands about a metre from the line, and so is missed by a detector that ends farther back.
    private const double AtLineM = 1;

    // How fast a queue moves up as it discharges.
    private const double QueueMps = 7;

    private readonly PhaseSettings settings = phase.Settings;
    private readonly RingMode mode = site.Control.Nema.Mode;
    private readonly Clock clock = site.Clock;
    private bool isOccupied;
    private double lastLeftS;
    private long? buttonTick;

    public SignalPhase Phase => phase;

    public PhaseState State => state;

    public bool IsGreen => state.Step == PhaseStep.Green;

    public bool IsCoordinated => settings.Coordinated && mode != RingMode.Free;

    /// <summary>The green cannot end before this.</summary>
    public long EarliestEndTick => Math.Max(state.SinceTick + phase.MinGreenTicks, state.PedestriansClearTick);

    /// <summary>When the passage time runs out, if no further vehicle comes.</summary>
    public long? GapOutTick
    {
        get
        {
            if (isOccupied || IsCoordinated || HasMaxRecall)
            {
                return null;
            }

            var endS = lastLeftS + settings.PassageS;
            if (settings.MinGapS is { } minGapS && state.ConflictTick is { } conflictTick)
            {
                // Where the time since the last vehicle meets the allowed gap, which falls evenly.
                var fromS = clock.Seconds(conflictTick) + settings.ReduceAfterS;
                var fallPerS = (settings.PassageS - minGapS) / Math.Max(clock.StepS, settings.ReduceOverS);
                endS = Math.Min(endS, Math.Max(lastLeftS + minGapS, (endS + fallPerS * fromS) / (1 + fallPerS)));
            }

            return clock.TickAtOrAfter(endS);
        }
    }

    private bool HasMaxRecall => settings.Recall == Recall.Max || mode == RingMode.Pretimed;

    private bool HasPedestrianRecall =>
        phase.Crosswalks.Length > 0 && (settings.Recall == Recall.Pedestrian || site.Signal.Pedestrians == WalkMode.Rest);

    private bool HasRecall => settings.Recall != Recall.None || HasMaxRecall || HasPedestrianRecall || IsCoordinated;

    public void Read(Observation observation, long tick)
    {
        isOccupied = false;
        lastLeftS = 0;
        foreach (var lane in phase.Lanes)
        {
            var detector = observation.Lanes[lane].Detector;
            isOccupied |= detector.Vehicles > 0;
            lastLeftS = Math.Max(lastLeftS, detector.LastLeftS ?? 0);
        }

        var pressedS = double.PositiveInfinity;
        foreach (var crosswalk in phase.Crosswalks)
        {
            pressedS = Math.Min(pressedS, observation.Crosswalks[crosswalk].ButtonPressedS ?? pressedS);
        }

        buttonTick = double.IsFinite(pressedS) ? clock.TickAtOrAfter(pressedS) : null;
        state.CallTick = !IsGreen && (isOccupied || HasLockedCall()) ? state.CallTick ?? tick : null;
    }

    /// <summary>Whether it is to be served in a cycle. Under coordination a call must come early enough for a minimum green.</summary>
    /// <param name="cycleTick">The start of that cycle.</param>
    /// <param name="clearanceTicks">What it takes to end the present greens.</param>
    /// <param name="untilTick">The end of the permissive period.</param>
    public bool IsCalled(long cycleTick, long clearanceTicks, long untilTick = long.MaxValue)
    {
        var latestTick = mode == RingMode.Free ? long.MaxValue : cycleTick + phase.ForceOffTick - phase.MinGreenTicks - clearanceTicks;
        return !IsGreen && (HasRecall || state.CallTick <= Math.Min(latestTick, untilTick)
            || (buttonTick <= untilTick && IsButtonInTime(cycleTick, clearanceTicks)));
    }

    public bool WalksAtStart(long cycleTick) => HasPedestrianRecall || IsButtonInTime(cycleTick, clearanceTicks: 0);

    /// <summary>Whether a button is answered during the green: if nobody else calls, or under coordination if there is time.</summary>
    public bool WalksAgain(long tick, long cycleTick) => buttonTick is not null && tick > state.PedestriansClearTick + phase.Clearance.Ticks
        && (mode == RingMode.Free ? state.ConflictTick is null : tick + phase.WalkTicks + phase.FlashingTicks <= LatestEndTick(cycleTick));

    /// <summary>Its force-off or, when running free, its maximum.</summary>
    public long? LatestEndTick(long cycleTick)
    {
        if (mode == RingMode.Free)
        {
            return (HasMaxRecall ? state.SinceTick : state.ConflictTick) + phase.MaxGreenTicks;
        }

        var isFloating = settings.ForceOff == ForceOff.Floating && mode == RingMode.Coordinated && !IsCoordinated;
        return Math.Min(cycleTick + phase.ForceOffTick, isFloating ? state.SinceTick + phase.SplitGreenTicks : long.MaxValue);
    }

    /// <summary>The first tick after this one at which one of its timers runs out; the largest number if none will.</summary>
    public long NextTimerTick(long tick, long cycleTick)
    {
        if (state.Step == PhaseStep.RedClearance)
        {
            return FirstAfter(tick, state.SinceTick + phase.Clearance.RedTicks);
        }

        if (state.Step.IsYellow())
        {
            return FirstAfter(tick, state.SinceTick + phase.Clearance.ChangeTicks);
        }

        var mayWalkAgainTick = state.PedestriansClearTick + phase.Clearance.Ticks + 1;
        return IsGreen
            ? FirstAfter(tick, state.WalkEndTick, EarliestEndTick, GapOutTick, LatestEndTick(cycleTick), mayWalkAgainTick)
            : long.MaxValue;
    }

    /// <summary>Why its green may end now; null while it may not.</summary>
    public PhaseStep? ReasonToEnd(long tick, long cycleTick)
    {
        if (tick < EarliestEndTick)
        {
            return null;
        }

        if (tick >= GapOutTick)
        {
            return PhaseStep.GapOut;
        }

        var atLimit = mode == RingMode.Free ? PhaseStep.MaxOut : PhaseStep.ForceOff;
        return tick >= LatestEndTick(cycleTick) ? atLimit : null;
    }

    private static long FirstAfter(long tick, params ReadOnlySpan<long?> dueTicks)
    {
        var firstTick = long.MaxValue;
        foreach (var dueTick in dueTicks)
        {
            firstTick = dueTick > tick ? Math.Min(firstTick, dueTick.Value) : firstTick;
        }

        return firstTick;
    }

    /// <summary>
    /// A vehicle leaves a detector that is set back before it stops, so its call is kept. So is that of one who may not have reached
    /// the line when the green ended.
    /// </summary>
    private bool HasLockedCall() => settings.DetectorSetbackM > AtLineM && lastLeftS > 0
        && lastLeftS + settings.DetectorSetbackM / QueueMps > clock.Seconds(state.GreenEndTick);

    // A crossing that is longer than the split is still served, if it was asked for before the split began. The time is made up later.
    private bool IsButtonInTime(long cycleTick, long clearanceTicks)
    {
        var latestStartTick = Math.Max(phase.SplitStartTick, phase.ForceOffTick - phase.WalkTicks - phase.FlashingTicks);
        return buttonTick <= (mode == RingMode.Free ? long.MaxValue : cycleTick + latestStartTick - clearanceTicks);
    }
}
