using System.Data.Common;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Journal;

/// <summary>
/// Clears the rows and snapshots that a process has stored for a run after that was deleted. Anyone may do so at any time: each
/// statement holds only if the name still has the run, or the lack of one, that the row was judged by.
/// </summary>
internal sealed class StrayRows(Store store)
{
    private const string FirstRowSql = "FROM journal WHERE persistence_id = @0 AND sequence_number = 1";

    private static readonly (string Name, string Payload)[] Tables = [("journal", "message"), ("snapshot", "snapshot")];

    /// <summary>Those under a name.</summary>
    public void Clear(RunId run)
    {
        using var connection = store.Open();
        var ids = Ids(connection, $"WHERE {RunDeletion.OfRunSql}", run.PersistenceId, run.SitesPrefix);
        Clear(connection, run, ids);
    }

    /// <summary>Those in the way of one actor, off its thread.</summary>
    public Task ClearAsync(RunId run, string persistenceId) => Task.Run(() => StoreUnavailableException.Guard(() =>
    {
        using var connection = store.Open();
        Clear(connection, run, [persistenceId]);
    }));

    /// <summary>Those under every name that has no run. Gives their number.</summary>
    public long ClearWithoutRun()
    {
        using var connection = store.Open();
        var cleared = 0L;
        foreach (var ids in Ids(connection, "").GroupBy(RunId.OfPersistenceId))
        {
            if (ids.Key is { } run && connection.Scalar($"SELECT 1 {FirstRowSql}", run.PersistenceId) is null)
            {
                cleared += Clear(connection, run, [.. ids]);
            }
        }

        return cleared;
    }

    /// <summary>For a process that has stopped writing: what it may have left of those of its runs that are deleted.</summary>
    public void ClearAfter(IEnumerable<(RunId Run, RunStamp Stamp)> workedOn)
    {
        try
        {
            StoreUnavailableException.Guard(() =>
            {
                using var reader = new JournalReader(store);
                workedOn.Where(each => reader.StampOf(each.Run) != each.Stamp).ToList().ForEach(each => Clear(each.Run));
            });
        }
        catch (StoreUnavailableException)
        {
            // They do no harm, and the next run of that name clears them.
        }
    }

    private static long ClearAll(DbConnection connection, string table, RunId run, string id) => connection.Execute(
        $"DELETE FROM {table} WHERE persistence_id = @1 AND NOT EXISTS (SELECT 1 {FirstRowSql})", run.PersistenceId, id);

    private static long ClearOthers(DbConnection connection, (string Name, string Payload) table, RunId run, string id, byte[] firstRow)
    {
        const int ChecksumBytes = sizeof(long);
        var stamp = RowCodec.StampOf(firstRow);

        // This only spares reading the run's own rows.
        byte[] stampBytes = stamp.IsInRows ? firstRow[RowCodec.StampAt..RowCodec.HeadBytes] : [0];
        var suspects = connection.Query(
            row => (Number: row.GetInt64(0), Payload: row.GetValue(1)),
            $"""
            SELECT sequence_number, {table.Payload} FROM {table.Name}
            WHERE persistence_id = @0 AND substr({table.Payload}, {RowCodec.StampAt + 1}, {sizeof(long)}) <> @1
            """,
            id,
            stampBytes);
        return suspects.Where(row => RowCodec.IsStray(id, row.Number, row.Payload, stamp)).Sum(row => connection.Execute(
            $"""
            DELETE FROM {table.Name}
            WHERE persistence_id = @1 AND sequence_number = @2 AND substr({table.Payload}, 1, {ChecksumBytes}) = @3
              AND (SELECT substr(message, 1, {ChecksumBytes}) {FirstRowSql}) = @4
            """,
            run.PersistenceId, id, row.Number, ((byte[])row.Payload)[..ChecksumBytes], firstRow[..ChecksumBytes]));
    }

    private long Clear(DbConnection connection, RunId run, List<string> ids)
    {
        if (ids.Count == 0)
        {
            return 0;
        }

        var tables = TablesIn(connection);
        return connection.Scalar($"SELECT message {FirstRowSql}", run.PersistenceId) switch
        {
            null => tables.Sum(table => ids.Sum(id => ClearAll(connection, table.Name, run, id))),
            byte[] first when RowCodec.IsSound(run.PersistenceId, 1, first) =>
                tables.Sum(table => ids.Sum(id => ClearOthers(connection, table, run, id, first))),

            // A damaged definition cannot tell which rows are its own.
            _ => 0,
        };
    }

    private (string Name, string Payload)[] TablesIn(DbConnection connection) =>
        [.. Tables.TakeWhile(table => store.HasTable(connection, table.Name))];

    private List<string> Ids(DbConnection connection, string condition, params object[] values) =>
    [
        .. TablesIn(connection)
            .SelectMany(table => connection.Query(row => row.GetString(0), $"SELECT DISTINCT persistence_id FROM {table.Name} {condition}", values))
            .Distinct(),
    ];
}
