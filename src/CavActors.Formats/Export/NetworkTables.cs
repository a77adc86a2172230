using CavActors.Core.History;
using CavActors.Core.Scenarios;
using static CavActors.Formats.Export.CellKind;

namespace CavActors.Formats.Export;

/// <summary>The tables of docs/export.md whose rows join several sites. A sweep's have its variant and seed at the end.</summary>
internal static class NetworkTables
{
    public static ExportTable Journeys(IEnumerable<SiteRecord> sites, bool hasCases) => Table(
        sites,
        hasCases,
        [
            ("journey", Whole), ("first_site", Words), ("first_leg", Words), ("last_site", Words), ("last_leg", Words), ("sites", Whole),
            ("start_s", Number), ("end_s", Number), ("delay_s", Number), ("stops", Whole),
        ],
        ofCase => NetworkJourneys.Of(ofCase).Select(journey => new object?[]
        {
            journey.Id, journey.First!.Value.Site, Setting.NameOf(journey.First.Value.Leg), journey.Last.Site, Setting.NameOf(journey.Last.Leg),
            (long)journey.Sites, journey.StartMs / 1000.0, journey.EndMs / 1000.0, journey.DelayMs / 1000.0, journey.Stops,
        }));

    public static ExportTable Links(IEnumerable<SiteRecord> sites, bool hasCases) => Table(
        sites,
        hasCases,
        [
            ("from", Words), ("exit", Words), ("to", Words), ("leg", Words), ("length_m", Number), ("vehicles", Whole),
            ("mean_travel_s", Number), ("full_s", Number),
        ],
        ofCase => LinkResult.Join(ofCase.SelectMany(PartsAt)).Select(link => new object?[]
        {
            link.From, Setting.NameOf(link.Settings.Exit), link.To, Setting.NameOf(link.Settings.Leg), link.Settings.LengthM, link.Vehicles,
            link.MeanTravelS is { } meanS ? Math.Round(meanS, 3) : null, link.FullMs / 1000.0,
        }));

    private static List<LinkResult> PartsAt(SiteRecord site)
    {
        var watch = new LinkWatch(site.Model);
        foreach (var happened in site.Events())
        {
            watch.Follow(happened);
        }

        return watch.End();
    }

    private static ExportTable Table(
        IEnumerable<SiteRecord> sites, bool hasCases, (string, CellKind)[] columns, Func<List<SiteRecord>, IEnumerable<object?[]>> rowsOf)
    {
        var cases = sites.GroupBy(site => (site.Variant, site.Site.Seed));
        if (!hasCases)
        {
            return new ExportTable(columns, cases.SelectMany(ofCase => rowsOf([.. ofCase])));
        }

        return new ExportTable(
            [.. columns, ("variant", Words), ("seed", Whole)],
            cases.SelectMany(ofCase => rowsOf([.. ofCase]).Select(row => (object?[])[.. row, ofCase.Key.Variant, ofCase.Key.Seed])));
    }
}
