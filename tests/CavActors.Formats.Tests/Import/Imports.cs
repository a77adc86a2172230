using CavActors.Core.Scenarios;
using CavActors.Formats.Import;
using CavActors.Formats.Scenarios;

namespace CavActors.Formats.Tests.Import;

internal static class Imports
{
    public static CountImport Import(this Scratch scratch, string text, ImportOptions options = null) =>
        Checked(scratch.Write("counts.csv", text), options);

    public static ImportedSite ImportOne(this Scratch scratch, string text, ImportOptions options = null) =>
        Assert.Single(scratch.Import(text, options).Sites);

    /// <summary>Imports a file, and checks that the written scenario loads as the very sites that were checked.</summary>
    public static CountImport Checked(string path, ImportOptions options = null)
    {
        var import = CountImport.Of(path, options ?? new());
        if (import.Sites.Count > 0)
        {
            var loaded = ScenarioFile.Parse(import.Yaml("counts"), "imported.yaml", [], Assert.Fail);
            Assert.Equal(import.Sites.Select(site => Text(new(site.Id, site.Settings))), loaded.Groups.Select(Text));
            Assert.Equal(import.Links.Select(link => link.Settings), loaded.Links);
        }

        return import;
    }

    /// <summary>Northbound, southbound, eastbound, westbound.</summary>
    public static double[] Approaches(this ImportedSite site) =>
        [.. new[] { Leg.South, Leg.North, Leg.West, Leg.East }.Select(site.Volumes.From)];

    public static string Lanes(this ImportedSite site, Leg leg) =>
        string.Join(' ', site.Settings.Layout.Of(leg)?.Lanes ?? []).ToUpperInvariant();

    /// <summary>Such as "NBT SBT East 20.5".</summary>
    public static string[] Stages(this ImportedSite site) =>
    [
        .. site.Settings.Layout.Stages.Select(stage =>
            string.Join(' ', [.. stage.Serves.Select(Movement.Of), .. stage.Walks, (object)stage.GreenS]).Trim()),
    ];

    private static string Text(SiteGroup group) => System.Text.Json.JsonSerializer.Serialize(group);
}
