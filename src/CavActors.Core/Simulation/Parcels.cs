using System.Buffers;
using System.Runtime.InteropServices;
using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>What a site has for one neighbour. It is packed once it is complete, and kept until the neighbour has stored it.</summary>
internal sealed class Parcels
{
    // Keeps a message well within a frame of the cluster's transport.
    private const int MostInParcel = 1_000;

    // Both in order of their ticks.
    private readonly List<Delivery> unpacked = [];
    private readonly List<Parcel> packed = [];
    private readonly ArrayBufferWriter<byte> buffer = new();
    private long packedTick = -1;

    /// <summary>Up to here the site can no longer say what it sent.</summary>
    public long ForgottenTick { get; private set; } = -1;

    public void Keep(Delivery delivery)
    {
        // From the end, since that is where nearly every search stops.
        var place = unpacked.Count;
        while (place > 0 && unpacked[place - 1].Tick > delivery.Tick)
        {
            place--;
        }

        unpacked.Insert(place, delivery);
    }

    public void ForgetUntil(long tick)
    {
        if (tick > ForgottenTick)
        {
            ForgottenTick = tick;
            packed.RemoveRange(0, FirstAfter(tick));
        }
    }

    /// <summary>Those that together cover that time, at least. They are valid until the next call.</summary>
    public ReadOnlySpan<Parcel> Between(long afterTick, long untilTick)
    {
        while (packedTick < untilTick)
        {
            Pack(unpacked.Count > MostInParcel ? Math.Min(untilTick, unpacked[MostInParcel].Tick) : untilTick);
        }

        return CollectionsMarshal.AsSpan(packed)[FirstAfter(afterTick)..];
    }

    private int FirstAfter(long tick)
    {
        var first = packed.Count;
        while (first > 0 && packed[first - 1].UntilTick > tick)
        {
            first--;
        }

        return first;
    }

    private void Pack(long untilTick)
    {
        buffer.ResetWrittenCount();
        var count = 0;
        for (; count < unpacked.Count && unpacked[count].Tick <= untilTick; count++)
        {
            EventCodec.Write(buffer, unpacked[count]);
        }

        unpacked.RemoveRange(0, count);
        packed.Add(new Parcel(packedTick, untilTick, buffer.WrittenSpan.ToArray()));
        packedTick = untilTick;
    }
}
