using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace CavActors.Web.Api;

/// <summary>Decides who may use the API.</summary>
internal sealed class RequestGuard(ApiOptions options)
{
    private const string Scheme = "Bearer ";

    private readonly byte[]? tokenHash = options.Token is null ? null : Hash(options.Token);

    public void Check(HttpRequest request)
    {
        // A browser adds one of these to whatever a page sends, and the page cannot remove them. `none` is a typed address.
        if (request.Headers.Origin.Count > 0 || request.Headers["Sec-Fetch-Site"].Any(site => site != "none"))
        {
            throw new ApiException(HttpStatusCode.Forbidden, "Requests from web pages are refused.");
        }

        if (tokenHash is null)
        {
            RequireOwnName(request);
        }
        else if (!HasToken(request.Headers.Authorization.ToString()))
        {
            request.HttpContext.Response.Headers.WWWAuthenticate = Scheme.Trim();
            throw new ApiException(
                HttpStatusCode.Unauthorized,
                "The token is missing or wrong. Set CAVACTORS_TOKEN, or send `Authorization: Bearer <token>`.");
        }
    }

    // A page can point its own DNS name at this server and so share its origin, but it cannot do that with an address.
    public void RequireOwnName(HttpRequest request)
    {
        var host = request.Host.Host;
        if (!IPAddress.TryParse(host, out _) && !options.HostNames.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase))
        {
            throw new ApiException(
                HttpStatusCode.Forbidden, "A server without a token answers only to localhost, an address or its own name.");
        }
    }

    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    // Comparing hashes hides the token's length too.
    private bool HasToken(string header) => header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Hash(header[Scheme.Length..]), tokenHash);
}
