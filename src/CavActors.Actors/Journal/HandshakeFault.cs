using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace CavActors.Actors.Journal;

/// <summary>Says why a connection to PostgreSQL failed. Of a certificate, Npgsql says only that it was rejected.</summary>
internal static class HandshakeFault
{
    public static string Explain(Exception error, NpgsqlConnectionStringBuilder settings)
    {
        var causes = CausesOf(error).ToList();
        var checksCertificate = settings.SslMode is SslMode.VerifyCA or SslMode.VerifyFull;
        if (checksCertificate && causes.Exists(cause => cause is AuthenticationException) && FlawOfCertificate(settings) is { } flaw)
        {
            return $"The TLS handshake failed: the server's certificate {flaw}.";
        }

        return string.Join(' ', causes.Select(cause => cause.Message.TrimEnd('.') + ".").Distinct());
    }

    private static IEnumerable<Exception> CausesOf(Exception? error) => error switch
    {
        null => [],
        AggregateException several => several.InnerExceptions.SelectMany(CausesOf),
        _ => CausesOf(error.InnerException).Prepend(error),
    };

    /// <summary>Begins another handshake to look at the certificate, and always breaks that off, so that no password is sent.</summary>
    private static string? FlawOfCertificate(NpgsqlConnectionStringBuilder settings)
    {
        string? flaw = null;
        var looking = new NpgsqlConnectionStringBuilder(settings.ToString()) { SslMode = SslMode.Require, RootCertificate = null, Pooling = false };
        using var connection = new NpgsqlConnection(looking.ToString());
        connection.SslClientAuthenticationOptionsCallback = options => options.RemoteCertificateValidationCallback = (_, certificate, sent, errors) =>
        {
            flaw ??= certificate is X509Certificate2 shown ? FlawOf(shown, sent, errors, settings, options.TargetHost) : "is missing";
            return false;
        };
        try
        {
            connection.Open();
        }
        catch (Exception error) when (error is NpgsqlException or CryptographicException or IOException or TimeoutException)
        {
            // As intended.
        }

        return flaw;
    }

    private static string? FlawOf(
        X509Certificate2 certificate, X509Chain? sent, SslPolicyErrors errors, NpgsqlConnectionStringBuilder settings, string? host)
    {
        using var chain = new X509Chain { ChainPolicy = { RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true } };
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        if (settings.RootCertificate is { } path)
        {
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.CustomTrustStore.ImportFromPemFile(path);
        }

        if (chain.Build(certificate))
        {
            var hasOtherName = settings.SslMode == SslMode.VerifyFull && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch);
            return hasOtherName ? $"is for {certificate.GetNameInfo(X509NameType.DnsName, forIssuer: false)}, and not for {host}" : null;
        }

        if (chain.ChainStatus.All(status => status.Status == X509ChainStatusFlags.NotTimeValid))
        {
            return $"or its authority's is not valid now. It runs from {certificate.NotBefore:yyyy-MM-dd} to {certificate.NotAfter:yyyy-MM-dd}";
        }

        var trusted = settings.RootCertificate ?? "the system's authorities. Name yours with sslrootcert";
        return $"is signed by {certificate.Issuer}, which is not vouched for by {trusted}";
    }
}
