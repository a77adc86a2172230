using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>A vehicle as its lane sees it, apart from its position and speed.</summary>
internal sealed record Vehicle(int Id, VehicleKind Kind, long ArrivalMs)
{
    /// <summary>The lane from which it will cross the line. Before a turn bay it drives in another.</summary>
    public int Lane { get; init; }

    public Turn Turn { get; init; }

    /// <summary>The leg whose speed limit it keeps.</summary>
    public Leg Leg { get; set; }

    /// <summary>Whether it has taken up the higher speed limit of its exit.</summary>
    public bool HasSpedUp { get; set; }

    /// <summary>What was added to its position when it joined a shared exit, whose positions are those of a through path.</summary>
    public double ShiftM { get; set; }

    public int Temper { get; init; } = Drivers.MeanTemper;

    public bool IsHeavy { get; init; }

    public bool IsBus { get; init; }

    /// <summary>Whether it may pass the waiting point of its turn.</summary>
    public bool HasClaim { get; set; }

    /// <summary>Whether its claim is for a turn on red or from a slip lane, and so holds from the stop line on.</summary>
    public bool ClaimsFromLine { get; set; }

    /// <summary>Which of the site's pooled vehicle actors stands for it, from its first message on.</summary>
    public int? Slot { get; set; }

    public long EnteredMs { get; set; }

    public long ClearedMs { get; set; }

    public int MarksPassed { get; set; }

    public bool IsHalted { get; set; }

    /// <summary>The ticks that it has stood. While it stands, less the tick at which it stopped.</summary>
    public long WaitedTicks { get; set; }

    public bool RunsYellow { get; set; }

    /// <summary>It goes on at yellow by choice, and will check that once more before it is too late to stop.</summary>
    public bool MayReconsider { get; set; }

    public double HardestBrakingMps2 { get; set; }

    public SpeedProfile? Profile { get; set; }

    /// <summary>Null at a site without links.</summary>
    public LinkedTrip? Linked { get; init; }

    /// <summary>Whether it stays behind the line because its exit's link is full.</summary>
    public bool LacksRoom { get; set; }
}

/// <summary>What a linked site knows of a vehicle besides.</summary>
/// <param name="GoesOn">Whether it will take the link on its exit, and not leave the network.</param>
/// <param name="EntryMs">The earliest that it can be on the approach.</param>
/// <param name="EntryMps">Its speed then; null for full speed.</param>
internal sealed record LinkedTrip(Itinerary Itinerary, bool GoesOn, long EntryMs, double? EntryMps);

/// <summary>A milestone as it happened. A stop is queued if the line or a leader caused it, rather than advice.</summary>
internal readonly record struct Sighting(
    Vehicle Vehicle, Milestone Milestone, long TimeMs, double DistanceM, double SpeedMps, bool IsQueued = false)
{
    public int Lane => Vehicle.Lane;
}
