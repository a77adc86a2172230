using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

/// <summary>
/// What neighbours have sent that is still to take effect. It is no part of a checkpoint, since its content depends on how far
/// ahead they have run. Each link has a queue of its own, so the order in which they report does not matter.
/// </summary>
internal sealed class Inbox
{
    private readonly Queue<VehicleReceived>[] vehicles = Array.ConvertAll(Enum.GetValues<Leg>(), _ => new Queue<VehicleReceived>());
    private readonly Queue<RoomFelt>[] rooms = Array.ConvertAll(Enum.GetValues<Leg>(), _ => new Queue<RoomFelt>());

    // Nothing takes effect before this tick.
    private long firstTick = long.MaxValue;

    /// <summary>Those of a link must come in order.</summary>
    public void Add(Delivery delivery)
    {
        firstTick = Math.Min(firstTick, delivery.Tick);
        if (delivery is VehicleReceived received)
        {
            vehicles[(int)received.Leg].Enqueue(received);
        }
        else
        {
            rooms[(int)delivery.Leg].Enqueue((RoomFelt)delivery);
        }
    }

    /// <summary>Removes the next that takes effect by that tick: changes of room first, and then vehicles as they are due.</summary>
    public Delivery? Take(long tick)
    {
        if (tick < firstTick)
        {
            return null;
        }

        firstTick = long.MaxValue;
        foreach (var queue in rooms)
        {
            firstTick = queue.TryPeek(out var felt) ? Math.Min(firstTick, felt.Tick) : firstTick;
            if (firstTick <= tick)
            {
                return queue.Dequeue();
            }
        }

        var earliest = EarliestDue();
        firstTick = Math.Min(firstTick, earliest?.Peek().Tick ?? long.MaxValue);
        return firstTick <= tick ? earliest!.Dequeue() : null;
    }

    private Queue<VehicleReceived>? EarliestDue()
    {
        Queue<VehicleReceived>? earliest = null;
        foreach (var queue in vehicles)
        {
            if (queue.TryPeek(out var received) && (earliest is null || received.Passage.DueMs < earliest.Peek().Passage.DueMs))
            {
                earliest = queue;
            }
        }

        return earliest;
    }
}
