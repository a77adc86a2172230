using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Cli.Output;
using CavActors.Cli.Sumo;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;

namespace CavActors.Cli.Commands;

internal sealed class SumoCommand : ToolCommand
{
    // SUMO's drivers stop at a yellow whenever they can, and its usual car is shorter and quicker than ours.
    private const string DefaultKeys = """
        format: 3
        fleet: {connected: 1, automated: 0}
        road: {zone_m: 200}
        driver: {yellow_go_s: 0, acceleration_mps2: 2.6}
        signal: {pedestrians: called, flashing_s: 0, yellow_s: 3, min_green_s: 5, max_green_s: 60, arrow_clearance: false}
        control:
          detector_m: 100
          actuated: {detection: presence, detector_m: 25, gap_s: 1, gap_out_from_s: 0}
        """;

    // The groups of a signal are the bits of a whole number.
    private const int MostGroups = 64;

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
        var path = parsed.GetRequiredValue(configuration);
        var programmes = Controllable(path);
        var scenario = ScenarioFile.Parse(DefaultKeys, "the defaults of sumo", parsed.GetValue(common.Overrides) ?? [], Terminal.Warn);
        var seed = CommonOptions.Within(parsed, common.Seed, 0, int.MaxValue) ?? scenario.Seed;
        var site = common.Controller.Install(parsed, RunDefinition.Of(scenario with { Seed = seed })).SiteAt(0).Site;
        var createController = common.Controller.Factory(parsed) ?? BuiltInControllers.Create;
        var every = CommonOptions.Within(parsed, everyS, 0, 600) ?? 0;
        var tripsPath = parsed.GetValue(tripInfo) ?? Path.Combine(Path.GetTempPath(), $"cavactors-{Guid.NewGuid():N}.xml");
        NewFile.RequireWritable(tripsPath);
        try
        {
            using var sumo = new SumoProcess(
            [
                "--configuration-file", path, "--seed", $"{seed}", "--random", "false", "--time-to-teleport", "-1", "--collision.action", "warn",
                "--tripinfo-output", tripsPath, "--tripinfo-output.write-unfinished", "--output-prefix", "", "--human-readable-time", "false",
                "--no-step-log", "--no-warnings", "--xml-validation", "never", "--xml-validation.net", "never", "--xml-validation.routes", "never",
            ]);
            var notEntered = sumo.Talk(
                client =>
                {
                    var clock = new Clock((int)Clock.ToMs(client.StepS));
                    Drive(client, programmes.ConvertAll(programme => new SumoSignal(programme, site, clock, createController, every)), clock, cancel);
                    return client.Waiting;
                },
                cancel);
            Print(TripTotals.Read(tripsPath), programmes.Count, notEntered, parsed.GetValue(common.Json));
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

    private static void Drive(TraciClient client, List<SumoSignal> signals, Clock clock, CancellationToken cancel)
    {
        long? endTick = client.EndS is >= 0 and var endS ? clock.TickAtOrAfter(endS - client.TimeS) : null;
        List<SumoVehicle> vehicles = [];
        HashSet<string> limited = [];
        for (var tick = 0L; endTick is null ? client.HasVehiclesToCome && clock.Seconds(tick) < SiteSettings.LongestRunS : tick < endTick; tick++)
        {
            cancel.ThrowIfCancellationRequested();
            var bySignal = vehicles.ToLookup(vehicle => vehicle.Signal);
            foreach (var signal in signals)
            {
                if (signal.Step(tick, bySignal[signal.Id]) is { } state)
                {
                    client.Show(signal.Id, state);
                }
            }

            var limits = signals.SelectMany(signal => signal.Limits(tick)).ToDictionary();
            foreach (var id in vehicles.Select(vehicle => vehicle.Id).Where(id => limits.ContainsKey(id) || limited.Contains(id)))
            {
                client.Limit(id, limits.TryGetValue(id, out var speedMps) ? speedMps : null);
            }

            limited = [.. limits.Keys];
            vehicles = client.Step();
        }
    }

    private List<SumoProgramme> Controllable(string path)
    {
        static bool Fits(SumoProgramme programme) => programme is { Greens.Length: > 1 and <= StageSet.MostStages, Links.Length: > 0 }
            && programme.Greens.DistinctBy(green => green.State.Length).Count() == 1 && programme.Greens[0].State.Length <= MostGroups;
        var programmes = SumoNetwork.Read(path);
        foreach (var other in programmes.Where(programme => !Fits(programme)))
        {
            Terminal.Warn($"signal {other.Id} keeps its programme: ours need 2 to {StageSet.MostStages} green phases, and {MostGroups} links at most");
        }

        return programmes.FindAll(Fits) is [_, ..] fitting ? fitting : throw new BadInputException($"{path}: its network has no signal to control");
    }

    private void Print(TripTotals trips, int signals, int notEntered, bool asJson)
    {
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
