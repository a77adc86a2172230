using System.Diagnostics.CodeAnalysis;
using CavActors.Core.Contract;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Control.Nema;

/// <summary>
/// Rings and barriers. Each ring serves its called phases in order, and all rings cross a barrier together once each of their
/// phases may end. Under coordination, a cycle that runs late serves only minimum times until it is back on its schedule.
/// </summary>
internal sealed class NemaController : IStatefulController
{
    // How often it looks whether the signals of the control before it have turned red.
    private const double TakeOverLookS = 0.5;

    private readonly ControlledSite site;
    private readonly RingPlan plan;
    private readonly List<PhaseCommand> commands = [];
    private RingState state;
    private PhaseTimer[] timers;

    // By barrier and ring.
    private PhaseTimer[][][] barriers;
    private long tick;

    public NemaController(ControlledSite site)
    {
        this.site = site;
        plan = site.Rings.Value;
        Adopt(new RingState { Phases = Array.ConvertAll(plan.Phases, _ => new PhaseState()) });
    }

    public ControllerInputs Inputs => site.Inputs;

    private bool IsFree => site.Control.Nema.Mode == RingMode.Free;

    private long ClearanceTicks => timers.Max(timer => timer.IsGreen ? timer.Phase.Clearance.Ticks : 0);

    public byte[] SaveState() => StateBytes.From(state);

    public void RestoreState(byte[] saved) => Adopt(StateBytes.To<RingState>(saved));

    public ControlDecision Decide(Observation observation)
    {
        tick = site.Clock.TickAtOrAfter(observation.TimeS);
        commands.Clear();
        foreach (var timer in timers)
        {
            timer.Read(observation, tick);
        }

        if (!state.HasStarted && !TryStart(observation))
        {
            return new ControlDecision { WakeAtS = observation.TimeS + TakeOverLookS };
        }

        foreach (var timer in timers)
        {
            TimeIntervals(timer);
        }

        StartNextPhases();
        if (!state.IsCrossing)
        {
            ServeBarrier();
        }

        return new ControlDecision { PhaseCommands = [.. commands], WakeAtS = NextTimer() is { } next ? site.Clock.Seconds(next) : null };
    }

    [MemberNotNull(nameof(state), nameof(timers), nameof(barriers))]
    private void Adopt(RingState adopted)
    {
        state = adopted;
        timers = [.. plan.Phases.Zip(state.Phases, (phase, own) => new PhaseTimer(phase, own, site))];
        barriers = Array.ConvertAll(plan.Barriers, rings => Array.ConvertAll(rings, ring => Array.ConvertAll(ring, phase => timers[phase])));
    }

    /// <summary>Starts with the coordinated phases, in the cycle whose yield point is next.</summary>
    private bool TryStart(Observation observation)
    {
        var isAllRed = observation.Groups.All(group => group.Aspect is Aspect.Red or Aspect.DontWalk or Aspect.Free);
        if (observation.Signal.Interval != SignalInterval.Red || !isAllRed)
        {
            return false;
        }

        state.HasStarted = true;
        state.IsCrossing = true;
        var yieldTick = plan.FirstCycleTick + YieldOffsetTicks();
        var cycles = (long)Math.Floor((double)(tick - yieldTick) / plan.CycleTicks) + 1;
        state.CycleTick = plan.FirstCycleTick + cycles * plan.CycleTicks;
        foreach (var ring in barriers[0])
        {
            var first = IsFree
                ? ring[^1]
                : Array.Find(ring, timer => state.CycleTick + timer.Phase.ForceOffTick > tick) ?? ring[^1];
            Choose(ring, first);
        }

        return true;
    }

    private long YieldOffsetTicks() => barriers[0].Max(ring => ring[^1].Phase.ForceOffTick);

