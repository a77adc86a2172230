using CavActors.Core.Driving;

namespace CavActors.Core.Control;

/// <summary>How a car moves on one lane, which is all that controllers and advice reckon with.</summary>
/// <param name="FirstArrivalS">The roads start empty, so nobody reaches the line before this.</param>
internal sealed record Approach(Driver Driver, FreeRun FreeRun, TrajectoryDesign Design, double FirstArrivalS)
{
    /// <summary>A vehicle that has not reported, placed where free flow would have brought it.</summary>
    public ObservedVehicle Supposed(double weight, double freeEntryS, double nowS) => new()
    {
        Weight = weight,
        DistanceM = double.MaxNative(0, freeEntryS - nowS) * Driver.FreeSpeedMps,
        SpeedMps = Driver.FreeSpeedMps,
        EarliestEntryS = freeEntryS,
        EarliestEntrySpeedMps = Driver.FreeSpeedMps,
    };
}
