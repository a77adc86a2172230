namespace CavActors.Core;

/// <summary>Some of a site's lanes.</summary>
internal readonly record struct LaneSet(long Bits)
{
    public const int MostLanes = 64;

    public static LaneSet None => default;

    public bool IsEmpty => Bits == 0;

    /// <summary>Those of so many lanes for which the test holds.</summary>
    public static LaneSet Where(int count, Func<int, bool> holds) =>
        Enumerable.Range(0, count).Where(holds).Aggregate(None, (set, lane) => set.With(lane));

    public bool Contains(int lane) => (Bits & (1L << lane)) != 0;

    public LaneSet With(int lane) => new(Bits | (1L << lane));

    public LaneSet With(LaneSet others) => new(Bits | others.Bits);

    public LaneSet Without(int lane) => new(Bits & ~(1L << lane));

    public LaneSet Without(LaneSet others) => new(Bits & ~others.Bits);

    public LaneSet Among(LaneSet others) => new(Bits & others.Bits);

    public Enumerator GetEnumerator() => new(Bits);

    /// <summary>Goes through the lanes in order.</summary>
    public struct Enumerator(long bitsLeft)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (bitsLeft == 0)
            {
                return false;
            }

            Current = (int)long.TrailingZeroCount(bitsLeft);
            bitsLeft &= bitsLeft - 1;
            return true;
        }
    }
}
