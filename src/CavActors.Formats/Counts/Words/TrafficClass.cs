namespace CavActors.Formats.Counts.Words;

internal enum RoadUser
{
    /// <summary>Motor vehicles of every class.</summary>
    All,
    Light,
    Heavy,
    Pedestrian,

    /// <summary>Bicycles and the like, which the model does not have.</summary>
    Other,

    /// <summary>No count at all: passenger car units or a percentage.</summary>
    Derived,
}

/// <summary>Whom a count counts.</summary>
/// <param name="Key">The same for two spellings of one class.</param>
/// <param name="User">On the road. A title such as "Cars and Peds" has others on the crosswalk.</param>
internal sealed record TrafficClass(string Key, RoadUser User)
{
    public static TrafficClass All { get; } = new("all vehicles", RoadUser.All);

    public static TrafficClass Heavy { get; } = new("heavy", RoadUser.Heavy);

    public static TrafficClass Pedestrians { get; } = new("pedestrian", RoadUser.Pedestrian) { HasWalkers = true };

    /// <summary>Where cars have a class, the classes make up the whole traffic and their total is not needed.</summary>
    public bool HasCars { get; init; }

    public bool HasWalkers { get; init; }

    public bool HasBicycles { get; init; }

    /// <summary>Such as "Total Heavy" or "All Peds".</summary>
    public bool IsSubtotal { get; init; }

    /// <summary>As the file writes it, where the name is not known.</summary>
    public string? UnknownName { get; init; }

    public static TrafficClass Unknown(string name) => new(Text.Spelling.Fold(name), RoadUser.Light) { UnknownName = name };

    /// <summary>Whether this class already holds the counts of the other.</summary>
    public bool Includes(TrafficClass other)
    {
        if (User != other.User || Equals(other))
        {
            return false;
        }

        var isWholeKind = Key is "heavy" or "light" or "pedestrian";
        var isSumOfOther = IsSubtotal && (isWholeKind || other.Key.Contains(Key, StringComparison.Ordinal));
        return isSumOfOther || (Key == "hgv" && other.Key.StartsWith("ogv", StringComparison.Ordinal));
    }
}
