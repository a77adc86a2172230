using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace CavActors.Cli.Tests;

/// <summary>
/// Runs that a release stored, with the digests and exports that it gave for them. Each release has a folder in Stored, and no
/// file there may ever change. A subclass names the folder, and lists its runs as `Runs`.
/// </summary>
public abstract class PinnedRunTests : IDisposable
{
    protected PinnedRunTests(string release)
    {
        Expected = Read(release, "expected.json");
        foreach (var file in Directory.GetFiles(FolderOf(release)))
        {
            File.Copy(file, Tool.PathOf(Path.GetFileName(file)));
        }

        File.Move(Tool.PathOf("runs.sqlite"), Tool.StorePath);
    }

    protected JsonNode Expected { get; }

    private protected Tool Tool { get; } = new();

    public static string FolderOf(string release) => Path.Combine(Workspace.Root, "tests", "CavActors.Cli.Tests", "Stored", release);

    public void Dispose()
    {
        Tool.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task The_scenario_still_gives_its_digest() =>
        Assert.Equal((string)Expected["all"]["digest"], await DigestAsync("run DIR/controllers.yaml"));

    protected static JsonNode Read(string release, string file) => JsonNode.Parse(File.ReadAllText(Path.Combine(FolderOf(release), file)));

    protected static TheoryData<string> RunsOf(string release) => [.. Read(release, "expected.json").AsObject().Select(run => run.Key)];

    protected static string Sha256Of(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <param name="controller">The option that names the run's own controller, if it had one.</param>
    protected async Task ReplayAndVerifyAsync(string run, string controller)
    {
        Assert.Equal((string)Expected[run]["digest"], await DigestAsync($"replay {run}"));
        Assert.Equal((string)Expected[run]["digest"], await DigestAsync($"replay {run} --verify {controller}"));
        Assert.Equal((string)Expected[run]["digest_until_70_s"], await DigestAsync($"replay {run} --until 70"));
    }

    protected async Task ForkAndResumeAsync(string run, string controller)
    {
        var forked = await DigestAsync($"fork {run} --at 65 --set control.type=max-pressure {controller}");

        // Leaves the definition, and the first slice of each site that has several.
        Tool.Sql("DELETE FROM journal WHERE sequence_number > 1");
        var resumed = await DigestAsync($"resume {run} {controller}");

        Assert.Equal((string)Expected[run]["digest_of_fork_at_65_s"], forked);
        Assert.Equal((string)Expected[run]["digest"], resumed);
    }

    protected async Task<byte[]> ExportAsync(string run, string format)
    {
        await CallAsync($"export {run} --format {format} --out DIR/{format}");
        return File.ReadAllBytes(Tool.PathOf(format));
    }

    protected async Task WriteMapAndTablesAsync(string run)
    {
        var sites = (int)(await CallAsync("runs")).Json["runs"].AsArray().Single(listed => (string)listed["run_id"] == run)["sites"];

        var map = await CallAsync($"export {run} --format geojson --out DIR/map.json");
        var tables = await CallAsync($"export {run} --format parquet --out DIR/tables");

        Assert.Equal(sites, (int)map.Json["files"][0]["records"]);
        Assert.All(tables.Json["files"].AsArray(), file => Assert.True((int)file["records"] > 0));
    }

    private protected async Task<Outcome> CallAsync(string line)
    {
        var outcome = await Tool.CallAsync($"{line} --store STORE --json");
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome;
    }

    private async Task<string> DigestAsync(string line) => (await CallAsync(line)).Digest;
}
