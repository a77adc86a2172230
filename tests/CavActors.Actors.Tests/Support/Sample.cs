using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using static CavActors.Core.Scenarios.MovementName;

namespace CavActors.Actors.Tests;

/// <summary>A small real street that still uses every kind of actor, and its results without actors.</summary>
internal static class Sample
{
    private static readonly SiteSettings Defaults = ScenarioFormats.DefaultsOf(ScenarioFormats.Newest);

    public static RunId Run { get; } = new("a");

    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(2);

    /// <summary>Six rows for each site, with a snapshot after each but the last.</summary>
    public static EngineOptions Options { get; } =
        new() { Threads = 1, SliceS = 20, LeastSnapshotInterval = TimeSpan.Zero, ResendInterval = TimeSpan.FromMilliseconds(50) };

    /// <summary>With bays, turns on red and phases, under the joint controller and its ants.</summary>
    public static SiteSettings Settings { get; } = Defaults with
    {
        StepS = 0.1,
        DurationS = 120,
        Fleet = new() { Connected = 0.9, Automated = 0.9 },
        Road = Defaults.Road with { SpeedKmh = 50, IntersectionM = 16 },
        Signal = Defaults.Signal with { Pedestrians = WalkMode.Called, YellowS = 3, AllRedS = 1, MinGreenS = 5 },
        Layout = new()
        {
            North = new() { Lanes = [LaneUse.L, LaneUse.Tr], LeftBayM = 30, CrosswalkM = 10 },
            South = new() { Lanes = [LaneUse.L, LaneUse.Tr], LeftBayM = 30 },
            East = new() { Lanes = [LaneUse.Tr], KerbTurn = KerbTurn.OnRed, CrosswalkM = 8 },
            West = new() { Lanes = [LaneUse.Tr] },
            Phases =
            [
                new() { Number = 1, Serves = [Sbl], SplitS = 12 },
                new() { Number = 2, Serves = [Nbt, Nbr], Permits = [Nbl], Walks = [Leg.East], SplitS = 24, Coordinated = true },
                new() { Number = 4, Serves = [Ebt, Ebr, Wbt, Wbr], Walks = [Leg.North], SplitS = 22 },
                new() { Number = 5, Serves = [Nbl], SplitS = 12 },
                new() { Number = 6, Serves = [Sbt, Sbr], Permits = [Sbl], SplitS = 24, Coordinated = true },
            ],
        },
        Demand = new() { VehiclesPerH = 1_800, PedestriansPerH = 300 },
        Control = Defaults.Control with { Solver = Solver.Acs, Acs = new() { Iterations = 4 } },
    };

    /// <summary>The same site under rings, free and coordinated, and under joint control over a bad radio.</summary>
    public static Scenario Town(int copies) => Scenario() with
    {
        Groups =
        [
            new("free", UnderRings(RingMode.Free) with { Copies = copies }),
            new("coordinated", UnderRings(RingMode.Coordinated) with { Copies = copies }),
            new("lossy", Settings with { Copies = copies, Radio = new() { Loss = 0.2, LatencyS = 0.5, FailedDetectors = 0.3 } }),
        ],
    };

    public static Scenario Scenario(int copies = 1) =>
        new(Seed: 5, [new SiteGroup(null, Settings with { Copies = copies })]) { Format = ScenarioFormats.Newest };

    public static SiteSettings UnderRings(RingMode mode) =>
        Settings with { Control = Settings.Control with { Type = ControlType.Nema, Nema = new() { Mode = mode } } };

    public static StartRun Start(int copies = 1) => new(Run, RunDefinition.Of(Scenario(copies)));

    public static async Task<RunResult> RunAsync(Store store, RunCommand command, EngineOptions options = null)
    {
        await using var engine = await Engine.StartAsync(store, options ?? Options);
        return await engine.RunAsync(command).WaitAsync(Patience);
    }

    public static Core.Simulation.Intersection Simulate(Site site)
    {
        var simulation = new DirectSimulation(new SiteModel(site));
        simulation.RunUntil(long.MaxValue);
        return simulation.Intersection;
    }

    public static Digest DirectDigest(int copies = 1) => DirectDigest(Scenario(copies));

    public static Digest DirectDigest(Scenario scenario) => Digest.Combine(scenario.Sites().Select(site => Simulate(site).Ledger.Digest));

    public static Summary DirectSummary(Scenario scenario)
    {
        var sum = new Totals();
        foreach (var site in scenario.Sites())
        {
            sum.Add(Simulate(site).Ledger.Tally.Totals.CountOccupants(site.Settings));
        }

        return Summary.Of(sum);
    }
}
