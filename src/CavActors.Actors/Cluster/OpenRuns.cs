using System.Data.Common;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Cluster;

/// <param name="Run">Its name.</param>
/// <param name="Stamp">Null while it is not stored.</param>
/// <param name="Age">Since it was listed.</param>
internal sealed record OpenRun(RunId Run, RunStamp? Stamp, TimeSpan Age);

/// <summary>
/// The queue of runs that the cluster was asked to see through, which sets them apart from those that a lone process keeps in
/// the same store. A run is listed before the command that starts it, so that no crash leaves it stored but forgotten.
/// </summary>
internal sealed class OpenRuns(PostgresStore store)
{
    public const string Table = "open_runs";
    public const string TableSql = $"CREATE TABLE IF NOT EXISTS {Table} (name text PRIMARY KEY, opened_at timestamptz NOT NULL)";

    private const int SparedS = 120;
    private static readonly string ListSql = $"""
        SELECT name, now() - opened_at,
          (SELECT substr(message, 1, {RowCodec.HeadBytes}) FROM journal WHERE persistence_id = @0 || name AND sequence_number = 1)
        FROM {Table} ORDER BY opened_at, name
        """;

    public static HashSet<string> Names(DbConnection connection) =>
        [.. connection.Query(row => row.GetString(0), $"SELECT name FROM {Table}")];

    public static void Remove(DbConnection connection, RunId run) => connection.Execute($"DELETE FROM {Table} WHERE name = @0", run.Name);

    /// <summary>Puts a run at the end of the queue.</summary>
    public void Open(RunId run) =>
        Execute($"INSERT INTO {Table} VALUES (@0, now()) ON CONFLICT (name) DO UPDATE SET opened_at = now()", run);

    /// <summary>The same, except that a listed run keeps its place.</summary>
    public void KeepOpen(RunId run) => Execute($"INSERT INTO {Table} VALUES (@0, now()) ON CONFLICT (name) DO NOTHING", run);

    /// <summary>Spares a run that was listed just now, since the command that starts it may still be on its way.</summary>
    public void Close(OpenRun open)
    {
        if (open.Age > TimeSpan.FromSeconds(SparedS))
        {
            // It may have been listed again since it was read.
            Execute($"DELETE FROM {Table} WHERE opened_at < now() - interval '{SparedS} s' AND name = @0", open.Run);
        }
    }

    /// <summary>In the order of the queue.</summary>
    public List<OpenRun> List() => StoreUnavailableException.Guard(() =>
    {
        using var connection = store.Open();
        return connection.Query(ReadRun, ListSql, RunId.PersistenceIdPrefix);
    });

    private static OpenRun ReadRun(DbDataReader row) =>
        new(new RunId(row.GetString(0)), row.IsDBNull(2) ? null : RowCodec.StampOf(row.GetValue(2)), row.GetFieldValue<TimeSpan>(1));

    private void Execute(string sql, RunId run) => StoreUnavailableException.Guard(() =>
    {
        using var connection = store.Open();
        connection.Execute(sql, run.Name);
    });
}
