using System.Collections.Concurrent;
using CavActors.Core.Control;

namespace CavActors.Actors.Tests;

/// <summary>The scenario's own controller, except that it throws where told to. Each start of a site makes a new one.</summary>
internal sealed class FaultyController(ControlledSite site, Func<string, double, bool> throwsAt) : IStatefulController
{
    public const string Complaint = "The controller lost its marbles.";

    private readonly ISignalController sound = BuiltInControllers.Create(site);

    public ControllerInputs Inputs => sound.Inputs;

    public double? FirstDecisionS { get; private set; }

    public static EngineOptions Inject(
        EngineOptions options, Func<string, double, bool> throwsAt, out ConcurrentQueue<FaultyController> starts)
    {
        var made = starts = new ConcurrentQueue<FaultyController>();
        return options with
        {
            CreateController = site =>
            {
                var controller = new FaultyController(site, throwsAt);
                made.Enqueue(controller);
                return controller;
            },
        };
    }

    /// <summary>Throws at the first decision after each of these times, once.</summary>
    public static Func<string, double, bool> OnceAfter(params double[] timesS)
    {
        var left = new Queue<double>(timesS);
        return (_, nowS) => left.TryPeek(out var nextS) && nowS > nextS && left.TryDequeue(out nextS);
    }

    public byte[] SaveState() => (sound as IStatefulController)?.SaveState() ?? [];

    public void RestoreState(byte[] state) => (sound as IStatefulController)?.RestoreState(state);

    public ControlDecision Decide(Observation observation)
    {
        FirstDecisionS ??= observation.TimeS;
        return throwsAt(site.Id, observation.TimeS) ? throw new InvalidOperationException(Complaint) : sound.Decide(observation);
    }
}
