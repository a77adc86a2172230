using System.Text.Json.Nodes;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;

namespace CavActors.Formats.Tests;

public sealed class GeneratedDocsTests
{
    private const string UpdateVariable = "CAVACTORS_UPDATE_DOCS";

    private static readonly string ManualPath = Path.Combine(Workspace.Root, "docs", "scenarios.md");

    [Fact]
    public void The_schema_file_matches_the_records() =>
        AssertCurrent(Path.Combine(Workspace.Root, "docs", "scenario.schema.json"), ScenarioSchema.Json());

    [Fact]
    public void The_table_of_keys_matches_the_records()
    {
        var parts = File.ReadAllText(ManualPath).Split(["<!-- keys -->", "<!-- /keys -->"], StringSplitOptions.None);

        // The twelve movements and the four crosswalks would only repeat themselves.
        var rows = SettingKeys.Below(typeof(SiteSettings))
            .Where(key => key.Setting.Kind != SettingKind.Section || IsFlows(key.Setting.Type))
            .Where(key => !IsFlows(key.Setting.Property.DeclaringType))
            .Select(key => $"| `{key.Key}` | {Defaults(key.Key, key.Default)} | {Values(key.Setting)} | {key.Setting.Description} |\n");
        var table = $"| Key | Default | Values | Meaning |\n|---|---|---|---|\n{string.Concat(rows)}";

        AssertCurrent(ManualPath, $"{parts[0]}<!-- keys -->\n\n{table}\n<!-- /keys -->{parts[2]}");
    }

    [Fact]
    public void The_schema_carries_ranges_choices_and_defaults()
    {
        var control = JsonNode.Parse(ScenarioSchema.Json())["properties"]["control"];

        Assert.False((bool)control["additionalProperties"]);
        Assert.Equal(1, (double)control["properties"]["pedestrian_weight"]["exclusiveMaximum"]);
        Assert.Equal("joint", (string)control["properties"]["type"]["default"]);
        Assert.Contains("max-pressure", control["properties"]["type"]["enum"].AsArray().GetValues<string>());
    }

    [Fact]
    public void The_example_in_the_manual_loads()
    {
        using var scratch = new Scratch();

        Assert.Equal(4, scratch.Load(File.ReadAllText(ManualPath).Split("```yaml")[1].Split("```")[0]).Sites().Count());
    }

    private static void AssertCurrent(string path, string text)
    {
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
        {
            File.WriteAllText(path, text);
        }

        Assert.True(
            File.ReadAllText(path) == text,
            $"{path} is out of date. Run this test with {UpdateVariable}=1 to write it again.");
    }

    private static bool IsFlows(Type section) => section == typeof(TurningFlows) || section == typeof(CrosswalkFlows);

    private static string Defaults(string key, object paper)
    {
        var text = Default(paper);
        for (var format = ScenarioFormats.Paper + 1; format <= ScenarioFormats.Newest; format++)
        {
            if (DefaultIn(format, key) is ValueType value && !value.Equals(DefaultIn(format - 1, key)))
            {
                text += $"; from format {format}: {Default(value)}";
            }
        }

        return text;
    }

    private static object DefaultIn(int format, string key) => key.Split('.').Aggregate(
        (object)ScenarioFormats.DefaultsOf(format),
        (section, name) => section is null ? null : Setting.Of(section.GetType()).FirstOrDefault(each => each.Key == name)?.Property.GetValue(section));

    private static string Default(object value) => value switch
    {
        Enum choice => $"`{Setting.NameOf(choice)}`",
        bool flag => flag ? "`true`" : "`false`",
        ValueType => $"{value}",
        _ => "none",
    };

    private static string Values(Setting setting) => setting.Kind switch
    {
        SettingKind.Number => $"{setting.Range}",
        SettingKind.WholeNumber => $"whole, {setting.Range}",
        SettingKind.Flag => "`true`, `false`",
        SettingKind.Choice => string.Join(", ", setting.Choices.Select(choice => $"`{Setting.NameOf(choice)}`")),
        SettingKind.Choices => $"list of {string.Join(", ", setting.Choices.Select(choice => $"`{Setting.NameOf(choice)}`"))}",
        SettingKind.Text => "text",
        SettingKind.Section => $"keys {string.Join(", ", Setting.Of(setting.Type).Select(flow => $"`{flow.Key}`"))}",
        SettingKind.Sections => "list",
        SettingKind.NamedNumbers => "names with numbers",
        _ => "path",
    };
}
