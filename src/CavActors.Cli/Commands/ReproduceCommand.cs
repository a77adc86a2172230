using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Experiments;
using CavActors.Formats.Export;
using CavActors.Web.Reports;

namespace CavActors.Cli.Commands;

internal sealed class ReproduceCommand : ToolCommand
{
    private const string PageName = "index.html";

    private readonly CommonOptions common = new();
    private readonly Option<bool> quick = new("--quick") { Description = "Three seeds, a step of 0.1 s and coarse grids." };
    private readonly Option<string> folder = new("--out")
    {
        Description = "A new or empty folder for the page and the CSV files.",
        HelpName = "FOLDER",
        DefaultValueFactory = _ => "reproduction",
    };

    private readonly Option<string[]> only = new Option<string[]>("--only") { Description = "Only this part. May be repeated." }
        .AcceptOnlyFromAmong([.. Study.Parts.Keys]);

    public ReproduceCommand(Terminal terminal)
        : base("reproduce", "Run the paper's experiments and our comparison of controllers, and chart them on one page.", terminal) =>
        Array.ForEach<Option>([quick, only, folder, common.Threads], Add);

    public override IReadOnlyList<string> Examples => ["reproduce --quick", "reproduce --only controllers --out comparison"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var path = parsed.GetRequiredValue(folder);
        var options = new Actors.EngineOptions { Threads = common.ThreadCount(parsed), AntActors = 1 };
        NewFile.PrepareFolder(path);
        NewFile.RequireWritable(Path.Combine(path, PageName));
        var study =
            new Study(parsed.GetValue(quick), new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancel });
        var chosen = parsed.GetValue(only) ?? [];
        var parts = Study.Parts.Where(part => chosen.Length == 0 || chosen.Contains(part.Key)).Select(part => part.Value(study)).ToList();
        if (study.Definition() is { } definition)
        {
            Terminal.Note($"Simulating {definition.CaseCount:N0} runs.");
            var exitCode = await new RunDriver(Terminal, store: null, options)
                .DriveAsync(new StartRun(RunId.New(), definition), Take, cancel);
            if (exitCode != ExitCode.Done)
            {
                return exitCode;
            }
        }

        Terminal.Note("Working out the figures.");
        var exhibits = parts.SelectMany(part => part()).ToList();
        foreach (var exhibit in exhibits)
        {
            NewFile.Write(Path.Combine(path, $"{exhibit.Name}.csv"), writer => CsvExport.Write(writer, exhibit.CsvRows()));
        }

        var page = ReportPage.Html("The paper's experiments in CavActors", [study.Introduction()], exhibits);
        NewFile.Write(Path.Combine(path, PageName), writer => writer.Write(page));
        Terminal.Out.WriteLine($"{study.Introduction()}\nWrote {Path.Combine(path, PageName)} and {exhibits.Count} CSV files beside it.");
        return ExitCode.Done;

        void Take(RunReport report)
        {
            study.Result = report.Result;
            report.PrintProblems(Terminal, asJson: false);
        }
    }
}
