using System.Text.RegularExpressions;
using CavActors.Core;

namespace CavActors.Actors.Journal;

/// <summary>A URL as libpq takes it, which Npgsql does not read. No complaint here quotes it, since it may hold a password.</summary>
internal sealed partial class PostgresUrl
{
    private static readonly string[] Secrets = ["password", "sslpassword"];

    /// <exception cref="BadInputException">It is malformed.</exception>
    public PostgresUrl(string url)
    {
        var parts = UrlPattern().Match(url) is { Success: true } match ? match.Groups : throw Malformed();
        var servers = Array.ConvertAll(parts["servers"].Value.Split(','), ParseServer);
        AddPart("user", parts["user"].Value);
        AddPart("password", parts["password"].Value);
        AddPart("host", string.Join(',', servers.Select(server => server["host"].Value)));
        AddPart("port", string.Join(',', servers.Select(server => server["port"].Value)));
        AddPart("dbname", parts["database"].Value);

        var query = parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries);
        Array.ForEach(query, AddParameter);

        var user = parts["user"].Length > 0 ? $"{parts["user"]}@" : "";
        var shown = string.Join('&', query.Where(parameter => !Secrets.Contains(NameOf(parameter))));
        WithoutPassword = $"{parts["scheme"]}://{user}{parts["servers"]}{parts["path"]}{(shown.Length > 0 ? "?" : "")}{shown}";
    }

    /// <summary>By libpq's keywords. One in the query wins over the same part of the URL before it.</summary>
    public Dictionary<string, string> Parameters { get; } = [];

    public string WithoutPassword { get; }

    // After the first = of the query, an @ can no longer be the end of a password that was not encoded.
    [GeneratedRegex(@"^(?<scheme>\w+)://((?<user>[^:@/?#]*)(:(?<password>[^@/?#]*))?@)?"
        + @"(?<servers>[^@/?#]*)(?<path>/(?<database>[^@?#]*))?(\?(?<query>[^@#=]*(=[^#]*)?))?$")]
    private static partial Regex UrlPattern();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>\d*))?$")]
    private static partial Regex ServerPattern();

    private static GroupCollection ParseServer(string text) =>
        ServerPattern().Match(text) is { Success: true } match ? match.Groups : throw Malformed();

    private static BadInputException Malformed() => new(
        "--store is not of the form postgres://user:password@host:port/database. Percent-encode any @ / ? or # in the password.");

    private static string NameOf(string parameter) => Uri.UnescapeDataString(parameter.Split('=')[0]);

    private void AddPart(string keyword, string encoded)
    {
        if (encoded.Length > 0)
        {
            Parameters[keyword] = Uri.UnescapeDataString(encoded);
        }
    }

    private void AddParameter(string parameter)
    {
        var value = parameter.Split('=', 2) is [_, var encoded] ? Uri.UnescapeDataString(encoded) : throw Malformed();

        // JDBC's way to say it, which libpq takes too.
        if (NameOf(parameter) == "ssl" && value == "true")
        {
            Parameters["sslmode"] = "require";
            return;
        }

        Parameters[NameOf(parameter)] = value;
    }
}
