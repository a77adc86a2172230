using System.Buffers;
using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>All that takes effect at a neighbour after one tick and up to another. It may be lost, repeated or overtaken.</summary>
/// <param name="Sender">Its group.</param>
/// <param name="Deliveries">Encoded events.</param>
/// <param name="StoredTick">The sender has journaled what it was told up to here, and will never ask for it again.</param>
/// <param name="MissesAfterTick">Set where the sender asks to be told again from that tick on.</param>
internal sealed record LinkNews(int Sender, long AfterTick, long UntilTick, byte[] Deliveries, long StoredTick, long? MissesAfterTick);

/// <summary>The encoded deliveries that take effect after one tick and up to another.</summary>
internal readonly record struct Parcel(long AfterTick, long UntilTick, byte[] Deliveries);

/// <summary>Both directions of a site's talk with one neighbour. All its ticks are those at which things take effect.</summary>
/// <param name="lookAheadTicks">The least time that anything takes from this site to the neighbour.</param>
internal sealed class Channel(long lookAheadTicks)
{
    // Keeps a message well within a frame of the cluster's transport.
    private const int MostInMessage = 1_000;

    // A site that has waited is out of the processor's cache, so long advances save more than few messages do.
    private const int QuietParts = 8;

    // Both in order of their ticks. Parcels are kept until the neighbour has stored them, and cost less to keep than events.
    private readonly List<Delivery> unpacked = [];
    private readonly List<Parcel> parcels = [];
    private readonly ArrayBufferWriter<byte> buffer = new();
    private long packedTick = -1;

    /// <summary>The site has all that the neighbour sends up to here.</summary>
    public long HeardTick { get; set; } = -1;

    public long ToldTick { get; set; } = -1;

    /// <summary>Up to here the site can no longer say what it sent.</summary>
    public long ForgottenTick { get; private set; } = -1;

    public bool MustAsk { get; set; }

    public long? AskedAfterTick { get; set; }

    /// <summary>The latest messages in which the neighbour had stored less than it once said.</summary>
    public int StaleInRow { get; set; }

    public long LookAheadTicks => lookAheadTicks;

    /// <summary>A site saves messages by keeping quiet until it has this much news. The rest of the look-ahead is the neighbour's least advance.</summary>
    public static long QuietTicks(long lookAheadTicks) => Math.Max(1, lookAheadTicks / QuietParts);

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
            parcels.RemoveAll(parcel => parcel.UntilTick <= tick);
            ForgottenTick = tick;
        }
    }

    /// <summary>One parcel at least, which together cover all from <see cref="ToldTick"/> to that tick.</summary>
    public List<Parcel> Tell(long untilTick)
    {
        while (packedTick < untilTick)
        {
            Pack(unpacked.Count > MostInMessage ? Math.Min(untilTick, unpacked[MostInMessage].Tick) : untilTick);
        }

        var first = parcels.Count;
        while (first > 0 && parcels[first - 1].UntilTick > ToldTick)
        {
            first--;
        }

        ToldTick = untilTick;
        return first < parcels.Count ? parcels[first..] : [new Parcel(untilTick, untilTick, [])];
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
        parcels.Add(new Parcel(packedTick, untilTick, buffer.WrittenSpan.ToArray()));
        packedTick = untilTick;
    }
}
