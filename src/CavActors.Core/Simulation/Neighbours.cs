using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>
/// Keeps a linked site in step with its neighbours, with no common clock (Chandy and Misra, 1979). Each tells the other up to
/// which tick its news is complete, and a site goes as far as all of them allow. Whoever misses something asks again.
/// </summary>
internal sealed class Neighbours
{
    private readonly OrderedDictionary<int, Channel> channels = [];
    private readonly SiteLinks links;
    private readonly Intersection site;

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
        recoveredTick = StoredTick = storedTick;
        var own = links.Place.Group;
        foreach (var shared in links.Neighbours)
        {
            var outwardTicks = shared.Min(link => link.FromGroup == own ? link.ForwardTicks : link.BackwardTicks);
            var inwardTicks = shared.Min(link => link.ToGroup == own ? link.ForwardTicks : link.BackwardTicks);
            strideTicks = Math.Min(strideTicks, inwardTicks - Channel.QuietTicks(inwardTicks) + 1);
            channels[shared.Key] = new Channel(own, outwardTicks, storedTick, news => send(shared.Key, news));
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
        channel.Take(news, site.Inbox!);
        if (channel.HasNeighbourLostRows)
        {
            throw new InvalidOperationException($"Site {links.Place.IdOf(news.Sender)} asks again for what it had stored.");
        }

        if (channel.IsUrgent)
        {
            Tell(channel);
        }
    }

    /// <summary>Call whenever the site has stopped between two ticks.</summary>
    public void Announce()
    {
        foreach (var (_, channel) in channels)
        {
            Tell(channel);
        }
    }

    /// <summary>For a site that has waited long: asks those who hold it up, since their last message may have been lost.</summary>
    public void AskAgain()
    {
        foreach (var channel in channels.Values.Where(channel => channel.HeardTick < site.Tick + strideTicks))
        {
            channel.AskAgain();
            Tell(channel);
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

    private void Tell(Channel channel) => channel.Tell(Math.Max(recoveredTick, site.Tick), StoredTick, isLast: site.HasEnded);
}
