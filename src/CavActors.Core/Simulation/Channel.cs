using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>All that takes effect at a neighbour after one tick and up to another. It may be lost, repeated or overtaken.</summary>
/// <param name="Sender">Its group.</param>
/// <param name="Deliveries">Encoded events.</param>
/// <param name="StoredTick">The sender has journaled what it was told up to here, and will never ask for it again.</param>
/// <param name="MissesAfterTick">Set where the sender asks to be told again from that tick on.</param>
internal sealed record LinkNews(int Sender, long AfterTick, long UntilTick, byte[] Deliveries, long StoredTick, long? MissesAfterTick);

/// <summary>Both directions of a site's talk with one neighbour. All its ticks are those at which things take effect.</summary>
/// <param name="lookAheadTicks">The least time that anything takes from this site to the neighbour.</param>
internal sealed class Channel(long lookAheadTicks)
{
    // Keeps a message well within a frame of the cluster's transport.
    private const int MostInMessage = 1_000;

    // In order of their ticks, from the neighbour's last row on.
    private readonly List<Delivery> kept = [];

    /// <summary>The site has all that the neighbour sends up to here.</summary>
    public long HeardTick { get; set; } = -1;

    public long ToldTick { get; set; } = -1;

    /// <summary>Up to here the site can no longer say what it sent.</summary>
    public long ForgottenTick { get; private set; } = -1;

    public bool MustAsk { get; set; }

    public long LookAheadTicks => lookAheadTicks;

    /// <summary>A site saves messages by keeping quiet until it has this much news. Half of the look-ahead is left to the neighbour.</summary>
    public static long QuietTicks(long lookAheadTicks) => Math.Max(1, lookAheadTicks / 2);

    public void Keep(Delivery delivery) => kept.Insert(CountUntil(delivery.Tick), delivery);

    public void ForgetUntil(long tick)
    {
        if (tick > ForgottenTick)
        {
            kept.RemoveRange(0, CountUntil(tick));
            ForgottenTick = tick;
        }
    }

    /// <summary>Goes on from <see cref="ToldTick"/> towards that tick, as far as one message holds.</summary>
    public List<Delivery> Tell(long untilTick)
    {
        var first = CountUntil(ToldTick);
        var isTooMuch = first + MostInMessage < kept.Count && kept[first + MostInMessage].Tick < untilTick;
        ToldTick = isTooMuch ? kept[first + MostInMessage].Tick : untilTick;
        return kept[first..CountUntil(ToldTick)];
    }

    // From the end, since that is where nearly every search stops.
    private int CountUntil(long tick)
    {
        var count = kept.Count;
        while (count > 0 && kept[count - 1].Tick > tick)
        {
            count--;
        }

        return count;
    }
}
