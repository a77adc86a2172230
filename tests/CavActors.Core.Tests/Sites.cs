using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.Tests;

/// <summary>Settings that tests start from.</summary>
internal static class Sites
{
    /// <summary>From the start of the approach to the stop line, unhindered.</summary>
    public const double ApproachS = 18;

    private static readonly SiteSettings Newest = ScenarioFormats.DefaultsOf(ScenarioFormats.Newest);

    public static SiteSettings Paper { get; } = new() { StepS = 0.1 };

    /// <summary>The rules of the newest format, with a usual signal and nobody equipped.</summary>
    public static SiteSettings Street { get; } = Newest with
    {
        StepS = 0.1,
        Fleet = new() { Connected = 0 },
        Road = Newest.Road with { SpeedKmh = 56, IntersectionM = 22 },
        Signal = Newest.Signal with
        {
            Pedestrians = WalkMode.Called,
            WalkS = 7,
            FlashingS = 0,
            YellowS = 4,
            AllRedS = 1,
            MinGreenS = 5,
            MaxGreenS = 120,
        },
        Control = Newest.Control with { Type = ControlType.Fixed },
    };

    public static ControlSettings Best { get; } = new()
    {
        Model = PlanModel.Tight,
        Solver = Solver.Exact,
        Trajectory = Trajectory.Flying,
        Estimate = Estimate.Flows,
        YellowShare = 0.7,
        NodeBudget = 2_000,
        SaturationPerH = 1_900,
        PedestrianWeight = 0.1,
    };

    public static ControlSettings Fixed(double greenS) => new() { Type = ControlType.Fixed, GreenS = greenS };

    public static ListedArrival[] At(Leg leg, params IEnumerable<double> timesS) =>
        [.. timesS.Select(timeS => new ListedArrival(Clock.ToMs(timeS), leg))];

    /// <summary>The paper's site with only these vehicles, and no pedestrians.</summary>
    public static SiteSettings With(params IEnumerable<ListedArrival> vehicles) =>
        Paper with { Demand = new() { Arrivals = [.. vehicles.OrderBy(arrival => arrival.TimeMs)], PedestriansPerH = 0 } };

    public static Vehicle Car(Turn turn = Turn.Through, int id = 0) => new(id, VehicleKind.Conventional, 0) { Turn = turn };

    public static SiteModel Model(this SiteSettings settings) => new(new Site("1", 1, settings));

    public static ControlledSite Controlled(this SiteSettings settings) => settings.Model().Controlled;

    /// <summary>The site with the inputs that a test's own controller asks for.</summary>
    public static Site Under(this Site site, ControllerFactory create) =>
        create is null ? site : site with { PlugIn = new("test", "", create(new SiteModel(site).Controlled).Inputs) };

    public static List<Observation> Observations(this SiteSettings settings, long seed = 1) =>
        DirectSimulation.Record(new Site("1", seed, settings)).Observations;
}

/// <summary>A controller made of a function.</summary>
internal sealed class Scripted(Func<Observation, ControlDecision> decide) : ISignalController
{
    public ControllerInputs Inputs { get; } = new() { VehicleReports = true, Buttons = true };

    public ControlDecision Decide(Observation observation) => decide(observation);
}
