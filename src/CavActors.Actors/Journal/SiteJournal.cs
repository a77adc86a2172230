using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Messages;

namespace CavActors.Actors.Journal;

/// <summary>
/// The stored rows of one site, checked as they are read. Every reader of a site goes through this, so that none can pass over
/// rows that are missing. No connection stays open between two of them.
/// </summary>
internal sealed class SiteJournal(Store store, RunState run, SiteKey key, CancellationToken cancel = default)
    : SiteRecord(run.Definition.SiteAt(key.Index).Site, run.Definition.CaseAt(run.Definition.SiteAt(key.Index).Case).Variant.Name)
{
    private const int RowsInPage = 4;

    // Of the rows that have been read, so that a seek need not read them again.
    private readonly List<long> endTicks = [];

    /// <summary>The sites with that id, one for each case; without an id, all.</summary>
    public static IEnumerable<SiteJournal> Find(
        Store store, RunId run, RunState state, string? siteId, CancellationToken cancel = default) =>
        state.Definition.IndexesOf($"Run {run}", siteId).Select(index => new SiteJournal(store, state, new SiteKey(run, index), cancel));

    public override long LastTick()
    {
        var sequence = NewSequence();
        var finishedRows = FinishedRows();
        var tick = -1L;
        using var reader = new JournalReader(store);
        if (reader.LastPayload(key.PersistenceId, run.Stamp) is var (number, payload))
        {
            sequence.Skip(number - 1).Take(number, payload, row => tick = SliceRow.From(row).Mark.Tick);
        }

        reader.RequireNotDeleted(key.Run, run.Stamp);
        RequireRows(sequence, finishedRows);
        return tick;
    }

    /// <exception cref="RunFailedException">A row is missing or damaged, or the run has been deleted.</exception>
    public override IEnumerable<byte[]> Batches(long afterTick = -1)
    {
        var sequence = NewSequence();
        lock (endTicks)
        {
            sequence.Skip(endTicks.Count(endTick => endTick <= afterTick));
        }

        foreach (var (number, payload) in RowsAfter(sequence))
        {
            SliceRow slice = null!;
            sequence.Take(number, payload, row => slice = SliceRow.From(row));
            lock (endTicks)
            {
                if (number == endTicks.Count + 1)
                {
                    endTicks.Add(slice.Mark.Tick);
                }
            }

            if (slice.Mark.Tick > afterTick)
            {
                yield return slice.Events;
            }
        }
    }

    public RowSequence NewSequence() => key.NewRowSequence(run.Definition);

    /// <summary>The run's own rows that follow those which the sequence has taken. The caller gives each to the sequence.</summary>
    public IEnumerable<(long Number, object Payload)> RowsAfter(RowSequence sequence)
    {
        var finishedRows = FinishedRows();
        var lastNumber = sequence.Count;
        while (PageAfter(lastNumber) is [.., var last] page)
        {
            lastNumber = last.Number;
            foreach (var row in page.Where(row => !RowCodec.IsStray(key.PersistenceId, row.Number, row.Payload, run.Stamp)))
            {
                yield return row;
            }
        }

        RequireRows(sequence, finishedRows);
    }

    public override Playback Play(IParticipant? listener = null, (long Tick, byte[] State)? checkpoint = null)
    {
        run.Definition.RequireKnownModel(key.Run, "played back");
        return base.Play(listener, checkpoint);
    }

    /// <summary>For runs that did not store them all, they are worked out from the events and kept.</summary>
    public override SiteFigures? Figures()
    {
        if (run.FinishedSites[key.Index] is { Figures: null or { PersonDelayAllS: null } } finished)
        {
            run.FinishedSites[key.Index] = finished with { Figures = SiteFigures.Of(Breakdown.Of(this).Totals) };
        }

        return run.FinishedSites[key.Index]?.Figures;
    }

    private static void RequireRows(RowSequence sequence, long finishedRows)
    {
        if (sequence.Count < finishedRows)
        {
            throw sequence.Fault(sequence.Count + 1, "is missing");
        }
    }

    // To be asked before the rows are read, since the viewer learns of a site's end at any moment.
    private long FinishedRows() => run.FinishedSites[key.Index]?.Rows ?? 0;

    private List<(long Number, object Payload)> PageAfter(long number)
    {
        cancel.ThrowIfCancellationRequested();
        using var reader = new JournalReader(store);
        List<(long Number, object Payload)> page = [.. reader.Payloads(key.PersistenceId, number, RowsInPage)];

        // A deletion looks like an end or like a gap, and in journal format 1 a new run's rows look like the old one's.
        reader.RequireNotDeleted(key.Run, run.Stamp);
        return page;
    }
}
