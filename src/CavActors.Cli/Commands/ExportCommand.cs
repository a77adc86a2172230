using System.CommandLine;
using System.Globalization;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Core.History;
using CavActors.Formats.Export;

namespace CavActors.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private static readonly string[] Tables = ["trips", "pedestrians", "signals", "decisions", "trajectories"];
    private static readonly string[] NetworkKinds = ["journeys", "links"];

    private readonly CommonOptions common = new();
    private readonly Option<string> format = new Option<string>("--format")
    {
        Description =
            "A table, as CSV or Parquet by the file's extension; `csv` or `parquet` for the first five in a folder; or another program's file.",
        Required = true,
    }.AcceptOnlyFromAmong([.. Tables, .. NetworkKinds, "csv", "parquet", "tripinfo", "fcd", "indiana", "geojson"]);

    private readonly Option<string> path = new("--out") { Description = "A new file or folder.", HelpName = "PATH", Required = true };
    private readonly Option<double?> everyS = new("--every-s")
    {
        Description = "Time between samples of a trajectory. Default: 1.",
        HelpName = "N",
    };
    private readonly Option<string> start = new("--start")
    {
        Description = "For indiana: the local time at which the run starts. Default: 2000-01-01T00:00.",
        HelpName = "TIME",
    };

    public ExportCommand(Terminal terminal)
        : base("export", "Write a stored run as tables, or in the formats of SUMO, signal logs and maps.", terminal)
    {
        Add(common.Run);
        Array.ForEach<Option>([format, path, common.Site, everyS, start, common.Store, common.Json], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "export first --format trips --out trips.csv",
        "export city --format parquet --out tables",
        "export city --format fcd --site market --every-s 0.1 --out market.xml",
    ];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (run, kind, target) =
            (RunId.Parse(parsed.GetRequiredValue(common.Run)), parsed.GetRequiredValue(format), parsed.GetRequiredValue(path));
        var (sampleS, startTime) = (CommonOptions.Within(parsed, everyS, 0.001, 3_600) ?? 1, StartTime(parsed));
        using var store = common.ExistingStore(parsed);
        var state = JournalReader.ReadRun(store, run);
        var sites = SiteJournal.Find(store, run, state, parsed.GetValue(common.Site), cancel);
        if (NetworkKinds.Contains(kind) && parsed.GetValue(common.Site) is not null)
        {
            throw new BadInputException($"The rows of --format {kind} join several sites. Leave out --site.");
        }

        var hasCases = state.Definition.CaseCount > 1;
        if (!state.IsFinished)
        {
            Terminal.Warn($"run {run} is not finished, so the export holds only what is stored so far");
        }

        (string Kind, string Path)[] files = kind is "csv" or "parquet"
            ? Array.ConvertAll(Tables, table => (table, Path.Combine(target, $"{table}.{kind}")))
            : [(kind, target)];
        if (files.Length > 1)
        {
            NewFile.PrepareFolder(target);
        }

        List<Written> written = [];
        foreach (var file in files)
        {
            var records = await NewFile.WriteAsync(file.Path, async output => file.Kind switch
            {
                "tripinfo" => TripInfoExport.Write(output, sites),
                "fcd" => FcdExport.Write(output, sites, sampleS),
                "geojson" => GeoJsonExport.Write(output, sites, Terminal.Warn),
                _ when file.Path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) =>
                    await ParquetExport.WriteAsync(output, TableOf(file.Kind, sites, sampleS, startTime, hasCases)),
                _ => TableOf(file.Kind, sites, sampleS, startTime, hasCases).WriteCsv(output),
            });
            written.Add(new Written(file.Path, records));
        }

        if (parsed.GetValue(common.Json))
        {
            Terminal.PrintJson(new { RunId = run.Name, Format = kind, Files = written });
        }
        else
        {
            written.ForEach(file => Terminal.Out.WriteLine($"Wrote {file.Records:N0} records to {file.Path}."));
        }

        return ExitCode.Done;
    }

    private static ExportTable TableOf(string kind, IEnumerable<SiteRecord> sites, double sampleS, DateTime startTime, bool hasCases) => kind switch
    {
        "trips" => RunTables.Trips(sites),
        "pedestrians" => RunTables.Pedestrians(sites),
        "signals" => RunTables.Signals(sites),
        "decisions" => RunTables.Decisions(sites),
        "trajectories" => RunTables.Trajectories(sites, sampleS),
        "journeys" => NetworkTables.Journeys(sites, hasCases),
        "links" => NetworkTables.Links(sites, hasCases),
        _ => IndianaLog.Of(sites, startTime),
    };

    private DateTime StartTime(ParseResult parsed)
    {
        var text = parsed.GetValue(start) ?? "2000-01-01";
        string[] forms = ["yyyy-MM-dd", "yyyy-MM-dd H:mm", "yyyy-MM-dd H:mm:ss"];
        return DateTime.TryParseExact(text.Replace('T', ' '), forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            && time.Year < 9999
            ? time
            : throw new BadInputException($"--start takes a time such as 2026-05-04T07:30, not '{text}'.");
    }

    private sealed record Written(string Path, long Records);
}
