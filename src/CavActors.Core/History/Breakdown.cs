using CavActors.Core.Driving;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Core.History;

/// <summary>Delay by mode and time, of one site or added up over many.</summary>
internal sealed class Breakdown
{
    public const double PeriodS = 60;

    public Totals Totals { get; } = new();

    public SortedDictionary<VehicleKind, Group> Kinds { get; } = [];

    public SortedDictionary<Leg, Group> Crosswalks { get; } = [];

    /// <summary>By the period in which they arrived.</summary>
    public SortedDictionary<int, Group> VehiclesByPeriod { get; } = [];

    public SortedDictionary<int, Group> PedestriansByPeriod { get; } = [];

    /// <summary>Equal for two runs whose vehicles came at the same times for the same movements, whatever the order of sites.</summary>
    public ulong ArrivalsHash { get; private set; }

    public static Breakdown Of(SiteRecord record) => new SiteAnalysis(record).Breakdown;

    public void Add(Breakdown other)
    {
        Totals.Add(other.Totals);
        ArrivalsHash += other.ArrivalsHash;
        Merge(Kinds, other.Kinds);
        Merge(Crosswalks, other.Crosswalks);
        Merge(VehiclesByPeriod, other.VehiclesByPeriod);
        Merge(PedestriansByPeriod, other.PedestriansByPeriod);
    }

    /// <param name="isOwn">False for a vehicle that came by a link, whose time of arrival depends on the control.</param>
    public void Add(Journey journey, MovementName movement, int stops, bool isOwn)
    {
        At(Kinds, journey.Arrived.Kind).Add(journey, stops);
        At(VehiclesByPeriod, PeriodOf(journey.Arrived.TimeMs)).Add(journey, stops);
        if (isOwn)
        {
            ArrivalsHash += (ulong)(new RandomStream((ulong)journey.Arrived.TimeMs).Fork((long)movement).Next() * long.MaxValue);
        }
    }

    public void Add(Wait wait, Leg crosswalk)
    {
        At(Crosswalks, crosswalk).Add(wait);
        At(PedestriansByPeriod, PeriodOf(wait.Arrived.TimeMs)).Add(wait);
    }

    private static int PeriodOf(long timeMs) => (int)(timeMs / 1000.0 / PeriodS);

    private static TValue At<TKey, TValue>(SortedDictionary<TKey, TValue> groups, TKey key)
        where TKey : notnull
        where TValue : new() => groups.TryGetValue(key, out var group) ? group : groups[key] = new TValue();

    private static void Merge<TKey>(SortedDictionary<TKey, Group> into, SortedDictionary<TKey, Group> from)
        where TKey : notnull
    {
        foreach (var (key, group) in from)
        {
            At(into, key).Add(group);
        }
    }
}
