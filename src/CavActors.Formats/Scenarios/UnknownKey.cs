using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Text;
using CavActors.Formats.Yaml;

namespace CavActors.Formats.Scenarios;

/// <summary>Words the error for a key that does not exist, with the key that was probably meant.</summary>
internal static class UnknownKey
{
    public static BadInputException Error(Entry entry, string prefix, Type section) =>
        entry.KeyPlace.Error($"{prefix}{Spelling.Brief(entry.Key)}: unknown key; {Hint(entry, prefix, section)}");

    private static string Hint(Entry entry, string prefix, Type section)
    {
        if (ScenarioFile.OwnKeys.Contains(entry.Key))
        {
            return "it belongs at the top level of the file";
        }

        if (entry.Key == ScenarioFile.IdKey)
        {
            return "it belongs in an entry of sites";
        }

        string[] siblings = [.. Setting.Of(section).Select(setting => setting.Key), .. prefix is "" ? ScenarioFile.OwnKeys : []];
        var everywhere = SettingKeys.Below(typeof(SiteSettings)).ToList();
        if (everywhere.Any(known => known.Key == prefix + entry.Key))
        {
            return $"in a file, nest it: {entry.Key.Replace(".", ": {")}: ...{new string('}', entry.Key.Count('.'))}";
        }

        // Some names occur in several places, and a list's item is the least likely of them.
        var byName = everywhere.OrderBy(known => known.Key.Contains('[')).ToList();
        string? Elsewhere(string? name) => byName.FirstOrDefault(known => known.Setting.Key == name).Key is { } key
            ? key.Contains('.') ? key : $"{key}, at the top level"
            : null;

        // A right key in the wrong section is likelier than a slip of the finger.
        var meant = Elsewhere(entry.Key)
            ?? (Spelling.Closest(entry.Key, siblings) is { } sibling ? prefix + sibling : null)
            ?? Elsewhere(Spelling.Closest(entry.Key, everywhere.Select(known => known.Setting.Key)));
        return meant is null ? $"the keys here are {string.Join(", ", siblings)}" : $"did you mean {meant}?";
    }
}
