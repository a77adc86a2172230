using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace CavActors.Drills;

/// <summary>Uses one cluster as several people would at once. Times are reported, and never demanded.</summary>
internal sealed class SharingDrill(Action<string> report)
{
    private const string ReadToken = "a-token-that-only-reads";
    private const int MostRuns = 8;
    private const int MostConnectionsOfNode = 17;
    private const string Small = "{ copies: 3, duration_s: 60, step_s: 0.1, control: { solver: exact } }";
    private const string Jam = "{ duration_s: 2592000, demand: { vehicles_per_h: 20000 } }";

    // Its first decisions alone take minutes.
    private const string Heavy = """
        { copies: 24, duration_s: 3600, step_s: 0.1, demand: { vehicles_per_h: 8000 },
          control: { solver: enumeration, node_budget: 100000000 } }
        """;

    private Rig rig;
    private string smallPath;
    private string smallDigest;

    private Node Any => rig.Nodes[0];

    public async Task RunAsync()
    {
        await using var owned = new Rig(network: null);
        rig = owned;
        rig.KeepShort();
        rig.Variables["CAVACTORS_READ_TOKEN"] = ReadToken;
        rig.Variables["DOTNET_GCHeapHardLimit"] = $"{1_536L << 20:x}";
        smallPath = rig.WriteFile("small.yaml", Small);
        try
        {
            await rig.Postgres.CreateAsync();
            smallDigest = await DigestAsync("run", smallPath, "--name", "small", "--store", rig.LocalStore);
            await StartTogetherAsync();
            await RefuseMisfitAsync();
            await SubmitManyAsync();
            await RefuseWhatCannotBeRunAsync();
            await OutlastFullDiskAsync();
            await ShareWithHeavyRunsAsync();
            await ForkAsync();
            await DeleteAsync();
        }
        catch
        {
            report(await rig.EndAndReadLogsAsync());
            throw;
        }

        var logs = await rig.EndAndReadLogsAsync();
        Assert.Contains("The store's disk is full", logs);
        Assert.DoesNotContain(rig.Postgres.Password, logs);
    }

    private async Task StartTogetherAsync()
    {
        rig.Nodes.ToList().ForEach(node => rig.StartNode(node));
        foreach (var node in rig.Nodes)
        {
            await rig.AwaitMemberAsync(node);
        }

        await rig.CompleteAsync();
        var members = (await Any.JsonAsync("/v1/cluster"))["members"].AsArray();
        Assert.Equal(rig.Nodes.Select(node => node.Address).Order(), members.Select(member => (string)member["address"]).Order());
        Assert.All(members, member => Assert.Equal("up", (string)member["status"]));
        var metrics = await Any.GetAsync("/metrics");
        Assert.All(["sites_finished", "simulated_seconds"], name => Assert.Matches($@"(?m)^cavactors_{name}_total\S* 0\b", metrics));
    }

    private async Task RefuseMisfitAsync()
    {
        var log = await rig.StartNode(rig.Spare, "--config", rig.WriteFile("odd.conf", "cavactors.shards = 60")).FailureAsync(exitCode: 2);

        Assert.Matches(@"The node 127.0.0.1:\d+ has cavactors.shards 120, and this one has cavactors.shards 60\.", log);
    }

    private async Task SubmitManyAsync()
    {
        const int Runs = 30;
        const string ConnectionsSql = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'cavactors'";
        var all = Task.WhenAll(Enumerable.Range(0, Runs).Select(async index =>
        {
            var node = rig.Nodes[index % rig.Nodes.Count];
            await SubmitAsync(node, $"many-{index}", Small);
            Assert.Equal(smallDigest, (string)(await node.ResultsAsync($"many-{index}"))["digest"]);
        }));
        var mostConnections = 0L;
        for (; !all.IsCompleted; await Task.Delay(100))
        {
            mostConnections = Math.Max(mostConnections, await rig.Postgres.QueryAsync(ConnectionsSql));
        }

        await all;
        Assert.InRange(mostConnections, rig.Nodes.Count, rig.Nodes.Count * MostConnectionsOfNode);
        report($"{Runs} runs at once: all accepted, all with the local digest, on {mostConnections} connections at most");
    }

