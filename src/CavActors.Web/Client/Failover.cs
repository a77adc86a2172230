using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Web.Api;

namespace CavActors.Web.Client;

/// <summary>No node answered in time. A run that was submitted may well be going on.</summary>
internal sealed class ClusterSilentException(string message) : Exception(message);

/// <summary>Repeats a request on one node after another until one answers, so every request must be safe to repeat.</summary>
internal sealed class Failover(
    IReadOnlyList<Uri> nodes, string? token, X509Certificate2Collection? authorities, Action<string> note) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly HttpClient http = new(Handler(nodes, authorities)) { Timeout = Timeout.InfiniteTimeSpan };
    private int current;
    private bool hasMetNode;

    /// <summary>Outlasts a restart of all nodes.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>While no node has been met, a wrong URL is the likelier cause.</summary>
    public TimeSpan FirstPatience { get; init; } = TimeSpan.FromSeconds(10);

    /// <param name="create">Makes the request for a node's base URL.</param>
    /// <param name="timeout">For one try. A frozen node accepts a connection and never answers.</param>
    /// <param name="cancel">Stops trying.</param>
    public async Task<T> SendAsync<T>(Func<Uri, HttpRequestMessage> create, TimeSpan timeout, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        for (var tries = 1; ; tries++, current = (current + 1) % nodes.Count)
        {
            string cause;
            try
            {
                return await TryAsync<T>(create, timeout, cancel);
            }
            catch (HttpRequestException error) when (error.InnerException is AuthenticationException distrust)
            {
                throw new BadInputException(
                    $"No secure connection to {nodes[current]}. For a private authority, pass --tls-ca. {distrust.Message}");
            }
            catch (HttpRequestException error)
            {
                cause = $"{nodes[current]}: {error.GetBaseException().Message.TrimEnd('.')}.";
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                cause = $"{nodes[current]}: no answer in {timeout.TotalSeconds:F0} s.";
            }

            if (tries >= nodes.Count && waited.Elapsed >= (hasMetNode ? Patience : FirstPatience))
            {
                throw new ClusterSilentException($"The cluster did not answer for {waited.Elapsed.TotalSeconds:F0} s. {cause}");
            }

            if (tries == nodes.Count)
            {
                note($"Waiting for the cluster. {cause}");
            }

            await Task.Delay(tries < nodes.Count ? TimeSpan.Zero : Pause, cancel);
        }
    }

    public void Dispose() => http.Dispose();

    private static SocketsHttpHandler Handler(IReadOnlyList<Uri> nodes, X509Certificate2Collection? authorities)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !nodes.All(node => node.IsLoopback),
            ConnectTimeout = TimeSpan.FromSeconds(10),
        };
        if (authorities is not null)
        {
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            policy.CustomTrustStore.AddRange(authorities);
            handler.SslOptions.CertificateChainPolicy = policy;
        }

        return handler;
    }

    private static T? Parse<T>(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, Wire.Json);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<T> TryAsync<T>(Func<Uri, HttpRequestMessage> create, TimeSpan timeout, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(timeout);
        using var request = create(nodes[current]);
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        using var response = await http.SendAsync(request, deadline.Token);
        var body = await response.Content.ReadAsByteArrayAsync(deadline.Token);
        hasMetNode = true;
        if (response.IsSuccessStatusCode && Parse<T>(body) is { } answer)
        {
            return answer;
        }

        var cause = Parse<ErrorBody>(body)?.Error ?? $"{nodes[current]} does not answer as a node does (HTTP {(int)response.StatusCode}).";
        throw response.StatusCode switch
        {
            HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout
                or HttpStatusCode.RequestTimeout => new HttpRequestException(cause),

            // An earlier try may have done it.
            HttpStatusCode.NotFound when request.Method == HttpMethod.Delete =>
                new UnknownRunException(new RunId(request.RequestUri!.Segments[^1])),
            HttpStatusCode.Conflict when request.Method == HttpMethod.Delete => new RunBusyException(cause),
            >= HttpStatusCode.InternalServerError => new RunFailedException(cause),
            _ => new BadInputException(cause),
        };
    }
}
