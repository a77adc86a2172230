using CavActors.Core;
using CavActors.Core.Control;

namespace CavActors.PlugIns.Assemblies;

/// <summary>Lets a user's controller decide on another thread, so that one that never returns fails its site and stalls no other.</summary>
internal class TimedController(ISignalController controller, double timeoutS) : ISignalController
{
    public ControllerInputs Inputs => controller.Inputs;

    public static TimedController Of(ISignalController controller, double timeoutS) =>
        controller is IStatefulController stateful ? new Stateful(stateful, timeoutS) : new TimedController(controller, timeoutS);

    public ControlDecision Decide(Observation observation)
    {
        var decision = Task.Run(() => controller.Decide(observation));
        return Task.WaitAny([decision], TimeSpan.FromSeconds(timeoutS)) < 0
            ? throw new RunFailedException($"The controller gave no decision within control.timeout_s, {timeoutS} s.")
            : decision.GetAwaiter().GetResult();
    }

    private sealed class Stateful(IStatefulController stateful, double timeoutS) : TimedController(stateful, timeoutS), IStatefulController
    {
        public byte[] SaveState() => stateful.SaveState();

        public void RestoreState(byte[] state) => stateful.RestoreState(state);
    }
}
