using System.CommandLine;
using System.Diagnostics;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;

namespace CavActors.Cli.Commands;

internal sealed class ResumeCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();
    private readonly SweepFiles files = new();

    public ResumeCommand(Terminal terminal)
        : base("resume", "Go on with a run that was stopped, killed or had failed sites, or follow one on a cluster.", terminal)
    {
        Add(common.Run);
        Array.ForEach<Option>([common.Store, common.Threads, common.AntActors, common.SliceS, common.Json, files.Runs, files.Means], Add);
        Add(common.Controller);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["resume first", "resume city --store postgres://cav@localhost/cav --threads 8", "resume city --cluster http://127.0.0.1:8120"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var wall = Stopwatch.StartNew();
        var run = RunId.Parse(parsed.GetRequiredValue(common.Run));
        var options = common.Engine(parsed);
        using var client = cluster.Connect(parsed, common, Terminal);
        if (client is not null)
        {
            var outline = (await client.OutcomeAsync(run, cancel)).Outline();
            return await new ClusterDriver(Terminal, client).DriveAsync(new ResumeRun(run), PrinterOf(outline).Print, cancel);
        }

        using var store = common.ExistingStore(parsed);
        var state = JournalReader.ReadRun(store, run);
        var printer = PrinterOf(state.Definition);
        if (state.IsFinished)
        {
            printer.Print(new RunReport(run, state.ToResult(), wall.Elapsed));
            return ExitCode.Done;
        }

        state.Definition.RequireKnownModel(run, "resumed");
        common.Controller.RequireFor(parsed, run, state.Definition, mustBeSameBuild: true);
        return await new RunDriver(Terminal, store, options).DriveAsync(new ResumeRun(run), printer.Print, cancel);

        ResultPrinter PrinterOf(RunDefinition definition) =>
            new(Terminal, definition, parsed.GetValue(common.Json), files.Prepare(parsed, definition.IsSweep));
    }
}