    private async Task RefuseWhatCannotBeRunAsync()
    {
        const int FrameBytes = 22;
        var row = (byte[])await rig.Postgres.ValueAsync(
            "SELECT message FROM journal WHERE persistence_id = 'run/many-0' AND sequence_number = 1");
        var definition = JsonNode.Parse(new BrotliStream(new MemoryStream(row[FrameBytes..]), CompressionMode.Decompress));
        definition["settings"][0]["driver"]["telepathy"] = true;
        using var newer = new StringContent(definition.ToJsonString(), Encoding.UTF8, "application/vnd.cavactors.definition+json");
        using var jam = Yaml(Jam);

        RequireAnswer(400, "settings[0].driver.telepathy", await Any.SendAsync("POST /v1/runs", newer));
        RequireAnswer(400, "far above capacity", await Any.SendAsync("POST /v1/runs", jam));
        var localJam = rig.Start("run", rig.WriteFile("jam.yaml", Jam), "--store", rig.LocalStore);
        Assert.Contains("far above capacity", await localJam.FailureAsync(exitCode: 2));
        RequireAnswer(403, "may only read", await Any.SendAsync("DELETE /v1/runs/many-0", token: ReadToken));
    }

    private async Task OutlastFullDiskAsync()
    {
        // A sequence counts the refusals, since it is not rolled back with them.
        await rig.Postgres.QueryAsync("""
            CREATE SEQUENCE refusals;
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''refusals''); RAISE disk_full; END';
            CREATE TRIGGER refuse BEFORE INSERT ON journal FOR EACH ROW WHEN (NEW.persistence_id = 'run/full' AND NEW.sequence_number > 1)
            EXECUTE FUNCTION refuse()
            """);
        await SubmitAsync(Any, "full", Small);
        await Rig.UntilAsync("a row is refused twice", async () => await rig.Postgres.QueryAsync("SELECT last_value FROM refusals") > 1);
        await rig.Postgres.QueryAsync("DROP TRIGGER refuse ON journal");

        Assert.Equal(smallDigest, (string)(await Any.ResultsAsync("full"))["digest"]);
    }

    private async Task ShareWithHeavyRunsAsync()
    {
        var aloneS = await TimeSmallRunAsync("alone");
        await SubmitAsync(Any, "heavy-0", Heavy);
        await Rig.UntilAsync("the heavy run has all its sites at work", async () => await SumAsync("sites_active") >= 24);
        var besideS = await TimeSmallRunAsync("beside");
        report($"A small run took {aloneS:F1} s alone, and {besideS:F1} s beside a heavy one");

        string[] heavy = [.. Enumerable.Range(0, MostRuns).Select(index => $"heavy-{index}")];
        foreach (var name in heavy[1..])
        {
            await SubmitAsync(Any, name, Heavy.Replace("copies: 24", "copies: 1"));
        }

        await SubmitAsync(Any, "late", Small);
        await Rig.UntilAsync("the list shows who runs and who waits", async () =>
            (await ActivitiesAsync()).SequenceEqual([.. heavy.Select(name => $"{name} running"), "late queued"]));
        Assert.True((bool)(await Any.JsonAsync("/v1/runs/late"))["queued"]);
        RequireAnswer(409, "is queued", await Any.SendAsync("DELETE /v1/runs/late"));
        Assert.Contains("is running", await rig.Start("delete", "heavy-0", "--yes", "--store", rig.Postgres.Url).FailureAsync(exitCode: 2));
        Assert.Equal(0, await rig.Postgres.QueryAsync("SELECT count(*) FROM journal WHERE persistence_id LIKE 'site/late/%'"));

        var cancelling = Stopwatch.StartNew();
        foreach (var name in heavy)
        {
            RequireAnswer(200, "cancelled", await Any.SendAsync($"POST /v1/runs/{name}/cancel"));
        }

        await Rig.UntilAsync("the cancelled sites are gone", async () => await SumAsync("sites_active") == 0);
        report($"{MostRuns} heavy runs were cancelled, and had no site left, within {cancelling.Elapsed.TotalSeconds:F1} s");
        Assert.Equal(smallDigest, (string)(await Any.ResultsAsync("late"))["digest"]);
        await Rig.UntilAsync("the list shows them stopped", async () =>
            (await ActivitiesAsync()).SequenceEqual(heavy.Select(name => $"{name} stopped")));
    }

