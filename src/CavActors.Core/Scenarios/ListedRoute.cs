namespace CavActors.Core.Scenarios;

/// <summary>
/// The turns that a listed vehicle is still to make at the sites ahead, packed into one number so that an event can carry them.
/// The next turn is in the lowest two bits, and a single bit above the last turn marks the end. The default is no route at all.
/// </summary>
internal readonly record struct ListedRoute(long Packed)
{
    public const int MostTurns = 31;

    private const int TurnBits = 2;
    private const long EndMark = 1;

    /// <summary>False for a vehicle that draws its turns from the counts.</summary>
    public bool IsGiven => Packed > 0;

    public bool HasTurns => Packed > EndMark;

    /// <summary>As the driver would call it.</summary>
    public Turn Next => (Turn)(Packed & ((1 << TurnBits) - 1));

    public static ListedRoute Of(IEnumerable<Turn> turns) =>
        new(turns.Reverse().Aggregate(EndMark, (packed, turn) => (packed << TurnBits) | (long)turn));

    public ListedRoute AfterNext() => new(Packed >> TurnBits);
}
