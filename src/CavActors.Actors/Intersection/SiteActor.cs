using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using Akka.Hosting;
using Akka.Persistence;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Simulation;
using Simulated = CavActors.Core.Simulation.Intersection;

namespace CavActors.Actors.Intersection;

/// <summary>
/// One intersection. It passes rounds between the road and its children, and stores a row after each slice of simulated
/// time. After a restart it simulates the stored slices again from its snapshot, checking them instead of storing them.
/// A linked site goes through a slice in advances, each as far as its neighbours allow.
/// </summary>
internal sealed class SiteActor(SiteKey key, ActorRegistry regions, DefinitionCache definitions, StrayRows? strays, EngineOptions options)
    : UntypedPersistentActor, IWithTimers
{
    // The last slice of a jammed site names everyone who is left, and is far larger than any that follows.
    private const int LargestSpareBatchBytes = 16 << 20;

    // A site that only a neighbour's message has started stops again after this time.
    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(1);

    // A slice's events make a large object. A new one for each site would bring a full collection every few sites.
    private static readonly ConcurrentBag<ArrayBufferWriter<byte>> SpareBatches = [];

    private readonly ArrayBufferWriter<byte> batch = SpareBatches.TryTake(out var spare) ? spare : new();

    // Where each stored row ended, the first at index 0.
    private readonly List<SiteMark> marks = [];
    private readonly Stopwatch sinceSnapshot = Stopwatch.StartNew();

    // The rows are recovered before the run is known, whose stamp tells which of them are its own.
    private readonly RecoveredRows recovered = new(key.PersistenceId, key.IsLinked);
    private RunStamp? stamp;
    private RunDefinition definition = null!;
    private Backlog? backlog;
    private SiteModel model = null!;
    private Participants participants = null!;
    private Simulated? intersection;
    private Neighbours? neighbours;
    private NeighbourPost? post;
    private SiteFinished? outcome;
    private int rowsSimulated;
    private long sliceEndTick;
    private long advanceEndTick;
    private long tickWhenLastAsked = long.MinValue;
    private bool waitsForNeighbours;
    private bool isCheckpointing;
    private bool hasFailed;

    public override string PersistenceId => key.PersistenceId;

    public ITimerScheduler Timers { get; set; } = null!;

    // The snapshot is loaded after the rows: so all of them are checked, and a snapshot that is of no use can be ignored.
    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    private RowSequence Sequence => key.NewRowSequence(definition);

    private long StoredTick => marks.Count == 0 ? -1 : marks[^1].Tick;

    protected override void PreStart()
    {
        SiteExecutor.Assign(Context, key.Run.Name);
        options.Presence?.Enter(key.Run);
        Instruments.ActiveSites.Add(1);
    }

    protected override void PostStop()
    {
        options.Presence?.Leave(key.Run);
        Instruments.ActiveSites.Add(-1);
        backlog?.Clear();
        if (batch.Capacity <= LargestSpareBatchBytes)
        {
            batch.ResetWrittenCount();
            SpareBatches.Add(batch);
        }
    }

    protected override void OnRecover(object message)
    {
        if (message is not RecoveryCompleted)
        {
            recovered.Add(LastSequenceNr, message);
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case SliceEnded:
                CloseSlice(SiteMark.Of(intersection!.Tick, intersection.Ledger), intersection.LendEvents());
                break;
            case NeighbourNews news:
                Hear(news);
                break;
            case IdleTooLong when stamp is null:
                Context.Stop(Self);
                break;
            case RunSite command when stamp is null:
                stamp = command.Stamp;
                _ = definitions.GetAsync(key.Run, command.Stamp).PipeTo(Self, success: found => new DefinitionFound(found));
                break;
            case RunSite command when command.Stamp != stamp:
                // This site is of a deleted run. The command comes again, and starts that of the new one.
                Context.Stop(Self);
                break;
            case DefinitionFound when recovered.HasStrays(stamp!):
                // The next command starts the site again, from the rows that are left.
                _ = strays!.ClearAsync(key.Run, PersistenceId).PipeTo(Self, success: () => new ReleaseSite(key));
                break;
            case DefinitionFound found:
                definition = found.Definition;
                Prepare();
                break;
            case Status.Failure failure:
                Fail(failure.Cause.GetBaseException());
                break;
            case RunSite command:
                Respond(command);
                break;
            case ReleaseSite:
                Context.Stop(Self);
                break;
            case LoadSnapshotResult loaded:
                Start(loaded.Snapshot);
                break;
            case LoadSnapshotFailed:
                Start(snapshot: null);
                break;
            case SaveSnapshotSuccess saved:
                DeleteSnapshots(new SnapshotSelectionCriteria(saved.Metadata.SequenceNr - 1));
                BeginSlice();
                break;
            case SaveSnapshotFailure:
                BeginSlice();
                break;
        }
    }

    protected override bool AroundReceive(Receive receive, object message)
    {
        try
        {
            if (message is not Answer answer)
            {
                return base.AroundReceive(receive, message);
            }

            // Past the persistence machinery, which allocates for each message. No round is open while a row is being stored.
            Take(answer);
            return true;
        }
        catch (Exception error)
        {
            Fail(error);
            return true;
        }
    }

    // A child's state is part of the site's, so no child can start again alone.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
        maxNrOfRetries: -1,
        withinTimeMilliseconds: -1,
        error =>
        {
            Fail(error);
            return Directive.Stop;
        },
        loggingEnabled: false);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason, FailureKind.Store);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause, FailureKind.Store);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause, FailureKind.Store);

    private void Report(SiteReport report) => regions.Get<RunCoordinator>().Tell(report with { Stamp = stamp });

    private void Respond(RunSite command)
    {
        if (!command.IsOutcomeKnown)
        {
            Report(outcome ?? (SiteReport)new SiteProgress(key, intersection?.Progress ?? 0));
        }

        if (waitsForNeighbours && intersection!.Tick == tickWhenLastAsked)
        {
            neighbours!.AskAgain();
        }

        tickWhenLastAsked = intersection?.Tick ?? long.MinValue;
    }

    // What comes before the site has started is dropped, since it then asks for everything.
    private void Hear(NeighbourNews message)
    {
        if (stamp is null)
        {
            Timers.StartSingleTimer(nameof(IdleTooLong), new IdleTooLong(), LongestIdle);
        }
        else if (message.Stamp == stamp && neighbours is not null)
        {
            post!.NoteSender(message.News.Sender, Sender);
            neighbours.Take(message.News);
            if (waitsForNeighbours)
            {
                Advance();
            }
        }
    }

    private void Prepare()
    {
        marks.AddRange(recovered.Marks(Sequence));
        backlog = new Backlog(options.MemoryBytes);
        definition.RequireKnownModel(key.Run, "resumed");
        model = new SiteModel(definition.SiteAt(key.Index).Site);
        participants = new Participants(Context, new ParticipantFactory(model, options.CreateController), options);
        if (LastSequenceNr != marks.Count)
        {
            // It may have been a stray that was cleared during the recovery, so this is worth another try.
            Fail(Sequence.Fault(marks.Count + 1, "is missing"), FailureKind.Own);
            return;
        }

        if (marks.Count == 0)
        {
            Start(snapshot: null);
        }
        else
        {
            LoadSnapshot(SnapshotterId, SnapshotSelectionCriteria.Latest, toSequenceNr: marks.Count);
        }
    }

    private void Start(SelectedSnapshot? snapshot)
    {
        var restored = snapshot is null ? null : Snapshots.Restore(model, PersistenceId, stamp!, snapshot, marks, batch);
        rowsSimulated = restored is null ? 0 : (int)snapshot!.Metadata.SequenceNr;
        intersection = restored ?? new Simulated(model, batch: batch);
        if (model.Links is { } links)
        {
            post = new NeighbourPost(key, stamp!, definition, regions.Get<SiteActor>(), participants.Messages) { Self = Self };
            neighbours = new Neighbours(links, intersection, recovered.LinkEvents, StoredTick, post.Send);
            recovered.LinkEvents.Clear();
            neighbours.Announce();
        }

        BeginSlice();
    }

    private void BeginSlice()
    {
        backlog!.Update(intersection!.Roadway.Lanes);
        var sliceTicks = Math.Max(1, model.Clock.TickAtOrAfter(options.SliceS));
        sliceEndTick = rowsSimulated < marks.Count
            ? marks[rowsSimulated].Tick
            : (Math.Max(0, intersection.Tick) / sliceTicks + 1) * sliceTicks;
        Advance();
    }

    private void Advance()
    {
        advanceEndTick = neighbours?.Limit(sliceEndTick) ?? sliceEndTick;
        waitsForNeighbours = advanceEndTick == intersection!.Tick && advanceEndTick < sliceEndTick && !intersection.HasEnded;
        if (!waitsForNeighbours)
        {
            NextRound();
        }
    }

    private void NextRound()
    {
        if (intersection!.NextRound(advanceEndTick) is { Length: > 0 } round)
        {
            participants.Send(round);
            return;
        }

        neighbours?.Announce();
        if (intersection.Tick < sliceEndTick && !intersection.HasEnded)
        {
            Advance();
        }
        else
        {
            // Through the mailbox: Persist works only inside the machinery that answers go past, and short slices would deepen the stack.
            Self.Tell(new SliceEnded());
        }
    }

    private void Take(Answer answer)
    {
        if (!participants.Take(answer))
        {
            return;
        }

        if (isCheckpointing)
        {
            isCheckpointing = false;
            var checkpoint = intersection!.CreateCheckpoint(participants.Replies.ToArray());
            SaveSnapshot(RowCodec.Encode(PersistenceId, LastSequenceNr, new SnapshotRow(Checkpoint.Version, checkpoint).ToRow().Of(stamp!)));
        }
        else
        {
            intersection!.Apply(participants.Replies);
            NextRound();
        }
    }

    private void CloseSlice(SiteMark mark, ReadOnlySpan<byte> events)
    {
        if (++rowsSimulated > marks.Count)
        {
            Persist(SliceRow.Encode(PersistenceId, rowsSimulated, stamp!, mark, events), stored =>
            {
                Instruments.CountRow(stored);
                Instruments.SimulatedS.Add((mark.Tick - (marks.Count == 0 ? 0 : marks[^1].Tick)) * model.Settings.StepS);
                Instruments.SitesFinished.Add(intersection!.HasEnded ? 1 : 0);
                marks.Add(mark);
                neighbours?.StoredTick = mark.Tick;
                GoOn(takesSnapshot: options.IsSnapshotDue(sinceSnapshot.Elapsed, key.IsLinked) && !backlog!.IsLarge);
            });
        }
        else if (mark == marks[rowsSimulated - 1])
        {
            GoOn(takesSnapshot: false);
        }
        else
        {
            throw Sequence.Fault(rowsSimulated, "differs from a new run. `cavactors replay --verify` names the first event that does");
        }
    }

    private void GoOn(bool takesSnapshot)
    {
        if (intersection!.HasEnded)
        {
            var totals = intersection.Ledger.Tally.Totals.CountOccupants(model.Settings);
            outcome = new SiteFinished(key, intersection.Ledger.Digest, marks.Count, totals, participants.Messages);
            Report(outcome);
        }
        else if (takesSnapshot)
        {
            isCheckpointing = true;
            sinceSnapshot.Restart();
            participants.Send(intersection.CheckpointRound());
        }
        else
        {
            BeginSlice();
        }
    }

    private void Fail(Exception error) => Fail(error, error switch
    {
        StoreUnavailableException => FailureKind.Store,
        RunFailedException or BadInputException => FailureKind.Permanent,
        _ => FailureKind.Own,
    });

    private void Fail(Exception error, FailureKind kind)
    {
        if (!hasFailed)
        {
            hasFailed = true;

            // Without a store, a linked site has no rows to start again from, and its neighbours have forgotten what they sent.
            kind = key.IsLinked && strays is null ? FailureKind.Permanent : kind;

            // Other jammed sites may fit once this one is gone.
            backlog?.Clear();
            Report(new SiteFailed(key, StoredTick, Causes.Describe(error), kind));
            Context.Stop(Self);
        }
    }

    private sealed record DefinitionFound(RunDefinition Definition) : INoSerializationVerificationNeeded;

    private sealed record IdleTooLong : INoSerializationVerificationNeeded;

    private sealed record SliceEnded : INoSerializationVerificationNeeded;
}
