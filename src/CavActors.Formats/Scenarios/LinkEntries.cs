using CavActors.Core.Scenarios;
using CavActors.Formats.Yaml;

namespace CavActors.Formats.Scenarios;

/// <summary>Reads a scenario's list of links.</summary>
internal static class LinkEntries
{
    private const string Example = "an entry such as {from: a, exit: east, to: b, leg: west, length_m: 400}";

    public static LinkSettings[] Of(Node? links, SettingsBinder binder) => links switch
    {
        null or { IsNull: true } => [],
        ListNode list => [.. list.Items.Select((item, index) => Bind(item, $"{ScenarioFile.LinksKey}[{index}]", binder))],
        _ => throw links.Unexpected(ScenarioFile.LinksKey, $"a list, with {Example}"),
    };

    private static LinkSettings Bind(Node item, string key, SettingsBinder binder)
    {
        var entry = item as MappingNode ?? throw item.Unexpected(key, Example);
        var link = binder.Bind(entry, new LinkSettings(), $"{key}.");
        var missing = Setting.Of(typeof(LinkSettings)).Select(setting => setting.Key).Where(name => entry[name] is null).ToList();
        return missing.Count == 0 ? link : throw entry.Place.Error($"{key}: needs {string.Join(" and ", missing)}");
    }
}
