using CavActors.Core.Control;

namespace CavActors.Sumo;

/// <summary>SUMO's scenarios give no flows by lane, so these are running means of the vehicles that have crossed.</summary>
internal sealed class CountedFlows(int laneCount) : IMeanFlows
{
    // The means are over about this time. They start from this guess.
    private const double MemoryS = 600;
    private const double FirstFlowPerH = 100;

    private readonly double[] flowsPerH = [.. Enumerable.Repeat(FirstFlowPerH, laneCount)];

    public double LanePerH(int lane, double timeS) => flowsPerH[lane];

    public double ArrivingPerH(int lane, double timeS) => flowsPerH[lane];

    public double CrosswalkPerH(int crosswalk, double timeS) => 0;

    public void Fade(double stepS)
    {
        for (var lane = 0; lane < flowsPerH.Length; lane++)
        {
            flowsPerH[lane] *= 1 - stepS / MemoryS;
        }
    }

    public void Count(int lane) => flowsPerH[lane] += 3600 / MemoryS;
}
