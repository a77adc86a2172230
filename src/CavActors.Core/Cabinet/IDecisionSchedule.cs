using CavActors.Core.Events;

namespace CavActors.Core.Cabinet;

/// <summary>When a controller is asked. That is once in a tick at most.</summary>
internal interface IDecisionSchedule
{
    bool IsDue(ControllerFeed feed, long tick);
}

/// <summary>Whenever there is news. All news but a change of signal and the controller's own timer waits for the least interval.</summary>
internal sealed class DecideOnNews(long minIntervalTicks) : IDecisionSchedule
{
    public bool IsDue(ControllerFeed feed, long tick)
    {
        var isUrgent = (feed.Triggers & (Triggers.Signal | Triggers.Timer)) != Triggers.None;
        return feed.Triggers != Triggers.None && tick - feed.LastDecisionTick >= (isUrgent ? 1 : minIntervalTicks);
    }
}
