using System.Text.Json.Nodes;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Web.Tests;
using CavActors.Web.Viewer;
using Microsoft.AspNetCore.Routing;

namespace CavActors.Cli.Tests;

/// <summary>Listing, showing and deleting the released tool's runs, directly and through a node's server.</summary>
public sealed class ClusterStoreTests : IDisposable
{
    private const string Token = "0123456789abcdef";

    private readonly Tool tool = new();
    private readonly Store store;
    private readonly string[] names;

    public ClusterStoreTests()
    {
        File.Copy(Path.Combine(Workspace.Root, "tests", "CavActors.Cli.Tests", "Stored", "model-1", "runs.sqlite"), tool.StorePath);
        store = Store.Parse(tool.StorePath);
        names = Names();
    }

    public void Dispose()
    {
        store.Dispose();
        tool.Dispose();
    }

    [Theory]
    [InlineData("delete all", "Pass --yes to delete this run")]
    [InlineData("delete --older-than 0s", "Pass --yes to delete these")]
    [InlineData("delete --yes", "Name a run")]
    [InlineData("delete all --older-than 1d --yes", "not both")]
    [InlineData("delete --older-than 30 --yes", "such as 30d")]
    [InlineData("delete nothing --yes", "no run named nothing")]
    public async Task Without_a_clear_order_nothing_is_deleted(string line, string cause)
    {
        var refusal = await tool.CallAsync($"{line} --store STORE");

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains(cause, refusal.Error);
        Assert.Equal(names, Names());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Pruning_spares_what_is_young_or_running(bool isThroughApi)
    {
        await using var api = await TestApi.StartAsync(store: store);
        var place = isThroughApi ? $"--cluster {api.Address}" : "--store STORE";
        tool.Sql("DELETE FROM journal WHERE persistence_id = 'run/paper' AND sequence_number > 1");
        using var running = store.Hold(new RunId("paper"));

        var young = await tool.CallAsync($"delete --older-than 99999d --yes --json {place}");
        var busy = await tool.CallAsync($"delete paper --yes {place}");
        var one = await tool.CallAsync($"delete all --yes {place}");
        Assert.Equal(0, (await tool.CallAsync("replay fork --verify --store STORE")).ExitCode);
        var rest = await tool.CallAsync($"delete --older-than 0s --yes --json {place}");

        Assert.Empty(young.Json["deleted"].AsArray());
        Assert.Equal((2, 0, 0), (busy.ExitCode, one.ExitCode, rest.ExitCode));
        Assert.Contains("Run paper is running", busy.Error);
        Assert.Equal(names.Except(["all", "paper"]), rest.Json["deleted"].AsArray().GetValues<string>());
        Assert.Equal(["paper"], rest.Json["kept"].AsArray().GetValues<string>());
        Assert.Equal(["paper"], Names());
    }

    [Fact]
    public async Task Seeks_in_the_viewer_hold_up_no_route_of_the_api()
    {
        await using var api = await TestApi.StartAsync(store: store);
        using var gate = new ManualResetEventSlim();
        Task[] seeks = [.. Enumerable.Range(0, 8).Select(_ => api.Node.ViewAsync(() => gate.Wait(TimeSpan.FromMinutes(2)), default))];
        var viewed = api.SendAsync("GET /data/runs");

        var listed = await api.SendAsync("GET /v1/runs?_=1");

        Assert.DoesNotContain(seeks.Append(viewed), task => task.IsCompleted);
        gate.Set();
        Assert.Equal((200, 200), (listed.Status, (await viewed).Status));
        await Task.WhenAll(seeks);
    }

    [Fact]
    public async Task The_file_shrinks_and_what_is_left_still_verifies()
    {
        var pages = (long)tool.Sql("PRAGMA page_count");

        foreach (var name in names.Except(["paper"]))
        {
            await tool.CallAsync($"delete {name} --yes --store STORE");
        }

        Assert.InRange((long)tool.Sql("PRAGMA page_count"), 1, pages / 2);
        Assert.Equal(0, (await tool.CallAsync("replay paper --verify --store STORE")).ExitCode);
    }

    [Fact]
    public async Task Pages_give_each_run_once_although_an_earlier_one_is_deleted()
    {
        await using var api = await TestApi.StartAsync(store: store);
        var listed = await tool.CallAsync("runs --store STORE --json");
        Assert.Equal(listed.Out, (await tool.CallAsync($"runs --cluster {api.Address} --json")).Out);
        Assert.Equal(names, (await api.SendAsync("DELETE /v1/runs?older_than=0s")).Json["would_delete"].AsArray().GetValues<string>());

        var first = (await api.SendAsync("GET /v1/runs?limit=2")).Json;
        await api.SendAsync($"DELETE /v1/runs/{names[0]}");
        var rest = (await api.SendAsync($"GET /v1/runs?after={first["next"]}")).Json;

        Assert.Equal(names[..2], first["runs"].AsArray().Select(run => (string)run["run_id"]));
        Assert.Equal(names[2..], rest["runs"].AsArray().Select(run => (string)run["run_id"]));
        Assert.Null(rest["next"]);
    }

    [Fact]
    public async Task The_description_has_the_servers_routes_and_the_keys_of_its_answers()
    {
        await using var api = await TestApi.StartAsync(store: store);
        var description = (await api.SendAsync("GET /v1/openapi.json")).Json;
        static IEnumerable<string> Keys(JsonNode node) => node.AsObject().Select(entry => entry.Key);
        void RequireKeys(string schema, JsonNode answer) =>
            Assert.Equal(Keys(description["components"]["schemas"][schema]["properties"]), Keys(answer));

        var served = api.Server.Routes.Where(route => !ViewerServer.Serves(route))
            .SelectMany(route => (route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"])
                .Select(method => $"{method} {route.RoutePattern.RawText}"));
        var described = description["paths"].AsObject()
            .SelectMany(path => Keys(path.Value).Select(method => $"{method.ToUpperInvariant()} {path.Key}"));
        Assert.Equal(served.Order(), described.Order());

        var page = (await api.SendAsync("GET /v1/runs")).Json;
        var cluster = (await api.SendAsync("GET /v1/cluster")).Json;
        await api.SubmitAsync("vehicles: 10", "?name=a");
        RequireKeys("RunPage", page);
        RequireKeys("Run", page["runs"][0]);
        RequireKeys("Cluster", cluster);
        RequireKeys("Member", cluster["members"][0]);
        RequireKeys("Status", (await api.SendAsync("GET /v1/runs/a")).Json);
        RequireKeys("Preview", (await api.SendAsync("DELETE /v1/runs?older_than=0s")).Json);
        RequireKeys("Deletions", (await api.SendAsync("DELETE /v1/runs/all")).Json);
        RequireKeys("Error", (await api.SendAsync("DELETE /v1/runs/all")).Json);
    }

    [Fact]
    public async Task The_viewer_does_not_show_a_deleted_run_for_a_new_one_of_its_name()
    {
        await using var api = await TestApi.StartAsync(store: store);
        Assert.NotEqual(2, (await api.SendAsync("GET /data/city?run=paper")).Json["sites"].AsArray().Count);
        await api.SendAsync("GET /data/runs");

        await api.SendAsync("DELETE /v1/runs/paper");
        await tool.CallAsync("run PAPER --set copies=2 --set vehicles=5 --set step_s=0.1 --name paper --store STORE");

        Assert.Equal(2, (await api.SendAsync("GET /data/city?run=paper")).Json["sites"].AsArray().Count);
        Assert.Equal(2, (int)(await api.SendAsync("GET /data/runs")).Json["runs"][0]["sites"]);
    }

    [FactNeeding(Need.Chromium)]
    public async Task A_browser_with_the_token_sees_which_run_is_running()
    {
        await using var api = await TestApi.StartAsync(Token, store: store);
        tool.Sql("DELETE FROM journal WHERE persistence_id = 'run/paper' AND sequence_number > 1");
        await using var browser = await Browser.StartAsync($"{api.Address}");
        await browser.Page.AuthenticateAsync(new PuppeteerSharp.Credentials { Username = "anyone", Password = Token });

        using (store.Hold(new RunId("paper")))
        {
            await browser.Page.GoToAsync($"{api.Address}");
            await browser.UntilTextAsync("running,");
        }

        await browser.UntilTextAsync("stopped,");
        await browser.ClickTextAsync("a", "all");
        await browser.UntilTextAsync("Ranking");
        Assert.Empty(browser.Faults);
    }

    private string[] Names() => [.. RunPage.ReadAll(store, default).Runs.Select(run => run.RunId)];
}
