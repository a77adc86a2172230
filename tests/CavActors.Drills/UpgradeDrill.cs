using System.Diagnostics;

namespace CavActors.Drills;

/// <summary>Follows the manual's upgrade from the released tool while a run is under way, after trying the wrong ways.</summary>
internal sealed class UpgradeDrill(string release, Action<string> report)
{
    private const int Sites = 120;
    private const string Run = "city";

    public async Task RunAsync()
    {
        await using var rig = new Rig(network: null, "--slice-s", "10") { Tool = [release] };
        var hasRoster = (await Child.RunAsync(release, "--version")).StartsWith("0.2", StringComparison.Ordinal);
        var city = hasRoster ? [.. Rig.Streets(Sites, durationS: 60, seed: 1), "--set", "format=2"] : Rig.City(Sites, durationS: 60, seed: 1);
        await rig.Postgres.CreateAsync();
        var digest = (string)(await rig.CallAsync([.. city, "--store", "none"]))["digest"];
        await rig.CompleteAsync();
        await rig.Postgres.BrakeAsync(seconds: 0.3);
        var oldClient = rig.Start([.. city, "--name", Run, "--cluster", rig.Urls]);
        var watch = new RowWatch(rig.Postgres, Run);
        await Rig.UntilAsync("the run is under way", async () => await watch.CountAsync() > 0);

        // What a rolling update would do first.
        await rig.TerminateAsync(rig.Nodes[2]);
        rig.Tool = Rig.ThisRelease;
        await RequireRefusalAsync("A new node among old ones", rig.StartNode(rig.Nodes[2]), $"has model version {(hasRoster ? 2 : 1)}");
        var advice = hasRoster ? "Upgrade the cluster" : "Use the same release";
        await RequireRefusalAsync("A new client of old nodes", rig.Start([.. city, "--cluster", rig.Urls]), advice);
        await RequireRefusalAsync("Deleting their run", rig.Start("delete", Run, "--yes", "--store", rig.Postgres.Url), "is running");

        var down = Stopwatch.StartNew();
        await rig.TerminateAsync(rig.Nodes[1]);
        await rig.TerminateAsync(rig.Nodes[0]);
        var rowsBefore = await watch.CountAsync();
        Assert.Equal(0, await rig.Postgres.QueryAsync($"SELECT count(*) FROM journal WHERE persistence_id = 'site/{Run}/{Sites - 1}'"));
        await rig.Postgres.ReleaseBrakeAsync();
        await rig.CompleteAsync();
        report($"Stopped at {rowsBefore} rows. Three new nodes were ready {down.Elapsed.TotalSeconds:F0} s after the stop began");

        Assert.Equal(digest, (string)(await rig.Members[0].ResultsAsync(Run))["digest"]);
        Assert.Contains(digest, await oldClient.OutputAsync());
        Assert.Equal(digest, (string)(await rig.CallAsync("replay", Run, "--verify", "--store", rig.Postgres.Url, "--json"))["digest"]);
        report($"The run went on by itself to the released tool's digest {digest}, which its old client printed");

        rig.Tool = [release];
        await RequireRefusalAsync("An old node among new ones", rig.StartNode(rig.Spare), hasRoster ? "does not fit" : "cannot be created");
        Assert.Equal(digest, (string)(await rig.CallAsync([.. city, "--cluster", rig.Urls]))["digest"]);
        Assert.True(hasRoster || (await rig.EndAndReadLogsAsync()).Contains("was refused: it has model version 1", StringComparison.Ordinal));
    }

    private async Task RequireRefusalAsync(string what, Child process, string cause)
    {
        var log = await process.FailureAsync(exitCode: 2);
        Assert.Contains(cause, log);
        report($"{what}: {log.Trim().Split('\n')[^1]}");
    }
}
