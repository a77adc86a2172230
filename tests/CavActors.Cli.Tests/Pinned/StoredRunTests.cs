namespace CavActors.Cli.Tests;

/// <summary>What users stored with an earlier release. Add a pair of files for each new format, and change none.</summary>
public sealed class StoredRunTests : IDisposable
{
    private const string Digest = "c4356c291133951cbe74b8270cd2c41c";

    private readonly Tool tool = new();

    public StoredRunTests()
    {
        foreach (var file in Directory.GetFiles(Path.Combine(Workspace.Root, "tests", "CavActors.Cli.Tests", "Stored")))
        {
            File.Copy(file, tool.PathOf(Path.GetFileName(file)));
        }
    }

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("replay")]
    [InlineData("resume")]
    public async Task A_journal_of_format_1_opens_whole(string command)
    {
        var outcome = await tool.CallAsync($"{command} kept --store DIR/format-1.sqlite --json");
        var (vehicles, pedestrians) = (outcome.Json["vehicles"], outcome.Json["pedestrians"]);
        Assert.Equal((0, Digest), (outcome.ExitCode, outcome.Digest));
        Assert.Equal((59, 33, 85, 75),
            ((int)vehicles["arrived"], (int)vehicles["departed"], (int)pedestrians["arrived"], (int)pedestrians["crossed"]));
        Assert.Equal(9.4429, (double)outcome.Json["mean_person_delay_s"], 4);
    }

    [Fact]
    public async Task The_stored_run_verifies() =>
        Assert.Equal(0, (await tool.CallAsync("replay kept --store DIR/format-1.sqlite --verify")).ExitCode);

    [Fact]
    public async Task A_journal_of_format_1_resumes_past_its_old_snapshots()
    {
        File.Move(tool.PathOf("format-1.sqlite"), tool.StorePath);
        tool.Sql("DELETE FROM journal WHERE (persistence_id, sequence_number) IN (VALUES ('run/kept', 2), ('site/kept/1', 5))");

        var outcome = await tool.CallAsync("resume kept --store STORE --json");

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Equal(Digest, outcome.Digest);
    }

    [Theory]
    [InlineData("format-1", "geojson", 2)]
    [InlineData("format-1", "trips", 59)]
    [InlineData("format-1", "tripinfo", 33 + 75)]
    [InlineData("format-1-fork", "tripinfo", 26 + 59)]
    public async Task It_can_be_exported_and_played_back(string file, string format, int records)
    {
        var outcome = await tool.CallAsync($"export kept --format {format} --out DIR/out --store DIR/{file}.sqlite --json");

        Assert.Equal(records, (int)outcome.Json["files"][0]["records"]);
        Assert.True(format != "geojson" || File.ReadAllText(tool.PathOf("out")).Contains("person_delay_s"));
    }

    [Fact]
    public async Task A_fork_to_a_users_controller_opens_without_it() => Assert.Equal(
        "bc34492dc41cbb25be971e3d28edaed5", (await tool.CallAsync("replay kept --store DIR/format-1-fork.sqlite --json")).Digest);

    [Fact]
    public async Task A_scenario_of_format_1_still_runs()
    {
        var outcome = await tool.CallAsync("run DIR/format-1.yaml --store none --json");
        Assert.Equal((0, 2), (outcome.ExitCode, (int)outcome.Json["intersections"]));
        Assert.Equal(Digest, outcome.Digest);
    }
}
