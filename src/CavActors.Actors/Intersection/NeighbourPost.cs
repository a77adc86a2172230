using Akka.Actor;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Intersection;

/// <summary>
/// Carries a linked site's news to the actors of its neighbours. The way through the region costs a change of thread at each
/// step, so news goes straight to the actor that last wrote from there. Questions take the region, since that actor may be gone.
/// </summary>
internal sealed class NeighbourPost(SiteKey own, RunStamp stamp, RunDefinition definition, IActorRef region, MessageCounts counts)
{
    private readonly Dictionary<int, SiteKey> keysByGroup = [];
    private readonly Dictionary<int, IActorRef> actorsByGroup = [];

    public required IActorRef Self { get; init; }

    public void NoteSender(int group, IActorRef actor)
    {
        actorsByGroup[group] = actor;
        counts.LinkBetweenNodes += actor is IActorRefScope { IsLocal: false } ? 1 : 0;
    }

    public void Send(int group, LinkNews news)
    {
        if (!keysByGroup.TryGetValue(group, out var key))
        {
            key = definition.KeyOf(own.Run, definition.IndexOfNeighbour(own.Index, group));
            keysByGroup[group] = key;
        }

        counts.Link++;
        var receiver = news.MissesAfterTick is null ? actorsByGroup.GetValueOrDefault(group, region) : region;
        SiteExecutor.TellOtherSite(receiver, new NeighbourNews(key, stamp, news), Self);
    }
}
