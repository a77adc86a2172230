namespace CavActors.Core.Control.Estimation;

/// <summary>What is believed of a lane where no detector counts. Unequipped vehicles can only be supposed.</summary>
internal sealed class ReportEstimate : LaneEstimate
{
    /// <summary>The reported and the supposed, from the line backwards.</summary>
    public List<TrackedVehicle> Vehicles { get; init; } = [];

    /// <summary>Where the queue's next vehicle stood before the discharge began; null means at the line.</summary>
    public double? QueueFrontM { get; set; }

    /// <summary>Unequipped vehicles have been supposed for all free entry times up to this one.</summary>
    public double SupposedUntilS { get; set; }

    /// <summary>Every equipped vehicle with a free entry time up to this one is thought to have reported.</summary>
    public double ReportedUntilS { get; set; }

    public override ILaneEstimator EstimatorAt(ControlledSite site, int lane) => new ReportEstimator(site, lane, this);

    public override List<TrackedVehicle> Tracked() => Vehicles;
}
