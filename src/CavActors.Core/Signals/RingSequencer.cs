using CavActors.Core.Contract;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Messages;

namespace CavActors.Core.Signals;

/// <summary>Tells the board what the groups are to show for the phases that a ring controller runs.</summary>
/// <param name="steps">What each phase last did for vehicles.</param>
internal sealed class RingSequencer(RingPlan rings, StagePlan plan, SignalBoard board, Action<SiteEvent> record, PhaseStep[] steps)
    : ISequencer
{
    /// <summary>Rings have no stage, which their controller sees as the interval red.</summary>
    public SignalStatus Status => default;

    public PhaseStep[] PhaseSteps => steps;

    // The controller times every phase itself.
    public bool TryStep(long tick) => false;

    public void Obey(Commanded commanded)
    {
        var changes = commanded.Phases;
        foreach (var change in changes)
        {
            record(change);
            var (_, phase, step) = change;
            if (step is PhaseStep.Walk or PhaseStep.PedestrianClearance)
            {
                var aspect = step == PhaseStep.Walk ? Aspect.Walk : Aspect.DontWalk;
                foreach (var crosswalk in rings.Phases[phase].Crosswalks)
                {
                    board.Want(plan.Crosswalks[crosswalk].Group, aspect);
                }
            }
            else
            {
                steps[phase] = step;
            }
        }

        for (var group = 0; changes.Count > 0 && group < plan.Groups.Length; group++)
        {
            if (!plan.Groups[group].IsCrosswalk)
            {
                Direct(group);
            }
        }
    }

    private void Direct(int group)
    {
        static bool IsGreen(PhaseStep step) => step == PhaseStep.Green;
        static bool IsNext(PhaseStep step) => step == PhaseStep.Next;
        static bool IsClearing(PhaseStep step) => step.IsClearing();
        static bool IsArrow(Aspect aspect) => aspect == Aspect.Protected;
        var wanted = board.Heads[group].Wanted;
        if (rings.Phases[0].ByGroup[group] == Aspect.Free)
        {
            board.Want(group, Aspect.Free);
        }
        else if (AnyPhase(IsGreen, group, IsArrow) || (IsArrow(wanted) && AnyPhase(IsNext, group, IsArrow)))
        {
            board.Want(group, Aspect.Protected);
        }
        else if (AnyPhase(IsClearing, group, IsArrow))
        {
            Stop(group, IsArrow);
        }
        else if (AnyPhase(IsGreen, group, Aspects.IsGo) || (wanted.IsGo() && AnyPhase(IsNext, group, Aspects.IsGo)))
        {
            board.Want(group, Aspect.Permitted);
        }
        else
        {
            Stop(group, Aspects.IsGo);
        }
    }

    private bool AnyPhase(Func<PhaseStep, bool> isAt, int group, Func<Aspect, bool> shows)
    {
        for (var phase = 0; phase < steps.Length; phase++)
        {
            if (isAt(steps[phase]) && shows(rings.Phases[phase].ByGroup[group]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>With the longest clearance of the phases that end the group's green.</summary>
    private void Stop(int group, Func<Aspect, bool> shows)
    {
        Clearance? longest = null;
        for (var index = 0; index < steps.Length; index++)
        {
            var phase = rings.Phases[index];
            if (steps[index].IsYellow() && shows(phase.ByGroup[group]) && (longest is null || phase.Clearance.Ticks > longest.Value.Ticks))
            {
                longest = phase.Clearance;
            }
        }

        board.Want(group, Aspect.Red, longest ?? default);
    }
}
