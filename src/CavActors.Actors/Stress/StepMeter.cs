using System.Diagnostics;
using CavActors.Core.Measures;

namespace CavActors.Actors.Stress;

/// <summary>
/// The timetable of one step and what became of its events. They are evenly spaced and go to the controllers in turn, so the
/// scheduled time of each follows from its number, and nothing is kept for single events.
/// </summary>
internal sealed class StepMeter(int controllers, double eventsPerS, double deadlineMs)
{
    private readonly Lock gate = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly double gapNs = 1e9 / eventsPerS;
    private readonly long[] settled = new long[controllers];
    private long answered;

    /// <summary>Since the start of the step.</summary>
    public long NowNs => (long)((Stopwatch.GetTimestamp() - start) * (1e9 / Stopwatch.Frequency));

    /// <summary>For each event, from its scheduled time to the answer.</summary>
    public Distribution LatenciesNs { get; } = new();

    /// <summary>For each decision, from the request to the answer.</summary>
    public Distribution DecisionsNs { get; } = new();

    public long Answered => Volatile.Read(ref answered);

    public long Missed { get; private set; }

    public long CallsDelivered { get; private set; }

    /// <summary>The most events of one controller that were due and not answered.</summary>
    public long MostBacklog { get; private set; }

    /// <summary>Events count from 0 over all controllers.</summary>
    public double ScheduledNs(long number) => number * gapNs / controllers;

    public void NoteAnswer(int controller, Batch batch, long askedNs)
    {
        var nowNs = NowNs;
        lock (gate)
        {
            DecisionsNs.Add(nowNs - askedNs);
            CallsDelivered += batch.Calls;
            Settle(controller, batch.Events, nowNs);
            Volatile.Write(ref answered, answered + batch.Events);
        }
    }

    /// <summary>Events that the sender never got to have waited until now, and have missed any deadline.</summary>
    public void NoteUnsent(long eventsEach)
    {
        for (var controller = 0; controller < controllers; controller++)
        {
            var (unsent, missedBefore) = (eventsEach - settled[controller], Missed);
            Settle(controller, unsent, NowNs);
            Missed = missedBefore + unsent;
        }
    }

    private void Settle(int controller, long events, long nowNs)
    {
        if (events == 0)
        {
            return;
        }

        var longestNs = nowNs - ScheduledNs(settled[controller] * controllers + controller);
        LatenciesNs.AddEvenlySpaced(Math.Max(0, longestNs - (events - 1) * gapNs), gapNs, events);
        Missed += (long)Math.Clamp(Math.Ceiling((longestNs - deadlineMs * 1e6) / gapNs), 0, events);
        MostBacklog = Math.Max(MostBacklog, (long)(longestNs / gapNs) + 1);
        settled[controller] += events;
    }
}
