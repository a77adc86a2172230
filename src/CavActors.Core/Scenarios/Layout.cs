namespace CavActors.Core.Scenarios;

/// <summary>The movements, lanes, crosswalks and stages of a site.</summary>
internal sealed class Layout
{
    public const int MostLanesOnLeg = 8;

    private static readonly Leg[] Legs = Enum.GetValues<Leg>();
    private static readonly LegSettings PaperLeg = new() { Lanes = [LaneUse.T] };
    private static readonly LegSettings NoLeg = new();

    // The paper's Fig. 1. It gives its crosswalks a clearance rather than a length.
    private static readonly LayoutSettings PaperLegs = new() { North = PaperLeg, East = PaperLeg, South = PaperLeg, West = PaperLeg };

    private readonly LayoutSettings settings;
    private readonly RoadSettings road;
    private readonly LinkModel?[]? inbound;

    private Layout(LayoutSettings settings, RoadSettings road, Leg[] crosswalks, LinkModel?[]? inbound = null)
    {
        this.inbound = inbound;
        this.settings = settings;
        this.road = road;
        var lanes = Legs.SelectMany(leg => LegAt(leg).Lanes.Select(use => MovementsOf(leg, use, Side))).ToList();
        Movements = [.. lanes.SelectMany(movements => movements).Distinct()];
        Stages = settings.Stages.Count > 0
            ? settings.Stages
            : [Street(isEastWest: false, crosswalks), Street(isEastWest: true, crosswalks)];
        if (settings.Phases.Count > 0)
        {
            Rings = new Rings(settings.Phases, SignalledMovements);
            var stages = Rings.Stages();
            Stages = stages.ConvertAll(each => each.Stage);
            PhasesByStage = [.. stages.Select(each => each.Phases)];
        }

        Lanes = [.. lanes.Select((_, lane) => LaneOf(lanes, lane))];
        Crosswalks = [.. crosswalks.Select(leg =>
            new CrosswalkLayout(leg, Stages.ToList().FindIndex(stage => stage.Walks.Contains(leg)), LegAt(leg).CrosswalkM))];
        Exits = new ExitLayout(this);
    }

    public static Layout Paper { get; } = new(PaperLegs, new RoadSettings(), Legs);

    public Side Side => road.DriveOn;

    /// <summary>Those that have a lane.</summary>
    public Movement[] Movements { get; }

    public Movement[] SignalledMovements => Array.FindAll(Movements, movement => !IsFree(movement));

    /// <summary>Null where the scenario gives no phases.</summary>
    public Rings? Rings { get; }

    /// <summary>Indexes into the phases of <see cref="Rings"/>.</summary>
    public int[][] PhasesByStage { get; } = [];

    /// <summary>Clockwise from the north leg, and from left to right on each.</summary>
    public LaneLayout[] Lanes { get; }

    public CrosswalkLayout[] Crosswalks { get; }

    public ExitLayout Exits { get; }

    public IReadOnlyList<StageSettings> Stages { get; }

    public int StageCount => Stages.Count;

    /// <param name="inbound">By leg, the links that arrive. Each sets the length of its approach.</param>
    public static Layout Of(SiteSettings site, LinkModel?[]? inbound = null) => site.Layout is { } settings
        ? new Layout(settings, site.Road, [.. Legs.Where(leg => settings.Of(leg)?.CrosswalkM > 0)], inbound)
        : new Layout(PaperLegs, site.Road, Legs, inbound);

    /// <summary>The through movement comes first.</summary>
    public static Movement[] MovementsOf(Leg leg, LaneUse use, Side side = Side.Right) =>
    [
        .. Enum.GetValues<Turn>().Select(turn => new Movement(leg, turn, side))
            .Where(movement => use.ToString().Contains(movement.RealTurn.ToString()[0], StringComparison.OrdinalIgnoreCase)),
    ];

    public LegSettings LegAt(Leg leg) => settings.Of(leg) ?? NoLeg;

    /// <summary>The road with the speed and length of one leg.</summary>
    public RoadSettings RoadOf(Leg leg)
    {
        var speedKmh = LegAt(leg).SpeedKmh;
        var approachM = inbound?[(int)leg]?.ApproachM ?? LegAt(leg).ApproachM;
        return (speedKmh ?? approachM) is null ? road : road with { SpeedKmh = speedKmh ?? road.SpeedKmh, ApproachM = approachM ?? road.ApproachM };
    }

    public bool IsFedByLink(Leg leg) => inbound?[(int)leg] is not null;

