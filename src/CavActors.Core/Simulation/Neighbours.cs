using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>
/// Keeps a linked site in step with its neighbours, with no common clock (Chandy and Misra, 1979). Each tells the other up to
/// which tick its news is complete, and a site goes as far as all of them allow. Whoever misses something asks again.
/// </summary>
internal sealed class Neighbours
{
    // A few messages may be overtaken by later ones. A neighbour that has lost rows asks for them without end.
    private const int MostStaleInRow = 100;

    private readonly OrderedDictionary<int, Channel> channels = [];
    private readonly SiteLinks links;
    private readonly Intersection site;
    private readonly Action<int, LinkNews> send;

    // The least progress that every neighbour is sure to allow the site that is furthest behind.
    private readonly long strideTicks = long.MaxValue;

    // Up to here, what the site sent and heard comes from its rows.
    private readonly long recoveredTick;

    /// <param name="site">It may stand before the end of its rows.</param>
    /// <param name="stored">The link events of the site's rows.</param>
    /// <param name="storedTick">Where those rows end; -1 if there are none.</param>
    /// <param name="send">To a group.</param>
    public Neighbours(SiteLinks links, Intersection site, IEnumerable<LinkEvent> stored, long storedTick, Action<int, LinkNews> send)
    {
        this.links = links;
        this.site = site;
        this.send = send;
        recoveredTick = StoredTick = storedTick;
        var own = links.Place.Group;
        foreach (var shared in links.Neighbours)
        {
            var outwardTicks = shared.Min(link => link.FromGroup == own ? link.ForwardTicks : link.BackwardTicks);
            var inwardTicks = shared.Min(link => link.ToGroup == own ? link.ForwardTicks : link.BackwardTicks);
            strideTicks = Math.Min(strideTicks, inwardTicks - Channel.QuietTicks(inwardTicks) + 1);

            // After a restart, both sides find out from the first message what the other lacks.
            channels[shared.Key] = new Channel(outwardTicks) { HeardTick = storedTick, ToldTick = storedTick, MustAsk = true };
        }

        foreach (var happened in stored)
        {
            Recover(happened);
        }

        site.Sent = KeepUnlessRecovered;
    }

    /// <summary>The site will never ask again for what took effect up to here.</summary>
    public long StoredTick { get; set; }

    /// <summary>How far the site may go now. Tiny advances are not allowed, since each would cost a round of messages.</summary>
    public long Limit(long wantedTick)
    {
        var heardTick = long.MaxValue;
        foreach (var (_, channel) in channels)
        {
            heardTick = Math.Min(heardTick, channel.HeardTick);
        }

        if (heardTick >= Math.Min(wantedTick, site.LastTick))
        {
            return wantedTick;
        }

        return heardTick >= site.Tick + strideTicks ? heardTick : site.Tick;
    }

    /// <exception cref="InvalidOperationException">The neighbour has lost rows. After a restart, this site answers from its own.</exception>
    public void Take(LinkNews news)
    {
        var channel = channels[news.Sender];
        if (news.AfterTick > channel.HeardTick)
        {
            // Once for each gap. An answer can be many messages, and a question after each would never end.
            channel.MustAsk |= channel.AskedAfterTick != channel.HeardTick;
        }
        else if (news.UntilTick > channel.HeardTick)
        {
            foreach (var (delivery, _) in EventCodec.Read(news.Deliveries).Where(read => read.Event.Tick > channel.HeardTick))
            {
                site.Inbox!.Add((Delivery)delivery);
            }

            channel.HeardTick = news.UntilTick;
        }

        channel.ForgetUntil(news.StoredTick);
        channel.StaleInRow = news.StoredTick < channel.ForgottenTick ? channel.StaleInRow + 1 : 0;
        if (channel.StaleInRow > MostStaleInRow)
        {
            throw new InvalidOperationException($"Site {links.Place.IdOf(news.Sender)} asks again for what it had stored.");
        }

        if (news.MissesAfterTick is { } missedTick && missedTick >= channel.ForgottenTick)
        {
            channel.ToldTick = Math.Min(channel.ToldTick, missedTick);
        }

        if (channel.MustAsk || news.MissesAfterTick is not null)
        {
            Tell(news.Sender, channel, isUrgent: true);
        }
    }

    /// <summary>Call whenever the site has stopped between two ticks.</summary>
    public void Announce()
    {
        foreach (var (group, channel) in channels)
        {
            Tell(group, channel, isUrgent: channel.MustAsk || site.HasEnded);
        }
    }

    /// <summary>For a site that has waited long: asks those who hold it up, since their last message may have been lost.</summary>
    public void AskAgain()
    {
        foreach (var (group, channel) in channels.Where(each => each.Value.HeardTick < site.Tick + strideTicks))
        {
            channel.MustAsk = true;
            Tell(group, channel, isUrgent: true);
        }
    }

    private void Recover(LinkEvent happened)
    {
        if (happened is Departure departure)
        {
            Keep(departure);
        }
        else if (happened is Delivery delivery && delivery.Tick > site.Tick)
        {
            site.Inbox!.Add(delivery);
        }
    }

    private void KeepUnlessRecovered(Departure departure)
    {
        if (departure.Tick > recoveredTick)
        {
            Keep(departure);
        }
    }

    private void Keep(Departure departure)
    {
        var (group, delivery) = links.Deliver(departure);
        channels[group].Keep(delivery);
    }

    private void Tell(int group, Channel channel, bool isUrgent)
    {
        // A site sends all of a tick's vehicles and room as it begins that tick.
        var untilTick = Math.Max(recoveredTick, site.Tick) + channel.LookAheadTicks;
        if (!isUrgent && untilTick - channel.ToldTick < Channel.QuietTicks(channel.LookAheadTicks))
        {
            return;
        }

        foreach (var (afterTick, endTick, deliveries) in channel.Tell(untilTick))
        {
            long? missedTick = channel.MustAsk ? channel.HeardTick : null;
            channel.AskedAfterTick = missedTick ?? channel.AskedAfterTick;
            channel.MustAsk = false;
            send(group, new LinkNews(links.Place.Group, afterTick, endTick, deliveries, StoredTick, missedTick));
        }
    }
}
