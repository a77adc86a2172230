using System.Collections.Immutable;
using System.Data.Common;
using Akka.Actor;
using Akka.Persistence;
using Akka.Persistence.Journal;

namespace CavActors.Actors.Journal;

/// <summary>Akka's journal on SQLite, for payloads that are bytes already. The unique index refuses a second writer.</summary>
internal sealed class SqliteJournal : AsyncWriteJournal
{
    private readonly SqliteTables tables = SqliteTables.Of(Context);

    public override Task ReplayMessagesAsync(
        IActorContext context, string persistenceId, long fromSequenceNr, long toSequenceNr, long max,
        Action<IPersistentRepresentation> recoveryCallback) => tables.ReadAsync(connection =>
    {
        using var command = connection.Command(
            """
            SELECT message, sequence_number FROM journal WHERE persistence_id = @0 AND sequence_number BETWEEN @1 AND @2
            ORDER BY sequence_number LIMIT @3
            """,
            persistenceId, fromSequenceNr, toSequenceNr, max);
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            recoveryCallback(new Persistent(rows.GetValue(0), rows.GetInt64(1), persistenceId));
        }

        return true;
    });

    public override Task<long> ReadHighestSequenceNrAsync(string persistenceId, long fromSequenceNr, CancellationToken cancellationToken) =>
        tables.ReadAsync(connection =>
            connection.Scalar("SELECT max(sequence_number) FROM journal WHERE persistence_id = @0", persistenceId) as long? ?? 0);

    protected override async Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
    {
        // Our actors store one row at a time, and one statement is a transaction of its own.
        var row = ((IImmutableList<IPersistentRepresentation>)messages.Single().Payload).Single();
        await tables.WriteAsync(connection => Insert(connection, row), cancellationToken);

        // Akka takes this to mean that none was rejected.
        return null!;
    }

    protected override Task DeleteMessagesToAsync(string persistenceId, long toSequenceNr, CancellationToken cancellationToken) =>
        throw new NotSupportedException("A run is deleted whole, and not by its actors.");

    private static void Insert(DbConnection connection, IPersistentRepresentation row) => connection.Execute(
        """
        INSERT INTO journal (created, deleted, persistence_id, sequence_number, message, manifest, identifier, writer_uuid)
        VALUES (@0, 0, @1, @2, @3, '', @4, @5)
        """,
        DateTime.UtcNow.Ticks, row.PersistenceId, row.SequenceNr, (byte[])row.Payload, SqliteTables.BytesSerializer, row.WriterGuid);
}
