using System.Collections.ObjectModel;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace CavActors.Core.Scenarios;

internal sealed record ControlSettings
{
    [Description("Which controller runs the signals. `custom` is the one that `--controller` names.")]
    public ControlType Type { get; init; } = ControlType.Joint;

    [Description("Joint: `paper` starts flashing once the last planned vehicle has left; `tight` ends the green as it enters.")]
    public PlanModel Model { get; init; } = PlanModel.Paper;

    [Description("Joint: how the best departure sequence is searched for.")]
    public Solver Solver { get; init; } = Solver.Acs;

    [Description("Joint: speed advice. `constant` holds one speed; `flying` slows early and crosses the line at speed.")]
    public Trajectory Trajectory { get; init; } = Trajectory.Constant;

    [Description("Joint, flying: the distance from the line at which a vehicle waits, and over which it speeds up."), Range(2, 100.0)]
    public double RunUpM { get; init; } = 40;

    [Description("Joint: slows nobody for a later green while the end of their present one is still open.")]
    public bool AdvisesAtRedOnly { get; init; }

    [Description("Joint: `stops` infers unequipped vehicles from where equipped ones stop; `flows` also expects them from mean flows; `detectors` counts them.")]
    public Estimate Estimate { get; init; } = Estimate.Stops;

    [Description("Joint: `cyclic` takes the stages in their order; `free` chooses the next one too.")]
    public StageOrder Order { get; init; } = StageOrder.Cyclic;

    [Description("Joint: weight of Q H²/2, the delay of those who will come at the site's flow Q before a plan ends at H."), Range(0, 10.0)]
    public double HorizonWeight { get; init; }

    [Description("Joint: the wait at which impatience has its full weight. In free order, whoever has waited so long has the next stage.")]
    [Range(10, 3_600.0)]
    public double LongestWaitS { get; init; } = 120;

    [Description("Max-pressure, and joint with `estimate: detectors`: length of the detectors that count vehicles. Default: the zone.")]
    [Range(5, 500.0)]
    public double? DetectorM { get; init; }

    [Description("Joint: also plan for so many seconds of expected arrivals beyond the zone."), Range(0, 60.0)]
    public double LookaheadS { get; init; }

    [Description("Joint, tight model: share of the yellow that plans use, of the part that drivers too near to stop use anyway.")]
    [Range(0, 1.0)]
    public double YellowShare { get; init; }

    [Description("Joint: weight of pedestrian delay against vehicle delay (the paper's omega)."), Range(0, 1.0, MaximumIsExclusive = true)]
    public double PedestrianWeight { get; init; } = 0.15;

    [Description("Joint: lowest speed that advice asks a vehicle to hold."), Range(1, 60.0)]
    public double MinSpeedKmh { get; init; } = 10;

    [Description("Joint: nodes after which `exact` and `enumeration` settle for the best plan so far."), Range(1, 100_000_000)]
    public int NodeBudget { get; init; } = 200_000;

    [Description("Least time between decisions. News waits for the next one, except for a change of signal."), Range(0, 10.0)]
    public double MinIntervalS { get; init; }

    [Description("Joint and Webster: the discharge rate of one lane that the controller assumes."), Range(600, 3_600.0)]
    public double SaturationPerH { get; init; } = 1_800;

    [Description("Fixed: green of each stage, flashing included. North-south is green at time 0."), Range(1, 300.0)]
    public double GreenS { get; init; } = 26;

    [Description("Fixed: green of the second stage, the paper's east-west, where it differs from `green_s`."), Range(1, 300.0)]
    public double? EastWestGreenS { get; init; }

    [Description("Fixed: makes up the time by which a pedestrian call has stretched a stage, and so keeps its cycle and offset.")]
    public bool KeepsCycle { get; init; }

    [Description("NEMA, and fixed with `keeps_cycle`: when the first coordinated green, or the first stage, starts in the cycle."), Range(0, 1_200.0)]
    public double OffsetS { get; init; }

    [Description("Max-pressure: how many times the green stage's pressure the waiting pressure must be to end it."), Range(1, 100.0)]
    public double SwitchRatio { get; init; } = 3;

    [Description("Joint: whose delay counts for more, or for less.")]
    public WeightSettings Weights { get; init; } = new();

    [Description("The ant colony system.")]
    public AcsSettings Acs { get; init; } = new();

    [Description("The actuated controller.")]
    public ActuatedSettings Actuated { get; init; } = new();

    [Description("The ring controller. Its phases are under `layout.phases`; without them, each stage is one.")]
    public NemaSettings Nema { get; init; } = new();

    [Description("Custom: a controller that takes so long over one decision, by the clock on the wall, fails its site."), Range(0.1, 86_400.0)]
    public double TimeoutS { get; init; } = 30;

    [Description("Custom: numbers for the controller's constructor, by the names of its parameters in snake case.")]
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;
}

internal sealed record AcsSettings
{
    [Description("Tours in each iteration."), Range(1, 1_000)]
    public int Ants { get; init; } = 10;

    [Description("Iterations in each decision."), Range(1, 1_000)]
    public int Iterations { get; init; } = 30;

    [Description("Decay in the global pheromone rule (Eq. 14)."), Range(0, 1.0, MaximumIsExclusive = true)]
    public double Alpha { get; init; } = 0.1;

    [Description("Exponent of the heuristic (Eq. 8), a whole number."), Range(0, 10)]
    public int Beta { get; init; } = 2;

    [Description("Decay in the local pheromone rule (Eq. 11)."), Range(0, 1.0, MaximumIsExclusive = true)]
    public double Rho { get; init; } = 0.1;

    [Description("Chance that an ant takes the best-looking vehicle instead of drawing one (Eq. 8)."), Range(0, 1.0)]
    public double E0 { get; init; } = 0.2;
}

internal sealed record ActuatedSettings
{
    [Description("`pulse` is the paper's loop, which notes passing vehicles; `presence` covers the lane from there to the stop line.")]
    public Detection Detection { get; init; } = Detection.Pulse;

    [Description("Distance of the detector's upstream end from the stop line."), Range(2, 500.0)]
    public double DetectorM { get; init; } = 65;

    [Description("Passage time: a longer gap ends WALK."), Range(0, 30.0)]
    public double GapS { get; init; } = 3.9;

    [Description("Second of the green from which gaps are tested. The paper can be read as 5 or as 10."), Range(0, 300.0)]
    public double GapOutFromS { get; init; } = 10;
}

internal enum ControlType
{
    Joint,
    Fixed,
    Actuated,
    MaxPressure,
    Webster,
    Custom,
    Nema,
}

internal enum PlanModel
{
    Paper,
    Tight,
}

internal enum StageOrder
{
    Cyclic,
    Free,
}

internal enum Solver
{
    Acs,
    Exact,
    Enumeration,
}

internal enum Trajectory
{
    None,
    Constant,
    Flying,
}

internal enum Estimate
{
    Stops,
    Flows,
    Detectors,
}

internal enum Detection
{
    Pulse,
    Presence,
}
