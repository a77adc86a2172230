using System.CommandLine;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Formats.Scenarios;

namespace CavActors.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();
    private readonly Argument<string> scenarioPath = new("scenario")
    {
        Description = "A scenario file in YAML. `cavactors example` writes one.",
    };

    public RunCommand(Terminal terminal)
        : base("run", "Simulate a scenario, journal it, and print its results.", terminal)
    {
        Add(scenarioPath);
        Array.ForEach<Option>(
            [common.Overrides, common.Seed, common.Name, common.Store, common.Threads, common.AntActors, common.SliceS, common.Json], Add);
        Add(common.Controller);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "run paper.yaml --name first",
        "run paper.yaml --set control.type=fixed --set demand.vehicles_per_h=2000 --seed 7 --json",
        "run paper.yaml --set copies=100 --set duration_s=900 --store none",
        "run paper.yaml --set copies=1000 --cluster http://127.0.0.1:8120",
    ];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var run = common.NewRun(parsed);
        var options = common.Engine(parsed);
        using var client = cluster.Connect(parsed, common, Terminal);
        using var store = client is null ? Store.Parse(parsed.GetRequiredValue(common.Store)) : null;
        var scenario = ScenarioFile.Load(parsed.GetRequiredValue(scenarioPath), parsed.GetValue(common.Overrides) ?? [], Terminal.Warn);
        var definition = RunDefinition.Of(scenario with { Seed = common.GivenSeed(parsed) ?? scenario.Seed });
        var start = new StartRun(run, common.Controller.Install(parsed, definition));
        return client is null
            ? await new RunDriver(Terminal, store, options).DriveAsync(start, Print, cancel)
            : await new ClusterDriver(Terminal, client).DriveAsync(start, Print, cancel);

        void Print(RunReport report) => report.Print(Terminal, parsed.GetValue(common.Json));
    }
}
