using CavActors.Core.Driving;

namespace CavActors.Sumo;

/// <summary>A vehicle in the zone of a signal. One that changes lanes counts as a new one.</summary>
/// <param name="Id">Our own, which rises in the order of entering.</param>
/// <param name="FreeEntryS">When it would cross the line if nothing held it up.</param>
internal sealed record ZoneVehicle(int Id, int Lane, VehicleKind Kind, double FreeEntryS)
{
    private const double HaltedBelowMps = 0.5;

    public required SumoVehicle Now { get; set; }

    public double AccelerationMps2 { get; set; }

    public bool IsDetected { get; set; }

    public bool HasReportedStop { get; set; }

    public double WaitedS { get; set; }

    /// <summary>Its latest advice.</summary>
    public SpeedProfile? Profile { get; set; }

    public bool IsHalted => Now.SpeedMps < HaltedBelowMps;

    public bool IsEquipped => Kind != VehicleKind.Conventional;

    public bool IsAutomated => Kind == VehicleKind.Automated;
}
