using BenchmarkDotNet.Attributes;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Benchmarks;

public class RoadBenchmarks
{
    private const int GreenTicks = 300;

    private readonly List<Sighting> sightings = [];
    private Traffic traffic;
    private long tick;

    [GlobalSetup]
    public void Prepare() => traffic = new Traffic(new SiteModel(Work.Site(new ControlSettings())), saved: null);

    /// <summary>One tick of four lanes. The little that it allocates is the arriving vehicles.</summary>
    [Benchmark]
    public void RoadStep()
    {
        if (tick % GreenTicks == 0)
        {
            foreach (var (index, lane) in traffic.Lanes.Index())
            {
                lane.Light = new Light(IsGreen: (tick / GreenTicks + index) % 2 == 0, GreenFromTick: null);
            }
        }

        sightings.Clear();
        traffic.Step(tick++, sightings, _ => { });
    }
}
