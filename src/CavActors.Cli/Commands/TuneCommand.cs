using System.CommandLine;
using System.Text.Json;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Formats.Scenarios;
using CavActors.Tuning;

namespace CavActors.Cli.Commands;

internal sealed class TuneCommand : ToolCommand
{
    private const int DefaultSeeds = 3;

    // Far from the seeds with which the result will be run and swept.
    private const long DefaultFirstSeed = 1_000_000;

    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();
    private readonly Argument<string> scenarioPath = new("scenario") { Description = "A scenario file. Each site's own controller is tuned." };
    private readonly Option<string> path = new("--out") { Description = "The new scenario file.", HelpName = "FILE", Required = true };
    private readonly Option<int?> seeds = new("--seeds") { Description = $"Runs of each candidate. Default: {DefaultSeeds}.", HelpName = "N" };
    private readonly Option<bool> resume = new("--resume") { Description = "Go on with the tuning that --name names. Give the same other arguments." };

    public TuneCommand(Terminal terminal)
        : base("tune", "Search the settings of each site's controller, and write a scenario with the best.", terminal)
    {
        Add(scenarioPath);
        Array.ForEach<Option>(
            [path, common.Overrides, seeds, common.Seed, common.Name, resume, common.Store, common.Threads, common.AntActors, common.SliceS, common.Json],
            Add);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["tune city.yaml --out retimed.yaml", "tune city.yaml --set control.type=max-pressure --out pressure.yaml --name pressure"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var run = common.NewRun(parsed);
        var scenario = ScenarioFile.Load(parsed.GetRequiredValue(scenarioPath), parsed.GetValue(common.Overrides) ?? [], Terminal.Warn);
        var seedCount = CommonOptions.Within(parsed, seeds, 1, RunDefinition.MostSeeds) ?? DefaultSeeds;
        var search = new Search(scenario, CommonOptions.Within(parsed, common.Seed, 0, long.MaxValue - seedCount) ?? DefaultFirstSeed, seedCount);
        if (scenario.Links.Count > 0)
        {
            Terminal.Warn("tune judges each site without its links. Run the tuned file to see what it does to the journeys");
        }

        NewFile.RequireWritable(parsed.GetRequiredValue(path));
        using var client = cluster.Connect(parsed, common, Terminal);
        using var store = client is not null ? null
            : parsed.GetValue(resume) ? common.ExistingStore(parsed) : Store.Parse(parsed.GetRequiredValue(common.Store));
        Actors.Runs.RunCommand command = new StartRun(run, search.Definition);
        if (parsed.GetValue(resume))
        {
            var stored = client is null
                ? JournalReader.ReadRun(store!, run).Definition.Fingerprint()
                : await client.FingerprintAsync(run, cancel);
            command = stored == search.Definition.Fingerprint()
                ? new ResumeRun(run)
                : throw new BadInputException($"Run {run} tuned another scenario, or on other seeds. Give --resume the arguments that started it.");
        }

        void Conclude(RunReport report) => Write(parsed, search, report);
        var exitCode = client is null
            ? await new RunDriver(Terminal, store, common.Engine(parsed)).DriveAsync(command, Conclude, cancel)
            : await new ClusterDriver(Terminal, client).DriveAsync(command, Conclude, cancel);
        if (exitCode != ExitCode.Done && (client is not null || store is not null))
        {
            Terminal.Note($"To finish the tuning and write the file, repeat this command with --name {run} --resume.");
        }

        return exitCode;
    }

    private void Write(ParseResult parsed, Search search, RunReport report)
    {
        if (!report.Result.IsFinished)
        {
            report.PrintProblems(Terminal, asJson: true);
            return;
        }

        var choices = search.Choose(report.Result);
        NewFile.Write(parsed.GetRequiredValue(path), writer => writer.Write(search.ScenarioText(choices)));
        if (parsed.GetValue(common.Json))
        {
            var json = report.ToJson(withSummary: false);
            var rows = choices.Select(choice => new { Id = choice.Site.IdOfCopy(1), Settings = choice.Best.Description, choice.GivenDelayS, choice.BestDelayS });
            json["sites"] = JsonSerializer.SerializeToNode(rows, Terminal.Json);
            Terminal.PrintJson(json);
            return;
        }

        var lines = choices.Select(choice =>
            new[] { choice.Site.IdOfCopy(1), choice.Best.Description, $"{choice.GivenDelayS:F1}", $"{choice.BestDelayS:F1}" });
        TextTable.Print(Terminal.Out, [["site", "best settings", "delay as given, s", "best, s"], .. lines], labelColumns: 2);
        Terminal.Note($"Wrote {parsed.GetRequiredValue(path)}. These delays are of {search.SeedsInWords}, so judge the file on others.");
    }
}
