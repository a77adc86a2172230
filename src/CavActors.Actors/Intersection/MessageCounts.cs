using System.Text.Json.Serialization;
using CavActors.Core.Messages;

namespace CavActors.Actors.Intersection;

/// <summary>Requests that each kind of actor has answered, and news between linked sites.</summary>
internal sealed record MessageCounts
{
    public long Vehicle { get; set; }

    public long Crosswalk { get; set; }

    public long SignalHead { get; set; }

    public long Controller { get; set; }

    public long Ant { get; set; }

    /// <summary>From a site to a neighbour. Their number depends on how the sites were scheduled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Link { get; set; }

    /// <summary>Those of them that came from another node.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long LinkBetweenNodes { get; set; }

    public void Count(Role role) => _ = role switch
    {
        Role.Vehicle => Vehicle++,
        Role.Crosswalk => Crosswalk++,
        Role.SignalHead => SignalHead++,
        _ => Controller++,
    };

    public void Add(MessageCounts other)
    {
        Vehicle += other.Vehicle;
        Crosswalk += other.Crosswalk;
        SignalHead += other.SignalHead;
        Controller += other.Controller;
        Ant += other.Ant;
        Link += other.Link;
        LinkBetweenNodes += other.LinkBetweenNodes;
    }
}
