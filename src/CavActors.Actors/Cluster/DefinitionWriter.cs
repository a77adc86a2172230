using Akka.Persistence;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Actors.Cluster;

/// <summary>
/// Stores the first row of a run on the node that received it, so that no definition crosses the wire. It gives the attempt
/// that owns the name. Of two writers at once, the journal refuses one, which learns the owner on its next try.
/// </summary>
internal sealed class DefinitionWriter(StartRun start, TaskCompletionSource<Guid> owner) : UntypedPersistentActor
{
    public override string PersistenceId => start.Run.PersistenceId;

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None, toSequenceNr: 1);

    protected override void OnRecover(object message)
    {
        if (message is not RecoveryCompleted)
        {
            start.Run.NewRowSequence().Take(LastSequenceNr, message, row => End(RunState.Apply(null, RunRow.From(row), message).Attempt));
        }
        else if (!owner.Task.IsCompleted)
        {
            Self.Tell(start, Self);
        }
    }

    protected override void OnCommand(object message)
    {
        if (LastSequenceNr > 0)
        {
            // The next try clears it.
            Fail(new InvalidOperationException($"A deleted run {start.Run} has left a row."));
            return;
        }

        Persist(RowCodec.Encode(PersistenceId, 1, start.FirstRow().ToRow().Of(RunStamp.New())), stored =>
        {
            Instruments.CountRow(stored);
            End(start.Attempt);
        });
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    private void End(Guid attempt)
    {
        owner.TrySetResult(attempt);
        Context.Stop(Self);
    }

    private void Fail(Exception error)
    {
        owner.TrySetException(error is RunFailedException ? error : new StoreUnavailableException(error));
        Context.Stop(Self);
    }
}
