using CavActors.Core;
using CavActors.Core.Scenarios;

namespace CavActors.Formats.Scenarios;

/// <summary>Lays `--set` arguments over the control of a site that is already resolved.</summary>
internal static class ControlChange
{
    /// <exception cref="BadInputException">A key is not under `control`, or the result breaks a rule.</exception>
    public static SiteSettings Apply(SiteSettings site, IReadOnlyList<string> overrides)
    {
        var keys = Layers.FromOverrides(overrides);
        if (keys.Entries.FirstOrDefault(entry => entry.Key != "control") is { } other)
        {
            throw other.KeyPlace.Error("a fork keeps its road, signals and arrivals, so only keys under control can change");
        }

        var changed = new SettingsBinder(new ArrivalFiles(false)).Bind(keys, site);
        return ScenarioRules.Check(changed) is [var problem, ..] ? throw new BadInputException($"--set: {problem}") : changed;
    }
}
