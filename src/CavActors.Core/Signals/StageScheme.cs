using CavActors.Core.Contract;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Signals;

/// <summary>One stage after another.</summary>
/// <param name="detector">The same on every lane.</param>
/// <param name="restsWithoutCall">Whether a green that nobody waits for goes on, although its controller would end it.</param>
internal sealed class StageScheme(StagePlan plan, Detector? detector, bool restsWithoutCall) : ISignalScheme
{
    public IReadOnlyList<PhaseSettings> Phases => [];

    public Detector? DetectorOf(int lane) => detector;

    public int NumberOfCrosswalk(int crosswalk) => plan.Crosswalks[crosswalk].Stage + 1;

    public ISequencer Sequencer(StageSequencer stages, SignalBoard board, Action<SiteEvent> record, PhaseStep[] savedSteps)
    {
        stages.RestsWithoutCall = restsWithoutCall;
        return stages;
    }
}
