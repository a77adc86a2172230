using System.IO.Hashing;
using System.Text;

namespace CavActors.Core;

/// <summary>SplitMix64, addressed by keys. Any stream can be made again from its keys, so no snapshot holds one.</summary>
internal struct RandomStream(ulong state)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    public static RandomStream For(long seed, string siteId, RandomUse use) =>
        new RandomStream(XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(siteId), seed)).Fork((long)use);

    public readonly RandomStream Fork(long key) => new(Mix(Mix(state + Increment) ^ (ulong)key));

    /// <summary>Uniform on [0, 1).</summary>
    public double Next() => (Mix(state += Increment) >> 11) * (1.0 / (1UL << 53));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

/// <summary>The numbers are keys of random streams: changing one changes every result.</summary>
internal enum RandomUse
{
    VehicleArrivals = 1,
    PedestrianArrivals = 2,
    VehicleKinds = 3,
    Kerbs = 4,
    Ants = 5,
    Radio = 6,
    Detectors = 7,
    Turns = 8,
    Leavers = 9,
}
