using Akka.Actor;
using Akka.Hosting;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Actors;

/// <summary>An actor system that runs scenarios in this process.</summary>
internal sealed class Engine(ActorHost host, Store? store, DefinitionCache definitions, EngineOptions options) : IAsyncDisposable
{
    // Its timers only repeat commands, and each tick of the scheduler wakes a thread.
    private const string CoarseTimers = "akka.scheduler.tick-duration = 50ms";

    private static readonly TimeSpan DeletionCheckInterval = TimeSpan.FromSeconds(2);

    // Kept until the actors have stopped, since only then is the last row written.
    private readonly List<IDisposable> holds = [];

    public ActorSystem System => host.System;

    /// <param name="store">Null keeps nothing.</param>
    /// <param name="options">Threads and the like.</param>
    public static async Task<Engine> StartAsync(Store? store, EngineOptions options)
    {
        store?.PrepareForWriting();
        var definitions = new DefinitionCache(store);
        var strays = store is null ? null : new StrayRows(store);
        var host = await ActorHost.StartAsync(akka => akka
            .AddHocon(CoarseTimers, HoconAddMode.Prepend)
            .AddJournal(store)
            .AddSites(StartRegion, definitions, strays, store is null ? options with { LeastSnapshotInterval = TimeSpan.MaxValue } : options)
            .AddRunCoordinators(StartRegion, definitions, strays, options));
        return new Engine(host, store, definitions, options);
    }

    /// <summary>Sees a run through. Cancelling takes effect once the run is stored, so that it can always be resumed.</summary>
    public async Task<RunResult> RunAsync(RunCommand command, Action<RunProgress>? report = null, CancellationToken cancel = default)
    {
        if (store is not null)
        {
            holds.Add(store.Hold(command.Run));
            command = command is StartRun start ? start.Prepare(store) : command;
        }

        var result = new TaskCompletionSource<RunResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        var runs = ActorRegistry.For(System).Get<RunCoordinator>();
        System.ActorOf(Props.Create(() => new RunWatcher(runs, command, options.ResendInterval, result, report, cancel)));
        bool isSettled;
        do
        {
            await Task.WhenAny(result.Task, Task.Delay(DeletionCheckInterval, CancellationToken.None));
            isSettled = result.Task.IsCompleted;
            if (IsDeleted(command.Run))
            {
                throw new RunDeletedException(command.Run);
            }
        }
        while (!isSettled);
        return await result.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        if (store is not null)
        {
            new StrayRows(store).ClearAfter(definitions.Keys());
        }

        holds.ForEach(hold => hold.Dispose());
    }

    /// <summary>A process that was frozen or cut off has been without its lock, so its run may be gone.</summary>
    private bool IsDeleted(RunId run)
    {
        if (store is null || definitions.Keys().FindLast(key => key.Run == run).Stamp is not { } ours)
        {
            return false;
        }

        try
        {
            return StoreUnavailableException.Guard(() =>
            {
                using var reader = new JournalReader(store);
                return reader.StampOf(run) != ours;
            });
        }
        catch (StoreUnavailableException)
        {
            // The writers report a store that is away.
            return false;
        }
    }

    private static IActorRef StartRegion(ActorSystem system, string name, Func<string, Props> propsOfEntity) =>
        system.ActorOf(LocalRegion.Of(propsOfEntity), name);
}
