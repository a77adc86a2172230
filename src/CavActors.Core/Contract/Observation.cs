using System.Runtime.InteropServices;
using CavActors.Core.Contract;
using CavActors.Core.Signals;

namespace CavActors.Core.Control;

/// <summary>All that a controller knows. Times are seconds since the start of the run.</summary>
public sealed record Observation
{
    /// <summary>Now.</summary>
    public required double TimeS { get; init; }

    /// <summary>The stage whose turn it is.</summary>
    public required SignalStatus Signal { get; init; }

    /// <summary>The approach lanes, clockwise from north and from left to right on each leg.</summary>
    public required IReadOnlyList<LaneObservation> Lanes { get; init; }

    /// <summary>The crosswalks, clockwise from the one over the north leg.</summary>
    public required IReadOnlyList<CrosswalkObservation> Crosswalks { get; init; }

    /// <summary>The signal groups: first those of vehicles, then one for each crosswalk.</summary>
    public IReadOnlyList<GroupObservation> Groups { get; init; } = [];

    /// <summary>For each stage, the indexes of the groups to which it gives green or WALK.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Stages { get; init; } = [];

    /// <summary>How many decisions came before this one. A key for seeded randomness.</summary>
    public long DecisionNumber { get; init; }
}

/// <summary>Where the signals stand. Stages count from 0, in the order of the scenario.</summary>
public readonly record struct SignalStatus
{
    /// <summary>The stage that has green or is clearing.</summary>
    public int Stage { get; init; }

    /// <summary>What that stage shows.</summary>
    public SignalInterval Interval { get; init; }

    /// <summary>When its green started.</summary>
    public double GreenStartS { get; init; }

    /// <summary>When its WALK ended, which fixed the start of the next green; null while WALK lasts.</summary>
    public double? WalkEndS { get; init; }

    /// <summary>The head refuses to end WALK before this.</summary>
    public double EarliestWalkEndS { get; init; }

    /// <summary>How long the green goes on after WALK has ended.</summary>
    public double FlashingS { get; init; }

    /// <summary>The stage to come. It is fixed once WALK has ended.</summary>
    public int NextStage { get; init; }

    /// <summary>How long after the start of green its maximum began to run. Infinite while nobody else calls.</summary>
    internal double MaxDelayS { get; init; }
}

/// <summary>Movements, or a crosswalk, that always show the same aspect.</summary>
public readonly record struct GroupObservation
{
    /// <summary>What it shows.</summary>
    public Aspect Aspect { get; init; }

    /// <summary>Since when.</summary>
    public double SinceS { get; init; }
}

/// <summary>One approach lane.</summary>
public sealed record LaneObservation
{
    /// <summary>The stage that its vehicles call. Other stages may give it green too.</summary>
    public required int Stage { get; init; }

    /// <summary>The indexes of the signal groups of its movements.</summary>
    public IReadOnlyList<int> Groups { get; init; } = [];

    /// <summary>Its mean flow of all vehicles at this time.</summary>
    public double MeanFlowPerH { get; init; }

    /// <summary>Reported and estimated vehicles from the line backwards. Empty without vehicle reports.</summary>
    public IReadOnlyList<ObservedVehicle> Vehicles { get; init; } = [];

    /// <summary>Its detector, if the controller has asked for one.</summary>
    public DetectorReading Detector { get; init; }

    /// <summary>Its vehicles of every kind, if the controller has asked for a census.</summary>
    public LaneCensus Census { get; init; }

    internal ReadOnlySpan<ObservedVehicle> VehicleSpan => CollectionsMarshal.AsSpan(Vehicles as List<ObservedVehicle> ?? [.. Vehicles]);

    internal LaneFront? Front { get; init; }

    internal double RedForS { get; init; }

    /// <summary>How long its first vehicle has waited without anyone leaving. Null where no detector tells.</summary>
    internal double? WaitingForS { get; init; }
}

/// <summary>The vehicles that are bound for a lane's stop line, from the start of its approach.</summary>
public readonly record struct LaneCensus
{
    /// <summary>How many they are.</summary>
    public int Vehicles { get; init; }

    /// <summary>Those that stand.</summary>
    public int Halted { get; init; }

    /// <summary>The time that all of them together have stood so far.</summary>
    public double WaitedS { get; init; }
}

/// <summary>The state of a lane's detector.</summary>
public readonly record struct DetectorReading
{
    /// <summary>Vehicles on it now.</summary>
    public int Vehicles { get; init; }

    /// <summary>Vehicles that have left it so far.</summary>
    public int Passed { get; init; }

    /// <summary>A failed detector shows one vehicle all the time.</summary>
    public bool HasFailed { get; init; }

    /// <summary>When a vehicle last left it; null if none has.</summary>
    public double? LastLeftS { get; init; }

    internal DetectorReading AfterEntry() => this with { Vehicles = Vehicles + 1 };

    /// <param name="leftS">Null keeps the time of the vehicle before.</param>
    internal DetectorReading AfterExit(double? leftS) =>
        this with { Vehicles = Vehicles - 1, Passed = Passed + 1, LastLeftS = leftS ?? LastLeftS };
}

/// <summary>A vehicle that has reported, or one that the estimate supposes.</summary>
public readonly record struct ObservedVehicle
{
    /// <summary>Null for a supposed vehicle.</summary>
    public int? Id { get; init; }

    /// <summary>1 for a reported vehicle; for a supposed one, the expected number that it stands for.</summary>
    public double Weight { get; init; }

    /// <summary>Whether it has reported that it is a bus.</summary>
    public bool IsBus { get; init; }

    /// <summary>Whether it follows a planned entry time.</summary>
    public bool IsAutomated { get; init; }

    /// <summary>Distance to the stop line. A supposed vehicle is placed where free flow would have brought it, up to the line.</summary>
    public double DistanceM { get; init; }

    /// <summary>Its speed. The free-flow speed for a supposed vehicle.</summary>
    public double SpeedMps { get; init; }

    /// <summary>When it could be at the line on an empty road. In the past for a supposed vehicle that is waiting.</summary>
    public double EarliestEntryS { get; init; }

    /// <summary>Its speed at the line in that case.</summary>
    public double EarliestEntrySpeedMps { get; init; }
}

/// <summary>One crosswalk.</summary>
public readonly record struct CrosswalkObservation
{
    /// <summary>The stage that gives it WALK.</summary>
    public int Stage { get; init; }

    /// <summary>The index of its signal group.</summary>
    public int Group { get; init; }

    /// <summary>Its mean flow from both kerbs at this time.</summary>
    public double MeanFlowPerH { get; init; }

    /// <summary>When its button was pressed; null if nobody waits.</summary>
    public double? ButtonPressedS { get; init; }
}
