namespace CavActors.Cli.Tests;

/// <summary>No command gives part of a finished run as if it were all. The second of three sites loses rows.</summary>
public sealed class MissingRowTests : IAsyncLifetime, IDisposable
{
    private static readonly string[] Formats = ["trips", "pedestrians", "signals", "decisions", "trajectories", "fcd", "tripinfo", "indiana"];

    private readonly Tool tool = new();

    public Task InitializeAsync() => tool.CallAsync(
        $"run {Workspace.Example("sixteen-lanes.yaml")} --set copies=3 --set duration_s=90 --slice-s 30 --name a --store STORE");

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("> 0", 1)]
    [InlineData("= 1", 1)]
    [InlineData("= 2", 2)]
    [InlineData("= 3", 3)]
    public async Task Every_reader_names_the_first_missing_row_and_writes_no_file(string lost, int firstLost)
    {
        tool.Sql($"DELETE FROM journal WHERE persistence_id = 'site/a/1' AND sequence_number {lost}");
        string[] commands =
        [
            .. Formats.Select(format => $"export a --format {format} --out DIR/out"),
            "export a --format fcd --every-s 3600 --out DIR/out",
            "report a --out DIR/out",
            "replay a",
            "replay a --until 89",
            "stress --run a --site 2 --seconds 0.1 --warm-up-s 0",
        ];

        foreach (var command in commands)
        {
            var outcome = await tool.CallAsync($"{command} --store STORE");

            Assert.Equal((command, 1), (command, outcome.ExitCode));
            Assert.Contains($"Run a, site 2: journal row {firstLost} is missing.", outcome.Error);
            Assert.DoesNotContain(tool.Files, file => file.StartsWith("out", StringComparison.Ordinal));
        }
    }
}
