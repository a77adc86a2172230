using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;
using Parquet.Serialization;

namespace CavActors.Cli.Tests;

public sealed class ExportTests(Town town) : IClassFixture<Town>
{
    [Fact]
    public async Task The_tables_give_the_runs_own_counts_and_means()
    {
        var folder = await town.ExportAsync("csv", "");
        var (vehicles, pedestrians) = (town.Run.Json["vehicles"], town.Run.Json["pedestrians"]);

        var (trips, people) = (Csv($"{folder}/trips.csv"), Csv($"{folder}/pedestrians.csv"));

        Assert.Equal(((int)vehicles["arrived"], (int)pedestrians["arrived"]), (trips.Count, people.Count));
        Assert.Equal(
            (double)vehicles["mean_delay_s"], trips.Where(trip => trip["exit_s"] != "").Average(trip => Number(trip["delay_s"])), 1e-9);
        Assert.Equal(
            (double)pedestrians["mean_delay_s"],
            people.Where(person => person["stepped_off_s"] != "").Average(person => Number(person["delay_s"])), 1e-9);
        Assert.Equal((int)town.Run.Json["decisions"], Csv($"{folder}/decisions.csv").Count);
    }

    [Fact]
    public async Task Trajectories_cross_the_line_when_trips_say_and_never_on_red()
    {
        var folder = await town.ExportAsync("csv", "", "--site turns --every-s 0.1");
        var signals = Csv($"{folder}/signals.csv").Where(row => row["signal"] == "lane").ToLookup(row => row["index"]);

        // Less than half a millimetre before the line is written as -0.
        var crossings = Csv($"{folder}/trajectories.csv")
            .Where(row => double.IsPositive(Number(row["position_m"]))).DistinctBy(row => row["vehicle"]).ToList();

        Assert.Equal(
            Csv($"{folder}/trips.csv").Where(trip => trip["stop_line_s"] != "")
                .ToDictionary(trip => trip["vehicle"], trip => trip["stop_line_s"]),
            crossings.ToDictionary(row => row["vehicle"], row => row["time_s"]));
        Assert.All(crossings, row =>
            Assert.NotEqual("red", signals[row["lane"]].Last(change => Number(change["time_s"]) < Number(row["time_s"]))["shows"]));
        Assert.True(crossings.Count > 100);
    }

    [Theory]
    [InlineData("trips")]
    [InlineData("pedestrians")]
    [InlineData("signals")]
    [InlineData("decisions")]
    [InlineData("trajectories")]
    public async Task Parquet_holds_what_csv_holds_and_a_formula_stays_text(string table)
    {
        var csv = Csv(await town.ExportAsync(table, ".csv", "--every-s 0.5"));
        await using var file = File.OpenRead(await town.ExportAsync(table, ".parquet", "--every-s 0.5"));

        var parquet = (await ParquetSerializer.DeserializeUntypedAsync(file)).Data;

        Assert.Equal(($"'{Town.NastyId}", Town.NastyId), (csv[0]["site"], parquet[0]["site"]));
        Assert.Equal(
            csv.Select(row => string.Join(',', row.Values.Skip(1)).ToUpperInvariant()),
            parquet.Select(row =>
                string.Join(',', csv[0].Keys.Skip(1).Select(key => row.TryGetValue(key, out var cell) ? cell : null)).ToUpperInvariant()));
    }

    [Fact]
    public async Task The_indiana_log_of_a_fixed_plan_is_the_one_worked_out_by_hand()
    {
        using var tool = new Tool();
        await File.WriteAllTextAsync(tool.PathOf("one.csv"), "time_s,approach\n0,N\n");
        await tool.CallAsync("run PAPER --set control.type=fixed --set duration_s=30 --set demand.arrivals=DIR/one.csv "
            + "--set demand.pedestrians_per_h=0 --name a --store STORE");

        await tool.CallAsync("export a --format indiana --start 2026-05-04T07:30 --out DIR/log.csv --store STORE");

        // The vehicle needs 12 s to the zone and 18 s to the line. The green of 26 s ends with 5 s of flashing.
        var rows = Csv(tool.PathOf("log.csv"));
        Assert.Equal("2026-05-04 07:30:00.000", rows[0]["Timestamp"]);
        Assert.Equal(
            "00 21/1, 00 0/1, 00 1/1, 12 82/33, 12 81/33, 18 82/1, 18 81/1, 21 22/1, 26 23/1, 26 7/1, 26 8/1, 28 9/1, 28 10/1, "
                + "30 11/1, 30 12/1, 30 21/2, 30 0/2, 30 1/2",
            string.Join(", ", rows.Select(row => $"{row["Timestamp"][17..19]} {row["EventCode"]}/{row["EventParam"]}")));
        Assert.Equal($"'{Town.NastyId}", Csv(await town.ExportAsync("indiana", ".csv"))[0]["SignalID"]);
    }

    [Fact]
    public async Task GeoJson_has_longitude_first_and_each_sites_own_results()
    {
        var features = JsonNode.Parse(await File.ReadAllTextAsync(await town.ExportAsync("geojson", ".json")))["features"].AsArray();
        var alone = await town.Tool.CallAsync("replay town --site turns --store STORE --json");

        Assert.Equal("[-79.38,43.65]", features[0]["geometry"]["coordinates"].ToJsonString());
        Assert.Equal(Town.NastyName, (string)features[0]["properties"]["name"]);
        Assert.Equal((double)alone.Json["mean_person_delay_s"], (double)features[1]["properties"]["person_delay_s"], 0.0005);
    }

    [Fact]
    public async Task An_export_overwrites_nothing_and_a_damaged_run_leaves_no_file()
    {
        using var tool = new Tool();
        await tool.CallAsync("run PAPER --set control.type=fixed --set duration_s=60 --slice-s 10 --name a --store STORE");
        await File.WriteAllTextAsync(tool.PathOf("mine.csv"), "mine");
        tool.Sql("DELETE FROM journal WHERE sequence_number = 6");

        var (taken, damaged) = (await tool.CallAsync("export a --format trips --out DIR/mine.csv --store STORE"),
            await tool.CallAsync("export a --format trips --out DIR/new.csv --store STORE"));

        Assert.Equal((2, "mine"), (taken.ExitCode, await File.ReadAllTextAsync(tool.PathOf("mine.csv"))));
        Assert.Equal((1, "error: Run a, site 1: journal row 6 is missing."), (damaged.ExitCode, damaged.Error.Trim()));
        Assert.DoesNotContain(tool.Files, name => name.StartsWith("new", StringComparison.Ordinal));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Csv(string path)
    {
        using var csv = new CsvReader(File.OpenText(path), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>()
            .Select(row => ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }
}
