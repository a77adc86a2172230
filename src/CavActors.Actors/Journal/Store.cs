using System.Data.Common;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Actors.Journal;

/// <summary>A database for the journal. Making one of these touches nothing.</summary>
internal abstract class Store : IDisposable
{
    // Whoever looks whether a run is at work may hold its lock for an instant, so one refusal means nothing.
    private const int LockTries = 10;
    private const int LockPauseMs = 100;

    /// <summary>As `--store` takes it, but never with a password.</summary>
    public abstract string Name { get; }

    /// <summary>For so long, a run that is at work can be without its lock.</summary>
    public virtual TimeSpan LongestLapseOfLock => TimeSpan.Zero;

    /// <summary>A file, a postgres:// URL, or `none`, which gives null.</summary>
    public static Store? Parse(string text) => text switch
    {
        "none" => null,
        _ when string.IsNullOrWhiteSpace(text) => throw new BadInputException("--store is empty: give a file, a postgres:// URL or none."),
        _ when text.StartsWith("postgres://", StringComparison.Ordinal) || text.StartsWith("postgresql://", StringComparison.Ordinal) =>
            new PostgresStore(text),
        _ when text.Contains("://", StringComparison.Ordinal) || text.Contains("password=", StringComparison.OrdinalIgnoreCase) =>
            throw new BadInputException("--store takes a file, a postgres:// URL or none."),
        _ => new SqliteStore(text),
    };

    /// <summary>Connects to a store that exists already.</summary>
    /// <exception cref="BadInputException">It does not, or is no database.</exception>
    public abstract DbConnection Open();

    /// <summary>Finds out, before any actor starts, whether the journal can be kept here.</summary>
    public abstract void PrepareForWriting();

    public abstract bool HasTable(DbConnection connection, string table);

    /// <summary>The one clock that all who use the store can agree on, which gives runs their age.</summary>
    public virtual DateTimeOffset Now() => DateTimeOffset.UtcNow;

    public virtual DbTransaction BeginTransaction(DbConnection connection) => connection.BeginTransaction();

    /// <summary>Tells who is at work on a run that has neither ended nor been cancelled. Call again for later news.</summary>
    public abstract Func<RunId, Activity> ReadActivities();

    /// <summary>Marks a run as at work until the result is disposed of or the process dies. Several may hold one run.</summary>
    /// <exception cref="RunBusyException">It is being deleted.</exception>
    public IDisposable Hold(RunId run) => Lock(run, isExclusive: false) ?? throw new RunBusyException($"Run {run} is being deleted.");

    /// <summary>Keeps everyone else from holding a run. Null if somebody does.</summary>
    public IDisposable? HoldAlone(RunId run) => Lock(run, isExclusive: true);

    /// <summary>Gives the space of deleted runs back to the disk, where the database needs telling and it is worth the time.</summary>
    public virtual void Compact()
    {
    }

    public abstract void Dispose();

    protected abstract IDisposable? TryLock(RunId run, bool isExclusive);

    private IDisposable? Lock(RunId run, bool isExclusive)
    {
        for (var tries = 0; tries < LockTries; tries++)
        {
            if (TryLock(run, isExclusive) is { } taken)
            {
                return taken;
            }

            Thread.Sleep(LockPauseMs);
        }

        return null;
    }
}
