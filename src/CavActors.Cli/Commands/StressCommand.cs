using System.CommandLine;
using CavActors.Actors.Stress;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Core.Simulation;

namespace CavActors.Cli.Commands;

internal sealed class StressCommand : ToolCommand
{
    private const double HighestRate = 100_000_000;
    private const double FirstRate = 100;
    private const double LastRate = 100_000;
    private const int StepsInTenfold = 2;

    private readonly CommonOptions common = new();
    private readonly TapeOptions tapes;
    private readonly Option<double?> rate = Number<double>("--rate", "Events a second for each controller. Default: from 100 to 100,000.");
    private readonly Option<double?> lastRate = Number<double>("--up-to", "Raise the rate in steps to this one.");
    private readonly Option<int?> steps =
        Number<int>("--steps", "Rates to try, each the same multiple of the last. Default: two to a tenfold.");
    private readonly Option<double?> seconds = Number<double>("--seconds", "Length of each step. Default: 3.");
    private readonly Option<double?> warmUpS = Number<double>("--warm-up-s", "Time under load before anything is measured. Default: 5.");
    private readonly Option<int?> controllers = Number<int>("--controllers", "Controllers at once. Default: 1.");
    private readonly Option<double?> deadlineMs =
        Number<double>("--deadline-ms", "The latency that 99% of events should keep. Default: 10.");
    private readonly Option<string> chart = new("--chart") { Description = "Write charts to this new HTML file.", HelpName = "FILE" };

    public StressCommand(Terminal terminal)
        : base("stress", "Send events to controllers at a fixed or rising rate, and measure how they keep up.", terminal)
    {
        tapes = new TapeOptions(common);
        tapes.AddTo(this);
        Array.ForEach<Option>(
            [rate, lastRate, steps, seconds, warmUpS, controllers, deadlineMs, common.Threads, common.AntActors, chart, common.Json], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "stress paper.yaml --chart stress.html",
        "stress paper.yaml --set control.solver=exact --rate 100000 --seconds 60 --json",
        "stress --run first --controllers 100 --rate 1 --up-to 1000 --deadline-ms 50",
    ];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (rates, options) = (Rates(parsed), common.Engine(parsed));
        var stepS = CommonOptions.Within(parsed, seconds, 0.01, 86_400) ?? 3;
        var warmingS = CommonOptions.Within(parsed, warmUpS, 0, 600) ?? 5;
        var count = CommonOptions.Within(parsed, controllers, 1, 10_000) ?? 1;
        var limitMs = CommonOptions.Within(parsed, deadlineMs, 0.001, 3_600_000) ?? 10;
        var chartPath = parsed.GetValue(chart);
        if (chartPath is not null)
        {
            NewFile.RequireWritable(chartPath);
        }

        var (site, tape) = tapes.Load(parsed, Terminal);
        SiteModel[] models = [.. Enumerable.Range(0, count).Select(_ => new SiteModel(site))];
        await using var rig = await StressRig.StartAsync(tape, models, options);
        Terminal.Note($"Playing {tape.Events.Count:N0} events of site {site.Id} in a loop, for {warmingS + rates.Length * stepS:N0} s.");
        var results = await Task.Factory.StartNew(
            () =>
            {
                rig.WarmUp(warmingS, cancel);
                return Array.ConvertAll(rates, each => rig.Step(each, stepS, limitMs, cancel));
            },
            cancel,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        var result = new StressResult(count, limitMs, tape.Events.Count, results);
        if (parsed.GetValue(common.Json))
        {
            Terminal.PrintJson(result);
        }
        else
        {
            StressReport.Print(Terminal.Out, result);
        }

        if (chartPath is not null)
        {
            NewFile.Write(chartPath, writer => writer.Write(StressReport.Html(result)));
        }

        return ExitCode.Done;
    }

    private static Option<T?> Number<T>(string name, string description)
        where T : struct => new(name) { Description = description, HelpName = "N" };

    private double[] Rates(ParseResult parsed)
    {
        var given = CommonOptions.Within(parsed, rate, 1, HighestRate);
        var first = given ?? FirstRate;
        var last = CommonOptions.Within(parsed, lastRate, first, HighestRate) ?? given ?? LastRate;
        var count = CommonOptions.Within(parsed, steps, 1, 100) ?? 1 + (int)Math.Ceiling(StepsInTenfold * Math.Log10(last / first) - 1e-9);
        return count == 1 && last > first ? throw new BadInputException($"One step cannot rise from {first} to {last}. Give --rate alone.")
            : [.. Enumerable.Range(0, count)
                .Select(step => Math.Round(first * Math.Pow(last / first, step / Math.Max(1.0, count - 1)), 1))];
    }
}
