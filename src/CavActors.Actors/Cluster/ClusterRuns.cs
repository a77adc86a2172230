using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Cluster;
using Akka.Hosting;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Actors.Cluster;

/// <summary>Takes commands for any run of the cluster, and passes them to the store and the run's coordinator.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing to dispose of.")]
internal sealed class ClusterRuns(Akka.Cluster.Cluster cluster, PostgresStore store, StoreContact contact, int mostRuns, long memoryBytes)
    : IRunService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    private readonly IActorRef runs = ActorRegistry.For(cluster.System).Get<RunCoordinator>();
    private readonly OpenRuns openRuns = new(store);

    // Queries block their threads, so requests wait here instead of in the pool of connections.
    private readonly SemaphoreSlim querying = new(1);

    // Holding a run takes a connection outside the pools.
    private readonly SemaphoreSlim resuming = new(1);

    public bool IsReady => !cluster.IsTerminated && cluster.SelfMember.Status == MemberStatus.Up;

    public bool HasStore => contact.IsInTouch;

    public ClusterView Describe()
    {
        using var connection = store.Open();
        var members = Roster.Read(connection).Select(row => MemberView.Of(row, cluster.State)).OfType<MemberView>();
        return new ClusterView($"{cluster.SelfAddress.Host}:{cluster.SelfAddress.Port}", mostRuns, [.. members]);
    }

    public async Task SubmitAsync(RunId run, RunDefinition definition, Guid attempt, CancellationToken cancel)
    {
        JamForecast.RequireRoom(definition, memoryBytes);
        var start = new StartRun(run, definition) { Attempt = attempt };
        if (await RetryAsync(() => StoreAsync(start, cancel), cancel) != attempt)
        {
            throw new RunExistsException(run);
        }

        WakeKeeper();
    }

    public async Task ResumeAsync(RunId run, Guid attempt, CancellationToken cancel)
    {
        await resuming.WaitAsync(cancel);
        try
        {
            await RetryAsync(() => ReopenAsync(new ResumeRun(run) { Attempt = attempt }, cancel), cancel);
        }
        finally
        {
            resuming.Release();
        }

        WakeKeeper();
    }

    public async Task CancelAsync(RunId run, CancellationToken cancel) =>
        _ = await RetryAsync(() => AskAsync(new CancelRun(run), cancel), cancel) ?? throw new UnknownRunException(run);

    public Task<RunStatus?> StatusAsync(RunId run, CancellationToken cancel) =>
        RetryAsync(() => AskAsync(new GetRunStatus(run), cancel), cancel);

    // The keeper would find the run within a second anyway.
    private void WakeKeeper() => cluster.System.ActorSelection($"/user/{RunKeeper.Name}").Tell(RunKeeper.Round.Begin);

    private async Task<Guid> StoreAsync(StartRun start, CancellationToken cancel)
    {
        // A run that is stored already is either listed or someone else's.
        if (await HeadAsync(start.Run, cancel) is null)
        {
            start = await QueryAsync(() => start.Prepare(store), cancel);
            openRuns.Open(start.Run);
        }

        var owner = new TaskCompletionSource<Guid>(TaskCreationOptions.RunContinuationsAsynchronously);
        cluster.System.ActorOf(Props.Create<DefinitionWriter>(start, owner));
        return await owner.Task.WaitAsync(Patience, cancel);
    }

    private async Task<RunStatus?> ReopenAsync(ResumeRun resume, CancellationToken cancel)
    {
        using var hold = StoreUnavailableException.Guard(() => store.Hold(resume.Run));
        var status = await AskAsync(new GetRunStatus(resume.Run), cancel) ?? throw new UnknownRunException(resume.Run);

        // Clients also resume a run merely to follow it, which must not cost it its place.
        if (status.Phase == RunPhase.Running)
        {
            openRuns.KeepOpen(resume.Run);
            return status;
        }

        openRuns.Open(resume.Run);
        return await AskAsync(resume, cancel);
    }

    /// <summary>Null if there is no such run.</summary>
    private async Task<RunStatus?> AskAsync(RunCommand command, CancellationToken cancel)
    {
        // During an outage of the store, a coordinator in memory can still say how far its run has come.
        if (HasStore)
        {
            if (await HeadAsync(command.Run, cancel) is not { } head)
            {
                return null;
            }

            command = command with { Stamp = head.Stamp, LastRow = head.LastRow };
        }

        return await runs.Ask(command, AnswerTime, cancel) switch
        {
            RunStatus status => status,
            RunBroken broken => throw new RunFailedException(broken.Cause),
            _ => throw new TimeoutException("The coordinator has yet to read the run."),
        };
    }

    private Task<RunHead?> HeadAsync(RunId run, CancellationToken cancel)
    {
        RunHead? Read()
        {
            using var reader = new JournalReader(store);
            return reader.HeadOf(run);
        }

        return QueryAsync(Read, cancel);
    }

    private async Task<T> QueryAsync<T>(Func<T> query, CancellationToken cancel)
    {
        if (!await querying.WaitAsync(AnswerTime, cancel))
        {
            throw new StoreUnavailableException(new TimeoutException("An earlier query has had no answer."));
        }

        try
        {
            return StoreUnavailableException.Guard(query);
        }
        finally
        {
            querying.Release();
        }
    }

    private async Task<T> RetryAsync<T>(Func<Task<T>> attempt, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        while (IsReady)
        {
            try
            {
                return await attempt();
            }
            catch (Exception error) when (error is AskTimeoutException or TimeoutException or StoreUnavailableException)
            {
                if (waited.Elapsed > Patience)
                {
                    throw new ClusterUnavailableException(
                        error is StoreUnavailableException
                            ? $"The cluster cannot use its store. {error.Message}"
                            : "The run's coordinator does not answer.");
                }
            }

            await Task.Delay(RetryPause, cancel);
        }

        throw new ClusterUnavailableException("This node is not a member of a cluster at present.");
    }
}
