using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using CavActors.Actors.Journal;
using CavActors.Web.Api;

namespace CavActors.Web.Tests;

internal sealed record Answer(int Status, string Text)
{
    public JsonNode Json => JsonNode.Parse(Text);

    public string Error => (string)Json["error"];
}

/// <summary>The real server on a free loopback port, in front of <see cref="RecordedRuns"/>.</summary>
internal sealed class TestApi(WebServer server, NodeContext node, RecordedRuns cluster) : IAsyncDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Address };

    public RecordedRuns Cluster => cluster;

    public NodeContext Node => node;

    public WebServer Server => server;

    public Uri Address { get; } = server.Address;

    /// <summary>Without a store of its own, it has one that cannot be opened.</summary>
    public static async Task<TestApi> StartAsync(
        string token = null, int port = 0, X509Certificate2Collection certificates = null, string readToken = null, Store store = null)
    {
        var cluster = new RecordedRuns();
        var absent = Store.Parse(Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}", "absent.db"));
        var node = new NodeContext(store ?? absent, (_, _, _) => []) { Service = cluster };
        var options = new ApiOptions
        {
            EndPoint = new(IPAddress.Loopback, port),
            Token = token,
            ReadToken = readToken,
            Certificates = certificates,
            HostNames = ["node1"],
        };
        return new TestApi(await ApiServer.StartAsync(options, node), node, cluster);
    }

    public Task<Answer> SubmitAsync(string yaml, string query = "", params string[] headers) =>
        SendAsync($"POST /v1/runs{query}", Encoding.UTF8.GetBytes(yaml), [$"Content-Type: {Wire.YamlType}", .. headers]);

    public async Task<Answer> SendAsync(string methodAndPath, byte[] body = null, params string[] headers)
    {
        var line = methodAndPath.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(line[0]), line[1])
        {
            Content = body is null ? null : new ByteArrayContent(body),
        };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            Assert.True(request.Headers.TryAddWithoutValidation(header[0], header[1])
                || request.Content.Headers.TryAddWithoutValidation(header[0], header[1]));
        }

        using var response = await http.SendAsync(request);
        return new Answer((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        await server.DisposeAsync();
        node.Dispose();
    }
}
