using System.Diagnostics;

namespace CavActors.Cli.Tests;

/// <summary>Controllers that are programs, and the Python package.</summary>
public sealed class ProgramTests : IDisposable
{
    private const string Short = "PAPER --set duration_s=100 --set step_s=0.1";
    private const string Start = """echo '{"protocol": 1}'""";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [FactNeeding(Need.Python)]
    public async Task The_python_packages_own_tests_pass()
    {
        using var python = Process.Start(new ProcessStartInfo(Workspace.Python, ["-B", "-m", "unittest", "discover", "tests"])
        {
            WorkingDirectory = Workspace.PythonPackage,
            Environment = { ["CAVACTORS"] = Tool.Executable },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

        var outcome = await Tool.FinishAsync(python);

        Assert.True(outcome.ExitCode == 0 && !outcome.Error.Contains("Ran 0"), outcome.Error);
    }

    [FactNeeding(Need.Python)]
    public async Task A_python_controller_is_run_swept_and_stressed()
    {
        var own = tool.PythonController(Workspace.Example("python/longest_queue.py"));

        var run = await tool.CallAsync($"run {Short} {own} --name a --store STORE --json");
        var sweep = await tool.CallAsync($"sweep {Short} {own} --seeds 3 --store none");
        var stress = await tool.CallAsync($"stress {Short} {own} --rate 200 --seconds 0.5 --warm-up-s 0 --json");

        Assert.Equal(run.Digest, (await tool.CallAsync($"replay a --verify {own} --store STORE --json")).Digest);
        Assert.Equal(run.Digest, (await tool.CallAsync("replay a --verify --store STORE --json")).Digest);
        Assert.Equal(0, sweep.ExitCode);
        Assert.True((int)stress.Json["steps"][0]["decisions"] > 10);
    }

    [TheoryNeeding(Need.Python)]
    [InlineData(Start + "; sleep 100", 1, "no answer within control.timeout_s, 2 s")]
    [InlineData(Start + "; read line; exit 3", 1, "ended with code 3")]
    [InlineData(Start + "; read line; echo hello; sleep 100", 1, "sent `hello`")]
    [InlineData(Start + """; read line; echo '{"actions": [7]}'; sleep 100""", 1, "has the stages 0 to 1")]
    [InlineData("""echo '{"protocol": 2}'""", 2, "speaks protocol 1")]
    public async Task A_program_that_hangs_dies_or_talks_nonsense_fails_with_the_cause(string script, int exitCode, string cause)
    {
        var outcome = await tool.CallAsync($"run {Short} {tool.ShellController(script)} --set control.timeout_s=2 --store none");

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task A_plug_in_that_never_returns_fails_its_site()
    {
        var outcome = await tool.CallAsync($"run {Short} --controller {typeof(Sleeper).Assembly.Location}:Sleeper --set control.timeout_s=0.3 --store none");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("no decision within control.timeout_s, 0.3 s", outcome.Error);
    }
}

public sealed class Sleeper : Core.Control.ISignalController
{
    public Core.Control.ControllerInputs Inputs { get; } = new();

    public Core.Control.ControlDecision Decide(Core.Control.Observation observation)
    {
        Thread.Sleep(TimeSpan.FromMinutes(1));
        return new();
    }
}
