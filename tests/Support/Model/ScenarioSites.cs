using CavActors.Core.Scenarios;

namespace CavActors.Tests.Support;

internal static class ScenarioSites
{
    /// <summary>Every site in order, by the plainest means.</summary>
    public static IEnumerable<Site> Sites(this Scenario scenario) =>
        scenario.Groups.SelectMany(group => Enumerable.Range(1, group.Settings.Copies).Select(copy => group.Copy(copy, scenario.Seed)));
}
