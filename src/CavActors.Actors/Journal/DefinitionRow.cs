using CavActors.Actors.Runs;
using CavActors.Core.Scenarios;

namespace CavActors.Actors.Journal;

/// <summary>
/// The first row of a run. Sites mostly share their settings, so each distinct part is stored once, in a table, and a
/// group of sites holds indexes into the tables.
/// </summary>
internal sealed record DefinitionRow(
    Guid Attempt,
    DateTimeOffset CreatedAt,
    int ModelVersion,
    int ScenarioFormat,
    IReadOnlyList<long> Seeds,
    StoredVariant[] Variants,
    SiteSettings[] Settings,
    DemandSettings[] Demands,
    ControlSettings[] Controls,
    StoredArrivals[] ArrivalLists,
    ForkOrigin? Fork = null) : RunRow
{
    public static DefinitionRow Of(RunDefinition definition, Guid attempt)
    {
        var settings = new Table<SiteSettings>();
        var demands = new Table<DemandSettings>();
        var controls = new Table<ControlSettings>();
        var lists = new Table<IReadOnlyList<ListedArrival>>();
        int? IndexOfList(IReadOnlyList<ListedArrival>? list) => list is null ? null : lists.IndexOf(list);
        StoredGroup Pack(SiteGroup group) => new(
            group.Id,
            settings.IndexOf(group.Settings with { Demand = null!, Control = null! }),
            demands.IndexOf(group.Settings.Demand with { Arrivals = null, PedestrianArrivals = null }),
            controls.IndexOf(group.Settings.Control),
            IndexOfList(group.Settings.Demand.Arrivals),
            IndexOfList(group.Settings.Demand.PedestrianArrivals),
            group.PlugIn,
            group.Earlier.Count == 0
                ? null
                : [.. group.Earlier.Select(each => new StoredEarlier(each.UntilS, controls.IndexOf(each.Control), each.PlugIn))]);

        StoredVariant[] variants = [.. definition.Variants.Select(variant =>
            new StoredVariant(variant.Labels, variant.Scenario.Seed, [.. variant.Scenario.Groups.Select(Pack)]))];
        return new DefinitionRow(
            attempt, definition.CreatedAt, definition.ModelVersion, Scenario.FormatVersion, definition.Seeds, variants,
            [.. settings.Items], [.. demands.Items], [.. controls.Items], [.. lists.Items.Select(StoredArrivals.Of)], definition.Fork);
    }

    public RunDefinition ToDefinition()
    {
        if (ScenarioFormat != Scenario.FormatVersion)
        {
            throw new InvalidDataException(
                $"Its scenario has format {ScenarioFormat}, and this version of CavActors reads {Scenario.FormatVersion}.");
        }

        var lists = Array.ConvertAll(ArrivalLists, list => list.Unpack());
        SiteGroup Unpack(StoredGroup group) => new(group.Id, Settings[group.Settings] with
        {
            Control = Controls[group.Control],
            Demand = Demands[group.Demand] with
            {
                Arrivals = group.Arrivals is { } vehicles ? lists[vehicles] : null,
                PedestrianArrivals = group.PedestrianArrivals is { } pedestrians ? lists[pedestrians] : null,
            },
        })
        {
            PlugIn = group.PlugIn,
            Earlier = [.. (group.Earlier ?? []).Select(each => new EarlierControl(each.UntilS, Controls[each.Control], each.PlugIn))],
        };

        Variant[] variants = [.. Variants.Select(variant =>
            new Variant(variant.Labels, new Scenario(variant.Seed, [.. variant.Groups.Select(Unpack)])))];
        return new RunDefinition(variants, Seeds) { CreatedAt = CreatedAt, ModelVersion = ModelVersion, Fork = Fork };
    }

    private sealed class Table<T>
        where T : notnull
    {
        private readonly OrderedDictionary<T, int> indexes = [];

        public IEnumerable<T> Items => indexes.Keys;

        public int IndexOf(T item)
        {
            indexes.TryAdd(item, indexes.Count, out var index);
            return index;
        }
    }
}

internal sealed record StoredVariant(IReadOnlyList<Label> Labels, long Seed, StoredGroup[] Groups);

internal sealed record StoredGroup(
    string? Id, int Settings, int Demand, int Control, int? Arrivals, int? PedestrianArrivals,
    PlugInStamp? PlugIn = null, StoredEarlier[]? Earlier = null);

internal sealed record StoredEarlier(double UntilS, int Control, PlugInStamp? PlugIn);

/// <summary>
/// Gaps compress far better than times. The legs are one letter for each arrival: capitals go through, small letters left, digits right.
/// </summary>
internal sealed record StoredArrivals(long[] GapsMs, string Legs)
{
    private const string LegLetters = "NESWnesw0123";

    public static StoredArrivals Of(IReadOnlyList<ListedArrival> list) => new(
        [.. list.Select((arrival, index) => arrival.TimeMs - (index == 0 ? 0 : list[index - 1].TimeMs))],
        new string([.. list.Select(arrival => LegLetters[4 * (int)arrival.Turn + (int)arrival.Leg])]));

    public ListedArrival[] Unpack()
    {
        var timeMs = 0L;
        return [.. GapsMs.Select((gapMs, index) =>
            new ListedArrival(timeMs += gapMs, (Leg)(LegLetters.IndexOf(Legs[index]) % 4), (Turn)(LegLetters.IndexOf(Legs[index]) / 4)))];
    }
}
