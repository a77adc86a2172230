using CavActors.Core;
using CavActors.Core.Road;

namespace CavActors.Actors.Intersection;

/// <summary>
/// The vehicles that wait outside a site's road. Where demand exceeds capacity they pile up there, and they are all of a site's
/// memory that grows with time.
/// </summary>
internal sealed class Backlog(long memoryBytes)
{
    /// <summary>Measured at the end of a run, when each also has its event in the last row.</summary>
    public const int BytesPerVehicle = 200;

    // Below this a site is not the cause of a lack of memory, and its snapshot is cheap.
    private const int LargeVehicles = 50_000;

    private static long vehiclesInProcess;

    private long vehicles;

    /// <summary>A snapshot would then take several times the memory of the vehicles themselves.</summary>
    public bool IsLarge => vehicles > LargeVehicles;

    /// <exception cref="RunFailedException">This site must stop, or the process would run out of memory.</exception>
    public void Update(IEnumerable<Lane> lanes)
    {
        var inProcess = Count(lanes.Sum(lane => lane.Outside.Count));
        if (IsLarge && inProcess * BytesPerVehicle > memoryBytes)
        {
            throw new RunFailedException(
                $"It is jammed: {vehicles:N0} vehicles wait here and {inProcess:N0} in this process, which is all that fits in its "
                + $"{memoryBytes >> 20:N0} MiB. Lower the demand or the duration, or resume with more memory.");
        }
    }

    public void Clear() => Count(0);

    private long Count(long now)
    {
        var inProcess = Interlocked.Add(ref vehiclesInProcess, now - vehicles);
        vehicles = now;
        return inProcess;
    }
}
