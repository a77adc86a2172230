using CavActors.Core.Contract;
using CavActors.Core.Events;
using CavActors.Core.Signals;

namespace CavActors.Core.Cabinet;

/// <param name="PhaseSteps">Empty while stages are in charge.</param>
internal sealed record DirectorState(StageState Stages, PhaseStep[] PhaseSteps);

/// <summary>Knows which sequencer is in charge, and passes the signals on when a fork brings another.</summary>
internal sealed class SignalDirector
{
    private readonly SignalBoard board;
    private readonly Action<SiteEvent> record;
    private readonly StageSequencer stages;

    // The sequencer of the control in charge. It may still have to wait for the stages.
    private ISequencer wanted;

    public SignalDirector(CabinetModel model, SignalBoard board, IStageCalls calls, Action<SiteEvent> record, DirectorState? saved)
    {
        this.board = board;
        this.record = record;
        stages = new StageSequencer(model.Site.Plan, board, model.Site.Clock, calls, record, saved?.Stages);
        wanted = model.Scheme.Sequencer(stages, board, record, saved?.PhaseSteps ?? []);
        InCharge = saved is { PhaseSteps: [] } ? stages : wanted;
    }

    public ISequencer InCharge { get; private set; }

    public DirectorState Save() => new(stages.State, InCharge.PhaseSteps);

    /// <summary>Stages go on as they are. A new control knows nothing of running phases, so those all end first.</summary>
    public void HandOver(ISignalScheme scheme, long tick)
    {
        wanted = scheme.Sequencer(stages, board, record, savedSteps: []);
        if (InCharge != stages)
        {
            StopAllForWanted();
            stages.StartAfterClearing(tick);
        }
    }

    /// <summary>Takes one step if any is due. The heads must have answered before the next.</summary>
    public bool TryStep(long tick)
    {
        // Vehicles may have been promised the next green, so the stages give way only once it has begun.
        if (InCharge != wanted && stages.State.Interval == SignalInterval.Walk)
        {
            StopAllForWanted();
            return true;
        }

        return InCharge.TryStep(tick);
    }

    private void StopAllForWanted()
    {
        board.StopAll();
        InCharge = wanted;
    }
}