    private void TimeIntervals(PhaseTimer timer)
    {
        var own = timer.State;
        if (tick >= own.WalkEndTick)
        {
            own.WalkEndTick = null;
            Tell(timer, PhaseStep.PedestrianClearance);
        }

        if (own.Step.IsYellow() && tick >= own.SinceTick + timer.Phase.Clearance.ChangeTicks)
        {
            Enter(timer, PhaseStep.RedClearance);
        }

        if (own.Step == PhaseStep.RedClearance && tick >= own.SinceTick + timer.Phase.Clearance.RedTicks)
        {
            Enter(timer, PhaseStep.Off);
        }
    }

    private void StartNextPhases()
    {
        static bool IsClearing(PhaseTimer timer) => timer.State.Step.IsClearing();
        if (state.IsCrossing && timers.Any(IsClearing))
        {
            return;
        }

        state.IsCrossing = false;
        foreach (var ring in barriers[state.Barrier])
        {
            // A ring that had no call when the barrier began can still answer one.
            if (ring.All(timer => timer.State.Step == PhaseStep.Off) && CalledAhead(ring) is { } late)
            {
                Choose(ring, late);
            }

            if (!ring.Any(IsClearing) && Array.Find(ring, timer => timer.State.Step == PhaseStep.Next) is { } next)
            {
                StartGreen(next);
            }
        }
    }

    private void ServeBarrier()
    {
        var rings = barriers[state.Barrier];
        var nextBarrier = NextCalledBarrier();
        if (!IsFree && state.Barrier == 0 && nextBarrier is null && tick >= state.CycleTick + plan.CycleTicks)
        {
            state.CycleTick += plan.CycleTicks;
            nextBarrier = NextCalledBarrier();
        }

        var mayCross = nextBarrier is not null;
        foreach (var ring in rings)
        {
            var ahead = CalledAhead(ring);
            if (Array.Find(ring, timer => timer.IsGreen) is not { } green)
            {
                mayCross &= ring.All(timer => timer.State.Step == PhaseStep.Off);
                continue;
            }

            // Another ring can go back to an earlier phase of this barrier while this one keeps its green.
            var mustEnd = nextBarrier is { } next && (next != state.Barrier || CalledBehind(ring) is not null);
            green.State.ConflictTick = ahead is not null || mustEnd ? green.State.ConflictTick ?? tick : null;
            if (green.WalksAgain(tick, state.CycleTick))
            {
                StartWalk(green);
            }

            var reason = green.ReasonToEnd(tick, state.CycleTick);
            mayCross &= ahead is null && (reason is not null || (IsFree && !mustEnd));
            if (ahead is not null && reason is not null)
            {
                EndGreen(green, reason.Value);
                Choose(ring, ahead);
            }
        }

        if (mayCross)
        {
            Cross(nextBarrier!.Value);
        }
    }

    private void Cross(int barrier)
    {
        var cycleTick = CycleOf(barrier);
        var clearanceTicks = ClearanceTicks;
        var isSameBarrier = barrier == state.Barrier;
        List<(PhaseTimer[] Ring, PhaseTimer Next)> choices = [];
        foreach (var ring in barriers[barrier])
        {
            var next = Array.Find(ring, timer => timer.IsGreen || timer.IsCalled(cycleTick, clearanceTicks))
                ?? Array.FindLast(ring, timer => timer.Phase.Settings.DualEntry && !isSameBarrier);
            if (next is not null)
            {
                choices.Add((ring, next));
            }
        }

        foreach (var timer in timers)
        {
            timer.State.IsPassed = false;
            if (timer.IsGreen && !choices.Exists(choice => choice.Next == timer))
            {
                EndGreen(timer, timer.ReasonToEnd(tick, state.CycleTick)!.Value);
            }
        }

        choices.ForEach(choice => Choose(choice.Ring, choice.Next));
        state.Barrier = barrier;
        state.IsCrossing = true;
        state.CycleTick = cycleTick;

        // What is more than half a cycle late is sooner made up by waiting for the next cycle.
        while (!IsFree && barrier == 0 && tick > state.CycleTick + YieldOffsetTicks() + plan.CycleTicks / 2)
        {
            state.CycleTick += plan.CycleTicks;
        }

        StartNextPhases();
    }

