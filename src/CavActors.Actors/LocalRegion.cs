using Akka.Actor;

namespace CavActors.Actors;

/// <summary>A message that finds its actor by id, through a region.</summary>
internal interface IEntityMessage : IWireMessage
{
    string EntityId { get; }

    /// <summary>What decides its shard. It is the same for all messages to one entity.</summary>
    string Placement => EntityId;
}

/// <summary>Makes the region for one kind of entity. This is all that differs between the actors of a process and of a cluster.</summary>
internal delegate IActorRef StartRegion(ActorSystem system, string name, Func<string, Props> propsOfEntity);

/// <summary>The parent of all entities of one kind. Like a shard region, it starts an entity on its first message.</summary>
internal sealed class LocalRegion(Func<string, Props> propsOfEntity) : UntypedActor
{
    public static Props Of(Func<string, Props> propsOfEntity) => Props.Create(() => new LocalRegion(propsOfEntity));

    protected override void OnReceive(object message)
    {
        if (message is not IEntityMessage { EntityId: var id })
        {
            Unhandled(message);
            return;
        }

        var entity = Context.Child(id);
        (entity.IsNobody() ? Context.ActorOf(propsOfEntity(id), id) : entity).Forward(message);
    }

    // The next command starts the entity again, from its journal.
    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;
}
