using Akka.Actor;
using Akka.Cluster.Sharding;

namespace CavActors.Actors.Cluster;

internal static class ShardedRegion
{
    // Whatever an entity has not stored, it works out again, so a hand-over simply stops it.
    public static IActorRef Start(ActorSystem system, string name, Func<string, Props> propsOfEntity) => ClusterSharding.Get(system).Start(
        name,
        propsOfEntity,
        ClusterShardingSettings.Create(system),
        new Extractor(system.Settings.Config.GetInt("cavactors.shards")));

    private sealed class Extractor(int shards) : IMessageExtractor
    {
        private readonly HashCodeMessageExtractor byHash = HashCodeMessageExtractor.Create(shards, _ => null);

        public string? EntityId(object message) => (message as IEntityMessage)?.EntityId;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => message is IEntityMessage addressed ? byHash.ShardId(addressed.Placement) : null;

        public string ShardId(string entityId, object? messageHint = null) => byHash.ShardId((messageHint as IEntityMessage)?.Placement ?? entityId);
    }
}
