using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace CavActors.Drills;

/// <summary>PostgreSQL and three nodes of one thread each, as real processes, used only as a user could.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private const string Loopback = "127.0.0.1";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(60) };
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cavactors-drill-");
    private readonly List<Child> children = [];
    private readonly string[] nodeArguments;

    /// <param name="network">Null keeps everything on loopback.</param>
    /// <param name="nodeArguments">For every node.</param>
    public Rig(Network network, params string[] nodeArguments)
    {
        this.nodeArguments = nodeArguments;
        Network = network;
        var ports = FreePorts(9);
        Node NodeAt(int index) => new(network is null ? Loopback : Network.HostOf(index), ports[2 * index], ports[2 * index + 1], http);
        Nodes = [NodeAt(0), NodeAt(1), NodeAt(2)];
        Spare = NodeAt(3);
        Postgres = new Postgres(network is null ? Loopback : Network.StoreHost, ports[8]);
        var token = RandomNumberGenerator.GetHexString(48);
        http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        Variables["CAVACTORS_TOKEN"] = token;
        Variables["PGPASSWORD"] = Postgres.Password;
    }

    public static string[] ThisRelease { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "CavActors.Cli.dll")];

    /// <summary>The words that start the tool.</summary>
    public string[] Tool { get; set; } = ThisRelease;

    public Network Network { get; }

    public Postgres Postgres { get; }

    /// <summary>A place for a fourth node.</summary>
    public Node Spare { get; }

    /// <summary>For the processes that the rig starts.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>The nodes that run, the oldest first.</summary>
    public List<Node> Members { get; } = [];

    public string Urls => string.Join(',', Nodes.Select(node => node.Url));

    public string LocalStore => Path.Combine(folder.FullName, "local.db");

    public static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(100))
        {
            Assert.True(waited.Elapsed < Patience, $"Gave up waiting until {what}.");
        }
    }

    /// <summary>The paper's site with the exact solver and a step of 0.1 s.</summary>
    public static string[] City(int sites, int durationS, int seed) =>
    [
        "run", Workspace.Example("paper.yaml"), "--seed", $"{seed}", "--json", "--set", $"copies={sites}",
        "--set", $"duration_s={durationS}", "--set", "step_s=0.1", "--set", "control.solver=exact",
    ];

    /// <summary>examples/rings.yaml in steps of 0.5 s: half of the sites as coordinated there, and half under joint control.</summary>
    public static string[] Streets(int sites, int durationS, int seed) =>
    [
        "run", Workspace.Example("rings.yaml"), "--seed", $"{seed}", "--json", "--set", $"duration_s={durationS}",
        "--set", "warm_up_s=0", "--set", "step_s=0.5", "--set", "fleet.connected=0.6", "--set",
        $"sites=[{{id: rings, copies: {sites / 2}}}, {{id: joint, copies: {sites - sites / 2}, control: {{type: joint}}}}]",
    ];

    /// <summary>A square of the sites of examples/corridor.yaml in steps of 0.5 s, joined by two-way streets of 150 to 450 m.</summary>
    public string[] Grid(int side, int durationS, int seed)
    {
        var random = new Random(seed);
        IEnumerable<string> Street(int from, string exit, int to, string leg)
        {
            var lengthM = random.Next(150, 451);
            yield return $"  - {{from: {from}, exit: {exit}, to: {to}, leg: {leg}, length_m: {lengthM}}}";
            yield return $"  - {{from: {to}, exit: {leg}, to: {from}, leg: {exit}, length_m: {lengthM}}}";
        }

        var sites = Enumerable.Range(0, side * side).ToList();
        string[] lines =
        [
            .. File.ReadLines(Workspace.Example("corridor.yaml")).TakeWhile(line => line != "sites:"),
            "sites:",
            .. sites.Select(site => $"  - id: {site}"),
            "links:",
            .. sites.Where(site => site % side < side - 1).SelectMany(site => Street(site, "east", site + 1, "west")),
            .. sites.SkipLast(side).SelectMany(site => Street(site, "south", site + side, "north")),
        ];
        var path = WriteFile($"grid-{side}.yaml", string.Join('\n', lines));
        return ["run", path, "--seed", $"{seed}", "--json", "--set", $"duration_s={durationS}", "--set", "step_s=0.5"];
    }

    public string WriteFile(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Spares short-lived processes the optimising compiler.</summary>
    public void KeepShort() => Variables["DOTNET_TC_CallCounting"] = "0";

    public Child Start(params string[] arguments) => Launch([.. Tool, .. arguments]);

    public async Task<JsonNode> CallAsync(params string[] arguments) => JsonNode.Parse(await Start(arguments).OutputAsync());

    /// <summary>Does not wait for it to join.</summary>
    public Child StartNode(Node node, params string[] arguments)
    {
        var store = node.Relay is null ? Postgres.Url : Postgres.UrlAt(node.Relay.Address);

        // The released tool takes no connect_timeout, and finds no seed node by the name localhost. This one must manage both.
        var isThisRelease = Tool == ThisRelease;
        store = isThisRelease ? store : store.Split('?')[0];
        var seeds = Nodes.Select(seed => $"--seed-node={(isThisRelease ? seed.Address.Replace(Loopback, "localhost") : seed.Address)}");
        string[] command =
            [.. Tool, "node", "--store", store, "--threads", "1", .. node.Arguments, .. seeds, .. nodeArguments, .. arguments];
        node.Process = Launch(Network is null ? command : [.. Network.Enter(node.Host), .. command, "--insecure"]);
        return node.Process;
    }

    public async Task AwaitMemberAsync(Node node)
    {
        await UntilAsync($"{node.Address} is ready", async () => node.Process.HasExited
            ? throw new InvalidOperationException($"The node {node.Address} ended. {await node.Process.Log}")
            : await node.GetAsync("/readyz") is not null);
        Members.Add(node);
    }

    /// <summary>Sends SIGTERM, after which it must end well.</summary>
    public async Task TerminateAsync(Node node)
    {
        await node.Process.SignalAsync("TERM");
        await UntilAsync("the node has left", () => Task.FromResult(node.Process.HasExited));
        await node.Process.OutputAsync();
        Members.Remove(node);
    }

    /// <summary>Starts the nodes that do not run, one by one so that their ages are known.</summary>
    public async Task CompleteAsync()
    {
        foreach (var node in Nodes.Except(Members).ToList())
        {
            StartNode(node);
            await AwaitMemberAsync(node);
        }

        foreach (var node in Nodes)
        {
            await UntilAsync($"{node.Address} sees all nodes", async () => await node.MetricAsync("cluster_members") == Nodes.Count);
        }
    }

    /// <summary>Ends every process but PostgreSQL, and gives what they all wrote to standard error.</summary>
    public async Task<string> EndAndReadLogsAsync()
    {
        children.ForEach(child => child.Kill());
        return string.Join("\n", await Task.WhenAll(children.Select(child => child.Log)));
    }

    public async ValueTask DisposeAsync()
    {
        children.ForEach(child => child.Dispose());
        Nodes.ToList().ForEach(node => node.Relay?.Dispose());
        http.Dispose();
        folder.Delete(recursive: true);
        await Postgres.DisposeAsync();
    }

    private Child Launch(string[] command)
    {
        children.Add(new Child(command[0], command[1..], Variables));
        return children[^1];
    }

    // Below the range of outgoing connections, one of which could otherwise take the port of a node while it is down.
    private static int[] FreePorts(int count) =>
        [.. Enumerable.Range(Random.Shared.Next(20_000, 30_000), 1_000).Where(IsFree).Take(count)];

    private static bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
