using System.CommandLine;
using System.Diagnostics;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core.Scenarios;

namespace CavActors.Cli.Commands;

internal sealed class ReplayCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly SweepFiles files = new();
    private readonly Option<bool> verify = new("--verify") { Description = "Also run it again, and name the first event that differs." };
    private readonly Option<double?> untilS = new("--until") { Description = "As if the run had ended at this second.", HelpName = "T" };

    public ReplayCommand(Terminal terminal)
        : base("replay", "Rebuild the results of a run from its journaled events.", terminal)
    {
        Add(common.Run);
        Array.ForEach<Option>(
            [verify, untilS, common.Site, common.Controller, common.Store, common.Threads, common.Json, files.Runs, files.Means], Add);
    }

    public override IReadOnlyList<string> Examples => ["replay first --verify", "replay city --site 17 --until 600 --json"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var wall = Stopwatch.StartNew();
        using var store = common.ExistingStore(parsed);
        var replay = new RunReplay(store, RunId.Parse(parsed.GetRequiredValue(common.Run)))
        {
            Verify = parsed.GetValue(verify),
            SiteId = parsed.GetValue(common.Site),
            UntilS = CommonOptions.Within(parsed, untilS, 0.001, SiteSettings.LongestRunS),
            CreateController = common.Controller.Factory(parsed),
            Threads = common.ThreadCount(parsed),
        };
        var definition = JournalReader.ReadRun(store, replay.Run).Definition;
        if (replay.Verify)
        {
            common.Controller.RequireFor(parsed, replay.Run, definition, mustBeSameBuild: false);
        }

        var printer = new ResultPrinter(Terminal, definition, parsed.GetValue(common.Json), files.Prepare(parsed, definition.IsSweep));
        var result = await ProgressDisplay.ShowAsync(Terminal, report => Task.FromResult(replay.Execute(report, cancel)));
        printer.Print(new RunReport(replay.Run, result, wall.Elapsed) { IsVerified = replay.Verify });
        if (!result.IsFinished)
        {
            Terminal.Note(RunDriver.ResumeHint(replay.Run, store));
        }

        return result.Failures.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
