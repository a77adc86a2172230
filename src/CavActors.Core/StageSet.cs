namespace CavActors.Core;

/// <summary>Some of a site's stages.</summary>
internal readonly record struct StageSet(int Bits)
{
    public const int MostStages = 16;

    public static StageSet None => default;

    public bool IsEmpty => Bits == 0;

    public int Count => int.PopCount(Bits);

    public int First => int.TrailingZeroCount(Bits);

    public static StageSet Of(IEnumerable<int> stages) => stages.Aggregate(None, (set, stage) => set.With(stage));

    public bool Contains(int stage) => (Bits & (1 << stage)) != 0;

    public bool Overlaps(StageSet others) => (Bits & others.Bits) != 0;

    public StageSet With(int stage) => new(Bits | (1 << stage));

    public StageSet With(StageSet others) => new(Bits | others.Bits);

    public StageSet Without(int stage) => new(Bits & ~(1 << stage));

    public StageSet Without(StageSet others) => new(Bits & ~others.Bits);

    public Enumerator GetEnumerator() => new(Bits);

    /// <summary>Goes through the stages in order without allocating, since solvers do so for every plan.</summary>
    public struct Enumerator(int bitsLeft)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (bitsLeft == 0)
            {
                return false;
            }

            Current = int.TrailingZeroCount(bitsLeft);
            bitsLeft &= ~(1 << Current);
            return true;
        }
    }
}
