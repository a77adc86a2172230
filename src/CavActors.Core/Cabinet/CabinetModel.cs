using CavActors.Core.Control;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Cabinet;

/// <summary>What stays the same in a <see cref="SignalCabinet"/> under one control.</summary>
internal sealed class CabinetModel(ControlledSite site, ISignalScheme scheme, IDecisionSchedule schedule, RadioSettings radio, long seed)
{
    public ControlledSite Site => site;

    public ISignalScheme Scheme => scheme;

    public IDecisionSchedule Schedule => schedule;

    public RadioSettings Radio => radio;

    public RandomStream RadioRandom { get; } = RandomStream.For(seed, site.Id, RandomUse.Radio);

    public long LatencyTicks { get; } = site.Clock.TickAtOrAfter(radio.LatencyS);

    /// <summary>Their lanes.</summary>
    public int[] FailedDetectors { get; } = DrawFailures(site, radio.FailedDetectors, RandomStream.For(seed, site.Id, RandomUse.Detectors));

    private static int[] DrawFailures(ControlledSite site, double share, RandomStream random)
    {
        var lanes = site.Plan.Lanes;
        return [.. Enumerable.Range(0, lanes.Length).Where(lane => !lanes[lane].IsFree && random.Fork(lane).Next() < share)];
    }
}
