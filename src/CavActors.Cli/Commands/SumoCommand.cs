using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core.Control;
using CavActors.Sumo;

namespace CavActors.Cli.Commands;

internal sealed class SumoCommand : ToolCommand
{
    private const double LongestIntervalS = 600;

    private readonly CommonOptions common = new();
    private readonly Argument<string> configuration = new("sumocfg") { Description = "SUMO's configuration file." };
    private readonly Option<string> tripInfo = new("--tripinfo") { Description = "Keep SUMO's trips in this new file.", HelpName = "FILE" };
    private readonly Option<double?> everyS = new("--every") { Description = "Decide, and end greens, only every so many seconds.", HelpName = "S" };

    public SumoCommand(Terminal terminal)
        : base("sumo", "Run the signals of a SUMO scenario with one of our controllers, or your own.", terminal)
    {
        Add(configuration);
        Array.ForEach<Option>([common.Seed, common.Overrides, tripInfo, everyS, common.Json, common.Controller], Add);
    }

    public override IReadOnlyList<string> Examples =>
        ["sumo town.sumocfg --seed 2 --tripinfo trips.xml", "sumo town.sumocfg --set control.type=max-pressure --json"];

    protected override Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var sumo = new SumoRun(parsed.GetRequiredValue(configuration), Terminal.Warn);
        var scenario = sumo.ScenarioWith(parsed.GetValue(common.Overrides) ?? []);
        var seed = CommonOptions.Within(parsed, common.Seed, 0, int.MaxValue) ?? scenario.Seed;
        var site = common.Controller.Install(parsed, RunDefinition.Of(scenario with { Seed = seed })).SiteAt(0).Site;
        var createController = common.Controller.Factory(parsed) ?? BuiltInControllers.Create;
        var intervalS = CommonOptions.Within(parsed, everyS, 0, LongestIntervalS) ?? 0;
        var tripsPath = parsed.GetValue(tripInfo) ?? Path.Combine(Path.GetTempPath(), $"cavactors-{Guid.NewGuid():N}.xml");
        NewFile.RequireWritable(tripsPath);
        try
        {
            Print(sumo.Execute(site, createController, intervalS, tripsPath, cancel), parsed.GetValue(common.Json));
            return Task.FromResult(ExitCode.Done);
        }
        finally
        {
            if (parsed.GetValue(tripInfo) is null)
            {
                File.Delete(tripsPath);
            }
        }
    }

    private void Print(SumoResult result, bool asJson)
    {
        var (signals, trips, notEntered) = result;
        if (asJson)
        {
            Terminal.PrintJson(new { Signals = signals, trips.Trips, trips.Unfinished, NotEntered = notEntered, trips.MeanDelayS, trips.MeanWaitingS, trips.MaxDelayS });
        }
        else
        {
            Terminal.Out.WriteLine($"""
                Signals  {signals:N0}
                Trips    {trips.Trips:N0}, of which {trips.Unfinished:N0} were unfinished; {notEntered:N0} more had found no room to enter
                Delay    {trips.MeanDelayS:F2} s on average, as timeLoss + departDelay; {trips.MaxDelayS:F0} s at most
                Waiting  {trips.MeanWaitingS:F2} s on average
                """);
        }
    }
}
