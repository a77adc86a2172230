using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CavActors.Core.Scenarios;

namespace CavActors.Formats.Scenarios;

/// <summary>The JSON Schema of scenario files, for completion and checks in editors.</summary>
internal static class ScenarioSchema
{
    private static readonly JsonSerializerOptions Style = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Json()
    {
        var schema = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "CavActors scenario",
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = Properties(typeof(SiteSettings)),
        };
        var properties = schema["properties"]!.AsObject();
        properties.Insert(
            0,
            ScenarioFile.FormatKey,
            WholeNumber(
                "Picks the defaults: 1 for the paper's rules, 2 and 3 for real streets. This schema shows those of 1.",
                ScenarioFormats.Paper,
                ScenarioFormats.Newest,
                ScenarioFormats.Paper));
        properties.Insert(
            1,
            ScenarioFile.SeedKey,
            WholeNumber("Seed of all randomness.", 0, long.MaxValue, ScenarioFile.DefaultSeed));
        properties.Add(ScenarioFile.SitesKey, Sites());
        properties.Add(ScenarioFile.LinksKey, Links());
        return schema.ToJsonString(Style) + "\n";
    }

    private static JsonObject Sites()
    {
        var properties = new JsonObject
        {
            [ScenarioFile.IdKey] = new JsonObject
            {
                ["description"] = "A unique name. It also keys the site's random arrivals.",
                ["type"] = new JsonArray("string", "number"),
                ["minLength"] = 1,
                ["maxLength"] = ScenarioRules.LongestIdChars,
            },
        };
        foreach (var setting in Setting.Of(typeof(SiteSettings)))
        {
            properties[setting.Key] = new JsonObject { ["$ref"] = $"#/properties/{setting.Key}" };
        }

        var entry = Section(properties);
        entry["required"] = new JsonArray(ScenarioFile.IdKey);
        return new()
        {
            ["description"] = "The sites. The keys of each are merged over the top-level keys.",
            ["type"] = new JsonArray("array", "null"),
            ["minItems"] = 1,
            ["maxItems"] = ScenarioRules.MostSites,
            ["items"] = entry,
        };
    }

    private static JsonObject Links()
    {
        var settings = Setting.Of(typeof(LinkSettings));
        var entry = Section(new(settings.Select(setting => KeyValuePair.Create(setting.Key, (JsonNode?)Property(setting, byDefault: null)))));
        entry["required"] = new JsonArray([.. settings.Select(setting => Value(setting.Key))]);
        return new()
        {
            ["description"] = "Each is one direction of the street between two sites. They need format 2 or later.",
            ["type"] = new JsonArray("array", "null"),
            ["maxItems"] = ScenarioRules.MostLinks,
            ["items"] = entry,
        };
    }

    private static JsonObject Properties(Type section)
    {
        var defaults = Activator.CreateInstance(section);
        return new(Setting.Of(section).Select(setting =>
            KeyValuePair.Create(setting.Key, (JsonNode?)Property(setting, setting.Property.GetValue(defaults)))));
    }

    private static JsonObject Property(Setting setting, object? byDefault)
    {
        JsonObject schema = setting.Kind switch
        {
            SettingKind.Number => new() { ["type"] = "number" },
            SettingKind.WholeNumber => new() { ["type"] = "integer" },
            SettingKind.Flag => new() { ["type"] = "boolean" },
            SettingKind.Choice => new() { ["type"] = "string", ["enum"] = new JsonArray([.. setting.Choices.Select(Value)]) },
            SettingKind.Choices => new() { ["type"] = "array", ["items"] = new JsonObject { ["enum"] = ListedChoices(setting) } },
            SettingKind.Text => new() { ["type"] = new JsonArray("string", "number"), ["maxLength"] = ScenarioRules.LongestIdChars },
            SettingKind.Section => Section(Properties(setting.Type)),
            SettingKind.Sections => new() { ["type"] = "array", ["items"] = Section(Properties(setting.Type)) },
            SettingKind.NamedNumbers => new() { ["type"] = "object", ["additionalProperties"] = new JsonObject { ["type"] = "number" } },
            _ => new() { ["type"] = "string" },
        };
        schema.Insert(0, "description", setting.Description);
        if (setting.IsOptional || setting.Kind is SettingKind.Section or SettingKind.Sections or SettingKind.Choices)
        {
            schema["type"] = schema["type"] as JsonArray ?? new JsonArray(schema["type"]!.DeepClone());
            schema["type"]!.AsArray().Add("null");
            schema["enum"]?.AsArray().Add(null);
        }

        if (setting.Range is { } range)
        {
            schema[range.ExcludesMinimum ? "exclusiveMinimum" : "minimum"] = range.Minimum;
            schema[range.ExcludesMaximum ? "exclusiveMaximum" : "maximum"] = range.Maximum;
        }

        if (byDefault is ValueType)
        {
            schema["default"] = Value(byDefault);
        }

        return schema;
    }

    // Engineers write lanes and movements in capitals.
    private static JsonArray ListedChoices(Setting setting) =>
    [
        .. setting.Choices.Where(choice => choice is LaneUse or MovementName).Select(choice => Value(choice.ToString().ToUpperInvariant())),
        .. setting.Choices.Select(Value),
    ];

    private static JsonObject Section(JsonObject properties) =>
        new() { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };

    private static JsonObject WholeNumber(string description, long least, long most, long byDefault) => new()
    {
        ["description"] = description,
        ["type"] = "integer",
        ["minimum"] = least,
        ["maximum"] = most,
        ["default"] = byDefault,
    };

    private static JsonNode? Value(object value) =>
        JsonSerializer.SerializeToNode(value is Enum choice ? Setting.NameOf(choice) : value);
}
