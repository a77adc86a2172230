using CavActors.Core.Signals;

namespace CavActors.Core.Road;

/// <summary>
/// The lanes that the rules must visit. About half sleep, and a step does not touch those until a light changes or someone
/// stirs them.
/// </summary>
internal sealed class AwakeLanes
{
    private Light[] lights = [];
    private Lane[] lanes = [];
    private LaneSet all;
    private LaneSet awake;

    // A bit for each light.
    private long greens;

    public void Watch(Lane[] watched)
    {
        lanes = watched;
        lights = [.. lanes.SelectMany(lane => lane.Routes).Select(route => route.Light).Distinct()];
        all = LaneSet.Where(lanes.Length, _ => true);
        awake = all;
    }

    /// <summary>For a lane that has got a vehicle, or advice for one.</summary>
    public void Stir(int lane) => awake = awake.With(lane);

    /// <summary>Call before each step.</summary>
    public LaneSet Update()
    {
        var greensNow = 0L;
        foreach (var light in lights)
        {
            greensNow = (greensNow << 1) | (light.IsGreen ? 1L : 0);
        }

        var toAsk = greensNow == greens ? awake : all;
        greens = greensNow;
        awake = LaneSet.None;
        foreach (var lane in toAsk)
        {
            awake = lanes[lane].Wake() ? awake.With(lane) : awake;
        }

        return awake;
    }
}
