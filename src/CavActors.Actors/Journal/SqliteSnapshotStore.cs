using System.Data.Common;
using Akka.Persistence;
using Akka.Persistence.Snapshot;

namespace CavActors.Actors.Journal;

/// <summary>Akka's snapshot store on SQLite, for snapshots that are bytes already and are chosen by their sequence numbers.</summary>
internal sealed class SqliteSnapshotStore : SnapshotStore
{
    private const string ChosenSql = "FROM snapshot WHERE persistence_id = @0 AND sequence_number BETWEEN @1 AND @2";

    private readonly SqliteTables tables = SqliteTables.Of(Context);

    protected override Task<SelectedSnapshot?> LoadAsync(
        string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        SelectedSnapshot Read(DbDataReader row) =>
            new(new SnapshotMetadata(persistenceId, row.GetInt64(0), new DateTime(row.GetInt64(1), DateTimeKind.Utc)), row.GetValue(2));
        return tables.ReadAsync(connection => connection.Query(
            Read,
            $"SELECT sequence_number, created, snapshot {ChosenSql} ORDER BY sequence_number DESC LIMIT 1",
            persistenceId, criteria.MinSequenceNr, criteria.MaxSequenceNr).FirstOrDefault());
    }

    protected override Task SaveAsync(SnapshotMetadata metadata, object snapshot, CancellationToken cancellationToken) => tables.WriteAsync(
        connection => connection.Execute(
            """
            INSERT OR REPLACE INTO snapshot (persistence_id, sequence_number, created, snapshot, manifest, serializer_id)
            VALUES (@0, @1, @2, @3, '', @4)
            """,
            metadata.PersistenceId, metadata.SequenceNr, metadata.Timestamp.Ticks, (byte[])snapshot, SqliteTables.BytesSerializer),
        cancellationToken);

    protected override Task DeleteAsync(SnapshotMetadata metadata, CancellationToken cancellationToken) =>
        DeleteAsync(metadata.PersistenceId, metadata.SequenceNr, metadata.SequenceNr, cancellationToken);

    protected override Task DeleteAsync(string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken) =>
        DeleteAsync(persistenceId, criteria.MinSequenceNr, criteria.MaxSequenceNr, cancellationToken);

    private Task DeleteAsync(string persistenceId, long first, long last, CancellationToken cancel) =>
        tables.WriteAsync(connection => connection.Execute($"DELETE {ChosenSql}", persistenceId, first, last), cancel);
}
