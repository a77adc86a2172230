using System.Diagnostics;

namespace CavActors.Cli.Tests;

/// <summary>Runs every file of examples/. Each list is read from the folder, so a new example is run too.</summary>
public sealed class ExampleTests : IDisposable
{
    private const string Short = "--set duration_s=420";

    private readonly Tool tool = new();

    public static TheoryData<string> Scenarios => Names("*.yaml");

    public static TheoryData<string> CountFiles => Names("*.csv");

    public static TheoryData<string> Projects => Names("*.csproj");

    public static TheoryData<string> Scripts => Names("*.py");

    public void Dispose() => tool.Dispose();

    [Theory]
    [MemberData(nameof(Scenarios))]
    public Task A_scenario_runs_safely_and_verifies(string name) => RunAsync(Workspace.Example(name), controller: "");

    [Theory]
    [MemberData(nameof(CountFiles))]
    public async Task A_count_file_imports_whole_and_runs(string name)
    {
        var import = await tool.CallAsync($"import {Workspace.Example(name)} --out DIR/imported.yaml --json");

        Assert.Empty(import.Json["skipped"].AsArray());
        Assert.Empty(import.Json["notes"].AsArray());
        await RunAsync("DIR/imported.yaml", controller: "");
    }

    // Their sources are compiled into this assembly. .ci/run also builds them against the package.
    [Theory]
    [MemberData(nameof(Projects))]
    public Task A_controller_in_CSharp_runs_a_real_street(string name) => RunAsync(
        Workspace.Example("rings.yaml"),
        $"--controller {typeof(ExampleTests).Assembly.Location}:{Path.GetFileNameWithoutExtension(name)}Controller");

    [TheoryNeeding(Need.Python)]
    [MemberData(nameof(Scripts))]
    public async Task A_python_script_runs(string name)
    {
        var path = Workspace.Example(name);
        if (File.ReadAllText(path).Contains("serve(", StringComparison.Ordinal))
        {
            await RunAsync(Workspace.Example("rings.yaml"), tool.PythonController(path));
            return;
        }

        using var python = Process.Start(new ProcessStartInfo(Workspace.Python, ["-B", path, "--rounds", "1"])
        {
            Environment = { ["CAVACTORS"] = Tool.Executable, ["PYTHONPATH"] = Workspace.PythonPackage },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var outcome = await Tool.FinishAsync(python);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Matches(@"learned: \d+\.\d s of delay", outcome.Out);
    }

    private static TheoryData<string> Names(string pattern)
    {
        var folder = Workspace.Example("");
        return [.. Directory.GetFiles(folder, pattern, SearchOption.AllDirectories).Select(path => Path.GetRelativePath(folder, path))];
    }

    private async Task RunAsync(string scenario, string controller)
    {
        var run = await tool.CallAsync($"run {scenario} {Short} {controller} --name a --store STORE --json");
        var verified = await tool.CallAsync($"replay a --verify {controller} --store STORE --json");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.DoesNotContain("warning:", run.Error, StringComparison.Ordinal);
        Assert.True((int)run.Json["vehicles"]["departed"] > 50);
        Assert.All(run.Json["safety"].AsObject().Where(count => count.Key != "refused_commands"), count => Assert.Equal(0, (int)count.Value));
        Assert.Equal(run.Digest, verified.Digest);
    }
}
