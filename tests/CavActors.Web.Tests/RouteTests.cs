using System.Diagnostics.Metrics;
using CavActors.Actors.Cluster;
using CavActors.Core;

namespace CavActors.Web.Tests;

public sealed class RouteTests : IAsyncLifetime
{
    private const string Yaml = "vehicles: 10";

    private TestApi Api { get; set; }

    public async Task InitializeAsync() => Api = await TestApi.StartAsync();

    public async Task DisposeAsync() => await Api.DisposeAsync();

    [Fact]
    public async Task A_scenario_is_submitted_with_its_name_seed_and_overrides()
    {
        var answer = await Api.SubmitAsync(Yaml, "?name=a&seed=7&set=copies=3&set=step_s=0.1");

        Assert.Equal(
            new Answer(202, """{"run_id":"a","status":"running","sites":3,"sites_done":0,"share_done":0,"queued":false,"warnings":[]}"""),
            answer);
        var site = Api.Cluster.Runs["a"].Definition.SiteAt(2).Site;
        Assert.Equal((7, 0.1, 10), (site.Seed, site.Settings.StepS, site.Settings.Vehicles));
    }

    [Theory]
    [InlineData("?name=a")]
    [InlineData("")]
    public async Task A_repeat_with_the_same_key_makes_no_second_run(string query)
    {
        var first = await Api.SubmitAsync(Yaml, query, "Idempotency-Key: one");

        Assert.Equal(first, await Api.SubmitAsync(Yaml, query, "Idempotency-Key: one"));
        Assert.Equal(409, (await Api.SubmitAsync(Yaml, $"?name={first.Json["run_id"]}", "Idempotency-Key: two")).Status);
        Assert.Equal(409, (await Api.SubmitAsync(Yaml, $"?name={first.Json["run_id"]}")).Status);
        Assert.Single(Api.Cluster.Runs);
    }

    [Fact]
    public async Task Cancel_and_resume_answer_with_the_new_status()
    {
        await Api.SubmitAsync(Yaml, "?name=a");

        Assert.Equal("cancelled", (string)(await Api.SendAsync("POST /v1/runs/a/cancel")).Json["status"]);
        Assert.Equal("cancelled", (string)(await Api.SendAsync("GET /v1/runs/a")).Json["status"]);
        Assert.Equal("running", (string)(await Api.SendAsync("POST /v1/runs/a/resume")).Json["status"]);
    }

    [Theory]
    [InlineData("", "", "is empty")]
    [InlineData("vehicels: 10", "", "vehicles")]
    [InlineData("copies: 100001", "", "copies")]
    [InlineData(Yaml, "?seed=-1", "seed must be")]
    [InlineData(Yaml, "?sed=1", "no parameter 'sed'")]
    [InlineData(Yaml, "?name=a&name=b", "twice")]
    [InlineData(Yaml, "?name=a/b", "cannot name a run")]
    public async Task A_bad_scenario_is_refused_with_its_cause(string yaml, string query, string cause)
    {
        var refusal = await Api.SubmitAsync(yaml, query);

        Assert.Equal(400, refusal.Status);
        Assert.Contains(cause, refusal.Error);
        Assert.Empty(Api.Cluster.Runs);
    }

    [Theory]
    [InlineData("GET /v1/runs/a", 404, "no run named a")]
    [InlineData("GET /v1/runs/a/results", 404, "no run named a")]
    [InlineData("POST /v1/runs/a/cancel", 404, "no run named a")]
    [InlineData("POST /v1/runs/a/resume", 404, "no run named a")]
    [InlineData("DELETE /v1/runs/a?force=true", 400, "no parameter 'force'")]
    [InlineData("GET /v1/runs?limit=0", 400, "limit must be")]
    [InlineData("DELETE /v1/runs", 400, "older_than")]
    [InlineData("DELETE /v1/runs?older_than=30", 400, "such as 30d")]
    [InlineData("POST /v1/runs/a/fork?set=control.type=fixed", 400, "parameter at")]
    [InlineData("GET /v2", 404, "GET /v2")]
    [InlineData("GET /v1/runs/a/cancel", 405, "GET /v1/runs/a/cancel")]
    public async Task What_does_not_exist_is_named(string route, int status, string cause)
    {
        var refusal = await Api.SendAsync(route);

        Assert.Equal(status, refusal.Status);
        Assert.Contains(cause, refusal.Error);
    }

    [Theory]
    [InlineData("GET /v1/runs/a")]
    [InlineData("GET /v1/cluster")]
    [InlineData("POST /v1/runs/a/cancel")]
    [InlineData("POST /v1/runs/a/resume")]
    public async Task A_cache_buster_changes_nothing(string route)
    {
        await Api.SubmitAsync(Yaml, "?name=a");

        var busted = await Api.SendAsync($"{route}?_=1766188800");

        Assert.Equal(new Answer(200, (await Api.SendAsync(route)).Text), busted);
    }

    [Fact]
    public async Task A_fault_gives_its_cause_without_a_trace_or_a_password()
    {
        Api.Cluster.Fault = new InvalidOperationException("postgres://cav:secret@db is odd");

        Assert.Equal(
            new Answer(500, """{"error":"InvalidOperationException: postgres://cav:***@db is odd"}"""),
            await Api.SendAsync("GET /v1/runs/a"));
    }

    [Fact]
    public async Task What_may_pass_is_answered_with_503()
    {
        await Api.SubmitAsync(Yaml, "?name=a");
        Assert.Equal(503, (await Api.SendAsync("GET /v1/runs/a/results")).Status);

        Api.Cluster.Fault = new ClusterUnavailableException("No coordinator.");
        Assert.Equal(503, (await Api.SendAsync("GET /v1/runs/a")).Status);

        Assert.Equal(202, (await Api.SubmitAsync(Yaml, "?name=stored")).Status);

        Api.Cluster.HasStore = false;
        Assert.Contains("cannot reach its store", (await Api.SendAsync("GET /readyz")).Error);

        Api.Cluster.IsReady = false;
        Assert.Equal((200, 503), ((await Api.SendAsync("GET /healthz")).Status, (await Api.SendAsync("GET /readyz")).Status));
    }

    [Fact]
    public async Task Metrics_are_served_for_Prometheus()
    {
        using var meter = new Meter("CavActors");
        meter.CreateCounter<int>("cavactors.tested").Add(3);

        Assert.Matches(@"(?m)^cavactors_tested_total\S* 3\b", (await Api.SendAsync("GET /metrics")).Text);
    }

    [Fact]
    public async Task A_port_in_use_is_bad_input()
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => TestApi.StartAsync(port: Api.Address.Port));

        Assert.Contains($"Cannot listen on 127.0.0.1:{Api.Address.Port}", refusal.Message);
    }
}
