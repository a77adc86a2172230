using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Messages;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>A site's own vehicles and pedestrians, as its cabinet meets them.</summary>
internal sealed class SiteStreet(SiteModel model, SiteTraffic vehicles, Crossings crossings, Outbox outbox) : IStreet
{
    // A vehicle calls from about where an advance detector would lie.
    private const double CallM = 100;

    private readonly SignalledLane[] signals = model.Signals.Plan.Lanes;

    public Beacon[] Beacons(Radio radio, long tick) => vehicles.Beacons(radio, tick);

    public LaneCensus[] Census(long tick) => vehicles.Census(tick);

    public double?[] ButtonCalls() => crossings.Calls();

    public bool IsButtonPressed(int stage) => crossings.IsCalled(stage);

    public bool ConflictsWith(int stage)
    {
        foreach (var lane in vehicles.Lanes)
        {
            var traffic = lane.Traffic;
            var first = traffic.FirstBeforeLine;
            if (first < traffic.Count && (traffic.PositionsM[first] > -CallM || traffic.Vehicles[first].Profile is not null)
                && signals[traffic.Vehicles[first].Lane] is { IsFree: false } signal
                && signal.Stage != stage)
            {
                return true;
            }
        }

        return !crossings.NobodyWaits || model.Cabinet.FailedDetectors.Length > 0;
    }

    public void Advise(PlannedEntry entry, long tick)
    {
        if (vehicles.Find(entry.VehicleId) is not var (lane, place))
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
}
