using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CavActors.Core;

namespace CavActors.Web.Api;

/// <summary>Reads the API's token and PEM files.</summary>
internal static class Credentials
{
    /// <summary>Not an option, since every user of a machine can read a process's arguments.</summary>
    public const string TokenVariable = "CAVACTORS_TOKEN";

    /// <summary>On a node, a second token that allows no change.</summary>
    public const string ReadTokenVariable = "CAVACTORS_READ_TOKEN";

    public static string? Token(string variable = TokenVariable) => Environment.GetEnvironmentVariable(variable)?.Trim() switch
    {
        null or "" => null,
        var token when token.All(letter => letter is > ' ' and <= '~') => token,
        _ => throw new BadInputException($"{variable} may hold only printable ASCII, without spaces."),
    };

    /// <summary>All the certificates of a file. The key, if there is one, belongs to the first.</summary>
    public static X509Certificate2Collection Certificates(string path, string? keyPath = null)
    {
        try
        {
            X509Certificate2Collection certificates = [];
            certificates.ImportFromPemFile(path);
            if (certificates.Count == 0)
            {
                throw new BadInputException($"{path} holds no certificate in PEM.");
            }

            if (keyPath is not null)
            {
                // Windows cannot serve TLS with a key that came straight from PEM.
                using var keyed = X509Certificate2.CreateFromPemFile(path, keyPath);
                certificates[0] = X509CertificateLoader.LoadPkcs12(keyed.Export(X509ContentType.Pkcs12), password: null);
            }

            return certificates;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new BadInputException($"Cannot use '{path}'{(keyPath is null ? "" : $" with the key '{keyPath}'")}. {error.Message}");
        }
    }
}
