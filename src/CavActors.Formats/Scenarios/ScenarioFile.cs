using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Text;
using CavActors.Formats.Yaml;

namespace CavActors.Formats.Scenarios;

/// <summary>Loads a YAML scenario, with its overrides and the files that it names, into a checked scenario.</summary>
internal static class ScenarioFile
{
    public const int LargestFileMib = 16;
    public const long DefaultSeed = 1;
    public const string FormatKey = "format";
    public const string SeedKey = "seed";
    public const string SitesKey = "sites";
    public const string LinksKey = "links";
    public const string IdKey = "id";

    private const int MostLinesShown = 10;

    /// <summary>The top-level keys that describe the whole scenario rather than a site.</summary>
    public static string[] OwnKeys { get; } = [FormatKey, SeedKey, SitesKey, LinksKey];

    /// <exception cref="BadInputException">The message names the place, the key and the cause.</exception>
    public static Scenario Load(string path, IReadOnlyList<string> overrides, Action<string> warn)
    {
        var file = TextFile.Read(path, LargestFileMib);
        if (file.IsEncodingGuessed)
        {
            warn($"{path} is not UTF-8, so it was read as Windows-1252; save it as UTF-8 if an id or a path looks wrong");
        }

        return Parse(file.Text, path, overrides, warn);
    }

    /// <summary>Loads text as if it were the file at the path, which messages name and relative paths start from.</summary>
    public static Scenario Parse(
        string text, string path, IReadOnlyList<string> overrides, Action<string> warn, bool mayReadFiles = true)
    {
        var file = ReadRoot(text, path);
        var set = Layers.FromOverrides(overrides);
        var top = Layers.Stack(file, set);
        var format = FormatOf(top[FormatKey]);
        var seed = top[SeedKey]?.AsWholeNumber(SeedKey, 0, long.MaxValue) ?? DefaultSeed;

        var (defaults, siteOverrides) = (file.Without(OwnKeys), set.Without(OwnKeys));
        var binder = new SettingsBinder(new ArrivalFiles(mayReadFiles));
        List<WrittenSite> sites =
            [.. SiteEntries(top[SitesKey]).Select(entry => BindSite(binder, format, defaults, entry, siteOverrides))];

        var scenario = new Scenario(seed, [.. sites.Select(site => site.Group)]) { Format = format, Links = LinkEntries.Of(top[LinksKey], binder) };
        if (ScenarioRules.Check(scenario) is { Count: > 0 } problems)
        {
            throw new BadInputException(string.Join('\n', Shortened(ProblemLines.Of(problems, path, top, sites))));
        }

        Shortened(sites.SelectMany(ScenarioWarnings.For).Distinct()).ForEach(warn);
        return scenario;
    }

    private static WrittenSite BindSite(SettingsBinder binder, int format, MappingNode defaults, MappingNode? entry, MappingNode overrides)
    {
        var keys = Layers.Stack(entry is null ? defaults : Layers.Stack(defaults, entry.Without(IdKey)), overrides);
        var settings = binder.Bind(keys, ScenarioFormats.DefaultsOf(format));
        if (entry is null)
        {
            return new(new(null, settings), keys);
        }

        var id = entry.Entries.FirstOrDefault(key => key.Key == IdKey)
            ?? throw entry.Place.Error("sites: this entry needs an id");
        return new(new(id.Value.AsText(IdKey, "a name"), settings), new MappingNode(entry.Place, [id, .. keys.Entries]));
    }

    private static MappingNode ReadRoot(string text, string path)
    {
        // Text pasted from a web page has no-break spaces, which YAML does not count as spaces.
        return YamlReader.Read(text.Replace('\u00A0', ' '), new Place(path, 1, 1)) switch
        {
            MappingNode root => root,
            null => throw new BadInputException($"{path}: is empty; a scenario needs at least one key, such as `vehicles: 400`"),
            var other => throw other.Place.Error($"expected scenario keys, such as `vehicles: 400`, but found {other}"),
        };
    }

    private static int FormatOf(Node? node)
    {
        var format = node?.AsWholeNumber(FormatKey, ScenarioFormats.Paper, int.MaxValue) ?? ScenarioFormats.Paper;
        return format <= ScenarioFormats.Newest
            ? (int)format
            : throw node!.Place.Error($"{FormatKey}: {format} is newer than this CavActors reads ({ScenarioFormats.Newest}); upgrade CavActors");
    }

    // Without a list there is one site, which has no entry.
    private static List<MappingNode?> SiteEntries(Node? sites) => sites switch
    {
        null or { IsNull: true } => [null],
        ListNode { Items.Count: > ScenarioRules.MostSites } list =>
            throw list.Place.Error($"{SitesKey}: {list.Items.Count:N0} entries; the limit is {ScenarioRules.MostSites:N0}"),
        ListNode { Items.Count: > 0 } list =>
            [.. list.Items.Select(item => item as MappingNode ?? throw item.Unexpected(SitesKey, "an entry such as `- id: a`"))],
        _ => throw sites.Unexpected(SitesKey, "a list of at least one site"),
    };

    private static List<string> Shortened(IEnumerable<string> messages)
    {
        List<string> lines = [.. messages];
        return lines.Count <= MostLinesShown
            ? lines
            : [.. lines[..MostLinesShown], $"and {lines.Count - MostLinesShown:N0} more"];
    }
}
