using System.CommandLine;
using System.Text.Json.Nodes;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Formats.Scenarios;
using CavActors.PlugIns.Programs;

namespace CavActors.Cli.Commands;

internal sealed class EnvCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly Argument<string> scenarioPath = new("scenario") { Description = "A scenario file whose sites have one duration_s and one step_s." };

    public EnvCommand(Terminal terminal)
        : base("env", "Let the program on standard input and output step through episodes. The Python package uses this.", terminal)
    {
        Add(scenarioPath);
        Array.ForEach<Option>([common.Overrides, common.Store, common.Threads], Add);
    }

    public override IReadOnlyList<string> Examples => ["env rings.yaml --set copies=64 --store none"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var scenario = ScenarioFile.Load(parsed.GetRequiredValue(scenarioPath), parsed.GetValue(common.Overrides) ?? [], Terminal.Warn);
        if (scenario.Links.Count > 0)
        {
            Terminal.Warn("an environment takes each site without its links");
        }

        var server = new EpisodeServer(scenario);
        using var store = Store.Parse(parsed.GetRequiredValue(common.Store));
        using var lines = new Lines(Console.OpenStandardInput(), Console.OpenStandardOutput());
        await server.ServeAsync(lines, store, common.Engine(parsed), Describe, cancel);
        return ExitCode.Done;
    }

    private static JsonObject Describe(RunId run, RunResult result, TimeSpan wallTime) =>
        new RunReport(run, result, wallTime).ToJson(withSummary: true);
}
