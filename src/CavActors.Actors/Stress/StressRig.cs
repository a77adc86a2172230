using System.Diagnostics;
using Akka.Actor;
using CavActors.Actors.Intersection;
using CavActors.Core;
using CavActors.Core.Simulation;
using CavActors.Core.Stress;

namespace CavActors.Actors.Stress;

/// <summary>Controllers on the site dispatcher, and a sender that keeps to its timetable whether or not they answer.</summary>
internal sealed class StressRig : IAsyncDisposable
{
    private const double WarmUpEventsPerS = 50_000;
    private const double ShortestSleepNs = 2e6;
    private const double LongestSleepMs = 100;

    // The sender may finish late by this much. What it has not sent by then is counted as missed.
    private const double GraceNs = 1e9;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly ActorHost host;
    private readonly Inbox[] inboxes;
    private readonly IActorRef[] feeds;
    private readonly TaskCompletionSource failure = new();

    private StressRig(ActorHost host, EventTape tape, IReadOnlyList<SiteModel> models, EngineOptions options)
    {
        this.host = host;

        // Each controller starts at another place, or all would have their hardest decisions at once.
        inboxes = [.. models.Select((_, index) => new Inbox(tape, start: (int)((long)index * tape.Events.Count / models.Count)))];
        var factories = models.Select(model => new ParticipantFactory(model, options.CreateController));
        feeds = [.. factories.Select((factory, index) => host.System.ActorOf(
            Props.Create<FeedActor>(index, inboxes[index], factory, options, failure).WithDispatcher(SiteWiring.Dispatcher),
            $"feed-{index}"))];
    }

    /// <param name="tape">The events, played in a loop.</param>
    /// <param name="models">One for each controller.</param>
    /// <param name="options">Threads and ant actors.</param>
    public static async Task<StressRig> StartAsync(EventTape tape, IReadOnlyList<SiteModel> models, EngineOptions options) =>
        new(await ActorHost.StartAsync(akka => akka.AddSiteDispatcher(options.Threads)), tape, models, options);

    /// <summary>Keeps the controllers busy, so that their code is compiled before anything is measured.</summary>
    public void WarmUp(double seconds, CancellationToken cancel) => Step(WarmUpEventsPerS / feeds.Length, seconds, deadlineMs: 0, cancel);

    /// <summary>Sends from the calling thread, and returns once every event that was sent is answered.</summary>
    /// <param name="rate">Events in a second for each controller.</param>
    /// <param name="seconds">For how long.</param>
    /// <param name="deadlineMs">The latency beyond which an event is missed.</param>
    /// <param name="cancel">Stops it.</param>
    public StepResult Step(double rate, double seconds, double deadlineMs, CancellationToken cancel)
    {
        var eventsEach = (long)Math.Max(1, Math.Round(rate * seconds));
        var events = eventsEach * feeds.Length;
        var (callsBefore, allocatedBefore, startBytes) = (CallsSent(), GC.GetTotalAllocatedBytes(precise: true), Environment.WorkingSet);
        var middleBytes = Task.Delay(TimeSpan.FromSeconds(seconds / 2), cancel).ContinueWith(_ => Environment.WorkingSet, cancel);
        var meter = new StepMeter(feeds.Length, rate, deadlineMs);
        var sent = Send(meter, events, seconds * 1e9 + GraceNs, cancel);
        AwaitAnswers(meter, sent, cancel);
        var elapsedS = Math.Max(eventsEach / rate, meter.NowNs / 1e9);
        var allocated = GC.GetTotalAllocatedBytes(precise: true) - allocatedBefore;
        meter.NoteUnsent(eventsEach);
        var decisions = meter.DecisionsNs.Count;
        return new StepResult(
            rate, events, events - sent, decisions, sent - decisions, Math.Round(sent / elapsedS, 1), Math.Round(decisions / elapsedS, 1),
            Percentiles.InMs(meter.LatenciesNs), Percentiles.InMs(meter.DecisionsNs), meter.MostBacklog, meter.Missed,
            CallsSent() - callsBefore, meter.CallsDelivered, allocated,
            new MemoryUse(startBytes, middleBytes.Result, Environment.WorkingSet));
    }

    public ValueTask DisposeAsync() => host.DisposeAsync();

    private long CallsSent() => inboxes.Sum(inbox => inbox.CallsSent);

    private long Send(StepMeter meter, long events, double lastNs, CancellationToken cancel)
    {
        var wake = new Wake();
        var sent = 0L;
        for (long nowNs; sent < events && (nowNs = meter.NowNs) < lastNs;)
        {
            StopIfAsked(cancel);
            var waitNs = meter.ScheduledNs(sent) - nowNs;
            if (waitNs > ShortestSleepNs)
            {
                // A sleep can overshoot by a millisecond, which would count against the controller.
                Thread.Sleep((int)Math.Clamp((waitNs - ShortestSleepNs) / 1e6, 1, LongestSleepMs));
            }
            else if (waitNs > 0)
            {
                Thread.Yield();
            }
            else if (sent++ % feeds.Length is var controller && inboxes[controller].Add(meter))
            {
                feeds[controller].Tell(wake, ActorRefs.NoSender);
            }
        }

        return sent;
    }

    private void AwaitAnswers(StepMeter meter, long sent, CancellationToken cancel)
    {
        var (answered, since) = (meter.Answered, Stopwatch.StartNew());
        while (meter.Answered < sent)
        {
            StopIfAsked(cancel);
            if (meter.Answered > answered)
            {
                (answered, since) = (meter.Answered, Stopwatch.StartNew());
            }
            else if (since.Elapsed > Patience)
            {
                throw new RunFailedException($"A controller has not answered for {Patience.TotalSeconds} s.");
            }

            Thread.Sleep(1);
        }
    }

    private void StopIfAsked(CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (failure.Task.Exception is { } error)
        {
            throw new RunFailedException($"A controller failed. {Causes.Describe(error)}");
        }
    }
}
