namespace CavActors.Cli.Tests;

public sealed class NetworkCommandTests : IDisposable
{
    private static readonly string Corridor = $"{Workspace.Example("corridor.yaml")} --set duration_s=300";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("{from: a, exit: east, to: c, leg: west, length_m: 99}", "links[1].to: no entry of sites has the id 'c'")]
    [InlineData("{from: a, exit: east, to: b, leg: north, length_m: 99}", "already leaves on the east leg of site 'a'")]
    [InlineData("{from: a, exit: south, to: b, leg: west, length_m: 99}", "already arrives on the west leg of site 'b'")]
    [InlineData("{from: a, exit: south, to: b, leg: east, length_m: 99}", "the east leg of site 'b' has no approach lanes")]
    [InlineData("{from: b, exit: west, to: a, leg: north, length_m: 99}", "no movement leaves on the west leg of site 'b'")]
    [InlineData("{from: b, exit: south, to: a, leg: north, length_m: 6}", "6 m has no room for a vehicle")]
    [InlineData("{from: b, exit: south, to: b, leg: north, length_m: 99}", "joins site 'b' to itself")]
    [InlineData("{from: b, exit: south, to: a}", "links[1]: needs leg and length_m")]
    [InlineData("{from: b, exit: south, to: a, leg: north, lenght_m: 99}", "did you mean links[1].length_m?")]
    [InlineData("", "need the rules of real streets", "--set format=1")]
    [InlineData("", "need duration_s", "--set duration_s=null")]
    public async Task A_bad_link_is_refused_with_its_place_and_cause(string link, string cause, string options = "")
    {
        WriteTwoSites(link.Length == 0 ? "" : $"  - {link}\n");

        var refusal = await tool.CallAsync($"run DIR/two.yaml --store none {options}");

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("two.yaml:", refusal.Error);
        Assert.Contains(cause, refusal.Error);
    }

    [Theory]
    [InlineData("T", 0, "")]
    [InlineData("left", 2, "has EBL at site 'b'")]
    [InlineData("T T", 2, "east leg of site 'b', on which no link leaves")]
    [InlineData("T X", 2, "neither a list of turns")]
    public async Task A_listed_route_must_be_one_that_can_be_driven(string route, int exitCode, string cause)
    {
        WriteTwoSites("");
        File.WriteAllText(tool.PathOf("cars.csv"), $"time_s,approach,next_turns\n1,EB,{route}\n");
        File.WriteAllText(tool.PathOf("two.yaml"), File.ReadAllText(tool.PathOf("two.yaml")).Replace("{id: a}", "{id: a, demand: {arrivals: cars.csv}}"));

        var run = await tool.CallAsync("run DIR/two.yaml --name a --store STORE");

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Equal(exitCode, (await tool.CallAsync("replay a --verify --store STORE")).ExitCode);
    }

    [Fact]
    public async Task The_summary_the_exports_and_the_report_tell_of_the_same_journeys()
    {
        var journeys = (await tool.CallAsync($"run {Corridor} --set warm_up_s=60 --name a --store STORE --json")).Json["journeys"];

        await tool.CallAsync("export a --format journeys --out DIR/journeys.csv --store STORE");
        await tool.CallAsync("export a --format links --out DIR/links.csv --store STORE");
        await tool.CallAsync("report a --out DIR/a.html --store STORE");

        var lines = File.ReadAllLines(tool.PathOf("journeys.csv"));
        var rows = Array.ConvertAll(lines[1..], line => line.Split(','));
        Assert.Equal("journey,first_site,first_leg,last_site,last_leg,sites,start_s,end_s,delay_s,stops", lines[0]);
        Assert.Equal(((int)journeys["arrived"], (int)journeys["finished"]), (rows.Length, rows.Count(row => row[7] != "")));
        Assert.Equal((double)journeys["mean_delay_all_s"], rows.Average(row => double.Parse(row[8])), 6);
        Assert.Equal((double)journeys["mean_stops"], rows.Average(row => double.Parse(row[9])), 6);
        Assert.Equal(1 + 6, File.ReadAllLines(tool.PathOf("links.csv")).Length);
        var report = File.ReadAllText(tool.PathOf("a.html"));
        Assert.All(["alder to birch, west leg", "Time and space from alder to elm"], text => Assert.Contains(text, report));
    }

    [Fact]
    public async Task One_site_alone_tells_of_no_journeys()
    {
        await tool.CallAsync($"run {Corridor} --name a --store STORE");

        var replay = await tool.CallAsync("replay a --site birch --verify --store STORE --json");
        await tool.CallAsync("report a --site birch --out DIR/a.html --store STORE");

        Assert.True((int)replay.Json["vehicles"]["arrived"] > 0);
        Assert.Null(replay.Json["journeys"]);
        Assert.DoesNotContain("Journeys", File.ReadAllText(tool.PathOf("a.html")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--site birch")]
    public async Task A_fork_equals_its_network_up_to_its_time(string options)
    {
        var parent = await tool.CallAsync($"run {Corridor} --name a --store STORE --json");

        var fork = await tool.CallAsync($"fork a --at 150 --set control.type=max-pressure --name b --store STORE --json {options}".Trim());

        async Task<string> DigestAsync(string arguments) => (string)(await tool.CallAsync($"replay {arguments} --store STORE --json")).Json["digest"];
        Assert.NotEqual((string)parent.Json["digest"], (string)fork.Json["digest"]);
        Assert.Equal((string)fork.Json["digest"], await DigestAsync("b --verify"));
        Assert.Equal(await DigestAsync("a --until 150"), await DigestAsync("b --until 150"));
    }

    [Fact]
    public async Task A_sweep_shows_that_offsets_matter_to_the_same_journeys()
    {
        File.WriteAllText(tool.PathOf("together.yaml"), File.ReadAllText(Workspace.Example("corridor.yaml")).Replace("offset_s: 35", "offset_s: 0"));

        var sweep = await tool.CallAsync($"sweep {Workspace.Example("corridor.yaml")} DIR/together.yaml --set duration_s=600 --seeds 2 --store none --json");

        var together = sweep.Json["variants"][1]["measures"];
        Assert.Equal(0, (double)together["journeys.arrived"]["difference"]);
        Assert.True((double)together["journeys.mean_delay_all_s"]["difference"] > 5);
    }

    [Fact]
    public async Task A_tuned_scenario_keeps_its_links()
    {
        WriteTwoSites("");

        var tuning = await tool.CallAsync("tune DIR/two.yaml --set control.type=fixed --seeds 1 --out DIR/tuned.yaml --store none");

        Assert.Contains("without its links", tuning.Error);
        Assert.NotNull((await tool.CallAsync("run DIR/tuned.yaml --store none --json")).Json["journeys"]);
    }

    private void WriteTwoSites(string moreLinks) => File.WriteAllText(tool.PathOf("two.yaml"), $$$"""
        format: 3
        layout: {west: {lanes: [T]}, north: {lanes: [T]}}
        sites: [{id: a}, {id: b}]
        links:
          - {from: a, exit: east, to: b, leg: west, length_m: 200}
        {{{moreLinks}}}duration_s: 60
        step_s: 0.25
        demand: {vehicles_per_h: 600, pedestrians_per_h: 0}
        """);
}
