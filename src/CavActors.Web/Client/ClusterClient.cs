using System.IO.Compression;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Web.Api;

namespace CavActors.Web.Client;

/// <summary>The routes of the API, as the commands use them.</summary>
internal sealed class ClusterClient(Failover nodes, string arguments) : IDisposable
{
    private static readonly TimeSpan SmallTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LargeTimeout = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan DeletionTimeout = TimeSpan.FromMinutes(30);

    /// <summary>The options that reach this cluster again.</summary>
    public string Arguments => arguments;

    public Task<StatusBody> SubmitAsync(StartRun start, CancellationToken cancel)
    {
        var packed = Gzip(DefinitionRow.Of(start.Definition, start.Attempt).ToRow().Body);
        return nodes.SendAsync<StatusBody>(
            node => new HttpRequestMessage(HttpMethod.Post, new Uri(node, $"v1/runs?name={start.Run}"))
            {
                Headers = { { Wire.AttemptHeader, $"{start.Attempt}" } },
                Content = new ByteArrayContent(
                    packed)
                { Headers = { { "Content-Type", Wire.DefinitionType }, { "Content-Encoding", "gzip" } } },
            },
            LargeTimeout,
            cancel);
    }

    public Task<StatusBody> ResumeAsync(RunId run, Guid attempt, CancellationToken cancel) => nodes.SendAsync<StatusBody>(
        node => new HttpRequestMessage(HttpMethod.Post, Route(node, run, "/resume")) { Headers = { { Wire.AttemptHeader, $"{attempt}" } } },
        SmallTimeout,
        cancel);

    public Task<StatusBody> CancelAsync(RunId run, CancellationToken cancel) =>
        nodes.SendAsync<StatusBody>(node => new HttpRequestMessage(HttpMethod.Post, Route(node, run, "/cancel")), SmallTimeout, cancel);

    public Task<StatusBody> StatusAsync(RunId run, CancellationToken cancel) =>
        nodes.SendAsync<StatusBody>(node => new HttpRequestMessage(HttpMethod.Get, Route(node, run, "")), SmallTimeout, cancel);

    public Task<OutcomeBody> OutcomeAsync(RunId run, CancellationToken cancel) => OutcomeAsync(run, query: "", cancel);

    public async Task<string?> FingerprintAsync(RunId run, CancellationToken cancel) =>
        (await OutcomeAsync(run, $"?{Wire.FingerprintFlag}=true", cancel)).Fingerprint;

    public Task<StatusBody> ForkAsync(ForkRequest fork, RunId run, Guid attempt, CancellationToken cancel)
    {
        var overrides = string.Concat(fork.Overrides.Select(change => $"&set={Uri.EscapeDataString(change)}"));
        var site = fork.SiteId is null ? "" : $"&site={Uri.EscapeDataString(fork.SiteId)}";
        var route = $"/fork?name={run}&at={fork.AtS}{overrides}{site}";
        return nodes.SendAsync<StatusBody>(
            node => new HttpRequestMessage(HttpMethod.Post, Route(node, fork.Parent, route))
            {
                Headers = { { Wire.AttemptHeader, $"{attempt}" } },
            },
            LargeTimeout,
            cancel);
    }

    /// <summary>All pages as one.</summary>
    public async Task<RunPage> ListAsync(CancellationToken cancel)
    {
        var all = new RunPage([], Next: 0);
        while (all.Next is { } after)
        {
            var page = await nodes.SendAsync<RunPage>(
                node => new HttpRequestMessage(HttpMethod.Get, new Uri(node, $"v1/runs?after={after}")), LargeTimeout, cancel);
            all = page with { Runs = [.. all.Runs, .. page.Runs] };
        }

        return all;
    }

    public Task<Deletions> DeleteAsync(RunId run, CancellationToken cancel) =>
        nodes.SendAsync<Deletions>(node => new HttpRequestMessage(HttpMethod.Delete, Route(node, run, "")), DeletionTimeout, cancel);

    public void Dispose() => nodes.Dispose();

    private static Uri Route(Uri node, RunId run, string rest) => new(node, $"v1/runs/{run}{rest}");

    private Task<OutcomeBody> OutcomeAsync(RunId run, string query, CancellationToken cancel) => nodes.SendAsync<OutcomeBody>(
        node => new HttpRequestMessage(HttpMethod.Get, Route(node, run, $"/results{query}")) { Headers = { { "Accept", Wire.OutcomeType } } },
        LargeTimeout,
        cancel);

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }
}
