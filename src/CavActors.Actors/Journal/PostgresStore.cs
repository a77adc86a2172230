using System.Data.Common;
using System.IO.Hashing;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using CavActors.Actors.Cluster;
using CavActors.Actors.Runs;
using CavActors.Core;
using LinqToDB;
using Npgsql;

namespace CavActors.Actors.Journal;

internal sealed class PostgresStore : Store
{
    public const string ProviderName = LinqToDB.ProviderName.PostgreSQL95;

    /// <summary>For the rows and snapshots that actors write and recover.</summary>
    public const int MostJournalConnections = 8;

    /// <summary>On a node, for all else that it reads: definitions, the queue, results and the viewer's data.</summary>
    public const int MostReadingConnections = 6;

    /// <summary>The server's advisory locks in this database, each with its key as one number.</summary>
    public const string LocksSql = """
        (SELECT pid, mode, granted, classid::bigint << 32 | objid::bigint AS key FROM pg_locks
        WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) AS locks
        """;

    private const int LockTimeoutS = 4;

    // A process that freezes inside a transaction would hold its rows' keys, and block the node that takes over.
    // It is a statement, since PgBouncer refuses settings at the start of a session.
    private const string NoIdleTransactionsSql = "SET idle_in_transaction_session_timeout = '5s'";

    private readonly string url;
    private readonly bool isForNode;
    private readonly string reading;
    private readonly string journal;

    // Until a connection has shown that the server is of that kind.
    private string? kindToCheck;

    public PostgresStore(string url, bool isForNode = false)
    {
        var parsed = new PostgresUrl(url);
        var settings = new PostgresSettings(parsed, Environment.GetEnvironmentVariable);
        this.url = url;
        this.isForNode = isForNode;
        Name = parsed.WithoutPassword;
        HasPassword = parsed.Parameters.ContainsKey("password");
        kindToCheck = settings.KindOfOnlyHost;
        if (isForNode)
        {
            settings.Npgsql.MaxPoolSize = MostReadingConnections;
        }

        reading = settings.Npgsql.ToString();
        settings.Npgsql.MaxPoolSize = MostJournalConnections;
        journal = settings.Npgsql.ToString();
    }

    public override string Name { get; }

    public bool HasPassword { get; }

    public DataOptions DataOptions
    {
        get
        {
            var options = new DataOptions().UseConnectionString(ProviderName, journal);
            return isForNode ? options.UseAfterConnectionOpened(opened => opened.Execute(NoIdleTransactionsSql), LimitIdlingAsync) : options;
        }
    }

    public override TimeSpan LongestLapseOfLock => AdvisoryLock.LongestLapse;

    /// <summary>The same database under a node's limits. All such stores of one URL share their pools.</summary>
    public PostgresStore ForNode() => new(url, isForNode: true);

    public override DbConnection Open() => Connect(reading);

    /// <summary>A connection outside the pools, whose locks end with it.</summary>
    /// <param name="timeoutS">For connecting and for each statement, in place of the usual time-outs.</param>
    public DbConnection OpenSession(int? timeoutS = null)
    {
        var settings = new NpgsqlConnectionStringBuilder(reading) { Pooling = false };
        if (timeoutS is { } limitS)
        {
            settings.Timeout = limitS;
            settings.CommandTimeout = limitS;

            // Asking a silent server to cancel the statement would only be a second wait.
            settings.CancellationTimeout = -1;
        }

        return Connect(settings.ToString());
    }

    public override DateTimeOffset Now()
    {
        using var connection = Open();
        return (DateTime)connection.Scalar("SELECT clock_timestamp()")!;
    }

    public override DbTransaction BeginTransaction(DbConnection connection)
    {
        connection.Execute(NoIdleTransactionsSql);
        return connection.BeginTransaction();
    }

    public override bool HasTable(DbConnection connection, string table) =>
        connection.Scalar("SELECT to_regclass(@0) IS NOT NULL", table) is true;

    public override void PrepareForWriting()
    {
        using var connection = Open();
        if (connection.Scalar("SELECT to_regclass('journal') IS NOT NULL OR has_schema_privilege(current_schema(), 'CREATE')") is not true)
        {
            throw new BadInputException($"The store {Name} has no journal, and this user may not create tables there.");
        }
    }

    public override Func<RunId, Activity> ReadActivities()
    {
        using var connection = Open();
        var held = connection.Query(row => row.GetInt64(0), $"SELECT key FROM {LocksSql} WHERE mode = 'ShareLock'").ToHashSet();

        // Null without the table. A reader may also have been granted the journal alone.
        var seesRoster = connection.Scalar("SELECT has_table_privilege(to_regclass(@0), 'SELECT')", Roster.Table) is true;
        var members = seesRoster ? Roster.Read(connection).FindAll(node => node.IsLiveMember) : [];
        var atWork = members.SelectMany(member => member.Runs).ToHashSet();
        var hasUnlistedNodes = UnlistedNodes.Find(connection).Count > 0;
        var open = members.Count > 0 || hasUnlistedNodes ? OpenRuns.Names(connection) : [];
        return run =>
        {
            if (held.Contains(KeyOf(run)) || atWork.Contains(run.Name) || (hasUnlistedNodes && open.Contains(run.Name)))
            {
                return Activity.Running;
            }

            return open.Contains(run.Name) ? Activity.Queued : Activity.Stopped;
        };
    }

    public override void Dispose()
    {
        foreach (var pool in new[] { reading, journal })
        {
            using var connection = new NpgsqlConnection(pool);
            NpgsqlConnection.ClearPool(connection);
        }
    }

    protected override IDisposable? TryLock(RunId run, bool isExclusive) =>
        AdvisoryLock.TryTake(() => OpenSession(LockTimeoutS), KeyOf(run), isExclusive);

    private static async Task LimitIdlingAsync(DbConnection connection, CancellationToken cancel)
    {
        await using var command = connection.Command(NoIdleTransactionsSql);
        await command.ExecuteNonQueryAsync(cancel);
    }

    private static bool IsOfKind(DbConnection connection, string? kind) => kind switch
    {
        "read-write" or "read-only" => connection.Scalar("SHOW transaction_read_only") is "on" == (kind == "read-only"),
        "primary" or "standby" => connection.Scalar("SELECT pg_is_in_recovery()") is true == (kind == "standby"),
        _ => true,
    };

    private static long KeyOf(RunId run) => (long)XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(run.PersistenceId));

    private NpgsqlConnection Connect(string connectionString)
    {
        var connection = new NpgsqlConnection(connectionString);
        try
        {
            connection.Open();
            if (!IsOfKind(connection, kindToCheck))
            {
                throw new NpgsqlException($"The server is not {kindToCheck}, as target_session_attrs asks.");
            }

            kindToCheck = null;
            return connection;
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException or CryptographicException or IOException)
        {
            connection.Dispose();
            throw new UnusableStoreException($"The store {Name} cannot be used. {HandshakeFault.Explain(error, new(connectionString))}");
        }
    }
}
