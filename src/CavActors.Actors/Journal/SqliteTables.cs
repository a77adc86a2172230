using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Actor.Setup;

namespace CavActors.Actors.Journal;

/// <summary>
/// What the journal and the snapshot store on SQLite share. The tables are those of Akka.Persistence.Sql, which serves PostgreSQL.
/// Here that library would take a third of the tool's start-up, and ten times as long for a row as SQLite does.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing to dispose of.")]
internal sealed class SqliteTables(Func<DbConnection> open) : Setup
{
    /// <summary>Akka's number for the serializer that leaves bytes as they are.</summary>
    public const int BytesSerializer = 4;

    public const string CreateSql = """
        CREATE TABLE IF NOT EXISTS journal (
          ordering INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created INTEGER NOT NULL, deleted Bit NOT NULL,
          persistence_id NVarChar(255) NOT NULL, sequence_number INTEGER NOT NULL, message VarBinary NOT NULL,
          manifest NVarChar(500), identifier INTEGER, writer_uuid NVarChar(128));
        CREATE UNIQUE INDEX IF NOT EXISTS journal_uq ON journal (persistence_id, sequence_number);
        CREATE INDEX IF NOT EXISTS journal_sequence_number_idx ON journal (sequence_number);
        CREATE TABLE IF NOT EXISTS snapshot (
          persistence_id NVarChar(255) NOT NULL, sequence_number INTEGER NOT NULL, created INTEGER NOT NULL, snapshot VarBinary,
          manifest NVarChar(500), serializer_id INTEGER, PRIMARY KEY (persistence_id, sequence_number))
        """;

    // SQLite takes one writer at a time, and the others would each hold a thread while they wait.
    private readonly SemaphoreSlim writing = new(1);

    public static SqliteTables Of(IActorContext actor) => actor.System.Settings.Setup.Get<SqliteTables>().Value;

    public Task<T> ReadAsync<T>(Func<DbConnection, T> read) => Task.Run(() =>
    {
        using var connection = open();
        return read(connection);
    });

    public async Task WriteAsync(Action<DbConnection> write, CancellationToken cancel)
    {
        await writing.WaitAsync(cancel).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            using var connection = open();
            write(connection);
        }
        finally
        {
            writing.Release();
        }
    }
}
