using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace CavActors.Core.Scenarios;

internal sealed record DemandSettings
{
    public const double PaperVehiclesPerH = 2_400;
    public const double PaperPedestriansPerH = 3_200;

    [Description("Poisson vehicles on all approaches together. Default: the sum of `movements`, or else 2,400."), Range(0, 20_000.0)]
    public double? VehiclesPerH { get; init; }

    [Description("Poisson pedestrians on all crosswalks together. Default: the sum of `crosswalks`, or else 3,200."), Range(0, 50_000.0)]
    public double? PedestriansPerH { get; init; }

    [Description("Vehicles an hour by movement, scaled to `vehicles_per_h` if that is given. Default: left and right 1 to 8 through.")]
    public TurningFlows? Movements { get; init; }

    [Description("Pedestrians an hour by the leg that they cross, scaled to `pedestrians_per_h` if that is given.")]
    public CrosswalkFlows? Crosswalks { get; init; }

    [Description("East-west vehicles over north-south vehicles (the paper's VDR), without `movements`."), Range(0, 1_000.0)]
    public double VehicleRatio { get; init; } = 1;

    [Description("Pedestrians who walk with east-west traffic over those who walk with north-south (PDR), without `crosswalks`.")]
    [Range(0, 1_000.0)]
    public double PedestrianRatio { get; init; } = 1;

    [Description("Periods, in order of time, in which the Poisson flows are scaled.")]
    public IReadOnlyList<DemandPeriod> Profile { get; init; } = [];

    [Description("The platoons that signals upstream send. They change when Poisson vehicles come, and not how many.")]
    public IReadOnlyList<PlatoonSettings> Platoons { get; init; } = [];

    [Description("A CSV file with the columns `time_s`, `approach` and optionally `turn` and `next_turns`. Replaces the Poisson vehicles.")]
    public IReadOnlyList<ListedArrival>? Arrivals { get; init; }

    [Description("A CSV file with the columns `time_s` and `crosswalk`. Replaces the Poisson pedestrians.")]
    public IReadOnlyList<ListedArrival>? PedestrianArrivals { get; init; }
}

internal sealed record DemandPeriod
{
    [Description("Start of the period. It lasts until the next one starts."), Range(0, SiteSettings.LongestRunS)]
    public double FromS { get; init; }

    [Description("Factor on `vehicles_per_h`."), Range(0, 100.0)]
    public double VehicleFactor { get; init; } = 1;

    [Description("Factor on `pedestrians_per_h`."), Range(0, 100.0)]
    public double PedestrianFactor { get; init; } = 1;

    [Description("Replaces `demand.movements` in this period, and is scaled as that is.")]
    public TurningFlows? Movements { get; init; }

    [Description("Replaces `demand.crosswalks` in this period, and is scaled as that is.")]
    public CrosswalkFlows? Crosswalks { get; init; }
}

/// <summary>A row of an arrivals file: the leg that a vehicle comes from or a pedestrian crosses. Lists are sorted by time.</summary>
internal readonly record struct ListedArrival(long TimeMs, Leg Leg, Turn Turn = Turn.Through, ListedRoute Route = default);
