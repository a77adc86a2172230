using System.Data.Common;
using CavActors.Actors.Cluster;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Journal;

/// <summary>Removes a run in one transaction, so that an interruption leaves either all of it or nothing.</summary>
internal static class RunDeletion
{
    /// <summary>Picks the rows of a run, given its persistence id and its sites' prefix. LIKE would take an underscore for any letter.</summary>
    public const string OfRunSql = "(persistence_id = @0 OR substr(persistence_id, 1, length(@1)) = @1)";

    private static readonly string[] Tables = ["journal", "snapshot"];

    /// <summary>What would be deleted.</summary>
    /// <exception cref="UnknownRunException">There is no such run.</exception>
    /// <exception cref="RunBusyException">It is running or queued.</exception>
    public static RunEntry Check(Store store, RunId run)
    {
        var activityOf = store.ReadActivities();
        using var reader = new JournalReader(store);
        var entry = ReadOrLeftRows(reader, run, activityOf);

        // A newer release may be at work on a run that this one cannot read.
        var isBusy = entry.IsUnderWay || (entry.Status == RunEntry.Newer && activityOf(run) != Activity.Stopped);
        return isBusy ? throw Busy(run, entry.Activity) : entry;
    }

    /// <inheritdoc cref="Check"/>
    public static RunEntry Delete(Store store, RunId run, CancellationToken cancel)
    {
        var isUnfinished = Check(store, run).Activity is not null;
        store.PrepareForWriting();
        if (isUnfinished)
        {
            // Its process may be alive, and about to take its lock again.
            cancel.WaitHandle.WaitOne(store.LongestLapseOfLock);
        }

        using var hold = store.HoldAlone(run) ?? throw Busy(run, Activity.Running);

        // It may have been resumed before the lock was taken, but cannot be from here on.
        var entry = Check(store, run);
        using var connection = store.Open();
        var hasCluster = store is PostgresStore && store.HasTable(connection, Roster.Table);
        if (hasCluster && entry.Digest is null && !Roster.AwaitRelease(connection, run, cancel))
        {
            throw Busy(run, Activity.Running);
        }

        var tables = Array.FindAll(Tables, table => store.HasTable(connection, table));
        var hasQueue = store.HasTable(connection, OpenRuns.Table);
        using var transaction = store.BeginTransaction(connection);
        foreach (var table in tables)
        {
            DeleteRows(connection, table, run, cancel);
        }

        if (hasQueue)
        {
            OpenRuns.Remove(connection, run);
        }

        cancel.ThrowIfCancellationRequested();
        transaction.Commit();
        return entry;
    }

    /// <summary>A name without a run may still have rows, which count as a damaged run here so that they can be deleted.</summary>
    private static RunEntry ReadOrLeftRows(JournalReader reader, RunId run, Func<RunId, Activity> activityOf)
    {
        try
        {
            return RunEntry.Read(reader, run, activityOf);
        }
        catch (UnknownRunException unknown) when (unknown.HasLeftRows)
        {
            return new RunEntry(run.Name, RunEntry.Damaged) { Problem = unknown.Message };
        }
    }

    private static void DeleteRows(DbConnection connection, string table, RunId run, CancellationToken cancel)
    {
        using var command = connection.Command($"DELETE FROM {table} WHERE {OfRunSql}", run.PersistenceId, run.SitesPrefix);
        command.CommandTimeout = 0;
        command.ExecuteNonQueryAsync(cancel).GetAwaiter().GetResult();
    }

    public static RunBusyException Busy(RunId run, Activity? activity) => new(
        $"Run {run} is {(activity == Activity.Queued ? "queued" : "running")}, so it was not deleted. "
        + "Stop its process first, or on a cluster cancel it.");
}
