using CavActors.Core.Contract;
using CavActors.Core.Control;
using CavActors.Core.Messages;

namespace CavActors.Core.Signals;

/// <summary>Turns a controller's decisions into what the board is to ask of each head.</summary>
internal interface ISequencer
{
    SignalStatus Status { get; }

    /// <summary>What each phase last did for vehicles. Stages have no phases.</summary>
    PhaseStep[] PhaseSteps { get; }

    /// <summary>Takes one step if any is due. The heads must have answered before the next.</summary>
    bool TryStep(long tick);

    void Obey(Commanded commanded);
}
