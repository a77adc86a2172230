using CavActors.Core.Contract;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Signals;

/// <summary>Phases in rings and barriers. Each phase says what detector its lanes have.</summary>
/// <param name="otherDetector">For a lane that calls no phase.</param>
internal sealed class RingScheme(RingPlan rings, StagePlan plan, Detector? otherDetector, double carLengthM) : ISignalScheme
{
    public IReadOnlyList<PhaseSettings> Phases { get; } = Array.ConvertAll(rings.Phases, phase => phase.Settings);

    public Detector? DetectorOf(int lane)
    {
        if (rings.PhasesByLane[lane] is not [var first, ..])
        {
            return otherDetector;
        }

        // It counts front bumpers, and is occupied until the rear has left.
        var phase = Phases[first];
        return new Detector(phase.DetectorSetbackM + phase.DetectorM, phase.DetectorSetbackM - carLengthM);
    }

    public int NumberOfCrosswalk(int crosswalk) => rings.Phases.First(phase => phase.Crosswalks.Contains(crosswalk)).Settings.Number;

    public ISequencer Sequencer(StageSequencer stages, SignalBoard board, Action<SiteEvent> record, PhaseStep[] savedSteps) =>
        new RingSequencer(rings, plan, board, record, savedSteps is [] ? new PhaseStep[Phases.Count] : savedSteps);
}
