using System.Text.Json.Nodes;

namespace CavActors.Drills;

/// <summary>Deletes runs beside processes that are frozen, or have lost their lock.</summary>
internal sealed class DeletionDrill(Action<string> report)
{
    private const int Sites = 24;
    private const int DurationS = 60;
    private const string Run = "city";
    private const string RowsSql = "SELECT (SELECT count(*) FROM journal) + (SELECT count(*) FROM snapshot)";

    public async Task RunAsync()
    {
        await using var rig = new Rig(network: null, "--slice-s", "10");
        rig.KeepShort();
        try
        {
            await rig.Postgres.CreateAsync();
            await rig.CompleteAsync();
            await WakeNodeAfterDeletionAsync(rig);
            await RestartPostgresUnderLoneRunAsync(rig);
        }
        catch
        {
            report(await rig.EndAndReadLogsAsync());
            throw;
        }
    }

    private static string[] City(int seed) => Rig.Streets(Sites, DurationS, seed);

    private static async Task<string> LocalDigestAsync(Rig rig, int seed) => (string)(await rig.CallAsync([.. City(seed), "--store", "none"]))["digest"];

    private async Task WakeNodeAfterDeletionAsync(Rig rig)
    {
        await rig.Postgres.BrakeAsync(seconds: 0.1);
        var client = rig.Start([.. City(seed: 1), "--name", Run, "--cluster", rig.Urls]);
        await Rig.UntilAsync("the run is under way", async () => await new RowWatch(rig.Postgres, Run).CountAsync() > 0);
        var frozen = rig.Nodes[^1];
        await Rig.UntilAsync("the node has sites", async () => await frozen.MetricAsync("sites_active") > 0);
        await frozen.Process.SignalAsync("STOP");
        rig.Members.Remove(frozen);
        await rig.Postgres.ReleaseBrakeAsync();
        await client.OutputAsync();
        await rig.CallAsync("delete", Run, "--yes", "--json", "--cluster", rig.Members[0].Url);

        await frozen.Process.SignalAsync("CONT");
        var mostRows = 0L;
        await Rig.UntilAsync("the downed node ends", async () =>
        {
            mostRows = Math.Max(mostRows, await rig.Postgres.QueryAsync(RowsSql));
            return frozen.Process.HasExited;
        });
        var leftRows = await rig.Postgres.QueryAsync(RowsSql);

        var again = await rig.CallAsync([.. City(seed: 2), "--name", Run, "--cluster", rig.Members[0].Url]);
        Assert.Equal(await LocalDigestAsync(rig, seed: 2), (string)again["digest"]);
        report($"The woken node stored {mostRows} late rows and left {leftRows}. A new run of the name has its own digest");
    }

    private async Task RestartPostgresUnderLoneRunAsync(Rig rig)
    {
        const string Lone = "lone";
        string[] store = ["--store", rig.Postgres.Url];

        // The run waits for its program between two rows, so the restart costs it nothing but its lock.
        var go = rig.WriteFile("go", "");
        var program = $$"""echo '{"protocol": 1}'; while read -r _; do until [ -s {{go}} ]; do sleep 0.1; done; echo '{"actions": [null]}'; done""";
        string[] run = [.. Rig.City(sites: 1, DurationS, seed: 1), "--set", "control.timeout_s=300", "--controller", $"exec:{program}"];
        var lone = rig.Start([.. run, "--name", Lone, .. store]);
        await Rig.UntilAsync("the run is stored", async () => await rig.Members[0].GetAsync($"/v1/runs/{Lone}") is not null);

        await rig.Postgres.CrashAsync();
        await rig.Postgres.StartAsync();

        Assert.Contains("is running", await rig.Start(["delete", Lone, "--yes", .. store]).FailureAsync(exitCode: 2));
        var listed = (await rig.CallAsync(["runs", "--json", .. store]))["runs"].AsArray().Single(each => (string)each["run_id"] == Lone);
        Assert.Equal("running", (string)listed["activity"]);
        rig.WriteFile("go", "yes");
        var digest = (string)JsonNode.Parse(await lone.OutputAsync())["digest"];
        Assert.Equal((string)(await rig.CallAsync([.. run, "--store", "none"]))["digest"], digest);
        Assert.Equal(digest, (string)(await rig.Members[0].ResultsAsync(Lone))["digest"]);
        report("A lone run had its lock again after a restart of PostgreSQL, could not be deleted, and finished");
    }
}
