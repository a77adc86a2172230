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
                Array.ForEach(rings.Phases[phase].Crosswalks, crosswalk => board.Want(plan.Crosswalks[crosswalk].Group, aspect));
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
        bool Any(Func<PhaseStep, bool> isAt, Func<Aspect, bool> shows) =>
            steps.Where((step, phase) => isAt(step) && shows(rings.Phases[phase].ByGroup[group])).Any();
        static bool IsGreen(PhaseStep step) => step == PhaseStep.Green;
        static bool IsNext(PhaseStep step) => step == PhaseStep.Next;
        static bool IsArrow(Aspect aspect) => aspect == Aspect.Protected;
        var wanted = board.Heads[group].Wanted;
        if (rings.Phases[0].ByGroup[group] == Aspect.Free)
        {
            board.Want(group, Aspect.Free);
        }
        else if (Any(IsGreen, IsArrow) || (IsArrow(wanted) && Any(IsNext, IsArrow)))
        {
            board.Want(group, Aspect.Protected);
        }
        else if (Any(step => step.IsClearing(), IsArrow))
        {
            Stop(group, IsArrow);
        }
        else if (Any(IsGreen, Aspects.IsGo) || (wanted.IsGo() && Any(IsNext, Aspects.IsGo)))
        {
            board.Want(group, Aspect.Permitted);
        }
        else
        {
            Stop(group, Aspects.IsGo);
        }
    }

    /// <summary>With the clearance of the phase that ends the group's green.</summary>
    private void Stop(int group, Func<Aspect, bool> shows)
    {
        var ending = rings.Phases.Where((phase, index) => steps[index].IsYellow() && shows(phase.ByGroup[group]));
        board.Want(group, Aspect.Red, ending.MaxBy(phase => phase.Clearance.Ticks)?.Clearance ?? default);
    }
}
