using System.Security.Cryptography;
using System.Text.Json;
using CavActors.Core;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Runs;

internal sealed record Label(string Key, string Value);

/// <summary>A scenario and what sets it apart from the others of its run. The run's seeds replace the scenario's.</summary>
internal sealed record Variant(IReadOnlyList<Label> Labels, Scenario Scenario)
{
    public string Name => string.Join(", ", Labels.Select(label => $"{label.Key}={label.Value}"));

    public Variant With(IEnumerable<SiteGroup> groups) => this with { Scenario = Scenario with { Groups = [.. groups] } };
}

/// <summary>The run that a fork equals up to some time.</summary>
internal sealed record ForkOrigin(string Run, double AtS);

/// <summary>What a run is to do. Each variant with each seed is a case; sites are numbered by variant, seed, then scenario order.</summary>
internal sealed class RunDefinition
{
    public const int MostVariants = 10_000;
    public const int MostSeeds = 1_000;

    private readonly int[] variantStarts;
    private readonly int[][] groupStarts;
    private readonly Lazy<Network?>[] networks;

    public RunDefinition(IReadOnlyList<Variant> variants, IReadOnlyList<long> seeds)
    {
        (Variants, Seeds) = (variants, seeds);
        groupStarts = [.. variants.Select(variant => Starts(variant.Scenario.Groups.Select(group => group.Settings.Copies)))];
        networks = [.. variants.Select(variant => new Lazy<Network?>(() => variant.Scenario.Links.Count == 0 ? null : new Network(variant.Scenario)))];
        variantStarts = Starts(groupStarts.Select(starts => checked(starts[^1] * seeds.Count)));
    }

    public IReadOnlyList<Variant> Variants { get; }

    public IReadOnlyList<long> Seeds { get; }

    public DateTimeOffset CreatedAt { get; init; } = DateTimeOffset.UtcNow;

    public int ModelVersion { get; init; } = SiteModel.Version;

    public ForkOrigin? Fork { get; init; }

    public IEnumerable<SiteGroup> Groups => Variants.SelectMany(variant => variant.Scenario.Groups);

    public IEnumerable<PlugInStamp> PlugIns =>
        Groups.SelectMany(group => group.Earlier.Select(earlier => earlier.PlugIn).Append(group.PlugIn)).OfType<PlugInStamp>();

    public int CaseCount => Variants.Count * Seeds.Count;

    public bool IsSweep => Variants[0].Labels.Count > 0;

    public int SiteCount => variantStarts[^1];

    public static RunDefinition Of(Scenario scenario) => new([new Variant([], scenario)], [scenario.Seed]);

    /// <summary>The same for two definitions that ask for the same work, whichever release stored them.</summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(Seeds));
        foreach (var variant in Variants)
        {
            hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(new { variant.Labels, variant.Scenario.Groups, variant.Scenario.Links }));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>A new definition, with each group changed.</summary>
    public RunDefinition With(Func<SiteGroup, SiteGroup> change, ForkOrigin? fork = null) =>
        new([.. Variants.Select(variant => variant.With(variant.Scenario.Groups.Select(change)))], Seeds) { Fork = fork };

    /// <summary>A new definition of one isolated site. Its streams are keyed by its id, so it has the same arrivals alone.</summary>
    public RunDefinition Only(string siteId)
    {
        static Variant Unlinked(Variant variant) => variant with { Scenario = variant.Scenario.Isolated() };
        IEnumerable<SiteGroup> Kept(Variant variant) => variant.Scenario.Groups
            .Where(group => Enumerable.Range(1, group.Settings.Copies).Any(copy => group.IdOfCopy(copy) == siteId))
            .Select(group => group with { Id = siteId, Settings = group.Settings with { Copies = 1 } });
        return new([.. Variants.Where(variant => Kept(variant).Any()).Select(variant => Unlinked(variant).With(Kept(variant)))], Seeds);
    }

    /// <summary>The sites of one variant, with all its seeds.</summary>
    public IEnumerable<int> IndexesOfVariant(int variant) =>
        Enumerable.Range(variantStarts[variant], variantStarts[variant + 1] - variantStarts[variant]);

