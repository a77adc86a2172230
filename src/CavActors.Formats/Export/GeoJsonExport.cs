using System.Text.Json;
using System.Text.Json.Nodes;
using CavActors.Core.History;

namespace CavActors.Formats.Export;

/// <summary>A feature for each site, by RFC 7946. One without latitude and longitude has a null geometry.</summary>
internal static class GeoJsonExport
{
    private static readonly JsonSerializerOptions Names = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>Gives the number of features.</summary>
    public static long Write(Stream output, IEnumerable<SiteRecord> sites, Action<string> warn)
    {
        using var json = new Utf8JsonWriter(output);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartArray("features");
        var (count, unplaced) = (0L, 0L);
        foreach (var feature in sites.Select(FeatureOf))
        {
            feature.WriteTo(json);
            json.Flush();
            (count, unplaced) = (count + 1, unplaced + (feature["geometry"] is null ? 1 : 0));
        }

        json.WriteEndArray();
        json.WriteEndObject();
        if (unplaced > 0)
        {
            warn($"{unplaced:N0} of {count:N0} sites have no location.latitude and location.longitude, so their geometry is null");
        }

        return count;
    }

    private static JsonObject FeatureOf(SiteRecord record)
    {
        var (site, figures, location) = (record.Site, record.Figures(), record.Site.Settings.Location);
        var properties = figures is null ? [] : JsonSerializer.SerializeToNode(figures, Names)!.AsObject();
        (string, JsonNode?)[] first =
        [
            ("site", site.Id), ("name", site.Settings.Name), ("variant", record.Variant), ("seed", site.Seed),
            ("east_m", location?.EastM), ("north_m", location?.NorthM), ("level_of_service", figures?.LevelOfService),
        ];
        foreach (var (index, (name, value)) in first.Index())
        {
            properties.Insert(index, name, value);
        }

        return new JsonObject
        {
            ["type"] = "Feature",
            ["geometry"] = location is { Latitude: { } latitude, Longitude: { } longitude }
                ? new JsonObject { ["type"] = "Point", ["coordinates"] = new JsonArray(longitude, latitude) }
                : null,
            ["properties"] = properties,
        };
    }
}
