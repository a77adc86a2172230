using CavActors.Actors.Journal;
using CavActors.Core;
using Npgsql;

namespace CavActors.Actors.Tests;

/// <summary>URLs and variables against libpq's manual. Variables are written as in a shell, and FILE stands for one that exists.</summary>
public sealed class PostgresSettingsTests : IDisposable
{
    private readonly Authority authority = new();

    public void Dispose() => authority.Dispose();

    [Theory]
    [InlineData("postgres://%2Frun%2Fpg/runs", "", "/run/pg", 5432, 15)]
    [InlineData("postgres:///runs?host=/run/pg&port=5433", "", "/run/pg", 5433, 15)]
    [InlineData("postgres://[::1]:5433/runs?connect_timeout=3", "", "::1", 5433, 3)]
    [InlineData("postgres://cav@one:5433,two,[::1]:7/runs?target_session_attrs=read-write", "", "one:5433,two:5432,[::1]:7", 5432, 15)]
    [InlineData("postgres://?host=one,two&port=7&dbname=runs", "", "one:7,two:7", 5432, 15)]
    [InlineData("postgres://", "PGHOST=db PGPORT=7 PGDATABASE=runs PGCONNECT_TIMEOUT=-1", "db", 7, 0)]
    [InlineData("postgres:///runs", "PGHOST=one,two PGPORT=7,8", "one:7,two:8", 5432, 15)]
    [InlineData("postgres://db/runs", "PGHOST=other PGPORT=7 PGDATABASE=other", "db", 7, 15)]
    [InlineData("postgres://db:6/other?dbname=runs&connect_timeout=2", "PGPORT=7 PGCONNECT_TIMEOUT=9", "db", 6, 2)]
    public void The_query_wins_over_the_rest_of_the_url_and_that_over_a_variable(string url, string variables, string hosts, int port, int timeoutS)
    {
        var settings = Read(url, variables);

        Assert.Equal((hosts, port, "runs", timeoutS), (settings.Host, settings.Port, settings.Database, settings.Timeout));
    }

    [Theory]
    [InlineData("db", "", SslMode.Prefer)]
    [InlineData("db?sslmode=require", "", SslMode.Require)]
    [InlineData("db?ssl=true", "", SslMode.Require)]
    [InlineData("db", "PGREQUIRESSL=1", SslMode.Require)]
    [InlineData("db", "PGREQUIRESSL=1 PGSSLMODE=disable", SslMode.Disable)]
    [InlineData("db", "PGSSLMODE=verify-full", SslMode.VerifyFull)]
    [InlineData("db?sslmode=allow", "PGSSLMODE=verify-full", SslMode.Allow)]
    [InlineData("db?sslmode=require&sslrootcert=FILE", "", SslMode.VerifyCA)]
    [InlineData("db", "PGSSLMODE=require PGSSLROOTCERT=FILE", SslMode.VerifyCA)]
    [InlineData("db?sslrootcert=system", "", SslMode.VerifyFull)]
    [InlineData("%2Frun%2Fpg", "PGSSLMODE=verify-full", SslMode.Disable)]
    public void The_server_is_checked_as_far_as_libpq_would(string url, string variables, SslMode mode) =>
        Assert.Equal(mode, Read($"postgres://{url}", variables).SslMode);

    [Fact]
    public void An_authority_in_the_users_folder_counts_too()
    {
        var home = Path.GetDirectoryName(authority.Node.TlsCaPath);
        var folder = Directory.CreateDirectory(Path.Combine(home, OperatingSystem.IsWindows() ? "postgresql" : ".postgresql"));
        File.Copy(authority.Node.TlsCaPath, Path.Combine(folder.FullName, "root.crt"));

        Assert.Equal(SslMode.VerifyCA, Read("postgres://db?sslmode=require", $"HOME={home} APPDATA={home}").SslMode);
    }

    [Fact]
    public void What_guards_the_log_in_is_passed_on()
    {
        var settings = Read("postgres://db?channel_binding=require&options=-c%20search_path%3Dcav", "PGREQUIREAUTH=!password,!md5 PGAPPNAME=mine");

        Assert.Equal(
            (ChannelBinding.Require, "-c search_path=cav", "!Password,!MD5", "mine"),
            (settings.ChannelBinding, settings.Options, settings.RequireAuth, settings.ApplicationName));
    }

    [Theory]
    [InlineData("db", "PGSSLMODE=verifyfull", "PGSSLMODE must be one of disable,")]
    [InlineData("db?sslmode=3", "", "In --store, sslmode must be one of")]
    [InlineData("db", "PGPORT=0", "PGPORT must be a whole number")]
    [InlineData("db?sslmode=require&sslrootcert=nowhere.crt", "", "sslrootcert names a file that does not exist")]
    [InlineData("db?sslmode=require&sslrootcert=system", "", "must be verify-full")]
    [InlineData("db?sslnegotiation=direct", "", "only with an sslmode of require")]
    [InlineData("db?require_auth=md5,!password", "", "before all its methods")]
    [InlineData("db?sslcrl=list.pem", "", "takes only the parameters")]
    [InlineData("db", "PGSSLCRL=list.pem", "PGSSLCRL is set")]
    [InlineData("db", "PGSERVICE=production", "PGSERVICE is set")]
    public void What_cannot_be_honoured_is_refused_by_name(string url, string variables, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read($"postgres://{url}", variables)).Message);

    private NpgsqlConnectionStringBuilder Read(string url, string variables)
    {
        var environment = variables.Replace("FILE", authority.Node.TlsCaPath).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(variable => variable.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        var parsed = new PostgresUrl(url.Replace("FILE", Uri.EscapeDataString(authority.Node.TlsCaPath)));
        return new PostgresSettings(parsed, environment.GetValueOrDefault).Npgsql;
    }
}
