using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

/// <summary>Runs a site by plain calls on one thread. The events are those that the actors produce.</summary>
internal sealed class DirectSimulation(SiteModel model, byte[]? checkpoint = null, Func<Address, IParticipant>? create = null)
{
    private readonly DirectCalls calls = new(create ?? new ParticipantFactory(model).Create);

    public Intersection Intersection { get; } = new(model, checkpoint);

    /// <summary>With controllers from a factory; null takes those that the scenario names.</summary>
    public static DirectSimulation Under(SiteModel model, ControllerFactory? createController, byte[]? checkpoint = null) =>
        new(model, checkpoint, new ParticipantFactory(model, createController).Create);

    public void RunUntil(long tick)
    {
        while (Intersection.NextRound(tick) is { Length: > 0 } round)
        {
            Intersection.Apply(calls.Answer(round));
        }
    }

    /// <summary>Runs to the end, and notes what the controller saw at each decision.</summary>
    public static (List<Observation> Observations, SiteEvent[] Events) Record(Site site)
    {
        List<Observation> observations = [];
        var model = new SiteModel(site);
        var simulation = Under(model, controlled => new Witness(BuiltInControllers.Create(controlled), observations));
        simulation.RunUntil(long.MaxValue);
        return (observations, [.. EventCodec.Read(simulation.Intersection.TakeEvents()).Select(read => read.Event)]);
    }

    public byte[] CreateCheckpoint() => Intersection.CreateCheckpoint(calls.Answer(Intersection.CheckpointRound()).ToArray());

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
