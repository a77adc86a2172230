using System.Diagnostics;
using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace CavActors.Actors.Intersection;

/// <summary>
/// The threads of the site dispatcher. A site and its children wake each other a million times a second, so an actor that is
/// woken from one of these threads runs on that thread, from a queue that needs no lock and keeps the site in one core's cache.
/// Only work from outside, and work whose turn is over, goes through the queue that the threads share, in which runs get equal time.
/// </summary>
internal sealed class SiteExecutor : ExecutorService
{
    private const int TurnMs = 10;
    private const int RunsBetweenLooksAtClock = 16;

    // The owner of work that belongs to no run, such as the making of a site.
    private const string NoRun = "";

    // A turn goes on for as long as nobody waits, and a run must not owe that time to those that come later.
    private static readonly TimeSpan LongestCharge = TimeSpan.FromMilliseconds(10 * TurnMs);

    private static readonly ConditionalWeakTable<IRunnable, string> RunOfMailbox = [];

    [ThreadStatic]
    private static Worker? current;

    private readonly FairQueue<IRunnable> shared = new();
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

    /// <summary>Counts the time of an actor, and of all that it wakes on these threads, as that run's.</summary>
    public static void Assign(IActorContext actor, string run) => RunOfMailbox.AddOrUpdate(((ActorCell)actor).Mailbox!, run);

    /// <summary>For an actor whose message took long. The clock is otherwise read only now and then.</summary>
    public static void NoteLongWork() => current?.RunsUntilLookAtClock = 0;

    /// <summary>
    /// For an actor that has just woken several others with much to do. Unless other work waits for a thread, all but the first
    /// are offered to the other threads.
    /// </summary>
    public static void OfferToOtherThreads()
    {
        if (current is { Queue.Count: > 1, Owner: { threads: > 1, shared.IsEmpty: true } } worker)
        {
            var first = worker.Queue.Dequeue();
            worker.Owner.GiveAway(worker);
            worker.Queue.Enqueue(first);
        }
    }

    /// <summary>For a message to another site, which would otherwise be woken on this thread, in the midst of the sender's work.</summary>
    public static void TellOtherSite(IActorRef site, object message, IActorRef sender)
    {
        var worker = current;
        current = null;
        try
        {
            site.Tell(message, sender);
        }
        finally
        {
            current = worker;
        }
    }

    public override void Execute(IRunnable run)
    {
        if (current is { } worker && worker.Owner == this)
        {
            worker.Queue.Enqueue(new Ready(run));
        }
        else if (!shared.TryAdd(RunOfMailbox.TryGetValue(run, out var owner) ? owner : NoRun, run))
        {
            throw new RejectedExecutionException($"The executor {Id} has shut down.");
        }
    }

    public override void Shutdown() => shared.Close();

    private void Work()
    {
        var worker = new Worker(this, new Queue<Ready>());
        current = worker;
        while (shared.BeginTurn() is var (run, first))
        {
            var began = Stopwatch.GetTimestamp();
            worker.Run = run;
            worker.Queue.Enqueue(new Ready(first));
            TakeTurn(worker);
            var took = Stopwatch.GetElapsedTime(began);
            shared.EndTurn(run, took < LongestCharge ? took : LongestCharge);
        }
    }

    private void TakeTurn(Worker worker)
    {
        var turnEndMs = Environment.TickCount64 + TurnMs;
        worker.RunsUntilLookAtClock = RunsBetweenLooksAtClock;
        while (worker.Queue.TryDequeue(out var ready))
        {
            ready.Actor.Run();
            worker.RunsUntilLookAtClock--;
            if (worker.RunsUntilLookAtClock > 0)
            {
                continue;
            }

            worker.RunsUntilLookAtClock = RunsBetweenLooksAtClock;
            if (Environment.TickCount64 >= turnEndMs && !shared.IsEmpty)
            {
                GiveAway(worker);
            }
        }
    }

    private void GiveAway(Worker worker)
    {
        while (worker.Queue.TryPeek(out var ready) && shared.TryAdd(worker.Run, ready.Actor))
        {
            worker.Queue.Dequeue();
        }
    }

    // A struct, since storing into an array of an interface would check the type each time.
    private readonly record struct Ready(IRunnable Actor);

    private sealed record Worker(SiteExecutor Owner, Queue<Ready> Queue)
    {
        /// <summary>Whose turn it is.</summary>
        public string Run { get; set; } = NoRun;

        public int RunsUntilLookAtClock { get; set; }
    }
}

/// <summary>Akka makes this by its name in the dispatcher's settings.</summary>
internal sealed class SiteExecutorConfigurator(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new SiteExecutor(id, Config.GetInt("threads"));
}