    /// <summary>The start of the cycle in which a barrier would next begin.</summary>
    private long CycleOf(int barrier) => state.CycleTick + (barrier <= state.Barrier ? plan.CycleTicks : 0);

    private int? NextCalledBarrier()
    {
        for (var step = 1; step < barriers.Length; step++)
        {
            var barrier = (state.Barrier + step) % barriers.Length;
            if (HasCallLater(barrier))
            {
                return barrier;
            }
        }

        return barriers[state.Barrier].Any(ring => CalledBehind(ring) is not null) ? state.Barrier : null;
    }

    private bool HasCallLater(int barrier)
    {
        foreach (var ring in barriers[barrier])
        {
            foreach (var timer in ring)
            {
                if (IsCalledLater(timer, barrier))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool IsCalledLater(PhaseTimer timer, int barrier)
    {
        var permissiveTick = !IsFree && state.Barrier == 0 && site.Control.Nema.PermissiveS is { } permissiveS
            ? state.CycleTick + YieldOffsetTicks() + site.Clock.TickAtOrAfter(permissiveS)
            : long.MaxValue;
        return timer.IsCalled(CycleOf(barrier), ClearanceTicks, permissiveTick);
    }

    private PhaseTimer? CalledAhead(PhaseTimer[] ring)
    {
        foreach (var timer in ring)
        {
            if (!timer.State.IsPassed && timer.IsCalled(state.CycleTick, ClearanceTicks))
            {
                return timer;
            }
        }

        return null;
    }

    private PhaseTimer? CalledBehind(PhaseTimer[] ring)
    {
        foreach (var timer in ring)
        {
            if (timer.State is { IsPassed: true, Step: not PhaseStep.Next } && IsCalledLater(timer, state.Barrier))
            {
                return timer;
            }
        }

        return null;
    }

    private void Choose(PhaseTimer[] ring, PhaseTimer next)
    {
        foreach (var timer in ring.AsSpan(0, Array.IndexOf(ring, next) + 1))
        {
            timer.State.IsPassed = true;
        }

        if (!next.IsGreen)
        {
            Enter(next, PhaseStep.Next);
        }
    }

    private void StartGreen(PhaseTimer timer)
    {
        Enter(timer, PhaseStep.Green);
        timer.State.CallTick = null;
        timer.State.ConflictTick = null;
        if (timer.WalksAtStart(state.CycleTick))
        {
            StartWalk(timer);
        }
    }

    private void StartWalk(PhaseTimer timer)
    {
        timer.State.WalkEndTick = tick + timer.Phase.WalkTicks;
        timer.State.PedestriansClearTick = tick + timer.Phase.WalkTicks + timer.Phase.FlashingTicks;
        Tell(timer, PhaseStep.Walk);
    }

    private void EndGreen(PhaseTimer timer, PhaseStep reason)
    {
        Enter(timer, reason);
        timer.State.GreenEndTick = tick;
    }

    private void Enter(PhaseTimer timer, PhaseStep step)
    {
        timer.State.Step = step;
        timer.State.SinceTick = tick;
        Tell(timer, step);
    }

    private void Tell(PhaseTimer timer, PhaseStep step) => commands.Add(new PhaseCommand(Array.IndexOf(timers, timer), step));

    private long? NextTimer()
    {
        var cycleEndTick = state.CycleTick + plan.CycleTicks;
        var nextTick = !IsFree && cycleEndTick > tick ? cycleEndTick : long.MaxValue;
        foreach (var timer in timers)
        {
            nextTick = Math.Min(nextTick, timer.NextTimerTick(tick, state.CycleTick));
        }

        return nextTick < long.MaxValue ? nextTick : null;
    }
}
