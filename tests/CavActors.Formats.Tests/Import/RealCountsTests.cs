using CavActors.Core.Scenarios;
using CavActors.Formats.Import;

namespace CavActors.Formats.Tests.Import;

/// <summary>Public files as their publishers wrote them, against values that were worked out apart from this code.</summary>
public sealed class RealCountsTests
{
    [FactNeeding(Need.SharedFolder)]
    public void Torontos_counted_sites_all_import_and_join_their_locations()
    {
        var locations = Workspace.Shared("counts/toronto_tmcs_locations.csv");
        var import = Import("toronto_tmc_15min_413_sites_reshaped.csv", new() { LocationsPath = locations });
        var site = import.Sites.Single(site => site.Id == "4895");

        Assert.Equal((413, 0), (import.Sites.Count(site => site.Settings is { Name: not null, Location: not null }), import.Skipped.Count));
        Assert.Equal(234, import.Sites.Count(site => site.Counted.Label.IsSignalised == true));
        Assert.Equal((new(2020, 6, 11), "16:00", 14_334), (site.Date.Value, site.Start, site.Span.DayVehicles));
        Assert.Equal((2_088, 2_599), (site.VehiclesPerH, site.PedestriansPerH));
        Assert.Equal([589, 357, 565, 577], site.Approaches());
    }

    [FactNeeding(Need.SharedFolder)]
    public void Torontos_summary_gives_every_signal_that_has_a_peak()
    {
        var import = Import("toronto_tmc_most_recent_summary_data.csv");

        Assert.Equal((2_503, 6), (import.Sites.Count, import.Skipped.Count(site => site.Reason == "has no peak hour")));
        Assert.Equal(1_949, import.Sites.Single(site => site.Settings.Name == "Dufferin St / Dundas St W").VehiclesPerH);
    }

    [FactNeeding(Need.SharedFolder)]
    public void Torontos_current_schema_is_read_in_any_order_of_rows()
    {
        var site = Import("toronto_tmc_raw_new_schema_12_rows.csv", new() { Date = new(2024, 9, 5) }).Sites.Single();

        Assert.Equal(("17:00", 2_312, 2_182), (site.Start, site.VehiclesPerH, site.PedestriansPerH));
        Assert.Equal([695, 585, 513, 519], site.Approaches());
    }

    [FactNeeding(Need.SharedFolder)]
    public void Tempes_signals_keep_their_volumes_and_their_cycles()
    {
        var import = Import("tempe_UTDF.csv");
        var site = import.Sites.Single(site => site.Id == "744");

        Assert.Equal((206, 37), (import.Sites.Count, import.Skipped.Count(site => site.Reason == "has no volumes")));
        Assert.Equal(6_504, site.VehiclesPerH);
        Assert.Equal([1_337, 745, 2_142, 2_280], site.Approaches());
        Assert.All(import.Sites, site => Assert.Equal(ControlType.Nema, site.Settings.Control.Type));
        Assert.Equal(195, import.Sites.Count(site => site.Settings.Control.Nema.Mode == RingMode.Coordinated));
    }

    [FactNeeding(Need.SharedFolder)]
    public void Tempes_links_lead_to_where_their_sites_lie_and_are_as_long_as_the_way_there()
    {
        var import = Import("tempe_UTDF.csv");
        var places = import.Sites.ToDictionary(site => site.Id, site => site.Settings.Location);

        var ways = import.Links.Select(link => link.Settings).Select(link => (
            Link: link,
            EastM: places[link.To].EastM.Value - places[link.From].EastM.Value,
            NorthM: places[link.To].NorthM.Value - places[link.From].NorthM.Value)).ToList();

        // A few streets bend, and some leave on a diagonal.
        var asTheCrowFlies = ways.Where(way => Math.Abs(double.Hypot(way.EastM, way.NorthM) - way.Link.LengthM) < 50).ToList();
        var onTheirSide = ways.Where(way =>
            way.Link.Exit switch { Leg.North => way.NorthM, Leg.South => -way.NorthM, Leg.East => way.EastM, _ => -way.EastM } > 0);
        Assert.InRange(ways.Count, 400, 608);
        Assert.InRange(asTheCrowFlies.Count, 0.9 * ways.Count, ways.Count);
        Assert.InRange(onTheirSide.Count(), 0.98 * ways.Count, ways.Count);
        Assert.Contains("533 to 534 (264 sent, 2098 counted)", Assert.Single(import.Warnings));
        Assert.Empty(Imports.Checked(Workspace.Shared("counts/tempe_UTDF.csv"), new() { IsIsolated = true }).Links);
    }

    [FactNeeding(Need.SharedFolder)]
    public void Sedonas_unpadded_file_is_read()
    {
        var import = Import("sedona_UTDF.csv");

        Assert.Equal((6, 2), (import.Sites.Count, import.Skipped.Count(site => site.Reason == "has no volumes")));
        Assert.Equal(2_021, import.Sites.Single(site => site.Id == "9").VehiclesPerH);
    }

    [TheoryNeeding(Need.SharedFolder)]
    [InlineData("bentonville_VOLUME.csv", "1", "2025-11-18", 23_736, "16:15", 2_059)]
    [InlineData(
        "windsor_miovision_dorchester_huron_church.csv", "Dorchester Road and Huron Church Road", "2020-01-15", 35_335, "16:45", 2_929)]
    public void A_day_of_continuous_counts_has_its_total_and_its_peak(string file, string id, string date, int day, string start, int peak)
    {
        var site = Import(file, new() { Date = DateOnly.ParseExact(date, "O"), Sites = [id] }).Sites.Single();

        Assert.Equal((day, start, peak), (site.Span.DayVehicles, site.Start, site.VehiclesPerH));
    }

    private static CountImport Import(string file, ImportOptions options = null) =>
        Imports.Checked(Workspace.Shared($"counts/{file}"), options);
}
