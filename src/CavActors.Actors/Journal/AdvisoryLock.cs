using System.Data.Common;

namespace CavActors.Actors.Journal;

/// <summary>A lock in PostgreSQL. It ends with its session, so it is taken again whenever the server has restarted or cut that off.</summary>
internal sealed class AdvisoryLock : IDisposable
{
    /// <summary>Within this time of the server's return, a process that is alive has its lock again.</summary>
    public static readonly TimeSpan LongestLapse = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan CheckInterval = LongestLapse / 4;

    private readonly Lock turn = new();
    private readonly Func<DbConnection> openSession;
    private readonly string lockSql;
    private readonly Timer checks;
    private DbConnection? session;
    private bool isDisposed;

    private AdvisoryLock(Func<DbConnection> openSession, string lockSql, DbConnection session)
    {
        this.openSession = openSession;
        this.lockSql = lockSql;
        this.session = session;
        checks = new Timer(_ => Check(), state: null, CheckInterval, CheckInterval);
    }

    /// <summary>Null if another holder is in the way.</summary>
    public static AdvisoryLock? TryTake(Func<DbConnection> openSession, long key, bool isExclusive)
    {
        var lockSql = $"SELECT pg_try_advisory_lock{(isExclusive ? "" : "_shared")}({key})";
        return TryLock(openSession, lockSql) is { } session ? new AdvisoryLock(openSession, lockSql, session) : null;
    }

    public void Dispose()
    {
        checks.Dispose();
        lock (turn)
        {
            isDisposed = true;
            session?.Dispose();
        }
    }

    private static DbConnection? TryLock(Func<DbConnection> openSession, string lockSql)
    {
        var session = openSession();
        var isLocked = false;
        try
        {
            isLocked = session.Scalar(lockSql) is true;
            return isLocked ? session : null;
        }
        finally
        {
            if (!isLocked)
            {
                session.Dispose();
            }
        }
    }

    private void Check()
    {
        // The check before may still be waiting for the server.
        if (!turn.TryEnter())
        {
            return;
        }

        try
        {
            if (!isDisposed && !IsHeld())
            {
                session = StoreUnavailableException.Guard(() => TryLock(openSession, lockSql));
            }
        }
        catch (StoreUnavailableException)
        {
            // The next check tries again.
        }
        finally
        {
            turn.Exit();
        }
    }

    private bool IsHeld()
    {
        try
        {
            session?.Execute("SELECT 1");
        }
        catch (Exception error) when (error is DbException or InvalidOperationException)
        {
            session!.Dispose();
            session = null;
        }

        return session is not null;
    }
}
