using CavActors.Core.Messages;

namespace CavActors.Core.Control.Estimation;

/// <summary>Where each lane's beacons lie among those of a decision. They mostly come lane by lane.</summary>
internal sealed class BeaconIndex
{
    private readonly (int First, int End)[] ranges = new (int, int)[LaneSet.MostLanes];
    private Beacon[] beacons = [];

    public void Restate(Beacon[] heard, int laneCount)
    {
        beacons = heard;
        ranges.AsSpan(0, laneCount).Clear();
        for (var index = 0; index < heard.Length; index++)
        {
            ref var range = ref ranges[heard[index].Lane];
            range = (range.End == 0 ? index : range.First, index + 1);
        }
    }

    /// <summary>From the lane's first to its last, with any of other lanes between them.</summary>
    public ReadOnlySpan<Beacon> Around(int lane) => beacons.AsSpan(ranges[lane].First, ranges[lane].End - ranges[lane].First);
}
