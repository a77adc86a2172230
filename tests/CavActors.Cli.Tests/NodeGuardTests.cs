using System.Net;
using CavActors.Actors.Cluster;
using CavActors.Core;
using CavActors.Web.Api;

namespace CavActors.Cli.Tests;

/// <summary>None of these opens a socket beyond loopback: the store alone would stop the node.</summary>
public sealed class NodeGuardTests : IDisposable
{
    private const string Token = "0123456789abcdef";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("--host 0.0.0.0", "not loopback")]
    [InlineData("--host ::", "not loopback")]
    [InlineData("--host node.invalid", "not loopback")]
    [InlineData("--tls-cert DIR/a", "go together")]
    [InlineData("--tls-cert DIR/a --tls-key DIR/b --tls-ca DIR/c", "Cannot use")]
    [InlineData("--port 8120", "both 8120")]
    [InlineData("--http-port 70000", "--http-port must be")]
    [InlineData("--seed-node nowhere", "host:port")]
    [InlineData("", "postgres:// URL")]
    public async Task A_node_refuses_to_start(string options, string cause)
    {
        var refusal = await tool.CallAsync($"node --store STORE {options}");

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains(cause, refusal.Error);
        Assert.Empty(tool.Files);
    }

    [Fact]
    public async Task An_unreachable_store_is_named_without_its_password()
    {
        using var closed = Loopback.ClosedPort();

        var refusal = await tool.CallAsync($"node --store postgres://cav:secret@{closed.LocalEndPoint}/cav");

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains($"postgres://cav@{closed.LocalEndPoint}/cav cannot be used", refusal.Error);
        Assert.DoesNotContain("secret", refusal.Error);
    }

    [Theory]
    [InlineData(null, Token, "restricts nothing")]
    [InlineData(Token, Token, "restricts nothing")]
    [InlineData(Token, "short", "CAVACTORS_READ_TOKEN needs at least 16")]
    public void A_read_token_goes_with_another_token(string token, string readToken, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Exposure.Allow(new(), 8120, token, Assert.Fail, readToken)).Message);

    [Theory]
    [InlineData(false, Token, "lacks TLS")]
    [InlineData(true, null, "lacks a token")]
    [InlineData(true, "short", "at least 16")]
    public void Beyond_loopback_half_of_the_protection_is_not_enough(bool hasTls, string token, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Exposure.Allow(Exposed(hasTls), 8120, token, Assert.Fail)).Message);

    [Fact]
    public void Beyond_loopback_the_API_is_HTTPS_with_a_token_or_else_warned_of()
    {
        var secure = Exposure.Allow(Exposed(hasTls: true), 8120, Token, Assert.Fail);
        Assert.Equal((IPAddress.Any, Token, true), (secure.EndPoint.Address, secure.Token, secure.Certificates[0].HasPrivateKey));

        List<string> warnings = [];
        Exposure.Allow(Exposed(hasTls: false) with { Insecure = true }, 8120, null, warnings.Add);
        Assert.Contains("without TLS and a token", Assert.Single(warnings));
    }

    [Fact]
    public void The_default_is_loopback() =>
        Assert.Equal(IPAddress.Loopback, Exposure.Allow(new(), 8120, null, Assert.Fail).EndPoint.Address);

    private NodeOptions Exposed(bool hasTls)
    {
        Loopback.WriteCertificate(tool);
        var node = new NodeOptions { Host = "0.0.0.0" };
        return hasTls
            ? node with { TlsCertificatePath = tool.PathOf("tls.crt"), TlsKeyPath = tool.PathOf("tls.key"), TlsCaPath = tool.PathOf("ca.crt") }
            : node;
    }
}
