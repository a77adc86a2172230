using CavActors.Core;
using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Events;

namespace CavActors.Sumo;

/// <summary>Asks the controller at multiples of an interval, news or not, as the benchmarks on SUMO do. The least interval is a step.</summary>
internal sealed class DecideAtIntervals(Clock clock, double intervalS) : IDecisionSchedule
{
    private readonly long intervalTicks = Math.Max(1, clock.TickAtOrAfter(intervalS));

    public bool IsDue(ControllerFeed feed, long tick) => tick % intervalTicks == 0 && tick > feed.LastDecisionTick;

    /// <summary>Greens too end only at those times. An end that is planned between two decisions goes to the nearer one.</summary>
    public Decided Round(Decided decided, SignalStatus signal)
    {
        if (intervalTicks == 1)
        {
            return decided;
        }

        var isNearerNow = decided.WalkEndsInTicks * 2 < intervalTicks;
        var mayEnd = signal.EarliestWalkEndS <= clock.Seconds(decided.Tick);
        return decided with { WalkEndsInTicks = isNearerNow && mayEnd ? 0 : null };
    }
}
