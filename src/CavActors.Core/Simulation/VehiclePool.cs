using CavActors.Core.Driving;
using CavActors.Core.Messages;
using CavActors.Core.Road;

namespace CavActors.Core.Simulation;

internal sealed record VehiclePoolState(int[] FreeSlots, int SlotCount);

/// <summary>Gives each vehicle a slot in the pool of vehicle actors, and tells that actor what its lane has noticed.</summary>
internal sealed class VehiclePool(SiteModel model, Outbox outbox, VehiclePoolState? saved)
{
    private readonly TurnLosses turnLosses = model.Road.TurnLosses;
    private readonly Stack<int> freeSlots = new(saved?.FreeSlots ?? []);
    private int slotCount = saved?.SlotCount ?? 0;

    public bool IsEmpty => freeSlots.Count == slotCount;

    public IEnumerable<int> SlotsInUse => Enumerable.Range(0, slotCount).Except(freeSlots);

    public VehiclePoolState Save() => new([.. freeSlots.Reverse()], slotCount);

    public void Notify(long tick, Sighting sighting)
    {
        var vehicle = sighting.Vehicle;
        switch (sighting.Milestone)
        {
            // Nothing follows from these two at once, so the vehicle hears of them with its next message.
            case Milestone.EnteredRoad:
                vehicle.EnteredMs = sighting.TimeMs;
                break;
            case Milestone.ClearedIntersection:
                vehicle.ClearedMs = sighting.TimeMs;
                break;
            case Milestone.Exited:
                var slot = vehicle.Slot!.Value;
                outbox.Send(Role.Vehicle, slot, new EndTrip(tick, vehicle.ClearedMs, sighting.TimeMs, vehicle.HardestBrakingMps2));
                freeSlots.Push(slot);
                break;
            default:
                NoteMilestone(tick, sighting);
                break;
        }
    }

    private void NoteMilestone(long tick, Sighting sighting)
    {
        var vehicle = sighting.Vehicle;
        Trip? newTrip = null;
        if (vehicle.Slot is null)
        {
            vehicle.Slot = freeSlots.TryPop(out var slot) ? slot : slotCount++;
            newTrip = new Trip(vehicle.Id, sighting.Lane, vehicle.Kind, vehicle.ArrivalMs, vehicle.EnteredMs, turnLosses.Of(vehicle));
        }

        outbox.Send(Role.Vehicle, vehicle.Slot.Value, new NoteMilestone(
            tick, sighting.Milestone, sighting.TimeMs, sighting.DistanceM, sighting.SpeedMps, sighting.IsQueued, newTrip));
    }
}
