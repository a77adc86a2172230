using System.Globalization;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace CavActors.Drills;

/// <summary>A PostgreSQL server of the drill's own, which it may crash and restart.</summary>
internal sealed class Postgres(string host, int port) : IAsyncDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("cavactors-postgres-").FullName;

    /// <summary>Where initdb is; null if there is none.</summary>
    public static string Tools { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists("/usr/lib/postgresql")
            ? Directory.GetDirectories("/usr/lib/postgresql").Select(path => $"{path}/bin")
            : [])
        .LastOrDefault(path => File.Exists(Path.Combine(path, "initdb")));

    /// <summary>Null if it is not installed.</summary>
    public static string PgBouncer { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Append("/usr/sbin").Select(path => Path.Combine(path, "pgbouncer")).FirstOrDefault(File.Exists);

    public string Url => UrlAt($"{host}:{port}");

    public int Port => port;

    public string Password { get; } = RandomNumberGenerator.GetHexString(32);

    private string Data => Path.Combine(folder, "data");

    public static string UrlAt(string address) => $"postgres://drill@{address}/postgres?connect_timeout=10";

    public async Task CreateAsync()
    {
        var passwordFile = Path.Combine(folder, "password");
        await File.WriteAllTextAsync(passwordFile, Password);
        if (Environment.IsPrivilegedProcess)
        {
            await Child.RunAsync("chown", "-R", "postgres", folder);
        }

        await ToolAsync("initdb", "--username", "drill", "--auth", "scram-sha-256", "--pwfile", passwordFile, "--no-sync");
        await File.AppendAllTextAsync(Path.Combine(Data, "pg_hba.conf"), $"host all drill {Network.Subnet} scram-sha-256\n");
        await StartAsync();
    }

    public Task StartAsync() => ToolAsync(
        "pg_ctl", "--log", Path.Combine(folder, "log"), "--wait", "--options",
        $"-c listen_addresses={host} -c port={port} -c unix_socket_directories=", "start");

    /// <summary>Without a checkpoint or a word to its clients.</summary>
    public Task CrashAsync() => ToolAsync("pg_ctl", "--mode", "immediate", "stop");

    public async Task<long> QueryAsync(string sql) =>
        await ValueAsync(sql) is { } value and not DBNull ? Convert.ToInt64(value, CultureInfo.InvariantCulture) : 0;

    /// <summary>Makes each write to the journal take so long. That keeps a small run going through a fault on any machine.</summary>
    public Task BrakeAsync(double seconds) => QueryAsync($"""
        CREATE OR REPLACE FUNCTION brake() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(seconds) FROM pace; RETURN NEW; END';
        CREATE TABLE IF NOT EXISTS pace (seconds float8);
        INSERT INTO pace VALUES ({seconds});
        CREATE OR REPLACE TRIGGER brake BEFORE INSERT ON journal FOR EACH ROW EXECUTE FUNCTION brake()
        """);

    public Task ReleaseBrakeAsync() => QueryAsync("DELETE FROM pace");

    public async Task RestartWithTlsAsync(X509Certificate2 certificate)
    {
        await WritePrivateAsync(Path.Combine(Data, "server.crt"), certificate.ExportCertificatePem());
        await WritePrivateAsync(Path.Combine(Data, "server.key"), certificate.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
        await File.AppendAllTextAsync(Path.Combine(Data, "postgresql.conf"), "ssl = on\n");
        await CrashAsync();
        await StartAsync();
    }

    /// <summary>In session mode, with its other settings as they come.</summary>
    public async Task<Child> StartPgBouncerAsync(int poolerPort)
    {
        var (settings, users) = (Path.Combine(folder, "pgbouncer.ini"), Path.Combine(folder, "users"));
        await WritePrivateAsync(users, $"\"drill\" \"{Password}\"\n");
        await WritePrivateAsync(settings, $"""
            [databases]
            postgres = host={host} port={port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {poolerPort}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            pool_mode = session
            """);
        var pooler = new Child(PgBouncer, Environment.IsPrivilegedProcess ? ["--user", "postgres", settings] : [settings]);
        await Rig.UntilAsync("PgBouncer listens", () => Task.FromResult(
            pooler.HasExited || IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Any(listener => listener.Port == poolerPort)));
        return pooler;
    }

    public async Task<NpgsqlConnection> OpenAsync()
    {
        var connection = new NpgsqlConnection(
            $"Host={host};Port={port};Username=drill;Password={Password};Database=postgres;Gss Encryption Mode=Disable");
        await connection.OpenAsync();
        return connection;
    }

    public async Task<object> ValueAsync(string sql)
    {
        await using var connection = await OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            await CrashAsync();
        }

        Directory.Delete(folder, recursive: true);
    }

    private static async Task WritePrivateAsync(string path, string text)
    {
        await File.WriteAllTextAsync(path, text);
        await Child.RunAsync("chmod", "600", path);
        if (Environment.IsPrivilegedProcess)
        {
            await Child.RunAsync("chown", "postgres", path);
        }
    }

    // PostgreSQL refuses to run as root.
    private Task<string> ToolAsync(string name, params string[] arguments) => Environment.IsPrivilegedProcess
        ? Child.RunAsync("runuser", ["-u", "postgres", "--", Path.Combine(Tools, name), "--pgdata", Data, .. arguments])
        : Child.RunAsync(Path.Combine(Tools, name), ["--pgdata", Data, .. arguments]);
}
