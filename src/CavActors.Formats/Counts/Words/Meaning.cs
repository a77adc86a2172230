using CavActors.Core.Scenarios;

namespace CavActors.Formats.Counts.Words;

/// <summary>How a side was named.</summary>
internal enum SideWording
{
    /// <summary>"North" or the N of "NL": it may be the leg or the direction of travel.</summary>
    Bare,

    /// <summary>"From north" or "north leg".</summary>
    Leg,

    /// <summary>"Northbound".</summary>
    Bound,
}

/// <summary>What one heading, label or title says about a count. Those above and beside a cell together say all.</summary>
internal sealed record Meaning
{
    public static Meaning None { get; } = new();

    public static Meaning Through { get; } = new() { Turn = Core.Scenarios.Turn.Through };

    /// <summary>The leg on which the traffic arrives, or which the people cross.</summary>
    public Compass? From { get; init; }

    public SideWording Wording { get; init; }

    /// <summary>The leg by which the traffic leaves.</summary>
    public Compass? To { get; init; }

    /// <summary>The letter or number of an arm, whose side the file or the user may give elsewhere.</summary>
    public string? FromArm { get; init; }

    public string? ToArm { get; init; }

    public Turn? Turn { get; init; }

    public bool IsUTurn { get; init; }

    public bool IsCrossing { get; init; }

    public TrafficClass? Class { get; init; }

    /// <summary>The side stood among other words, as in "Main St NB".</summary>
    public bool IsInText { get; init; }

    public bool HasEntry => From is not null || FromArm is not null;

    public bool HasExit => To is not null || ToArm is not null;

    public bool HasTurn => Turn is not null || HasExit;

    public bool IsOnFoot => !HasTurn && (IsCrossing || Class is { HasWalkers: true });

    public bool IsTotal => Class is { User: RoadUser.All };

    public bool IsOnlyClass => Class is not null && !HasEntry && !HasTurn;

    /// <summary>Takes from the other what this one leaves open.</summary>
    public Meaning Or(Meaning other) => new()
    {
        From = From ?? other.From,
        Wording = From is null ? other.Wording : Wording,
        To = To ?? other.To,
        FromArm = FromArm ?? other.FromArm,
        ToArm = ToArm ?? other.ToArm,
        Turn = Turn ?? other.Turn,
        IsUTurn = Turn is null ? other.IsUTurn : IsUTurn,
        IsCrossing = IsCrossing || other.IsCrossing,
        Class = IsTotal ? other.Class ?? Class : Class ?? other.Class,
    };

    /// <summary>A bare side taken as the direction of travel.</summary>
    public Meaning AsBound() =>
        this is { From: { } side, Wording: SideWording.Bare } ? this with { From = side.Opposite(), Wording = SideWording.Bound } : this;

    /// <summary>A bare side taken as the leg.</summary>
    public Meaning AsLeg() => this is { From: not null, Wording: SideWording.Bare } ? this with { Wording = SideWording.Leg } : this;

    /// <summary>Its side taken as the way out. Traffic that leaves westbound leaves by the west leg.</summary>
    public Meaning AsExit() => new()
    {
        To = To ?? (Wording == SideWording.Bound ? From?.Opposite() : From),
        ToArm = ToArm ?? FromArm,
    };

    /// <summary>Such as "from south, left, truck".</summary>
    public override string ToString()
    {
        var turn = Turn is { } named ? Setting.NameOf(named) : null;
        string?[] parts =
        [
            Describe(IsOnFoot ? "across" : "from", From, FromArm),
            Describe("to", To, ToArm),
            IsUTurn ? "U-turn" : turn,
            Class?.Key,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string? Describe(string preposition, Compass? side, string? arm)
    {
        if (side is { } known)
        {
            return $"{preposition} {Setting.NameOf(known)}";
        }

        return arm is null ? null : $"{preposition} arm {arm.ToUpperInvariant()}";
    }
}
