using CavActors.Core.Contract;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Signals;

/// <summary>How a control runs the signals: one stage after another, or phases in rings. A site chooses it once.</summary>
internal interface ISignalScheme
{
    /// <summary>Stages have none.</summary>
    IReadOnlyList<PhaseSettings> Phases { get; }

    Detector? DetectorOf(int lane);

    /// <summary>The phase or stage in which it walks, as an engineer numbers them.</summary>
    int NumberOfCrosswalk(int crosswalk);

    /// <param name="stages">The site's own, which keeps its state while another is in charge.</param>
    /// <param name="savedSteps">From a checkpoint; empty to start afresh.</param>
    ISequencer Sequencer(StageSequencer stages, SignalBoard board, Action<SiteEvent> record, PhaseStep[] savedSteps);
}
