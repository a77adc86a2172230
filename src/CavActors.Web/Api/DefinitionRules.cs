using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Web.Api;

/// <summary>What a definition that was resolved elsewhere must satisfy: all that the command line would have checked.</summary>
internal static class DefinitionRules
{
    // Variants may share a list, so a small request could otherwise ask for hours of checking.
    private const int MostListedRows = 20_000_000;
    private const int MostLabels = 100;
    private const int MostProblemsShown = 10;

    public static void Check(RunDefinition definition)
    {
        var (variants, seeds) = (definition.Variants, definition.Seeds);
        Require(
            definition.ModelVersion is > 0 and <= SiteModel.Version,
            $"The client has model version {definition.ModelVersion} and this node {SiteModel.Version}. Upgrade the cluster.");
        Require(
            variants.Count is > 0 and <= RunDefinition.MostVariants,
            $"A run has 1 to {RunDefinition.MostVariants:N0} combinations, not {variants.Count:N0}.");
        Require(
            seeds.Count is > 0 and <= RunDefinition.MostSeeds && seeds.All(seed => seed >= 0),
            $"A run has 1 to {RunDefinition.MostSeeds:N0} seeds, each 0 or more.");

        var sites = variants.SelectMany(variant => variant.Scenario.Groups).Select(group => group.Settings);
        var siteCount = sites.Sum(site => Math.Max(1.0, site.Copies)) * seeds.Count;
        Require(siteCount <= ScenarioRules.MostSites, $"The run has {siteCount:N0} sites; the limit is {ScenarioRules.MostSites:N0}.");
        var rows = sites.Select(site => site.Demand)
            .Sum(demand => (demand.Arrivals?.Count ?? 0L) + (demand.PedestrianArrivals?.Count ?? 0L) + (demand.Profile?.Count ?? 0L));
        Require(rows <= MostListedRows, $"The run lists {rows:N0} arrivals and periods; the limit is {MostListedRows:N0}.");

        foreach (var variant in variants)
        {
            Require(HasSoundLabels(variant, variants[0]), $"Every combination needs the same distinct labels, at most {MostLabels}.");
            var problems = ScenarioRules.Check(variant.Scenario);
            Require(problems.Count == 0, string.Join('\n', problems.Take(MostProblemsShown)));
        }

        Require(
            definition.Fork is null && definition.Groups.All(group => group.Earlier is []),
            "A fork is made from its stored run, with POST /v1/runs/{id}/fork.");
        RequireBuiltInControl(definition);
    }

    public static void RequireBuiltInControl(RunDefinition definition) => Require(
        !definition.PlugIns.Any() && definition.Groups.All(group => group.Settings.Control.Type != ControlType.Custom),
        "A cluster takes no custom controller.");

    private static bool HasSoundLabels(Variant variant, Variant first) =>
        variant.Labels is { Count: <= MostLabels } labels
        && labels.All(label => label is { Key: not null, Value: not null })
        && labels.Select(label => label.Key).SequenceEqual(first.Labels.Select(label => label.Key))
        && labels.DistinctBy(label => label.Key).Count() == labels.Count;

    private static void Require(bool isMet, string complaint)
    {
        if (!isMet)
        {
            throw new BadInputException(complaint);
        }
    }
}
