using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Journal;

/// <summary>Rebuilds the ledger of one site from its stored events and, to verify, runs the site again beside them.</summary>
internal static class SiteReplay
{
    private const int TicksAtOnce = 10_000;

    /// <param name="noteAudit">Is told what a linked site that has ended sent and received, if it is verified.</param>
    public static Ledger Rebuild(SiteKey key, RunState run, RunReplay replay, Action<LinkAudit> noteAudit, CancellationToken cancel)
    {
        var journal = new SiteJournal(replay.Store, run, key, cancel);
        var site = journal.Site;
        var sequence = journal.NewSequence();
        var model = journal.Model;
        var lacksController = replay.CreateController is null && (site.PlugIn is not null || site.Earlier.Any(earlier => earlier.PlugIn is not null));
        var simulation = replay.Verify && !lacksController ? DirectSimulation.Under(model, replay.CreateController) : null;
        using var fromActions = replay.Verify && lacksController ? journal.Play() : null;
        var clock = model.Clock;
        var ledger = new Ledger(model.MeasuredSite);
        var audit = replay.Verify && model.Links is { } links ? new LinkAudit(links, clock.TickAtOrAfter(site.Settings.DurationS!.Value)) : null;
        var lastTick = 0L;
        foreach (var (number, payload) in journal.RowsAfter(sequence))
        {
            cancel.ThrowIfCancellationRequested();
            sequence.Take(number, payload, row =>
            {
                var slice = SliceRow.From(row);
                if (audit is not null)
                {
                    FollowLinks(slice.Events, audit, simulation?.Intersection.Inbox);
                }

                simulation?.RunUntil(slice.Mark.Tick);
                fromActions?.RunUntil(slice.Mark.Tick);
                if (simulation is not null
                    && FirstDifference(slice.Events, simulation.Intersection.TakeEvents(), ledger, clock) is { } difference)
                {
                    throw sequence.Fault(number, difference);
                }

                ledger.AddBatch(slice.Events);
                lastTick = slice.Mark.Tick;
                if (SiteMark.Of(lastTick, ledger) != slice.Mark)
                {
                    throw sequence.Fault(number, "does not follow from the rows before it");
                }
            });
            if (replay.UntilS is { } untilS && clock.TickAtOrAfter(untilS) is var untilTick && lastTick >= untilTick)
            {
                using var playback = journal.Play();
                for (var tick = 0L; tick < untilTick; cancel.ThrowIfCancellationRequested())
                {
                    playback.RunUntil(tick = Math.Min(untilTick, tick + TicksAtOnce));
                }

                playback.End();
                playback.Intersection.Ledger.Tally.Totals.CountOccupants(site.Settings);
                return playback.Intersection.Ledger;
            }
        }

        if (run.FinishedSites[key.Index] is { } finished && finished.Digest != ledger.Digest)
        {
            throw sequence.Fault(sequence.Count, "does not give the digest that the run recorded");
        }

        if (audit is not null && ledger.HasEnded)
        {
            noteAudit(audit);
        }

        // Only a site's last event says that it existed and for how long.
        if (!ledger.HasEnded && sequence.Count > 0)
        {
            (ledger.Tally.Totals.Sites, ledger.Tally.Totals.SimulatedMs) = (1, clock.Ms(lastTick));
        }

        ledger.Tally.Totals.CountOccupants(site.Settings);
        return ledger;
    }

    private static void FollowLinks(byte[] events, LinkAudit audit, Inbox? inbox)
    {
        foreach (var (happened, _) in EventCodec.Read(events))
        {
            audit.Follow(happened);
            if (happened is Delivery delivery)
            {
                inbox?.Add(delivery);
            }
        }
    }

    private static string? FirstDifference(byte[] storedBatch, byte[] newBatch, Ledger before, Clock clock)
    {
        if (storedBatch.AsSpan().SequenceEqual(newBatch))
        {
            return null;
        }

        var storedEvents = EventCodec.Read(storedBatch).ToList();
        var newEvents = EventCodec.Read(newBatch).ToList();
        var same = storedEvents.Zip(newEvents, (left, right) => left.Bytes.Span.SequenceEqual(right.Bytes.Span))
            .TakeWhile(isSame => isSame).Count();
        SiteEvent? stored = storedEvents.ElementAtOrDefault(same).Event, again = newEvents.ElementAtOrDefault(same).Event;
        var tick = Math.Min(stored?.Tick ?? long.MaxValue, again?.Tick ?? long.MaxValue);
        return $"differs from a new run, first at event {before.EventCount + same + 1} ({clock.Seconds(tick)} s)."
            + $"\n  stored:  {stored?.ToString() ?? "no further event"}\n  new run: {again?.ToString() ?? "no further event"}";
    }
}
