using System.Runtime.InteropServices;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

/// <summary>Runs a site by plain calls on one thread. The events are those that the actors produce.</summary>
internal sealed class DirectSimulation(SiteModel model, byte[]? checkpoint = null, Func<Address, IParticipant>? create = null)
{
    private readonly Dictionary<Address, IParticipant> participants = [];
    private readonly List<Reply> replies = [];

    public Intersection Intersection { get; } = new(model, checkpoint);

    public void RunUntil(long tick)
    {
        while (Intersection.NextRound(tick) is { Length: > 0 } round)
        {
            replies.Clear();
            foreach (var envelope in round)
            {
                replies.Add(Deliver(envelope));
            }

            Intersection.Apply(CollectionsMarshal.AsSpan(replies));
        }
    }

    /// <summary>Runs to the end, and notes what the controller saw at each decision.</summary>
    public static (List<Observation> Observations, SiteEvent[] Events) Record(Site site)
    {
        List<Observation> observations = [];
        var simulation = new DirectSimulation(new SiteModel(site, model => new Witness(SiteModel.ScenarioController(model), observations)));
        simulation.RunUntil(long.MaxValue);
        return (observations, [.. EventCodec.Read(simulation.Intersection.TakeEvents()).Select(read => read.Event)]);
    }

    public byte[] CreateCheckpoint() => Intersection.CreateCheckpoint(Intersection.CheckpointRound().Select(Deliver));

    private Reply Deliver(Envelope envelope)
    {
        if (!participants.TryGetValue(envelope.To, out var participant))
        {
            participants[envelope.To] = participant = (create ?? model.CreateParticipant)(envelope.To);
        }

        return participant.Handle(envelope.Request);
    }

    private sealed class Witness(ISignalController controller, List<Observation> observations) : ISignalController
    {
        public ControllerInputs Inputs => controller.Inputs;

        public ControlDecision Decide(Observation observation)
        {
            observations.Add(observation);
            return controller.Decide(observation);
        }
    }
}
