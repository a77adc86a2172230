using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Messages;
using CavActors.Core.Road;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>A site's own vehicles and pedestrians, as its cabinet meets them.</summary>
internal sealed class SiteStreet(SiteModel model, SiteTraffic vehicles, Crossings crossings, Outbox outbox) : IStreet
{
    // A vehicle calls from about where an advance detector would lie.
    private const double CallM = 100;

    private readonly SignalledLane[] signals = model.Signals.Plan.Lanes;
    private int callingLane;

    public Beacon[] Beacons(Radio radio, long tick) => vehicles.Beacons(radio, tick);

    public LaneCensus[] Census(long tick) => vehicles.Census(tick);

    public double?[] ButtonCalls() => crossings.Calls();

    public bool IsButtonPressed(int stage) => crossings.IsCalled(stage);

    public bool ConflictsWith(int stage)
    {
        // This is asked at every step, and whoever called at the last one mostly still does.
        var lanes = vehicles.Lanes;
        for (var tried = 0; tried < lanes.Length; tried++)
        {
            if (CallsOtherStage(lanes[callingLane].Traffic, stage))
            {
                return true;
            }

            callingLane = callingLane + 1 < lanes.Length ? callingLane + 1 : 0;
        }

        return !crossings.NobodyWaits || model.Cabinet.FailedDetectors.Length > 0;
    }

    public void Advise(PlannedEntry entry, long tick)
    {
        if (vehicles.Roadway.Find(entry.VehicleId) is not var (lane, place))
        {
            return;
        }

        // A controller does not know a vehicle's turn. One that need not wait for green has no use for advice.
        var vehicle = lane.Traffic.Vehicles[place];
        if (vehicle.Slot is { } slot && vehicles.Lanes[vehicle.Lane].RouteOf(vehicle) is { IsFree: false, MayTurnOnRed: false })
        {
            var distanceM = -lane.Traffic.PositionsM[place];
            var isGreen = lane.StopLine.LightOf(vehicle).IsGreen;
            outbox.Send(Role.Vehicle, slot, new PlanEntry(tick, entry.TimeS, distanceM, lane.Traffic.SpeedsMps[place], isGreen));
        }
    }

    private bool CallsOtherStage(LaneTraffic traffic, int stage)
    {
        var first = traffic.FirstBeforeLine;
        if (first == traffic.Count)
        {
            return false;
        }

        var vehicle = traffic.Vehicles[first];
        var isCalling = traffic.PositionsM[first] > -CallM || vehicle.Profile is not null;
        return isCalling && signals[vehicle.Lane] is { IsFree: false } signal && signal.Stage != stage;
    }
}
