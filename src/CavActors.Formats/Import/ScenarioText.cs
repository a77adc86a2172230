using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Scenarios;

namespace CavActors.Formats.Import;

/// <summary>The defaults of imported sites, and the comments that go with them in the scenario.</summary>
internal static class ScenarioText
{
    /// <summary>The scenario format that imports write. A key that has this format's default is left out.</summary>
    public const int Format = ScenarioFormats.Newest;

    // The zone and `control.detector_m` are for --set control.type=joint or max-pressure.
    private const string DefaultKeys = """
        step_s: 0.125
        duration_s: 3600
        road: {speed_kmh: 50, zone_m: 200}
        fleet: {connected: 0}
        signal: {pedestrians: called, walk_s: 7, flashing_s: 0, yellow_s: 3.5, all_red_s: 2, min_green_s: 5, max_green_s: 60}
        control:
          type: actuated
          actuated: {detection: presence, detector_m: 25, gap_s: 1, gap_out_from_s: 0}
          detector_m: 100
          min_interval_s: 1
        """;

    /// <summary>What an imported site has before anything is read from its file.</summary>
    public static SiteSettings Defaults { get; } =
        ScenarioFile.Parse(DefaultKeys, "defaults", [$"{ScenarioFile.FormatKey}={Format}"], _ => { }).Groups[0].Settings;

    public static string Of(CountImport import, string sourceName) => ScenarioWriter.Text(
        new Scenario(ScenarioFile.DefaultSeed, [.. import.Sites.Select(site => new SiteGroup(site.Id, site.Settings))])
        {
            Format = Format,
            Links = [.. import.Links.Select(link => link.Settings)],
        },
        [
            $"Imported from {Header.OneLine(sourceName)}, read as {import.Layout}. `assumed` lists what the file did not give.",
            "Counts do not tell the fleet. No vehicle is connected here; `fleet.automated` is the share of those that are.",
            .. import.Warnings.Select(WarningOf),
            .. import.Notes.Select(NoteOf),
        ],
        site => CommentsOf(import.Sites[site]));

    private static IEnumerable<string> CommentsOf(ImportedSite site)
    {
        var from = site.Start is null ? "" : $" from {$"{site.Date:O} {site.Start}".Trim()}";
        var demand = $"{site.VehiclesPerH} veh/h and {site.PedestriansPerH} ped/h{from}";
        return [demand, .. site.Warnings.Select(WarningOf), .. site.Notes.Select(NoteOf)];
    }

    private static string WarningOf(string warning) => $"Warning: {Header.OneLine(warning)}.";

    private static string NoteOf(string note) => $"Note: {Header.OneLine(note)}.";
}
