using CavActors.Core.Driving;
using CavActors.Core.Events;

namespace CavActors.Core.Measures;

/// <summary>The vehicles of a lane that have stopped, on its approach or outside, and not yet crossed the line.</summary>
internal sealed class LaneQueue
{
    public HashSet<int> Members { get; init; } = [];

    public int Peak { get; set; }

    public long StandingSinceTick { get; set; }

    public bool IsDischarging { get; set; }
}

internal readonly record struct RollingVehicle(int Id, int Lane);

/// <summary>The start of a lane, where vehicles wait outside once its queue has reached back that far.</summary>
internal sealed class LaneEntry
{
    /// <summary>Those who have arrived and are in no queue, in order.</summary>
    public List<RollingVehicle> Rolling { get; init; } = [];

    /// <summary>Those who have arrived and not crossed the line.</summary>
    public int Vehicles { get; set; }

    public bool IsFull { get; set; }
}

internal sealed record QueuesState(LaneQueue[] Queues, LaneEntry[] Entries, HashSet<int> QueuedOutside)
{
    public long LongestStandstillTicks { get; set; }
}

/// <summary>
/// Follows the queue of each lane. No event says who waits outside an approach, so that is inferred: once someone has stopped at
/// its very start, all who came later are outside, until so few are left that the approach holds them in motion.
/// </summary>
/// <param name="noteStop">Told the id of each vehicle that joins a queue, and how far from the line its front then is.</param>
internal sealed class QueueTracker(MeasuredSite site, Totals totals, QueuesState? saved, Action<int, double>? noteStop = null)
{
    // A stop within so many car spaces of the start fills the approach.
    private const double FullWithinSpaces = 2;

    // In a discharging queue, each vehicle takes about so many of its standing spaces.
    private const double MovingSpaces = 3;

    public QueuesState State { get; } = saved ?? new(
        Array.ConvertAll(site.Entries, _ => new LaneQueue()), Array.ConvertAll(site.Entries, _ => new LaneEntry()), []);

    public void Arrive(VehicleArrived arrived)
    {
        var entry = State.Entries[site.Entries[arrived.Lane]];
        entry.Vehicles++;
        if (entry.IsFull)
        {
            JoinOutside(arrived.Tick, arrived.Id, arrived.Lane, entry.Vehicles);
        }
        else
        {
            entry.Rolling.Add(new RollingVehicle(arrived.Id, arrived.Lane));
        }
    }

    public void See(VehicleSeen seen)
    {
        if (seen is { Milestone: Milestone.Stopped, DistanceCm: > 0 })
        {
            Stop(seen);
        }
        else if (seen.Milestone == Milestone.CrossedLine)
        {
            Cross(seen);
        }
    }

    /// <summary>Ends the cycle of a lane, and counts its peak if it had a queue.</summary>
    public void EndCycle(int lane, long tick)
    {
        var queue = State.Queues[lane];
        if (queue.Peak > 0 && IsMeasured(tick))
        {
            totals.QueuePeaks.Add(queue.Peak);
        }

        queue.Peak = queue.Members.Count;
        queue.IsDischarging = false;
    }

    public void End(long tick)
    {
        foreach (var (lane, queue) in State.Queues.Index())
        {
            EndCycle(lane, tick);
            EndStandstill(queue, tick);
        }

        totals.LongestStandstillMs = site.Clock.Ms(State.LongestStandstillTicks);
    }

    private bool IsMeasured(long tick) => site.Clock.Ms(tick) >= site.WarmUpMs;

    private void Stop(VehicleSeen seen)
    {
        var entry = State.Entries[site.Entries[seen.Lane]];
        var distanceM = seen.DistanceCm / 100.0;
        Forget(entry, seen.Id);
        Join(seen.Tick, seen.Id, seen.Lane, distanceM);
        if (distanceM >= site.ApproachesM[seen.Lane] - FullWithinSpaces * site.SpacingM)
        {
            Fill(entry, seen);
        }
    }

    /// <summary>All who came after the one that has stopped at the very start are outside.</summary>
    private void Fill(LaneEntry entry, VehicleSeen seen)
    {
        entry.IsFull = true;
        var behind = entry.Rolling.FindAll(rolling => rolling.Id > seen.Id);
        entry.Rolling.RemoveAll(rolling => rolling.Id > seen.Id);
        foreach (var (index, rolling) in behind.Index())
        {
            JoinOutside(seen.Tick, rolling.Id, rolling.Lane, entry.Vehicles - behind.Count + index + 1);
        }
    }

    private void Cross(VehicleSeen seen)
    {
        var queue = State.Queues[seen.Lane];
        EndStandstill(queue, seen.Tick);
        queue.Members.Remove(seen.Id);
        queue.IsDischarging = true;

        var entry = State.Entries[site.Entries[seen.Lane]];
        Forget(entry, seen.Id);
        entry.Vehicles--;
        entry.IsFull &= entry.Vehicles * MovingSpaces * site.SpacingM > site.ApproachesM[seen.Lane];
    }

    private static void Forget(LaneEntry entry, int id)
    {
        for (var index = 0; index < entry.Rolling.Count && entry.Rolling[index].Id <= id; index++)
        {
            if (entry.Rolling[index].Id == id)
            {
                entry.Rolling.RemoveAt(index);
                return;
            }
        }
    }

    /// <param name="rank">Its place in the line of vehicles, from 1 at the stop line.</param>
    private void JoinOutside(long tick, int id, int lane, int rank)
    {
        State.QueuedOutside.Add(id);
        Join(tick, id, lane, Math.Max(site.ApproachesM[lane], (rank - 1) * site.SpacingM));
    }

    private void Join(long tick, int id, int lane, double distanceM)
    {
        var queue = State.Queues[lane];
        if (queue.Members.Count == 0)
        {
            queue.StandingSinceTick = tick;
        }

        queue.Members.Add(id);
        queue.Peak = Math.Max(queue.Peak, queue.Members.Count);
        if (IsMeasured(tick))
        {
            totals.LongestQueueCm = Math.Max(totals.LongestQueueCm, (long)Math.Round(distanceM * 100));
            noteStop?.Invoke(id, distanceM);
        }
    }

    private void EndStandstill(LaneQueue queue, long tick)
    {
        if (queue.Members.Count > 0 && IsMeasured(tick))
        {
            State.LongestStandstillTicks = Math.Max(State.LongestStandstillTicks, tick - queue.StandingSinceTick);
        }

        queue.StandingSinceTick = tick;
    }
}
