using System.Data.Common;
using CavActors.Actors.Runs;
using CavActors.Core;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace CavActors.Actors.Journal;

internal sealed class SqliteStore(string path) : Store
{
    private const int LockWaitS = 60;
    private const string LockSuffix = "-lock-";
    private const string ReadProbeSql = "SELECT count(*) FROM sqlite_master";

    private readonly string fullPath = Path.GetFullPath(path);
    private string? forJournal;

    public override string Name => path;

    // With WAL, NORMAL loses nothing when the process is killed, and at most the last rows when the power fails.
    // SQLite's own wait for a lock starts at 1 ms; without it, the driver sleeps 150 ms whenever two connections meet.
    public DbConnection OpenForJournal()
    {
        forJournal ??= ConnectionString(SqliteOpenMode.ReadWrite);
        var connection = new SqliteConnection(forJournal);
        try
        {
            connection.Open();
            connection.Execute($"PRAGMA synchronous = NORMAL; PRAGMA busy_timeout = {LockWaitS * 1000}");
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public override DbConnection Open()
    {
        if (!Path.Exists(fullPath))
        {
            throw new UnusableStoreException($"The store {Name} does not exist. Name another with --store.");
        }

        return TryConnect(ConnectionString(SqliteOpenMode.ReadWrite), ReadProbeSql) ?? OpenWithoutWriting();
    }

    public override bool HasTable(DbConnection connection, string table) =>
        connection.Scalar("SELECT name FROM sqlite_master WHERE name = @0", table) is not null;

    public override Func<RunId, Activity> ReadActivities() =>
        run => LockFile.IsShared(LockPathOf(run)) ? Activity.Running : Activity.Stopped;

    public override void PrepareForWriting()
    {
        if (!Directory.Exists(Path.GetDirectoryName(fullPath)))
        {
            throw new BadInputException($"The directory of the store {Name} does not exist.");
        }

        const string PrepareSql = $"PRAGMA journal_mode = WAL; BEGIN IMMEDIATE; {SqliteTables.CreateSql}; COMMIT";
        using var connection = TryConnect(ConnectionString(SqliteOpenMode.ReadWriteCreate), PrepareSql)
            ?? throw new BadInputException($"The store {Name} cannot be used for writing: this user may not change it or its directory.");
    }

    // This copies all that is left and keeps writers waiting. Free pages are used again anyway, so it may also be left undone.
    public override void Compact()
    {
        const string IsWorthItSql = "SELECT 4 * freelist_count >= page_count FROM pragma_freelist_count, pragma_page_count";
        var locks = Beside(LockSuffix);
        var isInUse = Directory.EnumerateFiles(Path.GetDirectoryName(locks)!, $"{Path.GetFileName(locks)}*").Any(LockFile.IsShared);
        using var connection = Open();
        try
        {
            if (!isInUse && connection.Scalar(IsWorthItSql) is 1L)
            {
                connection.Execute("VACUUM");
            }
        }
        catch (SqliteException error) when (error.SqliteErrorCode is raw.SQLITE_FULL or raw.SQLITE_BUSY)
        {
            // There is no room for the copy, or a writer has come.
        }
    }

    // Closing the last connection folds the write-ahead log into the file, which can then be copied alone.
    public override void Dispose()
    {
        using var connection = new SqliteConnection(ConnectionString(SqliteOpenMode.ReadWrite));
        SqliteConnection.ClearPool(connection);
    }

    protected override IDisposable? TryLock(RunId run, bool isExclusive) => LockFile.TryTake(LockPathOf(run), isExclusive);

    private string LockPathOf(RunId run) => Beside($"{LockSuffix}{run}");

    // SQLite follows a link, and so every name of the store has the same files beside it.
    private string Beside(string suffix) => (File.ResolveLinkTarget(fullPath, returnFinalTarget: true)?.FullName ?? fullPath) + suffix;

    /// <summary>A reader usually makes the write-ahead log and its index beside the file. This one makes nothing.</summary>
    private SqliteConnection OpenWithoutWriting()
    {
        var hasLog = File.Exists(Beside("-wal"));
        var hasIndex = File.Exists(Beside("-shm"));
        var (parameter, probeSql) = (hasLog, hasIndex) switch
        {
            // Nobody is writing, and the file is whole.
            (false, _) => ("immutable=1", ReadProbeSql),

            // A writer is at work, or was killed.
            (true, true) => ("readonly_shm=1", ReadProbeSql),

            // A copy without the index, which SQLite builds in memory if it believes itself alone.
            (true, false) => ("vfs=unix-none", $"PRAGMA locking_mode = EXCLUSIVE; {ReadProbeSql}"),
        };
        var escapedPath = string.Join('/', fullPath.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        var settings = new SqliteConnectionStringBuilder(ConnectionString(SqliteOpenMode.ReadOnly))
        {
            DataSource = $"file:{escapedPath}?{parameter}",
        };
        return TryConnect(settings.ToString(), probeSql, mustBeWritable: false)
            ?? throw new UnusableStoreException($"The store {Name} cannot be used: this user may not read it, or the files beside it.");
    }

    /// <summary>Null where the file system forbids it.</summary>
    private SqliteConnection? TryConnect(string connectionString, string probeSql, bool mustBeWritable = true)
    {
        if (Directory.Exists(fullPath))
        {
            throw new BadInputException($"The store {Name} is a directory, not a database file.");
        }

        // SQLite takes a file of one byte for an empty database, and would overwrite it.
        if (File.Exists(fullPath) && new FileInfo(fullPath).Length is > 0 and < 512)
        {
            throw new BadInputException($"The store {Name} is not a database.");
        }

        var connection = new SqliteConnection(connectionString);
        try
        {
            connection.Open();

            // SQLite opens a protected file for reading without a word, and the probe would leave files that lock its owner out.
            if (mustBeWritable && raw.sqlite3_db_readonly(connection.Handle, "main") == 1)
            {
                connection.Dispose();
                return null;
            }

            connection.Execute(probeSql);
            return connection;
        }
        catch (SqliteException error)
        {
            connection.Dispose();
            return error.SqliteErrorCode is raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN
                ? null
                : throw new UnusableStoreException($"The store {Name} cannot be used. {Causes.Describe(error)}");
        }
    }

    private string ConnectionString(SqliteOpenMode mode) => new SqliteConnectionStringBuilder
    {
        DataSource = fullPath,
        Mode = mode,
        DefaultTimeout = LockWaitS,
        Pooling = mode == SqliteOpenMode.ReadWrite,
    }.ToString();
}
