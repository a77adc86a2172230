using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.History;

namespace CavActors.Web.Viewer;

/// <summary>Plays a site back from any time. It keeps checkpoints, so that a seek drives the road for a few minutes at most.</summary>
internal sealed class SitePlayer(SiteRecord record)
{
    // Far enough back to have seen the latest decision, and the arrival of all but the most starved pedestrians.
    private const double LeadS = 900;
    private const double LeastSpacingS = 240;
    private const int MostCheckpoints = 1_000;

    private readonly List<(long Tick, byte[] State)> checkpoints = [];
    private Task? indexing;
    private volatile bool isStopped;

    public SiteRecord Record => record;

    /// <summary>The events from some time before a tick on.</summary>
    public IEnumerable<SiteEvent> EventsLeadingTo(long tick) =>
        record.Events(afterTick: Math.Max(-1, tick - record.Model.Clock.TickAtOrAfter(LeadS)));

    /// <summary>Stands somewhere before that tick, and tells what the controller saw at each decision from there on.</summary>
    public Playback PlayBefore(long tick, Action<Observation>? tell = null)
    {
        lock (checkpoints)
        {
            if (indexing is not { IsCompleted: false })
            {
                indexing = Task.Factory.StartNew(Index, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }

            // The index is on its way to the tick anyway, and a second playback would only take its core.
            while (!indexing.IsCompleted && (checkpoints.Count == 0 ? 0 : checkpoints[^1].Tick) + SpacingTicks(tick) < tick)
            {
                Monitor.Wait(checkpoints, TimeSpan.FromMilliseconds(50));
            }

            return Play(checkpoints.FindLastIndex(checkpoint => checkpoint.Tick < tick), tell);
        }
    }

    public void StopIndexing() => isStopped = true;

    private long SpacingTicks(long lastTick) => Math.Max(record.Model.Clock.TickAtOrAfter(LeastSpacingS), lastTick / MostCheckpoints);

    private Playback Play(int checkpoint, Action<Observation>? tell) =>
        record.Play(new Onlooker(record.Model, tell), checkpoint < 0 ? null : checkpoints[checkpoint]);

    // The only writer of the list. It starts again from the last checkpoint, since a run may still be growing.
    private void Index()
    {
        try
        {
            var lastTick = record.LastTick();
            var spacing = SpacingTicks(lastTick);
            using var playback = Play(checkpoints.Count - 1, null);
            for (var tick = playback.Intersection.Tick + spacing; tick < lastTick && !isStopped; tick += spacing)
            {
                playback.RunUntil(tick);
                var state = playback.CreateCheckpoint();
                lock (checkpoints)
                {
                    checkpoints.Add((tick, state));
                    Monitor.PulseAll(checkpoints);
                }
            }
        }
        catch (Exception error) when (error is RunFailedException or InvalidDataException or Core.BadInputException)
        {
            // A request that goes that far meets the same fault, and reports it.
        }
    }
}
