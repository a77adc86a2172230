using System.Collections.Concurrent;
using Akka.Configuration;
using Akka.Dispatch;

namespace CavActors.Actors.Intersection;

/// <summary>
/// The threads of the site dispatcher. A site and its children wake each other a million times a second, so an actor that is
/// woken from one of these threads runs on that thread, from a queue that needs no lock and keeps the site in one core's cache.
/// Only work from outside, and work whose turn is over, goes through the queue that the threads share.
/// </summary>
internal sealed class SiteExecutor : ExecutorService
{
    private const int TurnMs = 10;
    private const int RunsBetweenLooksAtClock = 16;

    [ThreadStatic]
    private static Worker? current;

    private readonly BlockingCollection<IRunnable> shared = [];
    private readonly int threads;

    public SiteExecutor(string id, int threads)
        : base(id)
    {
        this.threads = threads;
        for (var index = 0; index < threads; index++)
        {
            new Thread(Work) { IsBackground = true, Name = $"sites-{index}" }.UnsafeStart();
        }
    }

    /// <summary>
    /// For an actor that has just woken several others with much to do. Unless other work waits for a thread, all but the first
    /// are offered to the other threads.
    /// </summary>
    public static void OfferToOtherThreads()
    {
        if (current is { Queue.Count: > 1, Owner: { threads: > 1, shared.Count: 0 } } worker)
        {
            var first = worker.Queue.Dequeue();
            worker.Owner.GiveAway(worker.Queue);
            worker.Queue.Enqueue(first);
        }
    }

    public override void Execute(IRunnable run)
    {
        if (current is { } worker && worker.Owner == this)
        {
            worker.Queue.Enqueue(new Ready(run));
        }
        else if (!TryShare(run))
        {
            throw new RejectedExecutionException($"The executor {Id} has shut down.");
        }
    }

    public override void Shutdown() => shared.CompleteAdding();

    private void Work()
    {
        var queue = (current = new Worker(this, new Queue<Ready>())).Queue;
        while (shared.TryTake(out var first, Timeout.Infinite))
        {
            queue.Enqueue(new Ready(first));
            var turnEndMs = Environment.TickCount64 + TurnMs;
            for (var runs = 1L; queue.TryDequeue(out var ready); runs++)
            {
                ready.Actor.Run();
                if (runs % RunsBetweenLooksAtClock == 0 && Environment.TickCount64 >= turnEndMs && shared.Count > 0)
                {
                    GiveAway(queue);
                }
            }
        }
    }

    private void GiveAway(Queue<Ready> queue)
    {
        while (queue.TryPeek(out var ready) && TryShare(ready.Actor))
        {
            queue.Dequeue();
        }
    }

    private bool TryShare(IRunnable run)
    {
        try
        {
            return shared.TryAdd(run);
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    // A struct, since storing into an array of an interface would check the type each time.
    private readonly record struct Ready(IRunnable Actor);

    private sealed record Worker(SiteExecutor Owner, Queue<Ready> Queue);
}

/// <summary>Akka makes this by its name in the dispatcher's settings.</summary>
internal sealed class SiteExecutorConfigurator(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new SiteExecutor(id, Config.GetInt("threads"));
}
