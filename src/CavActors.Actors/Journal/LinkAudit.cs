using System.Buffers;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Journal;

/// <summary>Digests of what one site sent and received on each of its links, to hold against those of the other ends.</summary>
internal sealed class LinkAudit(SiteLinks links, long lastTick)
{
    private readonly Dictionary<Flow, Digest> sent = [];
    private readonly Dictionary<Flow, Digest> received = [];
    private readonly ArrayBufferWriter<byte> buffer = new();

    public SiteLinks Links => links;

    public void Follow(SiteEvent happened)
    {
        if (happened is Delivery delivery)
        {
            Add(received, links.SenderOf(delivery), delivery);
        }
        else if (happened is Departure departure && links.Deliver(departure) is var (group, due) && due.Tick <= lastTick)
        {
            Add(sent, group, due);
        }
    }

    /// <summary>Whether this site received from another all that it sent, in order, and nothing else.</summary>
    public bool HasAllFrom(LinkAudit other) =>
        With(received, other.Links.Place.Group).SetEquals(With(other.sent, links.Place.Group));

    private static HashSet<(Leg, bool, Digest)> With(Dictionary<Flow, Digest> digests, int group) =>
        [.. digests.Where(entry => entry.Key.Neighbour == group).Select(entry => (entry.Key.Leg, entry.Key.IsOfVehicles, entry.Value))];

    private void Add(Dictionary<Flow, Digest> digests, int neighbour, Delivery delivery)
    {
        buffer.ResetWrittenCount();
        EventCodec.Write(buffer, delivery);
        var flow = new Flow(neighbour, delivery.Leg, delivery is VehicleReceived);
        digests[flow] = digests.GetValueOrDefault(flow).Then(buffer.WrittenSpan);
    }

    /// <summary>One direction of a link: its vehicles, or its room. The leg is the receiver's.</summary>
    private readonly record struct Flow(int Neighbour, Leg Leg, bool IsOfVehicles);
}
