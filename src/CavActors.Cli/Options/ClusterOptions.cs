using System.CommandLine;
using CavActors.Cli.Commands;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Web.Api;
using CavActors.Web.Client;

namespace CavActors.Cli.Options;

/// <summary>The options that point a command at a cluster.</summary>
internal sealed class ClusterOptions
{
    public Option<string> Urls { get; } = new("--cluster")
    {
        Description =
            $"The API of a cluster's node, or of several to fail over between. The token is read from {Credentials.TokenVariable}.",
        HelpName = "URL[,URL...]",
    };

    private Option<string> Authority { get; } = new("--tls-ca")
    {
        Description = "With --cluster: trust this authority (PEM) instead of the system's.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(Urls);
        command.Add(Authority);
    }

    /// <summary>Null without --cluster. Nothing is sent yet.</summary>
    public ClusterClient? Connect(ParseResult parsed, CommonOptions common, Terminal terminal)
    {
        var authorityPath = parsed.GetValue(Authority);
        if (parsed.GetValue(Urls) is not { } list)
        {
            return authorityPath is null ? null : throw new BadInputException("--tls-ca goes with --cluster.");
        }

        if (parsed.GetValue(common.Controller) is not null)
        {
            throw new BadInputException("--controller cannot go with --cluster: nodes do not load code that is sent to them.");
        }

        var (nodes, token) = (Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), ParseUrl), Credentials.Token());
        Option[] local = [common.Store, common.Threads, common.AntActors, common.SliceS];
        foreach (var option in local.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            terminal.Note($"{option.Name} is not used with --cluster: the nodes have their own.");
        }

        if (token is not null && Array.Find(nodes, node => node.Scheme == Uri.UriSchemeHttp && !node.IsLoopback) is { } plain)
        {
            terminal.Warn($"the token goes to {plain.Authority} unencrypted");
        }

        var authorities = authorityPath is null ? null : Credentials.Certificates(authorityPath);
        var caOption = authorityPath is null ? "" : $" --tls-ca {RunDriver.QuoteForShell(authorityPath)}";
        return new ClusterClient(
            new Failover(nodes, token, authorities, terminal.Note), $"--cluster {RunDriver.QuoteForShell(list)}{caOption}");
    }

    // The complaint does not quote the text, which may hold a secret.
    private static Uri ParseUrl(string text) =>
        Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }
            ? url
            : throw new BadInputException(
                $"--cluster takes URLs such as http://127.0.0.1:8120, separated by commas. A token goes in {Credentials.TokenVariable}.");
}
