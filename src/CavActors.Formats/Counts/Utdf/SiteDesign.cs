using CavActors.Core.Scenarios;

namespace CavActors.Formats.Counts.Utdf;

/// <summary>The lanes and the timing that a file gives for a site.</summary>
/// <param name="Groups">Each approach's are in order from left to right.</param>
/// <param name="Plan">Null where the site has no timing.</param>
internal sealed record SiteDesign(IReadOnlyList<LaneGroup> Groups, PhasePlan? Plan)
{
    /// <summary>The phases of the `PED` column, in which all crosswalks walk.</summary>
    public IReadOnlyList<int> PedestrianPhases { get; init; } = [];

    public IReadOnlyList<UpstreamStreet> Streets { get; init; } = [];

    /// <summary>With the side on which each arrives. Their legs are not filled in.</summary>
    public IReadOnlyList<(Compass Side, PlatoonSettings Platoon)> Platoons { get; init; } = [];
}

/// <summary>A column of Synchro's lane data: a movement and the lanes that are its own.</summary>
internal sealed record LaneGroup(Compass Side, Turn Turn, int Lanes, double VehiclesPerH)
{
    /// <summary>Its leftmost lane also takes the movement to its left.</summary>
    public bool SharesLeft { get; init; }

    public bool SharesRight { get; init; }

    public IReadOnlyList<int> ProtectedPhases { get; init; } = [];

    public IReadOnlyList<int> PermittedPhases { get; init; } = [];

    public double? SpeedKmh { get; init; }

    /// <summary>Null unless all its lanes are bays.</summary>
    public double? BayM { get; init; }

    /// <summary>For a right turn.</summary>
    public KerbTurn KerbTurn { get; init; }

    /// <summary>From the stop line to the near end of its first detector, and to the far end of its last.</summary>
    public (double FromM, double ToM)? Detection { get; init; }

    public bool IsUnsignalled => KerbTurn is KerbTurn.Yield or KerbTurn.Free;
}

/// <param name="Phases">With their times, but without movements. In order of barrier, and of time within a ring.</param>
/// <param name="StartsS">By phase number: when its split starts in the cycle.</param>
internal sealed record PhasePlan(NemaSettings Control, double OffsetS, IReadOnlyList<PhaseSettings> Phases, IReadOnlyDictionary<int, double> StartsS)
{
    /// <summary>Whether its controller also runs another node.</summary>
    public bool IsShared { get; init; }
}
