using System.CommandLine;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Sweeps;

namespace CavActors.Cli.Commands;

internal sealed class SweepCommand : ToolCommand
{
    private const int DefaultSeeds = 20;

    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();
    private readonly SweepFiles files = new();
    private readonly Argument<string[]> scenarioPaths = new("scenario")
    {
        Description = "One scenario file, or several to compare with the first.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> axes = new("--vary")
    {
        Description = "A key and its values, listed or as first:last:step. Repeat it for a grid. With one scenario, the first is compared.",
        HelpName = "key=a,b,c",
    };

    private readonly Option<int?> seeds = new("--seeds")
    {
        Description = $"Runs of each combination. Default: {DefaultSeeds}.",
        HelpName = "N",
    };

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run a grid of settings over many seeds, and compare them on the same arrivals.", terminal)
    {
        Add(scenarioPaths);
        Array.ForEach<Option>(
            [axes, common.Overrides, seeds, common.Seed, files.Runs, files.Means, common.Name,
                common.Store, common.Threads, common.AntActors, common.SliceS, common.Json],
            Add);
        Add(common.Controller);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sweep paper.yaml --vary control.type=fixed,actuated,joint --vary demand.vehicles_per_h=2000:3000:500 --out runs.csv",
        "sweep paper.yaml best.yaml --seeds 10 --means means.csv",
    ];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var run = common.NewRun(parsed);
        var options = common.Engine(parsed);
        using var client = cluster.Connect(parsed, common, Terminal);
        using var store = client is null ? Store.Parse(parsed.GetRequiredValue(common.Store)) : null;
        var definition = SweepGrid.Define(
            parsed.GetRequiredValue(scenarioPaths),
            parsed.GetValue(common.Overrides) ?? [],
            Array.ConvertAll(parsed.GetValue(axes) ?? [], Axis.Parse),
            common.GivenSeed(parsed),
            CommonOptions.Within(parsed, seeds, 1, RunDefinition.MostSeeds) ?? DefaultSeeds,
            Terminal.Warn);
        var printer = new ResultPrinter(Terminal, definition, parsed.GetValue(common.Json), files.Prepare(parsed, definition.IsSweep));
        var start = new StartRun(run, common.Controller.Install(parsed, definition));
        return client is null
            ? await new RunDriver(Terminal, store, options).DriveAsync(start, printer.Print, cancel)
            : await new ClusterDriver(Terminal, client).DriveAsync(start, printer.Print, cancel);
    }
}
