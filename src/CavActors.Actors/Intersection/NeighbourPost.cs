using Akka.Actor;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Intersection;

/// <summary>Addresses a linked site's news to the actors of its neighbours.</summary>
internal sealed class NeighbourPost(SiteKey own, RunStamp stamp, RunDefinition definition, IActorRef sites, MessageCounts counts)
{
    private readonly Dictionary<int, SiteKey> keysByGroup = [];

    public void Send(int group, LinkNews news)
    {
        if (!keysByGroup.TryGetValue(group, out var key))
        {
            keysByGroup[group] = key = definition.KeyOf(own.Run, definition.IndexOfNeighbour(own.Index, group));
        }

        counts.Link++;
        counts.LinkBetweenDistricts += key.District == own.District ? 0 : 1;
        sites.Tell(new NeighbourNews(key, stamp, news), ActorRefs.NoSender);
    }
}