    public Movement MovementOf(MovementName name) => Movement.Of(name, Side);

    /// <summary>Whether no signal controls it.</summary>
    public bool IsFree(Movement movement) => movement.Turn == Turn.Right && LegAt(movement.From).KerbTurn is KerbTurn.Yield or KerbTurn.Free;

    public bool MayTurnOnRed(Movement movement) => movement.Turn == Turn.Right && LegAt(movement.From).KerbTurn == KerbTurn.OnRed;

    public bool Serves(int stage, Movement movement) => Rings.Names(Stages[stage].Serves, movement);

    /// <summary>The site's times, with the shortest green, yellow and all red that any phase gives a movement.</summary>
    public SignalSettings LeastTimesOf(Movement movement, SignalSettings signal)
    {
        var times = Rings?.Phases.Where(phase => Rings.GivesGreen(phase, movement)).Select(phase => PhaseTimes.Of(phase, signal)).ToList();
        return times is not [_, ..] ? signal : signal with
        {
            MinGreenS = Math.Min(signal.MinGreenS, times.Min(phase => phase.MinGreenS)),
            YellowS = times.Min(phase => phase.YellowS),
            AllRedS = times.Min(phase => phase.RedClearanceS),
        };
    }

    public double FixedGreenS(int stage, ControlSettings control) =>
        Stages[stage].GreenS ?? (stage == 1 ? control.EastWestGreenS : null) ?? control.GreenS;

    /// <summary>Those of the scenario, or else one ring with a phase for each stage. Its first is the coordinated one.</summary>
    public PhaseSettings[] PhasesUnder(SiteSettings site) => Rings?.Phases ??
    [
        .. Stages.Select((stage, index) => new PhaseSettings
        {
            Number = index + 1,
            Ring = 1,
            Barrier = index + 1,
            Serves = stage.Serves,
            Walks = stage.Walks,
            MaxGreenS = site.Signal.MaxGreenS,
            SplitS = FixedGreenS(index, site.Control) + site.Signal.YellowS + site.Signal.AllRedS,
            Coordinated = index == 0,
        }),
    ];

    public bool MustYield(Movement movement, int stage) => Stages[stage].Serves.Any(other => movement.YieldsTo(MovementOf(other)));

    private StageSettings Street(bool isEastWest, Leg[] crosswalks) => new()
    {
        Serves = [.. Movements.Where(movement => movement.IsEastWest == isEastWest).Select(movement => movement.Name)],
        Walks = [.. crosswalks.Where(leg => leg is Leg.North or Leg.South == isEastWest)],
    };

    private LaneLayout LaneOf(List<Movement[]> lanes, int lane)
    {
        var movements = lanes[lane];
        int[] serving =
            [.. Enumerable.Range(0, Math.Min(StageCount, StageSet.MostStages)).Where(stage => movements.All(movement => IsFree(movement) || Serves(stage, movement)))];

        // A lane calls the stage that suits it best: one where it need not yield, and of those the one that serves most.
        var phase = Rings?.CalledBy(movements).FirstOrDefault();
        var called = serving
            .OrderBy(stage => phase is { } own && !PhasesByStage[stage].Contains(own))
            .ThenBy(stage => movements.All(movement => MustYield(movement, stage)))
            .ThenByDescending(stage => Stages[stage].Serves.Count(name => MovementOf(name).Turn == movements[0].Turn))
            .FirstOrDefault(-1);
        int[] ofLeg = [.. Enumerable.Range(0, lanes.Count).Where(other => lanes[other][0].From == movements[0].From)];
        var fullLength = ofLeg.Where(other => BayM(lanes[other]) is null).OrderBy(other => Math.Abs(other - lane));
        return new LaneLayout(movements, StageSet.Of(serving), called)
        {
            FromCentre = Side == Side.Right ? lane - ofLeg[0] : ofLeg[^1] - lane,
            Bay = BayM(movements) is { } lengthM && fullLength.Any() ? new Bay(lengthM, fullLength.First()) : null,
            IsFree = movements.All(IsFree),
        };
    }

    private double? BayM(Movement[] movements)
    {
        var leg = movements[0].From;
        var isAcross = movements.All(movement => movement.IsAcross);
        if (!isAcross && movements is not [{ Turn: Turn.Right }])
        {
            return null;
        }

        var lengthM = isAcross == (Side == Side.Right) ? LegAt(leg).LeftBayM : LegAt(leg).RightBayM;
        return lengthM < RoadOf(leg).ApproachM ? lengthM : null;
    }
}