    public (Variant Variant, long Seed) CaseAt(int index) => (Variants[index / Seeds.Count], Seeds[index % Seeds.Count]);

    public (int Case, Site Site) SiteAt(int index)
    {
        var (variant, seed, group, copy) = Locate(index);
        var site = Variants[variant].Scenario.Groups[group].Copy(copy, Seeds[seed]);
        var place = networks[variant].Value is { } network ? new NetworkPlace(network, group, copy) : null;
        return (variant * Seeds.Count + seed, site with { Place = place });
    }

    /// <summary>The site of another group that has the same variant, seed and copy as a linked one.</summary>
    public int IndexOfNeighbour(int index, int group)
    {
        var own = Locate(index);
        var starts = groupStarts[own.Variant];
        return index - starts[own.Group] + starts[group];
    }

    /// <summary>The sites that must run together with this one, itself included, in order.</summary>
    public IEnumerable<int> ConnectedTo(int index)
    {
        var own = Locate(index);
        return networks[own.Variant].Value?.ConnectedTo(own.Group).Select(group => IndexOfNeighbour(index, group)) ?? [index];
    }

    /// <summary>The address of a site's actor.</summary>
    public SiteKey KeyOf(RunId run, int index)
    {
        var own = Locate(index);
        return networks[own.Variant].Value is { } network && network.IsLinked(own.Group)
            ? new SiteKey(run, index, IndexOfNeighbour(index, network.DistrictOf(own.Group)))
            : new SiteKey(run, index);
    }

    /// <summary>The sites with that id, one for each case; without an id, all.</summary>
    /// <param name="owner">The run or file, for the message where there is no such site.</param>
    /// <param name="siteId">As in the scenario.</param>
    public int[] IndexesOf(string owner, string? siteId) =>
        Enumerable.Range(0, SiteCount).Where(index => siteId is null || SiteAt(index).Site.Id == siteId).ToArray() is [_, ..] found
            ? found
            : throw new BadInputException($"{owner} has no site {siteId}. Its first is {SiteAt(0).Site.Id}.");

    public string NameOfSite(int index)
    {
        var (caseIndex, site) = SiteAt(index);
        var labels = CaseAt(caseIndex).Variant.Labels.Select(label => $"{label.Key}={label.Value}, ");
        return CaseCount == 1 ? site.Id : $"{site.Id} ({string.Concat(labels)}seed {site.Seed})";
    }

    /// <summary>Empty totals for each case.</summary>
    public Totals[] NewTotals() => [.. Enumerable.Range(0, CaseCount).Select(_ => new Totals())];

    /// <summary>Null unless a newer model made the run.</summary>
    public string? ModelRefusal(RunId run, string purpose) => ModelVersion <= SiteModel.Version
        ? null
        : $"Run {run} was made by model version {ModelVersion}; this is version {SiteModel.Version}, so it cannot be "
            + $"{purpose} here. Upgrade CavActors. `cavactors replay {run}` still reads its results.";

    public void RequireKnownModel(RunId run, string purpose)
    {
        if (ModelRefusal(run, purpose) is { } refusal)
        {
            throw new BadInputException(refusal);
        }
    }

    /// <summary>The copy counts from 1, and the others are indexes.</summary>
    private (int Variant, int Seed, int Group, int Copy) Locate(int index)
    {
        var variant = LastAtOrBefore(variantStarts, index);
        var starts = groupStarts[variant];
        var (seed, indexInCase) = Math.DivRem(index - variantStarts[variant], starts[^1]);
        var group = LastAtOrBefore(starts, indexInCase);
        return (variant, seed, group, indexInCase - starts[group] + 1);
    }

    /// <summary>Running sums from 0; the last is the total.</summary>
    private static int[] Starts(IEnumerable<int> counts)
    {
        var sum = 0;
        return [0, .. counts.Select(count => sum = checked(sum + count))];
    }

    private static int LastAtOrBefore(int[] starts, int index) =>
        Array.BinarySearch(starts, index) is var found && found >= 0 ? found : ~found - 1;
}
