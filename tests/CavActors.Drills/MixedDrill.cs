using System.Text;
using System.Text.Json.Nodes;

namespace CavActors.Drills;

/// <summary>
/// Submits, cancels, resumes and deletes runs of two names at random, kills nodes, and stores rows of earlier runs again as a late
/// process would. Any of that may be refused. But a run that says `finished` must have the digest of a local run.
/// </summary>
internal sealed class MixedDrill(int steps, int seed, Action<string> report)
{
    private const int StepsBetweenKills = 40;
    private const int LongestPauseMs = 400;
    private const double WriteDelayS = 0.02;

    private static readonly string[] Names = ["a", "b"];

    // A run's number of sites tells which scenario it has, even if its submission got no answer.
    private static readonly int[] SiteCounts = [3, 4, 5, 6];

    private readonly Random random = new(seed);
    private readonly Dictionary<int, string> digestsBySites = [];
    private readonly List<StoredRows> copies = [];
    private readonly Dictionary<string, int> tally = [];
    private Rig rig;

    private Node AnyNode => rig.Members[random.Next(rig.Members.Count)];

    public async Task RunAsync()
    {
        await using var owned = new Rig(network: null, "--slice-s", "10");
        rig = owned;
        rig.KeepShort();
        try
        {
            await rig.Postgres.CreateAsync();
            foreach (var sites in SiteCounts)
            {
                var path = rig.WriteFile($"{sites}.yaml", ScenarioOf(sites));
                digestsBySites[sites] = (string)(await rig.CallAsync("run", path, "--store", "none", "--json"))["digest"];
            }

            await rig.CompleteAsync();
            await rig.Postgres.BrakeAsync(WriteDelayS);
            for (var step = 0; step < steps; step++)
            {
                await (step % StepsBetweenKills == StepsBetweenKills / 2 ? KillAndRestartAsync() : ActAsync(Names[random.Next(Names.Length)]));
                await Task.Delay(random.Next(LongestPauseMs));
                await Task.WhenAll(Names.Select(name => CheckAsync(rig.Members[0], name)));
            }

            foreach (var name in Names)
            {
                await FinishAsync(name);
            }
        }
        catch
        {
            report(await rig.EndAndReadLogsAsync());
            throw;
        }

        report(string.Join(", ", tally.OrderBy(entry => entry.Key).Select(entry => $"{entry.Key}: {entry.Value}")));
        Assert.Subset(tally.Keys.ToHashSet(), new HashSet<string> { "submitted", "deleted", "late rows", "seen finished" });
    }

    private static string ScenarioOf(int sites) =>
        $"{{format: 3, seed: {sites}, copies: {sites}, step_s: 0.5, duration_s: {30 + 10 * sites}, control: {{type: nema}}}}";

    private Task ActAsync(string name) => random.Next(10) switch
    {
        < 3 => SubmitAsync(name),
        < 4 => SendAsync("cancelled", $"POST /v1/runs/{name}/cancel"),
        < 5 => SendAsync("resumed", $"POST /v1/runs/{name}/resume"),
        < 7 => DeleteAsync(name),
        _ => WriteLateAsync(),
    };

    private async Task SubmitAsync(string name)
    {
        using var body = new StringContent(ScenarioOf(SiteCounts[random.Next(SiteCounts.Length)]), Encoding.UTF8, "application/yaml");
        await SendAsync("submitted", $"POST /v1/runs?name={name}", body);
    }

    private async Task DeleteAsync(string name)
    {
        await using (var connection = await rig.Postgres.OpenAsync())
        {
            copies.Add(new StoredRows(connection));
        }

        await SendAsync("deleted", $"DELETE /v1/runs/{name}");
    }

    private async Task WriteLateAsync()
    {
        if (copies.Count > 0)
        {
            await using var connection = await rig.Postgres.OpenAsync();
            Count("late rows", copies[random.Next(copies.Count)].StoreAgain(connection, takes: () => random.Next(3) == 0));
        }
    }

    private async Task KillAndRestartAsync()
    {
        await SubmitAsync(Names[0]);
        var victim = AnyNode;
        victim.Process.Kill();
        rig.Members.Remove(victim);
        await rig.CompleteAsync();
        Count("kills");
    }

    private async Task SendAsync(string success, string route, HttpContent body = null)
    {
        var (status, text) = await AnyNode.SendAsync(route, body);
        Assert.True(status is 200 or 202 or 404 or 409 or 503, $"{route}: {status} {text}");
        Count(status < 300 ? success : "refused");
    }

    private async Task CheckAsync(Node node, string name)
    {
        var results = JsonNode.Parse(await node.GetAsync($"/v1/runs/{name}/results") ?? "{}");
        Assert.True((string)results["status"] != "failed", $"{results}");
        if ((string)results["status"] == "finished")
        {
            Assert.Equal(digestsBySites[(int)results["intersections"]], (string)results["digest"]);
            Count("seen finished");
        }
    }

    private async Task FinishAsync(string name)
    {
        await SubmitAsync(name);
        await SendAsync("resumed", $"POST /v1/runs/{name}/resume");
        var results = await rig.Members[0].ResultsAsync(name);
        await CheckAsync(rig.Members[0], name);
        var verified = await rig.CallAsync("replay", name, "--verify", "--store", rig.Postgres.Url, "--json");
        Assert.Equal((string)results["digest"], (string)verified["digest"]);
    }

    private void Count(string what, int times = 1)
    {
        lock (tally)
        {
            if (times > 0)
            {
                tally[what] = tally.GetValueOrDefault(what) + times;
            }
        }
    }
}
