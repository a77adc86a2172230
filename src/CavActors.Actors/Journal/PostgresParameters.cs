using System.Globalization;
using CavActors.Core;

namespace CavActors.Actors.Journal;

/// <summary>libpq's connection parameters, each from the URL or else from its variable. No complaint here quotes a value.</summary>
internal sealed class PostgresParameters
{
    // Keyword, and variable.
    private static readonly Dictionary<string, string?> Honoured = new()
    {
        ["host"] = "PGHOST",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["user"] = "PGUSER",
        ["password"] = "PGPASSWORD",
        ["passfile"] = "PGPASSFILE",
        ["options"] = "PGOPTIONS",
        ["application_name"] = "PGAPPNAME",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
        ["load_balance_hosts"] = "PGLOADBALANCEHOSTS",
        ["require_auth"] = "PGREQUIREAUTH",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["gssencmode"] = "PGGSSENCMODE",
        ["krbsrvname"] = "PGKRBSRVNAME",
        ["sslmode"] = "PGSSLMODE",
        ["requiressl"] = "PGREQUIRESSL",
        ["sslnegotiation"] = "PGSSLNEGOTIATION",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcert"] = "PGSSLCERT",
        ["sslkey"] = "PGSSLKEY",
        ["sslpassword"] = null,
    };

    // These choose the server or make a connection safer, so ignoring one would be worse than refusing it.
    private static readonly string[] RefusedVariables =
    [
        "PGSERVICE", "PGHOSTADDR", "PGSSLCRL", "PGSSLCRLDIR", "PGSSLCERTMODE", "PGREQUIREPEER",
        "PGSSLMINPROTOCOLVERSION", "PGSSLMAXPROTOCOLVERSION",
    ];

    private readonly PostgresUrl url;
    private readonly Func<string, string?> variable;

    /// <exception cref="BadInputException">A parameter or a variable cannot be honoured.</exception>
    public PostgresParameters(PostgresUrl url, Func<string, string?> variable)
    {
        this.url = url;
        this.variable = variable;
        if (url.Parameters.Keys.Except(Honoured.Keys).Any())
        {
            throw new BadInputException($"A postgres:// URL takes only the parameters {string.Join(", ", Honoured.Keys)}.");
        }

        if (Array.Find(RefusedVariables, name => !string.IsNullOrEmpty(variable(name))) is { } refused)
        {
            throw new BadInputException($"{refused} is set, and CavActors cannot honour it. Unset it for this command.");
        }
    }

    /// <summary>Null where it is not given, or is empty.</summary>
    public string? Text(string keyword)
    {
        var text = url.Parameters.GetValueOrDefault(keyword) ?? (Honoured[keyword] is { } name ? variable(name) : null);
        return text is "" ? null : text;
    }

    public string? OneOf(string keyword, params string[] choices)
    {
        var text = Text(keyword);
        return text is null || choices.Contains(text) ? text : throw Fault(keyword, $"must be one of {string.Join(", ", choices)}");
    }

    /// <param name="text">Its value, or one item of it.</param>
    public int Whole(string keyword, string text, int least, int most) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw Fault(keyword, $"must be a whole number from {least} to {most}");

    public BadInputException Fault(string keyword, string cause) =>
        new(url.Parameters.ContainsKey(keyword) ? $"In --store, {keyword} {cause}." : $"{Honoured[keyword]} {cause}.");
}
