using System.Net;
using System.Net.Sockets;
using CavActors.Actors.Cluster;
using CavActors.Core;

namespace CavActors.Web.Api;

/// <summary>Decides, before any socket opens, whether a node may listen where it is asked to.</summary>
internal static class Exposure
{
    public const int ShortestTokenChars = 16;

    public static ApiOptions Allow(NodeOptions node, int httpPort, string? token, Action<string> warn, string? readToken = null)
    {
        var tlsFiles = new[] { node.TlsCertificatePath, node.TlsKeyPath, node.TlsCaPath }.Count(path => path is not null);
        if (tlsFiles is 1 or 2)
        {
            throw new BadInputException("--tls-cert, --tls-key and --tls-ca go together.");
        }

        RequireLength(token, Credentials.TokenVariable);
        RequireLength(readToken, Credentials.ReadTokenVariable);
        if (readToken is not null && (token is null || token == readToken))
        {
            throw new BadInputException(
                $"{Credentials.ReadTokenVariable} restricts nothing unless {Credentials.TokenVariable} is set, to another value.");
        }

        var address = node.Host == "localhost" ? IPAddress.Loopback : IPAddress.TryParse(node.Host, out var literal) ? literal : null;
        if ((address is null || !IPAddress.IsLoopback(address)) && (tlsFiles == 0 || token is null))
        {
            var lack = tlsFiles > 0 ? "a token" : token is null ? "TLS and a token" : "TLS";
            warn(node.Insecure
                ? $"listening on {node.Host} without {lack}: keep this node's ports on a network that you trust"
                : throw new BadInputException(
                    $"--host {node.Host} is not loopback, and the node lacks {lack}. Give --tls-cert, --tls-key and --tls-ca and set "
                    + $"{Credentials.TokenVariable}, or pass --insecure on a network that you trust."));
        }

        return new ApiOptions
        {
            Certificates = tlsFiles == 0 ? null : Credentials.Certificates(node.TlsCertificatePath!, node.TlsKeyPath),
            EndPoint = new IPEndPoint(address ?? Resolve(node.Host), httpPort),
            Token = token,
            ReadToken = readToken,
            HostNames = [node.Host, node.AdvertisedHost ?? node.Host],
        };
    }

    private static void RequireLength(string? token, string variable)
    {
        if (token?.Length < ShortestTokenChars)
        {
            throw new BadInputException(
                $"{variable} needs at least {ShortestTokenChars} characters. `openssl rand -hex 24` makes a token.");
        }
    }

    private static IPAddress Resolve(string host)
    {
        try
        {
            return Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new BadInputException($"--host {host} has no address. {error.Message}");
        }
    }
}
