using System.Net;
using CavActors.Core;
using Npgsql;

namespace CavActors.Actors.Journal;

/// <summary>Says to Npgsql what libpq's parameters say. Where the two differ by default, libpq's meaning holds.</summary>
internal sealed class PostgresSettings
{
    private const int DefaultPort = 5432;
    private const string DefaultSocketFolder = "/var/run/postgresql";
    private const int LongestTimeoutS = 1_024;
    private const string SystemAuthorities = "system";

    // libpq's names, and Npgsql's.
    private static readonly Dictionary<string, string> Authentications = new()
    {
        ["password"] = "Password",
        ["md5"] = "MD5",
        ["gss"] = "GSS",
        ["sspi"] = "SSPI",
        ["scram-sha-256"] = "ScramSHA256",
        ["none"] = "None",
    };

    private readonly PostgresParameters given;
    private readonly Func<string, string?> variable;

    /// <param name="variable">Reads the environment.</param>
    /// <exception cref="BadInputException">A parameter or a variable cannot be honoured.</exception>
    public PostgresSettings(PostgresUrl url, Func<string, string?> variable)
    {
        this.variable = variable;
        given = new PostgresParameters(url, variable);
        ApplyLogIn();
        var hosts = ApplyServers();
        ApplyEncryption(isLocal: hosts.All(IsSocketFolder));
    }

    // Npgsql would take an encoding from the environment, and still send UTF-8.
    public NpgsqlConnectionStringBuilder Npgsql { get; } = new() { ClientEncoding = "UTF8" };

    /// <summary>The kind of server that the only host must be. Npgsql checks that only where it has a choice.</summary>
    public string? KindOfOnlyHost { get; private set; }

    private static bool IsSocketFolder(string host) => host.StartsWith('/') || host.StartsWith('@');

    private static T EnumOf<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(name.Replace("-", ""), ignoreCase: true);

    private void ApplyLogIn()
    {
        Npgsql.Database = given.Text("dbname");
        Npgsql.Username = given.Text("user");
        Npgsql.Password = given.Text("password");
        Npgsql.Passfile = given.Text("passfile");
        Npgsql.Options = given.Text("options");
        Npgsql.ApplicationName = given.Text("application_name") ?? "cavactors";
        Npgsql.KerberosServiceName = given.Text("krbsrvname") ?? Npgsql.KerberosServiceName;
        if (given.Text("connect_timeout") is { } timeoutS)
        {
            // Both 0 and less mean no limit.
            Npgsql.Timeout = Math.Max(0, given.Whole("connect_timeout", timeoutS, -LongestTimeoutS, LongestTimeoutS));
        }

        if (given.Text("require_auth") is { } methods)
        {
            var names = methods.Split(',');
            Npgsql.RequireAuth = names.DistinctBy(name => name.StartsWith('!')).Count() == 1
                ? string.Join(',', names.Select(AuthenticationOf))
                : throw given.Fault("require_auth", "must have a ! before all its methods, or before none");
        }
    }

    private string AuthenticationOf(string method) => Authentications.TryGetValue(method.TrimStart('!'), out var name)
        ? (method.StartsWith('!') ? "!" : "") + name
        : throw given.Fault("require_auth", $"must list some of {string.Join(", ", Authentications.Keys)}");

    private string[] ApplyServers()
    {
        var hosts = Array.ConvertAll((given.Text("host") ?? "").Split(','), host => host.Length > 0 ? host : DefaultSocketFolder);
        var ports = Array.ConvertAll(
            (given.Text("port") ?? "").Split(','), port => port.Length > 0 ? given.Whole("port", port, 1, IPEndPoint.MaxPort) : DefaultPort);
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw given.Fault("port", "must be one for all hosts, or one for each");
        }

        var kind = given.OneOf("target_session_attrs", "any", "read-write", "read-only", "primary", "standby", "prefer-standby");
        Npgsql.LoadBalanceHosts = given.OneOf("load_balance_hosts", "disable", "random") == "random";
        if (hosts is [var only])
        {
            Npgsql.Host = only;
            Npgsql.Port = ports[0];
            KindOfOnlyHost = kind;
            return hosts;
        }

        static string Bracketed(string host) => host.Contains(':', StringComparison.Ordinal) ? $"[{host}]" : host;
        Npgsql.Host = string.Join(',', hosts.Select((host, index) => $"{Bracketed(host)}:{ports[ports.Length == 1 ? 0 : index]}"));
        Npgsql.TargetSessionAttributes = kind ?? "any";
        return hosts;
    }

    /// <param name="isLocal">Over a Unix socket, libpq uses no encryption whatever it is told.</param>
    private void ApplyEncryption(bool isLocal)
    {
        var needsGss = given.OneOf("gssencmode", "disable", "prefer", "require") == "require";
        Npgsql.GssEncryptionMode = needsGss ? GssEncryptionMode.Require : GssEncryptionMode.Disable;
        Npgsql.ChannelBinding = EnumOf<ChannelBinding>(given.OneOf("channel_binding", "disable", "prefer", "require") ?? "prefer");
        var mode = GivenSslMode();
        var negotiation = EnumOf<SslNegotiation>(given.OneOf("sslnegotiation", "postgres", "direct") ?? "postgres");
        if (negotiation == SslNegotiation.Direct && mode < SslMode.Require)
        {
            throw given.Fault("sslnegotiation", "can be direct only with an sslmode of require or above");
        }

        if (isLocal)
        {
            Npgsql.SslMode = SslMode.Disable;
            Npgsql.SslNegotiation = SslNegotiation.Postgres;
            return;
        }

        Npgsql.SslNegotiation = negotiation;
        Npgsql.SslCertificate = given.Text("sslcert");
        Npgsql.SslKey = given.Text("sslkey");
        Npgsql.SslPassword = given.Text("sslpassword");
        Npgsql.RootCertificate = mode < SslMode.Require ? null : AuthorityFile();

        // With an authority at hand, libpq checks the certificate under `require` too.
        Npgsql.SslMode = mode == SslMode.Require && Npgsql.RootCertificate is not null ? SslMode.VerifyCA : mode;
    }

    private SslMode GivenSslMode()
    {
        var name = given.OneOf("sslmode", "disable", "allow", "prefer", "require", "verify-ca", "verify-full");
        if (given.Text("sslrootcert") == SystemAuthorities)
        {
            // Anyone can get a certificate from a public authority, so only its name proves anything.
            return name is null or "verify-full" ? SslMode.VerifyFull : throw given.Fault("sslmode", "must be verify-full with sslrootcert=system");
        }

        return EnumOf<SslMode>(name ?? (given.Text("requiressl") == "1" ? "require" : "prefer"));
    }

    /// <summary>Null leaves it to the system's authorities.</summary>
    private string? AuthorityFile()
    {
        if (given.Text("sslrootcert") is not { } path)
        {
            var usual = OperatingSystem.IsWindows()
                ? Path.Combine(variable("APPDATA") ?? "", "postgresql", "root.crt")
                : Path.Combine(variable("HOME") ?? "/", ".postgresql", "root.crt");
            return File.Exists(usual) ? usual : null;
        }

        if (path == SystemAuthorities)
        {
            // Npgsql reads the variable itself, and would take this word for a file.
            return variable("PGSSLROOTCERT") is null ? null : throw new BadInputException("Give sslrootcert=system in the URL, and unset PGSSLROOTCERT.");
        }

        // Under `require`, libpq would go on unchecked, so that a slip of the pen turned the check off.
        return File.Exists(path) ? path : throw given.Fault("sslrootcert", "names a file that does not exist");
    }
}
