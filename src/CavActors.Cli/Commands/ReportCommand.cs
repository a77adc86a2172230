using System.CommandLine;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Formats.Export;
using CavActors.Web.Reports;

namespace CavActors.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private const int MostColumns = 8;

    private readonly CommonOptions common = new();
    private readonly Argument<string[]> runs = new("run")
    {
        Description = "A stored run or sweep, or several to compare with the first.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> path = new("--out")
    {
        Description = "A new HTML file. Default: named after the runs.",
        HelpName = "FILE",
    };

    private readonly Option<string> csvPath = new("--csv")
    {
        Description = "Also write the results of every site and movement to this new CSV file.",
        HelpName = "FILE",
    };

    public ReportCommand(Terminal terminal)
        : base("report", "Write one HTML file on a run or a comparison: level of service, delays and queues.", terminal)
    {
        Add(runs);
        Array.ForEach<Option>([path, csvPath, common.Site, common.Store, common.Threads, common.Json], Add);
    }

    public override IReadOnlyList<string> Examples =>
        ["report first --csv movements.csv", "report today proposed --site market --out market.html"];

    protected override Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        RunId[] names = [.. parsed.GetRequiredValue(runs).Distinct().Select(RunId.Parse)];
        var (target, threads) = (parsed.GetValue(path) ?? $"{string.Join("-vs-", names)}.html", common.ThreadCount(parsed));
        using var store = common.ExistingStore(parsed);
        var groups = names.SelectMany(run =>
        {
            var state = JournalReader.ReadRun(store, run);
            var sites = SiteJournal.Find(store, run, state, parsed.GetValue(common.Site), cancel);
            return sites.Select(site => site.Variant).Distinct()
                .Select(variant => (Run: run, State: state, Variant: variant, Sites: sites.Where(site => site.Variant == variant)));
        }).ToList();
        if (groups.Count > MostColumns)
        {
            throw new BadInputException(
                $"A report compares at most {MostColumns} runs or combinations, not {groups.Count:N0}. "
                + "`replay --means` writes all those of a sweep.");
        }

        var csv = parsed.GetValue(csvPath);
        string[] targets = csv is null ? [target] : [target, csv];
        Array.ForEach(targets, NewFile.RequireWritable);
        if (csv is not null && Path.GetFullPath(csv) == Path.GetFullPath(target))
        {
            throw new BadInputException("--out and --csv name the same file.");
        }

        var subjects = groups.ConvertAll(group => ReportSubject.Of(
            group.Variant.Length == 0 ? group.Run.Name : names.Length == 1 ? group.Variant : $"{group.Run}: {group.Variant}",
            group.Run, group.State, group.Sites, threads));
        NewFile.Write(target, writer => writer.Write(new RunReportPage(subjects).Html(string.Join(" and ", names))));
        if (csv is not null)
        {
            NewFile.Write(csv, writer => CsvExport.Write(writer, MovementTable.CsvRows(subjects)));
        }

        if (parsed.GetValue(common.Json))
        {
            Terminal.PrintJson(new { Path = target, Csv = csv });
        }
        else
        {
            Terminal.Out.WriteLine($"Wrote {string.Join(" and ", targets)}.");
        }

        return Task.FromResult(ExitCode.Done);
    }
}
