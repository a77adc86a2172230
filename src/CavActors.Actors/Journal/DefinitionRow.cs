using System.Text.Json.Serialization;
using CavActors.Actors.Runs;
using CavActors.Core.Scenarios;

namespace CavActors.Actors.Journal;

/// <summary>
/// The first row of a run. Sites mostly share their settings, so each distinct part is stored once, in a table, and a
/// group of sites holds indexes into the tables.
/// </summary>
/// <param name="ScenarioFormat">The newest among its variants.</param>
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
        // An entry's format says which defaults it takes for keys that are added later, so formats share no entry.
        var settings = new Table<(int Format, SiteSettings Part)>();
        var demands = new Table<(int Format, DemandSettings Part)>();
        var controls = new Table<(int Format, ControlSettings Part)>();
        var lists = new Table<IReadOnlyList<ListedArrival>>();
        int? IndexOfList(IReadOnlyList<ListedArrival>? list) => list is null ? null : lists.IndexOf(list);
        StoredGroup Pack(SiteGroup group, int format) => new(
            group.Id,
            settings.IndexOf((format, group.Settings with { Demand = null!, Control = null! })),
            demands.IndexOf((format, group.Settings.Demand with { Arrivals = null, PedestrianArrivals = null })),
            controls.IndexOf((format, group.Settings.Control)),
            IndexOfList(group.Settings.Demand.Arrivals),
            IndexOfList(group.Settings.Demand.PedestrianArrivals),
            group.PlugIn,
            group.Earlier.Count == 0 ? null : [.. group.Earlier.Select(earlier => PackEarlier(earlier, format))]);
        StoredEarlier PackEarlier(EarlierControl earlier, int format) =>
            new(earlier.UntilS, controls.IndexOf((format, earlier.Control)), earlier.PlugIn);
        StoredVariant PackVariant(IReadOnlyList<Label> labels, Scenario scenario) =>
            new(labels, scenario.Seed, [.. scenario.Groups.Select(group => Pack(group, scenario.Format))], scenario.Format)
            {
                Links = scenario.Links.Count == 0 ? null : scenario.Links,
            };

        StoredVariant[] variants = [.. definition.Variants.Select(variant => PackVariant(variant.Labels, variant.Scenario))];
        return new DefinitionRow(
            attempt,
            definition.CreatedAt,
            definition.ModelVersion,
            variants.Select(variant => variant.Format).Append(ScenarioFormats.Paper).Max(),
            definition.Seeds,
            variants,
            [.. settings.Items.Select(entry => entry.Part)],
            [.. demands.Items.Select(entry => entry.Part)],
            [.. controls.Items.Select(entry => entry.Part)],
            [.. lists.Items.Select(StoredArrivals.Of)],
            definition.Fork);
    }

    public RunDefinition ToDefinition()
    {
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

        Scenario ScenarioOf(StoredVariant variant) =>
            new(variant.Seed, [.. variant.Groups.Select(Unpack)]) { Format = variant.Format, Links = variant.Links ?? [] };
        Variant[] variants = [.. Variants.Select(variant => new Variant(variant.Labels, ScenarioOf(variant)))];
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

internal sealed record StoredVariant(IReadOnlyList<Label> Labels, long Seed, StoredGroup[] Groups, int Format = ScenarioFormats.Paper)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LinkSettings>? Links { get; init; }
}

internal sealed record StoredGroup(
    string? Id, int Settings, int Demand, int Control, int? Arrivals, int? PedestrianArrivals,
    PlugInStamp? PlugIn = null, StoredEarlier[]? Earlier = null);

internal sealed record StoredEarlier(double UntilS, int Control, PlugInStamp? PlugIn);

/// <summary>
/// Gaps compress far better than times. The legs are one letter for each arrival: capitals go through, small letters left,
/// 0 to 3 right, and 4 to 7 make a U-turn.
/// </summary>
internal sealed record StoredArrivals(long[] GapsMs, string Legs)
{
    private const string LegLetters = "NESWnesw01234567";

    /// <summary>Packed. Null where no arrival has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long[]? Routes { get; init; }

    public static StoredArrivals Of(IReadOnlyList<ListedArrival> list) => new(
        [.. list.Select((arrival, index) => arrival.TimeMs - (index == 0 ? 0 : list[index - 1].TimeMs))],
        new string([.. list.Select(arrival => LegLetters[4 * (int)arrival.Turn + (int)arrival.Leg])]))
    {
        Routes = list.Any(arrival => arrival.Route.IsGiven) ? [.. list.Select(arrival => arrival.Route.Packed)] : null,
    };

    public ListedArrival[] Unpack()
    {
        var timeMs = 0L;
        return [.. GapsMs.Select((gapMs, index) => new ListedArrival(
            timeMs += gapMs,
            (Leg)(LegLetters.IndexOf(Legs[index]) % 4),
            (Turn)(LegLetters.IndexOf(Legs[index]) / 4),
            new ListedRoute(Routes?[index] ?? 0)))];
    }
}
