using System.CommandLine;
using System.Net;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Web.Api;
using CavActors.Web.Viewer;

namespace CavActors.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    private const int DefaultPort = 8100;

    private readonly CommonOptions common = new();
    private readonly Option<int?> port = new("--port") { Description = $"Default: {DefaultPort}. 0 takes any free one.", HelpName = "N" };
    private readonly Option<string> host = new("--host")
    {
        Description = "The address to listen on. Default: 127.0.0.1.",
        HelpName = "ADDRESS",
    };
    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Allow an address beyond loopback, where anyone can read the runs.",
    };

    public ServeCommand(Terminal terminal)
        : base("serve", "Watch and compare the runs of a store in a browser.", terminal) =>
        Array.ForEach<Option>([common.Store, port, host, insecure], Add);

    public override IReadOnlyList<string> Examples => ["serve", "serve --store postgres://cav@localhost/cav --port 9000"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var address = parsed.GetValue(host) switch
        {
            null or "localhost" => IPAddress.Loopback,
            var text => IPAddress.TryParse(text, out var given)
                ? given
                : throw new BadInputException($"--host takes an IP address, not '{text}'."),
        };
        if (!IPAddress.IsLoopback(address) && !parsed.GetValue(insecure))
        {
            throw new BadInputException(
                $"--host {address} is not loopback, and the viewer has no log-in. "
                + "Use an SSH tunnel, or pass --insecure on a network that you trust.");
        }

        var endPoint = new IPEndPoint(address, CommonOptions.Within(parsed, port, 0, IPEndPoint.MaxPort) ?? DefaultPort);
        using var store = common.ExistingStore(parsed);
        store.Open().Dispose();
        await using var server = await ViewerServer.StartAsync(
            new ApiOptions { EndPoint = endPoint, HostNames = [Environment.MachineName] }, store);
        Terminal.Out.WriteLine($"Open {server.Address} to see the runs in {store.Name}. Ctrl-C stops.");
        await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
