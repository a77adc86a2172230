using System.Net.Sockets;
using CavActors.Web.Api;
using CavActors.Web.Client;
using CavActors.Web.Tests;

namespace CavActors.Cli.Tests;

/// <summary>The client against real servers that have no cluster behind them.</summary>
public sealed class ClientTests : IDisposable
{
    private readonly Tool tool = new();
    private readonly Socket closed = Loopback.ClosedPort();

    public void Dispose()
    {
        tool.Dispose();
        closed.Dispose();
    }

    [Fact]
    public async Task The_client_passes_over_a_dead_a_frozen_and_an_unready_node()
    {
        await using TestApi unready = await TestApi.StartAsync(), sound = await TestApi.StartAsync();
        using var frozen = Loopback.ClosedPort();
        frozen.Listen();
        unready.Cluster.IsReady = false;
        await sound.SubmitAsync("vehicles: 10", "?name=a");
        Uri[] nodes = [new($"http://{closed.LocalEndPoint}"), new($"http://{frozen.LocalEndPoint}"), unready.Address, sound.Address];
        using var failover = new Failover(nodes, null, null, _ => { });

        Assert.Equal("a", (await failover.SendAsync<StatusBody>(Status, TimeSpan.FromSeconds(1), default)).RunId);
    }

    [Fact]
    public async Task The_client_gives_up_with_the_last_cause()
    {
        await using var unready = await TestApi.StartAsync();
        unready.Cluster.IsReady = false;
        using var failover = new Failover([unready.Address], null, null, _ => { }) { Patience = TimeSpan.FromSeconds(0.5) };

        var silence = await Assert.ThrowsAsync<ClusterSilentException>(
            () => failover.SendAsync<StatusBody>(Status, TimeSpan.FromMinutes(1), default));

        Assert.Contains("not a member", silence.Message);
    }

    [Fact]
    public async Task A_private_authority_is_trusted_only_when_named()
    {
        using var stranger = new Tool();
        Array.ForEach([tool, stranger], Loopback.WriteCertificate);
        await using var api = await TestApi.StartAsync(
            certificates: Credentials.Certificates(tool.PathOf("tls.crt"), tool.PathOf("tls.key")));
        var cancel = $"cancel a --cluster {api.Address}";

        Assert.Contains("No secure connection", (await tool.CallAsync(cancel)).Error);
        Assert.Contains("No secure connection", (await stranger.CallAsync($"{cancel} --tls-ca DIR/ca.crt")).Error);
        Assert.Contains("no run named a", (await tool.CallAsync($"{cancel} --tls-ca DIR/ca.crt")).Error);
    }

    [Fact]
    public async Task A_missing_token_is_bad_input_and_a_local_store_is_only_remarked_on()
    {
        await using var api = await TestApi.StartAsync("0123456789abcdef");

        var refusal = await tool.CallAsync($"run PAPER --store STORE --cluster {api.Address}");

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("Set CAVACTORS_TOKEN", refusal.Error);
        Assert.Contains("--store is not used", refusal.Error);
        Assert.Empty(tool.Files);
    }

    [Theory]
    [InlineData("run PAPER --cluster localhost:8120", "takes URLs")]
    [InlineData("run PAPER --cluster http://me:secret@127.0.0.1:8120", "takes URLs")]
    [InlineData("run PAPER --tls-ca PAPER", "goes with --cluster")]
    [InlineData("cancel a --cluster https://127.0.0.1:8120 --tls-ca PAPER", "no certificate")]
    [InlineData("cancel a", "--cluster")]
    public async Task Bad_options_are_refused(string line, string cause)
    {
        var refusal = await tool.CallAsync(line);

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains(cause, refusal.Error);
        Assert.DoesNotContain("secret", refusal.Error);
    }

    private static HttpRequestMessage Status(Uri node) => new(HttpMethod.Get, new Uri(node, "v1/runs/a"));
}
