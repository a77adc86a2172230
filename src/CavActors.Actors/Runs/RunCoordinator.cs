using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Core;
using CavActors.Core.Measures;

namespace CavActors.Actors.Runs;

/// <summary>Owns a run: stores its definition, keeps a window of sites at work, and stores what became of each.</summary>
internal sealed class RunCoordinator(RunId run, IActorRef sites, DefinitionCache definitions, StrayRows? strays, EngineOptions options)
    : UntypedPersistentActor, IWithTimers
{
    // Each row of outcomes holds whole histograms, and a coordinator that moves must read them all before work resumes.
    private static readonly TimeSpan OutcomesInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan StoreWarningInterval = TimeSpan.FromSeconds(10);

    private readonly RowSequence recovered = run.NewRowSequence();
    private readonly MessageCounts messages = new();
    private readonly ILoggingAdapter log = Context.GetLogger();
    private RunState? state;
    private SiteWindow? window;
    private OutcomesRow? unstored;
    private string? damage;
    private RunStamp? stamp;
    private bool hasStrays;
    private long storeWarnedAt;
    private IActorRef client = ActorRefs.Nobody;

    private enum Chore
    {
        Resend,
        StoreOutcomes,
        ReadAgain,
    }

    public override string PersistenceId => run.PersistenceId;

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    public ITimerScheduler Timers { get; set; } = null!;

    // On a node only the keeper sets a run going, which is how the cluster limits their number.
    private bool IsQueued => options.IsNode && state?.Phase == RunPhase.Running && window is null;

    protected override void PostStop() => CloseWindow();

    protected override void OnRecover(object message)
    {
        if (message is RecoveryCompleted)
        {
            EndRecovery();
            return;
        }

        if (damage is not null)
        {
            return;
        }

        stamp = LastSequenceNr == 1 ? RowCodec.StampOf(message) : stamp;
        if (stamp is null || RowCodec.IsStray(PersistenceId, LastSequenceNr, message, stamp))
        {
            hasStrays = true;
            return;
        }

        try
        {
            recovered.Take(LastSequenceNr, message, row => state = RunState.Apply(state, RunRow.From(row), message));
        }
        catch (Exception error) when (error is RunFailedException or NewerFormatException)
        {
            damage = error.Message;
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case Chore.ReadAgain:
                Context.Stop(Self);
                break;
            case Status.Failure failure:
                Break($"Rows that a deleted run {run} has left could not be cleared. {Causes.Describe(failure.Cause)}");
                break;
            case RunCommand when hasStrays:
                // It comes again, once they are cleared.
                break;
            case SiteReport { Stamp: { } theirs } report when theirs != stamp:
                sites.Tell(new ReleaseSite(report.Site));
                break;
            case RunCommand { Stamp: { } stored } command when stored != stamp || command.LastRow > LastSequenceNr:
                // The store has changed since this incarnation read it. The sender asks again, and the next one answers.
                Reply(Sender, new RunRefused($"Run {run} is being read again."));
                Context.Stop(Self);
                break;
            case RunCommand when damage is not null:
                Reply(Sender, new RunBroken(run, damage));
                break;
            case RunCommand command:
                Obey(command);
                break;
            case SiteProgress progress:
                window?.NoteProgress(progress.Site.Index, progress.ShareDone);
                break;
            case SiteFinished finished:
                Note(finished);
                break;
            case SiteFailed failed when window?.Contains(failed.Site.Index) == true:
                Note(failed);
                break;
            case Chore.Resend:
                Drive(window!.Admit(options.MostActiveSites).Union(window.NextToAsk(options.MostActiveSites)));
                break;
            case Chore.StoreOutcomes when unstored is not null:
                StoreOutcomes();
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
        Break($"Run {run} could not be read from the store. {Causes.Describe(reason)}");

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        Break($"Run {run}: the store refused row {sequenceNr}. {Causes.Describe(cause)}");

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        OnPersistFailure(cause, @event, sequenceNr);

    // A fault here would recur after every restart, and the client would wait for ever.
    protected override bool AroundReceive(Receive receive, object message)
    {
        try
        {
            return base.AroundReceive(receive, message);
        }
        catch (Exception error)
        {
            Break($"The coordinator of run {run} failed. {Causes.Describe(error)}");
            return true;
        }
    }

    // The asker may be on another node, so an answer must be of a type that the tests hold against the wire's list.
    private static void Reply(IActorRef asker, IWireMessage answer) => asker.Tell(answer);

    private void EndRecovery()
    {
        if (hasStrays)
        {
            _ = strays!.ClearAsync(run, PersistenceId).PipeTo(Self, success: () => Chore.ReadAgain);
        }
        else if (damage is null && LastSequenceNr != recovered.Count)
        {
            // Rows went while they were being read, and the next one would be stored after a gap.
            Break(recovered.Fault(recovered.Count + 1, "is missing").Message);
        }
    }

    private void Obey(RunCommand command)
    {
        var isRepeat = command.Attempt == state?.Attempt;
        switch (command)
        {
            case StartRun start when state is null:
                client = Sender;
                stamp = RunStamp.New();
                Store(start.FirstRow(), Begin);
                break;
            case not null when state is null:
                RefuseUnknown();
                break;
            case StartRun when !isRepeat:
                Reply(Sender, new RunRefused(new RunExistsException(run).Message));
                break;
            case GetRunResult:
                Sender.Tell(state!.ToResult() with { Messages = messages with { } });
                break;
            case KeepRun or ResumeRun when !state!.IsFinished && state.Definition.ModelRefusal(run, "resumed") is { } refusal:
                // Its sites would each find this out, and be stored as failed.
                Reply(Sender, new RunBroken(run, refusal));
                break;
            case ResumeRun when !isRepeat && !state!.IsFinished && window is null && !IsQueued:
                // The row also takes the sequence number that any earlier process would write next, which stops that process.
                client = Sender;
                Store(new ResumptionRow(command.Attempt), options.IsNode ? Answer : Begin);
                break;
            case CancelRun when state!.Phase == RunPhase.Running:
                client = Sender;
                Store(new CancellationRow(), End);
                break;
            case KeepRun when IsQueued:
            case not GetRunStatus when !options.IsNode && state!.Phase == RunPhase.Running && window is null:
                client = Sender;
                Begin();
                break;
            default:
                client = Sender;
                Answer();
                break;
        }
    }

    private void RefuseUnknown()
    {
        Reply(Sender, new RunRefused(new UnknownRunException(run).Message));
        if (options.IsNode)
        {
            // Any node may store the definition at any moment, and only a new incarnation would read it.
            Context.Stop(Self);
        }
    }

    private void Begin()
    {
        definitions.Add(run, state!.Stamp, state.Definition);
        window = new SiteWindow(state);
        options.Presence?.Enter(run);
        Instruments.ActiveRuns.Add(1);
        Timers.StartPeriodicTimer(Chore.Resend, Chore.Resend, options.ResendInterval);
        Drive(window.Admit(options.MostActiveSites));
        Answer();
    }

    // Outcomes that are not stored yet are dropped: after a resumption their sites report them again.
    private void End()
    {
        Release(window?.Indexes ?? []);
        CloseWindow();
        unstored = null;
        Timers.CancelAll();
        Answer();
    }

    private void CloseWindow()
    {
        if (window is not null)
        {
            window = null;
            options.Presence?.Leave(run);
            Instruments.ActiveRuns.Add(-1);
        }
    }

    private void Drive(IEnumerable<int> indexes)
    {
        foreach (var index in indexes)
        {
            sites.Tell(new RunSite(state!.Definition.KeyOf(run, index), stamp!) { IsOutcomeKnown = window!.HasOutcomeOf(index) });
        }
    }

    private void Release(IEnumerable<int> indexes)
    {
        foreach (var index in indexes)
        {
            sites.Tell(new ReleaseSite(state!.Definition.KeyOf(run, index)));
        }
    }

    // A linked site stays until its whole network has finished, since a neighbour that starts again will ask it.
    private void Note(SiteFinished finished)
    {
        var index = finished.Site.Index;
        if (window?.Contains(index) != true)
        {
            sites.Tell(new ReleaseSite(finished.Site));
        }
        else if (window.IsLastOutcome(finished))
        {
            // Should this coordinator die before the outcomes are stored, the sites work them out again from their rows.
            var set = window.RemoveSetOf(index);
            Release(set.Indexes);
            var outcomes = Unstored();
            var caseIndex = state!.Definition.SiteAt(index).Case;
            outcomes.Finished.AddRange(set.Finished);
            outcomes.TotalsByCase.TryAdd(caseIndex, new Totals());
            outcomes.TotalsByCase[caseIndex].Add(set.Totals);
            messages.Add(set.Messages);
            Refill();
        }
    }

    // The next resend starts the site again.
    private void Note(SiteFailed failed)
    {
        var index = failed.Site.Index;
        if (failed.Kind == FailureKind.Store && options.IsNode)
        {
            if (Stopwatch.GetElapsedTime(storeWarnedAt) > StoreWarningInterval)
            {
                storeWarnedAt = Stopwatch.GetTimestamp();
                log.Warning("Sites of run {0} try the store again. {1}", run, failed.Cause);
            }

            return;
        }

        if (failed.Kind != FailureKind.Permanent && !window!.IsLastFailure(index, failed.StoredTick))
        {
            log.Warning("Site {0} starts again from its journal. {1}", state!.Definition.NameOfSite(index), failed.Cause);
            return;
        }

        // The others of its network would wait for it for ever.
        var network = window!.RemoveSetOf(index).Indexes;
        var others = Array.FindAll(network, other => other != index);
        var theirCause = $"Its network has stopped at site {state!.Definition.NameOfSite(index)}. {failed.Cause}";
        Release(others);
        Unstored().Failed.Add(new FailedSite(index, failed.Cause));
        Unstored().Failed.AddRange(others.Select(other => new FailedSite(other, theirCause)));
        Refill();
    }

    private OutcomesRow Unstored() => unstored ??= new OutcomesRow([], [], []);

    private void Refill()
    {
        Drive(window!.Admit(options.MostActiveSites));
        if (window.IsEmpty)
        {
            Self.Tell(Chore.StoreOutcomes);
        }
        else if (!Timers.IsTimerActive(Chore.StoreOutcomes))
        {
            Timers.StartSingleTimer(Chore.StoreOutcomes, Chore.StoreOutcomes, OutcomesInterval);
        }
    }

    private void StoreOutcomes()
    {
        Store(unstored!, () =>
        {
            if (state!.IsSettled)
            {
                End();
            }
        });
        unstored = null;
    }

    private void Answer()
    {
        var (count, done) = (state!.Definition.SiteCount, state.FinishedCount + state.FailedCount);
        var underWay = (unstored is null ? 0 : unstored.Finished.Count + unstored.Failed.Count) + (window?.WorkDone ?? 0);
        var progress = new RunProgress(count, done, (done + underWay) / count);
        Reply(client, new RunStatus(state.Phase, progress, messages with { }) { IsQueued = IsQueued });
    }

    private void Store(RunRow row, Action then) => Persist(RowCodec.Encode(PersistenceId, LastSequenceNr + 1, row.ToRow().Of(stamp!)), stored =>
    {
        Instruments.CountRow(stored);
        state = RunState.Apply(state, row, stored);
        then();
    });

    // On a node, the keeper's next command starts the coordinator again.
    private void Break(string cause)
    {
        if (options.IsNode)
        {
            log.Warning("{0}", cause);
        }

        Context.System.EventStream.Publish(new RunBroken(run, cause));
        Context.Stop(Self);
    }
}
