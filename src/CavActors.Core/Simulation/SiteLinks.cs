using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

/// <summary>The links of one site.</summary>
internal sealed class SiteLinks(NetworkPlace place)
{
    public NetworkPlace Place => place;

    /// <summary>By leg.</summary>
    public LinkModel?[] Inbound { get; } = place.Inbound();

    /// <summary>By leg.</summary>
    public LinkModel?[] Outbound { get; } = place.Outbound();

    /// <summary>By the group at their other end.</summary>
    public ILookup<int, LinkModel> Neighbours => place.Network.LinksAt(place.Group).ToLookup(link => link.OtherEnd(place.Group));

    /// <summary>What an event of this site becomes at a neighbour, and that neighbour's group.</summary>
    public (int Group, Delivery Delivery) Deliver(Departure departure)
    {
        var isForward = departure is VehicleSent;
        var link = (isForward ? Outbound : Inbound)[(int)departure.Leg]!;
        return (isForward ? link.ToGroup : link.FromGroup, departure.Over(link));
    }

    /// <summary>The group that has sent something.</summary>
    public int SenderOf(Delivery delivery) =>
        delivery is VehicleReceived ? Inbound[(int)delivery.Leg]!.FromGroup : Outbound[(int)delivery.Leg]!.ToGroup;

    /// <summary>The arrivals that the site draws itself. On a linked leg these are only the vehicles that join between the sites.</summary>
    public Flows OwnFlows(Flows counted, Layout layout) => counted.Listed is not null ? counted : counted.Thinned(
        Array.ConvertAll(layout.Movements, movement => Inbound[(int)movement.From]?.Counts is { } counts ? counts.JoiningShare : (Func<double, double>?)null),
        Inbound.SelectMany(link => link?.Counts.SentChangesS ?? []));
}
