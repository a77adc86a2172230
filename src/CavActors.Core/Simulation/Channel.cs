using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>Both directions of a site's talk with one neighbour. All its ticks are those at which things take effect.</summary>
/// <param name="ownGroup">The site.</param>
/// <param name="lookAheadTicks">The least time that anything takes from this site to the neighbour.</param>
/// <param name="recoveredTick">Where the site's rows ended when it started.</param>
internal sealed class Channel(int ownGroup, long lookAheadTicks, long recoveredTick, Action<LinkNews> send)
{
    // A site that has waited is out of the processor's cache, so long advances save more than few messages do.
    private const int QuietParts = 8;

    // A few messages may be overtaken by later ones. A neighbour that has lost rows asks for them without end.
    private const int MostStaleInRow = 100;

    private readonly Parcels parcels = new();
    private long toldTick = recoveredTick;
    private long? askedAfterTick;

    // After a restart, both sides find out from the first message what the other lacks.
    private bool mustAsk = true;
    private bool mustAnswer;

    // The latest messages in which the neighbour had stored less than it once said.
    private int staleInRow;

    /// <summary>The site has all that the neighbour sends up to here.</summary>
    public long HeardTick { get; private set; } = recoveredTick;

    public bool HasNeighbourLostRows => staleInRow > MostStaleInRow;

    /// <summary>Whether there is a question to ask or to answer.</summary>
    public bool IsUrgent => mustAsk || mustAnswer;

    /// <summary>
    /// A site saves messages by keeping quiet until it has this much news. The rest of the look-ahead is the neighbour's least advance.
    /// </summary>
    public static long QuietTicks(long lookAheadTicks) => Math.Max(1, lookAheadTicks / QuietParts);

    public void Keep(Delivery delivery) => parcels.Keep(delivery);

    public void AskAgain() => mustAsk = true;

    public void Take(LinkNews news, Inbox inbox)
    {
        Unpack(news.Parcel, inbox);
        parcels.ForgetUntil(news.StoredTick);
        staleInRow = news.StoredTick < parcels.ForgottenTick ? staleInRow + 1 : 0;
        if (news.MissesAfterTick is { } missedTick)
        {
            mustAnswer = true;
            toldTick = missedTick < parcels.ForgottenTick ? toldTick : Math.Min(toldTick, missedTick);
        }
    }

    /// <summary>Sends what the neighbour has not been told, unless that is too little for a message.</summary>
    /// <param name="siteTick">A site sends all of a tick's vehicles and room as it begins that tick.</param>
    /// <param name="isLast">The site has ended, so nothing more will gather.</param>
    public void Tell(long siteTick, long storedTick, bool isLast)
    {
        var untilTick = siteTick + lookAheadTicks;
        if (!IsUrgent && !isLast && untilTick - toldTick < QuietTicks(lookAheadTicks))
        {
            return;
        }

        var untold = parcels.Between(toldTick, untilTick);
        toldTick = untilTick;
        mustAnswer = false;
        foreach (var parcel in untold.IsEmpty ? [new Parcel(untilTick, untilTick, [])] : untold)
        {
            send(new LinkNews(ownGroup, parcel, storedTick, TakeQuestion()));
        }
    }

    private long? TakeQuestion()
    {
        if (!mustAsk)
        {
            return null;
        }

        mustAsk = false;
        askedAfterTick = HeardTick;
        return HeardTick;
    }

    private void Unpack(Parcel parcel, Inbox inbox)
    {
        if (parcel.AfterTick > HeardTick)
        {
            // Once for each gap. An answer can be many messages, and a question after each would never end.
            mustAsk |= askedAfterTick != HeardTick;
        }
        else if (parcel.UntilTick > HeardTick)
        {
            foreach (var (delivery, _) in EventCodec.Read(parcel.Deliveries))
            {
                if (delivery.Tick > HeardTick)
                {
                    inbox.Add((Delivery)delivery);
                }
            }

            HeardTick = parcel.UntilTick;
        }
    }
}
