using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Sumo;

/// <summary>A SUMO programme as our signals and controllers know a site. Each of its greens is a stage.</summary>
internal sealed class SumoLayout
{
    // A turn across opposing traffic that has to give way takes about so many headways.
    private const double PermittedHeadways = 2.5;
    private const double IntersectionM = 20;

    private readonly SumoProgramme programme;

    // The shortest times of any stage, which every head keeps.
    private readonly SignalSettings shortest;

    public SumoLayout(SumoProgramme programme, SiteSettings settings, Clock clock)
    {
        this.programme = programme;
        Lanes = new SumoLanes(programme);
        var times = TimesByStage(programme.Greens, settings.Signal);
        shortest = settings.Signal with
        {
            YellowS = times.Min(each => each.YellowS),
            AllRedS = times.Min(each => each.AllRedS),
            MinGreenS = times.Min(each => each.MinGreenS),
        };
        var head = new HeadTiming(
            clock.TickAtOrAfter(shortest.MinGreenS), clock.TickAtOrAfter(shortest.YellowS), clock.TickAtOrAfter(shortest.AllRedS));
        Plan = new StagePlan(
            groups: [.. Lanes.GroupColumns.Select(column => GroupOf(column, head))],
            lanes: [.. Lanes.Links.Select((_, lane) => Lanes.SignalOf(lane))],
            crosswalks: [],
            timings: Array.ConvertAll(times, each => new StageTiming(each, clock, crossingS: 0)))
        {
            RestsInGreen = settings.Signal.RestsInGreen,
            ClearsArrows = settings.Signal.ArrowClearance,
        };
    }

    public SumoLanes Lanes { get; }

    public StagePlan Plan { get; }

    /// <summary>What the heads show, as SUMO's letter for each link.</summary>
    public string StateOf(SignalBoard board, int stage) =>
        string.Concat(Lanes.GroupByLink.Select((group, link) => LetterOf(board.LightOf(group).Aspect, programme.Greens[stage].State[link])));

    public ControlledSite Describe(Site site, Clock clock, IMeanFlows flows)
    {
        var settings = site.Settings;
        return new ControlledSite
        {
            Id = programme.Id,
            Clock = clock,
            Control = settings.Control,
            Signal = shortest,
            Inputs = site.Inputs,
            Plan = Plan,
            Rings = new(() => throw new BadInputException("control.type nema needs phases in rings, which a SUMO programme does not give.")),
            FixedGreensS = Array.ConvertAll(programme.Greens, green => green.DurationS),
            Flows = flows,
            Headways = Array.ConvertAll(programme.Greens, HeadwaysByLane),
            Approaches = Array.ConvertAll(Lanes.Links, links => ApproachOf(links[0].SpeedMps, settings, clock)),
            ZoneM = settings.Road.ZoneM,
            IntersectionM = IntersectionM,
            ConnectedShare = settings.Fleet.Connected,
            Occupancy = settings.Occupancy,
            IsRadioLossy = settings.Radio.Loss > 0,
            AntStreams = RandomStream.For(site.Seed, programme.Id, RandomUse.Ants),
        };
    }

    private static SignalSettings[] TimesByStage(SumoGreen[] greens, SignalSettings signal)
    {
        // A green that the programme ends without yellow only ever leads into more green, which ours need not.
        var longestYellowS = greens.Max(green => green.YellowS);
        var missingYellowS = longestYellowS > 0 ? longestYellowS : signal.YellowS;
        return Array.ConvertAll(greens, green => signal with
        {
            YellowS = green.YellowS > 0 ? green.YellowS : missingYellowS,
            AllRedS = green.AllRedS,
            MinGreenS = green.MinS ?? signal.MinGreenS,
        });
    }

    private static Approach ApproachOf(double speedMps, SiteSettings settings, Clock clock)
    {
        var car = new Driver(settings.Driver, speedMps, reactionS: 0);
        var freeRun = new FreeRun(car);
        var design = new TrajectoryDesign(settings.Control, car, freeRun, clock);
        return new Approach(car, freeRun, design, FirstArrivalS: settings.Road.ZoneM / car.FreeSpeedMps);
    }

    private static Aspect AspectOf(char letter) => letter switch { 'G' => Aspect.Protected, 'g' => Aspect.Permitted, _ => Aspect.Red };

    /// <summary>Where the programme has a letter other than red for a stopped link, such as a stop sign, that is kept.</summary>
    private static char LetterOf(Aspect aspect, char programmed) => aspect switch
    {
        Aspect.Protected => 'G',
        Aspect.Permitted => 'g',
        Aspect.Yellow => 'y',
        _ => SumoLanes.IsGreen(programmed) ? 'r' : programmed,
    };

    private static bool ShareAGreen(string column, string other) =>
        column.Zip(other).Any(letters => SumoLanes.IsGreen(letters.First) && SumoLanes.IsGreen(letters.Second));

    // Groups that the programme never shows green together are taken to conflict.
    private SignalGroup GroupOf(string column, HeadTiming timing)
    {
        var columns = Lanes.GroupColumns;
        var conflicting = Enumerable.Range(0, columns.Count).Where(other => !ShareAGreen(column, columns[other]));
        return new SignalGroup(IsCrosswalk: false, [.. column.Select(AspectOf)], timing) { Conflicts = GroupSet.Of(conflicting) };
    }

    private double[] HeadwaysByLane(SumoGreen green)
    {
        bool GivesWay(SumoLink link) => link.IsAcross && green.State[link.Index] == 'g';
        return Array.ConvertAll(Lanes.Links, links => links.All(GivesWay) ? PermittedHeadways : 1);
    }
}
