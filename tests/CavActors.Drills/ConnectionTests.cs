using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CavActors.Drills;

/// <summary>The real tool against a PostgreSQL with TLS, and behind PgBouncer.</summary>
public class ConnectionTests
{
    private static readonly string[] Run = Rig.Streets(sites: 2, durationS: 30, seed: 1);

    [DrillFact]
    public async Task A_certificate_is_checked_as_libpq_checks_it_and_a_refusal_says_why()
    {
        await using var rig = new Rig(network: null);
        rig.KeepShort();
        rig.Variables["HOME"] = Path.GetDirectoryName(rig.LocalStore);
        using X509Certificate2 ours = Certificate("ours"), other = Certificate("other"), server = Certificate("localhost", ours);
        var ourFile = rig.WriteFile("ours.crt", ours.ExportCertificatePem());
        var otherFile = rig.WriteFile("other.crt", other.ExportCertificatePem());
        await rig.Postgres.CreateAsync();
        var byName = rig.Postgres.Url.Replace("127.0.0.1", "localhost");
        Task<string> RefusalAsync(string url) => rig.Start("runs", "--store", url).FailureAsync(exitCode: 2);

        rig.Variables["PGSSLMODE"] = "require";
        Assert.Contains("No SSL enabled connection", await RefusalAsync(rig.Postgres.Url));
        await rig.Postgres.RestartWithTlsAsync(server);
        await rig.CallAsync("runs", "--json", "--store", rig.Postgres.Url);
        await rig.CallAsync("runs", "--json", "--store", $"{rig.Postgres.Url}&sslrootcert={ourFile}");
        Assert.Contains($"signed by CN=ours, which is not vouched for by {otherFile}", await RefusalAsync($"{byName}&sslrootcert={otherFile}"));

        rig.Variables["PGSSLMODE"] = "verify-full";
        Assert.Contains("not vouched for by the system's authorities", await RefusalAsync(byName));
        rig.Variables["PGSSLROOTCERT"] = ourFile;
        Assert.Contains("is for localhost, and not for 127.0.0.1", await RefusalAsync(rig.Postgres.Url));
        Assert.Equal("finished", (string)(await rig.CallAsync([.. Run, "--store", byName]))["status"]);
        Assert.DoesNotContain(rig.Postgres.Password, await rig.EndAndReadLogsAsync());
    }

    [DrillFact(needsPgBouncer: true)]
    public async Task A_node_works_behind_PgBouncer_and_still_limits_its_idle_transactions()
    {
        await using var rig = new Rig(network: null);
        rig.KeepShort();
        await rig.Postgres.CreateAsync();
        var port = new Uri(rig.Spare.Url).Port;
        using var pooler = await rig.Postgres.StartPgBouncerAsync(port);
        var node = rig.Nodes[0];
        node.Process = rig.Start(["node", "--store", Postgres.UrlAt($"127.0.0.1:{port}"), .. node.Arguments]);
        await rig.AwaitMemberAsync(node);
        await rig.Postgres.QueryAsync("ALTER TABLE journal ADD idle_limit text DEFAULT current_setting('idle_in_transaction_session_timeout')");

        var pooled = await rig.CallAsync([.. Run, "--name", "a", "--cluster", node.Url]);

        Assert.Equal((string)(await rig.CallAsync([.. Run, "--store", "none"]))["digest"], (string)pooled["digest"]);
        Assert.Equal("5s", await rig.Postgres.ValueAsync("SELECT string_agg(DISTINCT idle_limit, ' ') FROM journal"));
        await rig.CallAsync("delete", "a", "--yes", "--json", "--cluster", node.Url);
    }

    /// <summary>Without an issuer it is an authority.</summary>
    private static X509Certificate2 Certificate(string name, X509Certificate2 issuer = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        if (issuer is null)
        {
            request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
            return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        }

        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.Create(issuer, issuer.NotBefore, issuer.NotAfter, serialNumber: [1]);
        return signed.CopyWithPrivateKey(key);
    }
}
