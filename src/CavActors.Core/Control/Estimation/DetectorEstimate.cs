namespace CavActors.Core.Control.Estimation;

/// <summary>What is believed of a lane whose detector counts vehicles in and out.</summary>
internal sealed class DetectorEstimate : LaneEstimate
{
    /// <summary>Those on the detector, from the line backwards.</summary>
    public List<DetectedVehicle> Detected { get; init; } = [];

    /// <summary>Those whose beacons are heard, on the detector or behind it, from the line backwards.</summary>
    public List<TrackedVehicle> Equipped { get; init; } = [];

    /// <summary>The vehicles that are expected to queue behind a full detector.</summary>
    public double Hidden { get; set; }

    /// <summary>The detector's count of those who have left it.</summary>
    public int Passed { get; set; }

    public int LeftInGreen { get; set; }

    public double UpdatedS { get; set; }

    public override ILaneEstimator EstimatorAt(ControlledSite site, int lane) => new DetectorEstimator(site, lane, this);

    public override List<TrackedVehicle> Tracked() => Equipped;
}

/// <summary>A vehicle that a detector has counted.</summary>
internal sealed class DetectedVehicle
{
    public double CameS { get; init; }

    /// <summary>Set once a beacon is known to be its own.</summary>
    public int? Id { get; set; }
}
