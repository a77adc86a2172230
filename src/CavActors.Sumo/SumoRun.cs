using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;

namespace CavActors.Sumo;

/// <param name="NotEntered">The vehicles that had found no room to enter by the end.</param>
internal sealed record SumoResult(int Signals, TripTotals Trips, int NotEntered);

/// <summary>Runs a SUMO scenario to its end, with each of its signals under one of our controllers.</summary>
internal sealed class SumoRun(string configurationPath, Action<string> warn)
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

    private readonly List<SumoProgramme> programmes = Controllable(configurationPath, warn);

    /// <summary>The settings that every signal gets.</summary>
    public Scenario ScenarioWith(IReadOnlyList<string> overrides) => ScenarioFile.Parse(DefaultKeys, "the defaults of sumo", overrides, warn);

    /// <param name="everyS">The time between decisions; 0 for every step.</param>
    /// <param name="tripsPath">A new file for SUMO's trips.</param>
    public SumoResult Execute(Site site, ControllerFactory createController, double everyS, string tripsPath, CancellationToken cancel)
    {
        int Control(TraciClient client)
        {
            var clock = new Clock((int)Clock.ToMs(client.StepS));
            var signals = programmes.ConvertAll(programme => new SumoSignal(programme, site, clock, createController, everyS));
            Drive(client, signals, clock, cancel);
            return client.Waiting;
        }

        using var sumo = new SumoProcess(
        [
            "--configuration-file", configurationPath, "--seed", $"{site.Seed}", "--random", "false",
            "--time-to-teleport", "-1", "--collision.action", "warn",
            "--tripinfo-output", tripsPath, "--tripinfo-output.write-unfinished", "--output-prefix", "", "--human-readable-time", "false",
            "--no-step-log", "--no-warnings", "--xml-validation", "never", "--xml-validation.net", "never", "--xml-validation.routes", "never",
        ]);
        var notEntered = sumo.Talk(Control, cancel);
        return new SumoResult(programmes.Count, TripTotals.Read(tripsPath), notEntered);
    }

    private static List<SumoProgramme> Controllable(string path, Action<string> warn)
    {
        var programmes = SumoNetwork.Read(path);
        foreach (var other in programmes.Where(programme => !Fits(programme)))
        {
            warn($"signal {other.Id} keeps its programme: ours need 2 to {StageSet.MostStages} green phases, and {MostGroups} links and lanes at most");
        }

        var fitting = programmes.FindAll(Fits);
        return fitting.Count > 0 ? fitting : throw new BadInputException($"{path}: its network has no signal to control");
    }

    private static bool Fits(SumoProgramme programme)
    {
        if (programme.Greens.Length is < 2 or > StageSet.MostStages || programme.Links.Length == 0)
        {
            return false;
        }

        var linkCount = programme.Greens[0].State.Length;
        return linkCount <= MostGroups && programme.Greens.All(green => green.State.Length == linkCount)
            && new SumoLanes(programme).Links.Length <= LaneSet.MostLanes;
    }

    private static void Drive(TraciClient client, List<SumoSignal> signals, Clock clock, CancellationToken cancel)
    {
        var hasEnd = client.EndS >= 0;
        var endTick = clock.TickAtOrAfter(hasEnd ? client.EndS - client.TimeS : SiteSettings.LongestRunS);
        List<SumoVehicle> vehicles = [];
        Dictionary<string, double> limitsMps = [];
        for (var tick = 0L; tick < endTick && (hasEnd || client.HasVehiclesToCome); tick++)
        {
            cancel.ThrowIfCancellationRequested();
            ShowSignals(client, signals, vehicles, tick);
            var limitsBeforeMps = limitsMps;
            limitsMps = signals.SelectMany(signal => signal.Limits(tick)).ToDictionary();
            foreach (var vehicle in vehicles)
            {
                if (limitsMps.TryGetValue(vehicle.Id, out var speedMps))
                {
                    client.Limit(vehicle.Id, speedMps);
                }
                else if (limitsBeforeMps.ContainsKey(vehicle.Id))
                {
                    client.Limit(vehicle.Id, speedMps: null);
                }
            }

            vehicles = client.Step();
        }
    }

    private static void ShowSignals(TraciClient client, List<SumoSignal> signals, List<SumoVehicle> vehicles, long tick)
    {
        var bySignal = vehicles.ToLookup(vehicle => vehicle.Signal);
        foreach (var signal in signals)
        {
            if (signal.Step(tick, bySignal[signal.Id]) is { } state)
            {
                client.Show(signal.Id, state);
            }
        }
    }
}
