using System.CommandLine;
using System.Net;
using System.Text.Json.Nodes;
using CavActors.Actors;
using CavActors.Actors.Cluster;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Web.Api;

namespace CavActors.Cli.Commands;

internal sealed class NodeCommand : ToolCommand
{
    private const int DefaultHttpPort = 8120;

    private static readonly NodeOptions Defaults = new();

    private readonly CommonOptions common = new();
    private readonly Option<string> storeUrl = Text("--store", "URL", "The journal that all nodes share: postgres://user@host/database.");
    private readonly Option<string> host = Text("--host", "HOST", $"The address to listen on. Default: {Defaults.Host}.");
    private readonly Option<string> advertise =
        Text("--advertise", "HOST", "The name by which other nodes reach this one. Default: the host.");
    private readonly Option<int?> port = new("--port") { Description = $"For other nodes. Default: {Defaults.Port}.", HelpName = "N" };
    private readonly Option<int?> httpPort = new("--http-port")
    {
        Description = $"For the API. Default: {DefaultHttpPort}.",
        HelpName = "N",
    };
    private readonly Option<string[]> seedNodes = new("--seed-node")
    {
        Description = "Not needed: nodes find each other through their store.",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> config = Text("--config", "FILE", "HOCON to lay over the built-in settings.");
    private readonly Option<string> certificate =
        Text("--tls-cert", "FILE", "This node's certificate (PEM), for other nodes and for HTTPS.");
    private readonly Option<string> key = Text("--tls-key", "FILE", "The certificate's private key (PEM).");
    private readonly Option<string> authority = Text("--tls-ca", "FILE", "The authority (PEM) that signed every node's certificate.");
    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = $"Listen beyond loopback without TLS, or without a token in {Credentials.TokenVariable}.",
    };

    public NodeCommand(Terminal terminal)
        : base("node", "Work as a node of a cluster, with an HTTP API, until stopped.", terminal)
    {
        storeUrl.Required = true;
        Array.ForEach<Option>([storeUrl, host, advertise, port, httpPort, seedNodes, common.Threads, common.AntActors, common.SliceS], Add);
        Array.ForEach<Option>([config, certificate, key, authority, insecure], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "node --store postgres://cav@localhost/cav",
        "node --store postgres://cav@localhost/cav --port 8111 --http-port 8121",
    ];

    /// <summary>What `run --json` prints. The journal keeps no wall time.</summary>
    public static JsonObject Describe(RunId run, RunDefinition definition, RunResult result)
    {
        var json = ResultPrinter.ToJson(definition, new RunReport(run, result, TimeSpan.Zero) { HasMessages = true });
        json["wall_s"] = null;
        return json;
    }

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (options, engine) = (NodeOptionsOf(parsed), common.Engine(parsed));
        var apiPort = CommonOptions.Within(parsed, httpPort, 1, IPEndPoint.MaxPort) ?? DefaultHttpPort;
        if (apiPort == options.Port)
        {
            throw new BadInputException($"--port and --http-port are both {apiPort}.");
        }

        var readToken = Credentials.Token(Credentials.ReadTokenVariable);
        var apiOptions = Exposure.Allow(options, apiPort, Credentials.Token(), Terminal.Warn, readToken);

        // The node would check the rest of its options only after the API has opened its port.
        _ = new NodeSettings(options, engine.Threads);
        using var store = (Store.Parse(parsed.GetRequiredValue(storeUrl)) as PostgresStore)?.ForNode()
            ?? throw new BadInputException("Nodes share their journal, so --store must be a postgres:// URL. SQLite serves one process.");
        store.PrepareForWriting();

        // The API comes first: a node that cannot serve it should not join and take work.
        using var context = new NodeContext(store, Describe);
        await using var api = await ApiServer.StartAsync(apiOptions, context);
        try
        {
            await using var node = await ClusterNode.StartAsync(store, engine, options, cancel);
            context.Service = node.Runs;
            Terminal.Note($"Node {options.AdvertisedHost ?? options.Host}:{options.Port} has started. Its API is at {api.Address}");

            // Said before the node leaves, which can take a while.
            var reason = await node.Stopped.WaitAsync(cancel);
            Terminal.Complain(reason is NodeOustedException ? reason.Message : Causes.Describe(reason));
            return reason is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            Terminal.Note("The node has left the cluster.");
            return ExitCode.Done;
        }
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private NodeOptions NodeOptionsOf(ParseResult parsed) => new()
    {
        Host = parsed.GetValue(host) ?? Defaults.Host,
        AdvertisedHost = parsed.GetValue(advertise),
        Port = CommonOptions.Within(parsed, port, 1, IPEndPoint.MaxPort) ?? Defaults.Port,
        SeedNodes = parsed.GetValue(seedNodes) ?? [],
        ConfigPath = parsed.GetValue(config),
        TlsCertificatePath = parsed.GetValue(certificate),
        TlsKeyPath = parsed.GetValue(key),
        TlsCaPath = parsed.GetValue(authority),
        Insecure = parsed.GetValue(insecure),
    };
}
