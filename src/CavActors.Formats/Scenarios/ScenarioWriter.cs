using System.Collections;
using System.Globalization;
using CavActors.Core.Scenarios;
using CavActors.Formats.Yaml;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace CavActors.Formats.Scenarios;

/// <summary>Writes a scenario as YAML: what its sites share at the top, and under each only what differs. Defaults are left out.</summary>
internal static class ScenarioWriter
{
    // These describe one place, so they stay under their site even where all sites happen to agree.
    private static readonly string[] SiteKeys = ["name", "location", "assumed", "layout", "demand"];

    /// <param name="comments">Lines for the top of the file.</param>
    /// <param name="commentsOf">Lines for the site with that index.</param>
    public static string Text(Scenario scenario, IEnumerable<string> comments, Func<int, IEnumerable<string>> commentsOf)
    {
        var siteKeys = scenario.Groups.Select(site => ChangedKeys(site.Settings, ScenarioFormats.DefaultsOf(scenario.Format))).ToList();
        var shared = new YamlMappingNode(siteKeys.Aggregate(YamlMappings.Common).Where(entry => !SiteKeys.Contains(entry.Key.ToString())));
        var yaml = new YamlWriter();
        comments.ToList().ForEach(yaml.Comment);
        yaml.StartMapping();
        yaml.Entry(ScenarioFile.FormatKey, NodeOf(scenario.Format));
        if (scenario.Seed != ScenarioFile.DefaultSeed)
        {
            yaml.Entry(ScenarioFile.SeedKey, NodeOf(scenario.Seed));
        }

        if (scenario.Groups is [{ Id: null }])
        {
            commentsOf(0).ToList().ForEach(yaml.Comment);
            yaml.Entries(siteKeys[0]);
            yaml.EndMapping();
            return yaml.Finish();
        }

        yaml.Entries(shared);
        yaml.StartList(ScenarioFile.SitesKey);
        foreach (var (index, site) in scenario.Groups.Index())
        {
            yaml.StartMapping();
            yaml.Entry(ScenarioFile.IdKey, NodeOf(site.Id));
            commentsOf(index).ToList().ForEach(yaml.Comment);
            yaml.Entries(YamlMappings.Except(siteKeys[index], shared));
            yaml.EndMapping();
        }

        yaml.EndList();
        if (scenario.Links.Count > 0)
        {
            yaml.Entry(ScenarioFile.LinksKey, new YamlSequenceNode(scenario.Links.Select(AllKeys)));
        }

        yaml.EndMapping();
        return yaml.Finish();
    }

    /// <summary>The keys of a settings record whose values are not those of the defaults.</summary>
    public static YamlMappingNode ChangedKeys(object section, object? defaults)
    {
        defaults ??= Activator.CreateInstance(section.GetType());
        var changed = new YamlMappingNode();
        foreach (var setting in Setting.Of(section.GetType()))
        {
            var value = setting.Property.GetValue(section);
            var usual = setting.Property.GetValue(defaults);
            if (Equals(value, usual))
            {
                continue;
            }

            // Lists that are alike are not equal as objects, so the nodes are compared too.
            var node = NodeOf(value, usual);
            if (value is null || usual is null || !node.Equals(NodeOf(usual, usual)))
            {
                changed.Add(setting.Key, node);
            }
        }

        return changed;
    }

    private static YamlMappingNode AllKeys(LinkSettings link) => new(Setting.Of(typeof(LinkSettings))
        .Select(setting => KeyValuePair.Create((YamlNode)setting.Key, NodeOf(setting.Property.GetValue(link)))));

    private static YamlNode NodeOf(object? value, object? defaults = null) => value switch
    {
        null => new YamlScalarNode("null"),
        string text => new YamlScalarNode(text) { Style = ScalarStyle.DoubleQuoted },
        bool flag => new YamlScalarNode(flag ? "true" : "false"),
        LaneUse or MovementName => new YamlScalarNode(value.ToString()!.ToUpperInvariant()),
        Enum choice => new YamlScalarNode(Setting.NameOf(choice)),
        IFormattable number => new YamlScalarNode(number.ToString(null, CultureInfo.InvariantCulture)),
        IReadOnlyDictionary<string, double> numbers =>
            new YamlMappingNode(numbers.Select(entry => KeyValuePair.Create(NodeOf(entry.Key), NodeOf(entry.Value)))),
        IEnumerable items => new YamlSequenceNode(items.Cast<object>().Select(item => NodeOf(item))),
        _ => ChangedKeys(value, defaults),
    };
}
