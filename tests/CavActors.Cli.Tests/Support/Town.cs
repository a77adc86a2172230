namespace CavActors.Cli.Tests;

/// <summary>A store with the run `town` and its fork `later`. One site has a name that tries to be markup and a formula.</summary>
public sealed class Town : IAsyncLifetime
{
    public const string NastyId = "=1+2<img src=x onerror=alert(1)>";
    public const string NastyName = "@SUM(A1)</script><b>\"Main\" & {5th|x}</b>";

    private const string Scenario = $$"""
        format: 3
        step_s: 0.1
        duration_s: 400
        fleet: {connected: 0.7, automated: 0.6, heavy: 0.05}
        control: {node_budget: 200}
        sites:
          - id: '{{NastyId}}'
            name: '{{NastyName}}'
            location: {latitude: 43.65, longitude: -79.38}
            demand: {vehicles_per_h: 5000}
          - id: turns
            location: {latitude: 43.66, longitude: -79.39}
            road: {intersection_m: 20}
            signal: {pedestrians: called, yellow_s: 3}
            demand: {vehicles_per_h: 1500, pedestrians_per_h: 300}
            layout:
              north: {lanes: [L, TR], crosswalk_m: 12}
              east: {lanes: [LTR], crosswalk_m: 8}
              south: {lanes: [L, TR], crosswalk_m: 12}
              west: {lanes: [LTR], crosswalk_m: 8}
        """;

    internal Tool Tool { get; } = new();

    internal Outcome Run { get; private set; }

    internal Outcome Fork { get; private set; }

    public async Task InitializeAsync()
    {
        await File.WriteAllTextAsync(Tool.PathOf("town.yaml"), Scenario);
        Run = await Tool.CallAsync("run DIR/town.yaml --name town --store STORE --slice-s 90 --json");
        Fork = await Tool.CallAsync("fork town --at 150 --set control.type=max-pressure --name later --store STORE --json");
        Assert.Equal((0, 0), (Run.ExitCode, Fork.ExitCode));
    }

    public Task DisposeAsync()
    {
        Tool.Dispose();
        return Task.CompletedTask;
    }

    /// <summary>Gives the path of the new file.</summary>
    internal async Task<string> ExportAsync(string format, string extension, string options = "")
    {
        var path = Tool.PathOf($"{Guid.NewGuid():N}{extension}");
        var outcome = await Tool.CallAsync($"export town --store STORE --format {format} --out {path} {options}");
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return path;
    }
}
