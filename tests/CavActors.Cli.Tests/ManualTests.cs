using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CavActors.Cli.Tests;

/// <summary>
/// Runs the `sh` blocks of each page in order, in an empty folder that has the examples. Support/manual.sh shortens them. A block
/// that needs more than that follows a comment, `not run by the tests:`, with the reason.
/// </summary>
public sealed class ManualTests : IDisposable
{
    private const string Readme = "README.md";
    private const string Deploying = "docs/deploy.md";
    private const string Api = "docs/api.md";

    // What deploy/local-cluster adds to its first port.
    private const int ApiPortOffset = 10;
    private static readonly int[] PortOffsets = [0, 1, 2, 10, 11, 12, 20];

    private readonly Tool tool = new();
    private readonly string clusterFolder = Path.Combine(Path.GetTempPath(), $"cavactors-cluster-{Guid.NewGuid():N}");
    private readonly int firstPort = Loopback.FreeRun(PortOffsets);

    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Path.Combine(Workspace.Root, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")
            .Except([Deploying, Api]).Where(page => CommandsOf(page) != ""),
    ];

    public void Dispose()
    {
        tool.Dispose();
        if (Directory.Exists(clusterFolder))
        {
            Directory.Delete(clusterFolder, recursive: true);
        }
    }

    [FactNeeding(Need.Python)]
    public async Task The_readme_works_as_typed_and_prints_what_it_quotes()
    {
        var quoted = Regex.Match(TextOf(Readme), "among other lines:\n\n```\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

        var printed = await RunAsync(CommandsOf(Readme));

        Assert.Contains("Digest", quoted);
        Assert.All(quoted.Split('\n'), line => Assert.Contains(line, printed));
    }

    [TheoryNeeding(Need.Python)]
    [MemberData(nameof(Pages))]
    public Task A_page_works_as_typed(string page) => RunAsync(CommandsOf(page));

    [FactNeeding(Need.Python | Need.PostgreSql)]
    public async Task Deploying_on_one_machine_works_as_typed() =>
        Assert.Contains("Run city (finished)", await RunAsync(CommandsOf(Deploying)));

    [FactNeeding(Need.Python | Need.PostgreSql)]
    public async Task The_api_works_as_typed_on_that_cluster() => Assert.Matches(
        "\"run_id\": ?\"web\"", await RunAsync($"deploy/local-cluster start\nsource {clusterFolder}/env\n{CommandsOf(Api)}"));

    private static string TextOf(string page) => File.ReadAllText(Path.Combine(Workspace.Root, page));

    private static string CommandsOf(string page) => string.Concat(
        Regex.Matches(TextOf(page), @"(?<excuse><!-- not run by the tests: [^\n]+ -->\n)?```sh\n(?<commands>.*?)```", RegexOptions.Singleline)
            .Where(block => !block.Groups["excuse"].Success)
            .Select(block => block.Groups["commands"].Value));

    /// <summary>Gives what they print. The cluster gets a folder and ports of its own, so that one of the user's is left alone.</summary>
    private async Task<string> RunAsync(string commands)
    {
        var script = commands
            .Replace("/var/tmp/cavactors-cluster-$UID", clusterFolder)
            .Replace("127.0.0.1:8120", $"127.0.0.1:{firstPort + ApiPortOffset}");
        foreach (var folder in new[] { "examples", "deploy" })
        {
            Directory.CreateSymbolicLink(tool.PathOf(folder), Path.Combine(Workspace.Root, folder));
        }

        const string Prelude = """source "$CHECKOUT/tests/CavActors.Cli.Tests/Support/manual.sh"; set -v""";
        using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", $"{Prelude}\n{script}"])
        {
            WorkingDirectory = tool.PathOf(""),
            Environment =
            {
                ["BUILT_CONTROLLER"] = Path.Combine(PinnedRunTests.FolderOf("model-1"), "LongestQueue.dll"),
                ["CAVACTORS"] = Tool.Executable,
                ["CAVACTORS_CLUSTER_DIR"] = clusterFolder,
                ["CAVACTORS_CLUSTER_PORT"] = $"{firstPort}",
                ["CHECKOUT"] = Workspace.Root,
                ["NO_PROXY"] = "127.0.0.1",
                ["PATH"] = $"{Path.GetDirectoryName(Workspace.Python)}:{Environment.GetEnvironmentVariable("PATH")}",
                ["PYTHONDONTWRITEBYTECODE"] = "1",
                ["PYTHONPATH"] = Workspace.PythonPackage,
            },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var outcome = await Tool.FinishAsync(shell);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Out;
    }
}
