namespace CavActors.Cli.Tests;

public sealed class ImportTests : IDisposable
{
    private const string Import = "import DIR/counts.csv --out DIR/town.yaml";

    private readonly Tool tool = new();

    public ImportTests() => File.WriteAllText(
        tool.PathOf("counts.csv"),
        "site,date,time,NBL,NBT,SBT,EBT,nx\na,2024-05-02,08:00,50,300,200,100,40\nb,2024-05-02,08:00,0,0,0,0,0\n");

    public void Dispose() => tool.Dispose();

    [Fact]
    public async Task Counts_become_a_scenario_that_runs()
    {
        var json = (await tool.CallAsync($"{Import} --json")).Json;
        var run = await tool.CallAsync("run DIR/town.yaml --store none --set duration_s=120 --set control.type=joint --json");

        var site = Assert.Single(json["sites"].AsArray());
        Assert.Equal(("a", 650, 40), ((string)site["id"], (int)site["vehicles_per_h"], (int)site["pedestrians_per_h"]));
        Assert.Equal(("2024-05-02", "08:00", 350), ((string)site["date"], (string)site["start"], (int)site["approaches_per_h"]["nb"]));
        Assert.Equal("has no vehicles in the chosen time", (string)json["skipped"][0]["reason"]);
        Assert.True((int)run.Json["vehicles"]["departed"] > 0);
    }

    [Fact]
    public async Task Explain_accounts_for_every_column_and_every_count_and_writes_nothing()
    {
        await File.WriteAllTextAsync(
            tool.PathOf("counts.csv"),
            "k,time,movement,Cars,Bikes,Total,weather\na,08:00,NBT,300,7,307,dry\na,08:00,EBL,50,0,50,dry\n");

        var text = (await tool.CallAsync("import DIR/counts.csv --explain --column site=k")).Out;
        var json = (await tool.CallAsync("import DIR/counts.csv --explain --json")).Json;

        Assert.Contains("1  k         site, by --column", text);
        Assert.Contains("4  Cars      count (car), by its heading; sum 350", text);
        Assert.Contains("7  weather   left out", text);
        Assert.Contains("sum to 714: 350 vehicles, 0 pedestrians, 7 bicycles and others, and 357 in totals", text);
        Assert.Equal(("movement", 350), ((string)json["tables"][0]["columns"][2]["role"], (int)json["totals"]["days"][0]["vehicles"]));
        Assert.Equal(["counts.csv"], tool.Files);
    }

    [Fact]
    public async Task Counts_that_disagree_with_their_total_are_refused_or_else_imported_with_a_warning_first()
    {
        await File.WriteAllTextAsync(tool.PathOf("counts.csv"), "time,NBT,EBT\n08:00,10,20\n08:30,30,40\nTotal,40,90\n");

        var refused = await tool.CallAsync(Import);
        var text = (await tool.CallAsync("import DIR/counts.csv --explain --trust-counts")).Out;
        var json = (await tool.CallAsync($"{Import} --trust-counts --json")).Json;

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("counts.csv:4: EBT: the total is 90, but the rows that were read sum to 60; --trust-counts", refused.Error);
        Assert.StartsWith("Warning: ", text);
        Assert.Contains("the total is 90", (string)Assert.Single(json["warnings"].AsArray()));
        Assert.Empty(json["sites"][0]["warnings"].AsArray());
        Assert.Contains("# Warning: ", await File.ReadAllTextAsync(tool.PathOf("town.yaml")));
    }

    [Fact]
    public async Task An_existing_file_is_kept()
    {
        await File.WriteAllTextAsync(tool.PathOf("town.yaml"), "mine");

        Assert.Equal(2, (await tool.CallAsync(Import)).ExitCode);
        Assert.Equal("mine", await File.ReadAllTextAsync(tool.PathOf("town.yaml")));
    }

    [Theory]
    [InlineData("--from 08:00", "needs both --from and --to")]
    [InlineData("--from 8am --to 09:00", "--from must be a time")]
    [InlineData("--date 02/05/2024", "--date must be a date")]
    [InlineData("--date 2024-05-03", "its latest date is 2024-05-02")]
    [InlineData("--drive-on middle", "--drive-on must be left or right")]
    [InlineData("--column site=place", "there is no such column")]
    [InlineData("--site c", "has no site 'c'")]
    public async Task Bad_input_writes_nothing(string options, string message)
    {
        var outcome = await tool.CallAsync($"{Import} {options}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
        Assert.Equal(["counts.csv"], tool.Files);
    }
}
