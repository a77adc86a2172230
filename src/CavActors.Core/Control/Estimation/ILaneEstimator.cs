using CavActors.Core.Messages;

namespace CavActors.Core.Control.Estimation;

/// <summary>Keeps one <see cref="LaneEstimate"/> up to date. It has no memory beside that.</summary>
internal interface ILaneEstimator
{
    /// <summary>Takes in the news, and fills the empty list with the vehicles to plan for, from the line backwards.</summary>
    void Update(double nowS, Decide news, BeaconIndex beacons, List<ObservedVehicle> described);
}
