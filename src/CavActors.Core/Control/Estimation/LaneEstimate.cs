using System.Text.Json.Serialization;
using CavActors.Core.Contract;

namespace CavActors.Core.Control.Estimation;

/// <summary>What the controller believes about one lane, whichever way it has come to that. A checkpoint holds it.</summary>
[JsonDerivedType(typeof(ReportEstimate), "reports")]
[JsonDerivedType(typeof(DetectorEstimate), "detector")]
internal abstract class LaneEstimate
{
    /// <summary>Null until someone has crossed in the lane's latest green.</summary>
    public LaneFront? Front { get; set; }

    public double GreenStartS { get; set; } = double.PositiveInfinity;

    public double GreenEndS { get; set; } = double.PositiveInfinity;

    /// <summary>The saturation headways that a vehicle takes in that green.</summary>
    public double Headways { get; set; } = 1;

    /// <summary>Since the lane's first vehicle could have left. Null where nothing tells that.</summary>
    public double? WaitingForS { get; set; }

    /// <summary>0 during green.</summary>
    public double RedForS(double nowS) => double.IsInfinity(GreenStartS) ? nowS : Math.Max(0, nowS - GreenEndS);

    /// <summary>Makes what keeps this estimate up to date.</summary>
    public abstract ILaneEstimator EstimatorAt(ControlledSite site, int lane);

    /// <summary>All who are followed one by one.</summary>
    public abstract List<TrackedVehicle> Tracked();
}
