using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

internal enum VehicleKind
{
    Conventional = 0,
    Connected = 1,
    Automated = 2,
}

/// <summary>A vehicle as its lane sees it, apart from its position and speed.</summary>
internal sealed record Occupant(int Id, VehicleKind Kind, long ArrivalMs)
{
    public Turn Turn { get; init; }

    public bool IsHeavy { get; init; }

    /// <summary>Whether it may pass the waiting point of its turn.</summary>
    public bool HasClaim { get; set; }

    /// <summary>Which of the site's pooled vehicle actors stands for it, from its first message on.</summary>
    public int? Slot { get; set; }

    public long EnteredMs { get; set; }

    public long ClearedMs { get; set; }

    public int MarksPassed { get; set; }

    public bool IsHalted { get; set; }

    public bool RunsYellow { get; set; }

    public double HardestBrakingMps2 { get; set; }

    public SpeedProfile? Profile { get; set; }
}

/// <summary>What a lane's signal shows. The start of its next green is known only once that is committed.</summary>
internal readonly record struct Light(bool IsGreen, long? GreenFromTick);

/// <summary>Things that a lane notices about a vehicle. The journal holds these numbers.</summary>
internal enum Milestone
{
    EnteredRoad = 0,
    EnteredZone = 1,
    Stopped = 2,
    CrossedLine = 3,
    ClearedIntersection = 4,
    Exited = 5,
    EnteredDetector = 6,
    LeftDetector = 7,
}

/// <summary>A milestone as it happened. A stop is queued if the line or a leader caused it, rather than advice.</summary>
internal readonly record struct Sighting(
    Occupant Vehicle, int Lane, Milestone Milestone, long TimeMs, double DistanceM, double SpeedMps, bool IsQueued = false);