    private async Task ForkAsync()
    {
        string[] change = ["--at", "20.5", "--set", "control.type=actuated", "--site", "2"];

        Assert.Equal(
            await DigestAsync(["fork", "small", .. change, "--store", rig.LocalStore]),
            await DigestAsync(["fork", "late", .. change, "--name", "what-if", "--cluster", rig.Urls]));
    }

    private async Task DeleteAsync()
    {
        // Every node still has the first run of each name in memory when the second comes.
        var otherDigest = await DigestAsync("run", smallPath, "--seed", "9", "--store", "none");
        await rig.Start("delete", "late", "--yes", "--store", rig.Postgres.Url).OutputAsync();
        await rig.Start("delete", "heavy-0", "--yes", "--cluster", rig.Urls).OutputAsync();
        foreach (var name in new[] { "late", "heavy-0" })
        {
            RequireAnswer(404, "no run named", await Any.SendAsync($"GET /v1/runs/{name}"));
            await SubmitAsync(Any, $"{name}&seed=9", Small);
            Assert.Equal(otherDigest, (string)(await Any.ResultsAsync(name))["digest"]);
        }

        foreach (var node in rig.Nodes)
        {
            RequireAnswer(200, "what-if", await node.SendAsync("GET /data/runs", token: ReadToken));
        }

        RequireAnswer(200, "what-if", await Any.SendAsync("DELETE /v1/runs?older_than=0s&confirm=true"));
        Assert.Equal(0, await rig.Postgres.QueryAsync(
            "SELECT (SELECT count(*) FROM journal) + (SELECT count(*) FROM snapshot) + (SELECT count(*) FROM open_runs)"));
    }

    private static void RequireAnswer(int status, string words, (int Status, string Text) answer) =>
        Assert.True(answer.Status == status && answer.Text.Contains(words, StringComparison.Ordinal), $"{answer}");

    private static StringContent Yaml(string scenario) => new(scenario, Encoding.UTF8, "application/yaml");

    private static async Task SubmitAsync(Node node, string name, string scenario)
    {
        using var body = Yaml(scenario);
        RequireAnswer(202, "run_id", await node.SendAsync($"POST /v1/runs?name={name}", body));
    }

    private async Task<double> TimeSmallRunAsync(string name)
    {
        var wall = Stopwatch.StartNew();
        await SubmitAsync(Any, name, Small);
        Assert.Equal(smallDigest, (string)(await Any.ResultsAsync(name))["digest"]);
        return wall.Elapsed.TotalSeconds;
    }

    private async Task<string> DigestAsync(params string[] arguments) => (string)(await rig.CallAsync([.. arguments, "--json"]))["digest"];

    private async Task<double> SumAsync(string metric) => (await Task.WhenAll(rig.Nodes.Select(node => node.MetricAsync(metric)))).Sum();

    private async Task<IEnumerable<string>> ActivitiesAsync() => (await Any.JsonAsync("/v1/runs"))["runs"].AsArray()
        .Where(run => run["activity"] is not null).Select(run => $"{run["run_id"]} {run["activity"]}");
}
