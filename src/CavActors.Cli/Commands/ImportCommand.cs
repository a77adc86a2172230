using System.CommandLine;
using System.Globalization;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Formats.Counts;
using CavActors.Formats.Import;

namespace CavActors.Cli.Commands;

internal sealed class ImportCommand : ToolCommand
{
    private readonly Argument<string> counts =
        new("counts") { Description = "Turning movement counts or a Synchro UTDF file, as CSV, fixed-width text, xlsx or xls." };
    private readonly Option<string> path = new("--out") { Description = "The new scenario file. Optional with --explain.", HelpName = "FILE" };

    private readonly Option<string> locations = new("--locations")
    {
        Description = "A table of names and coordinates, by site id.",
        HelpName = "FILE",
    };

    private readonly Option<string> date = new("--date")
    {
        Description = "The day to take. Default: each site's latest.",
        HelpName = "YYYY-MM-DD",
    };

    private readonly Option<string> from = new("--from")
    {
        Description = "Start of a window with 15-minute demand. Default: the peak hour.",
        HelpName = "HH:MM",
    };

    private readonly Option<string> to = new("--to") { Description = "End of the window.", HelpName = "HH:MM" };

    private readonly Option<string[]> sites = new("--site")
    {
        Description = "Only this site, by id or name. May be repeated.",
        HelpName = "ID",
    };

    private readonly Option<string> dateOrder = new("--date-order")
    {
        Description = "How the file writes 03/04/2024, if it does not show that.",
        HelpName = "mdy|dmy",
    };

    private readonly Option<string[]> columns = new("--column")
    {
        Description = "What a column holds, by its heading or number: site, date, time, from, direction, to, movement, class, count, "
            + "sum, ignore, or a movement such as NBL. May be repeated.",
        HelpName = "ROLE=COLUMN",
    };

    private readonly Option<string[]> means = new("--means")
    {
        Description = "What a word of the file means, such as A=north, 3=NBL or Van=car. May be repeated.",
        HelpName = "WORD=MEANING",
    };

    private readonly Option<string[]> tables = new("--table")
    {
        Description = "Only this worksheet, or the table whose header is on this line. May be repeated.",
        HelpName = "SHEET|LINE",
    };

    private readonly Option<string> driveOn = new("--drive-on")
    {
        Description = "The side of the road. Default: left for British vehicle classes, else right.",
        HelpName = "left|right",
    };

    private readonly Option<bool> addRepeats = new("--add-repeats") { Description = "Add up rows that repeat a time and a movement." };

    private readonly Option<bool> trustCounts = new("--trust-counts")
    {
        Description = "Import counts that disagree with the file's totals, or that no intersection could have, with a warning.",
    };

    private readonly Option<bool> isolated = new("--isolated")
    {
        Description = "Do not link the signals of a combined UTDF file. Each then gets only platoons from its neighbours.",
    };

    private readonly Option<bool> peakHourFactor = new("--peak-hour-factor")
    {
        Description = "Divide the volumes of a combined UTDF file by its PHF, as Synchro does.",
    };

    private readonly Option<bool> explain = new("--explain") { Description = "Show how each column was read, and totals to check." };

    private readonly Option<bool> json = new CommonOptions().Json;

    public ImportCommand(Terminal terminal)
        : base("import", "Make a scenario from a file of traffic counts.", terminal)
    {
        Add(counts);
        Option[] options =
        [
            path, locations, date, from, to, sites, dateOrder, columns, means, tables, driveOn, addRepeats, trustCounts, peakHourFactor,
            isolated, explain, json,
        ];
        foreach (var option in options)
        {
            Add(option);
        }
    }

    public override IReadOnlyList<string> Examples =>
    [
        "import counts.csv --out town.yaml",
        "import counts.xlsx --out morning.yaml --date 2025-11-18 --from 07:00 --to 09:00 --site 12",
        "import counts.csv --explain --column site=Kreuzung --means G=thru",
    ];

    protected override Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var source = parsed.GetRequiredValue(counts);
        var target = parsed.GetValue(path);
        var options = OptionsOf(parsed);
        if (target is not null)
        {
            NewFile.RequireWritable(target);
        }
        else if (!parsed.GetValue(explain))
        {
            throw new BadInputException("Option '--out' is required, unless --explain is given.");
        }

        var import = CountImport.Of(source, options);
        cancel.ThrowIfCancellationRequested();
        if (import.Sites.Count > 0 && target is not null)
        {
            var yaml = import.Yaml(Path.GetFileName(source));
            NewFile.Write(target, writer => writer.Write(yaml));
        }

        ImportReport.Print(import, Terminal, parsed.GetValue(json), parsed.GetValue(explain));
        if (import.Sites.Count == 0)
        {
            var first = import.Skipped[0];
            throw new BadInputException($"{source}: no site can be imported, so nothing was written. Site {first.Id}: {first.Reason}.");
        }

        Terminal.Note(target is null ? "Nothing was written; add --out FILE for the scenario." : $"Wrote {target}.");
        return Task.FromResult(ExitCode.Done);
    }

    private ImportOptions OptionsOf(ParseResult parsed) => new()
    {
        IsIsolated = parsed.GetValue(isolated),
        UsesPeakHourFactor = parsed.GetValue(peakHourFactor),
        LocationsPath = parsed.GetValue(locations),
        Sites = parsed.GetValue(sites) ?? [],
        Date = parsed.GetValue(date) is { } day ? DateOf(day) : null,
        Hints = new()
        {
            Columns = parsed.GetValue(columns) ?? [],
            Means = parsed.GetValue(means) ?? [],
            Tables = parsed.GetValue(tables) ?? [],
            AddsRepeats = parsed.GetValue(addRepeats),
            TrustsCounts = parsed.GetValue(trustCounts),
            KeepsLeft = parsed.GetValue(driveOn)?.ToLowerInvariant() switch
            {
                null => null,
                "left" => true,
                "right" => false,
                var other => throw new BadInputException($"--drive-on must be left or right, not '{other}'."),
            },
        },
        DateOrder = parsed.GetValue(dateOrder)?.ToLowerInvariant() switch
        {
            null => null,
            "mdy" => DateOrder.Mdy,
            "dmy" => DateOrder.Dmy,
            var other => throw new BadInputException($"--date-order must be mdy or dmy, not '{other}'."),
        },
        Window = (MinuteOf(parsed, from), MinuteOf(parsed, to)) switch
        {
            (null, null) => null,
            ({ } fromMin, { } toMin) when fromMin != toMin => (fromMin, toMin),
            _ => throw new BadInputException("A window needs both --from and --to, at different times."),
        },
    };

    private static DateOnly DateOf(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? day
            : throw new BadInputException($"--date must be a date such as 2025-11-18, not '{text}'.");

    private static int? MinuteOf(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "24:00" => Bin.DayMin,
        var text => TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? (int)time.ToTimeSpan().TotalMinutes
            : throw new BadInputException($"{option.Name} must be a time such as 16:45, not '{text}'."),
    };
}
