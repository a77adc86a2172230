using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>Reads a site's events a little ahead of its playback, and hands out the decisions and advice among them.</summary>
/// <param name="inbox">Gets what the site's neighbours sent.</param>
internal sealed class JournalCursor(IEnumerable<byte[]> batches, long afterTick, StagePlan plan, long latencyTicks, Inbox? inbox) : IDisposable
{
    private readonly IEnumerator<(SiteEvent Event, ReadOnlyMemory<byte> Bytes)> journal =
        batches.SelectMany(batch => EventCodec.Read(batch)).SkipWhile(read => read.Event.Tick <= afterTick).GetEnumerator();

    private readonly Queue<(SiteEvent Event, ReadOnlyMemory<byte> Bytes)> readAhead = [];
    private readonly Queue<Decided> decisions = [];
    private readonly Queue<SpeedAdvised> advice = [];
    private readonly Queue<PhaseChanged> phaseChanges = [];
    private readonly Queue<SignalChanged> endsOfWalk = [];
    private readonly Queue<StageSkipped> skips = [];
    private long readUntilTick = -1;

    public void ReadPast(long tick)
    {
        var hasMore = true;
        while (hasMore && readUntilTick <= tick)
        {
            hasMore = ReadOne();
        }
    }

    /// <summary>Removes the events up to the end of a tick, and gives them with their bytes.</summary>
    public IEnumerable<(SiteEvent Event, ReadOnlyMemory<byte> Bytes)> TakeUntil(long tick)
    {
        while (readAhead.TryPeek(out var read) && read.Event.Tick <= tick)
        {
            yield return readAhead.Dequeue();
        }

        DropEndsOfWalkBefore(tick);
    }

    /// <summary>What the controller answered to a request; null if the journal has no decision at that tick.</summary>
    public Commanded? AnswerTo(Decide request)
    {
        if (!decisions.TryDequeue(out var decided) || decided.Tick != request.Tick)
        {
            return null;
        }

        var heardTick = request.Tick + latencyTicks;
        ReadPast(heardTick);
        var advised = advice.SkipWhile(each => each.Tick < heardTick).TakeWhile(each => each.Tick == heardTick);
        PlannedEntry[] entries = [.. advised.Select(each => new PlannedEntry(each.Id, TimeS: 0))];
        List<PhaseChanged> phases = [];
        while (phaseChanges.TryPeek(out var change) && change.Tick == request.Tick)
        {
            phases.Add(phaseChanges.Dequeue());
        }

        return new Commanded(decided with { NextStage = decided.NextStage ?? StageThatFollowed(request) }, entries) { Phases = phases };
    }

    public SpeedAdvised NextAdvice() => advice.Dequeue();

    public void Dispose() => journal.Dispose();

    /// <summary>A brief journal has no choice of stage but the last of each green, which shows where WALK ends.</summary>
    private int StageThatFollowed(Decide request)
    {
        var signal = request.Signal;
        if (signal.WalkEndS is not null)
        {
            return signal.NextStage;
        }

        DropEndsOfWalkBefore(request.Tick);
        bool IsOwnEnd(SignalChanged end) => end.Stage == signal.Stage;
        var hasMore = true;
        while (hasMore && !endsOfWalk.Any(IsOwnEnd))
        {
            hasMore = ReadOne();
        }

        var endTick = endsOfWalk.FirstOrDefault(IsOwnEnd)?.Tick ?? request.Tick;
        ReadPast(endTick);
        return skips.FirstOrDefault(skip => skip.Tick == endTick)?.NextStage ?? plan.StageAfter(signal.Stage);
    }

    private void DropEndsOfWalkBefore(long tick)
    {
        while (endsOfWalk.TryPeek(out var end) && end.Tick < tick)
        {
            endsOfWalk.Dequeue();
        }

        while (skips.TryPeek(out var skip) && skip.Tick < tick)
        {
            skips.Dequeue();
        }
    }

    private bool ReadOne()
    {
        if (!journal.MoveNext())
        {
            return false;
        }

        readAhead.Enqueue(journal.Current);
        readUntilTick = journal.Current.Event.Tick;
        switch (journal.Current.Event)
        {
            case Decided decided:
                decisions.Enqueue(decided);
                break;
            case SpeedAdvised advised:
                advice.Enqueue(advised);
                break;
            case SignalChanged { Interval: SignalInterval.Flashing } end:
                endsOfWalk.Enqueue(end);
                break;
            case PhaseChanged change:
                phaseChanges.Enqueue(change);
                break;
            case Delivery delivery:
                inbox!.Add(delivery);
                break;
            case StageSkipped skipped:
                skips.Enqueue(skipped);
                break;
        }

        return true;
    }
}
