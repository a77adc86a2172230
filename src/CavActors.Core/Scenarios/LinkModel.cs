namespace CavActors.Core.Scenarios;

/// <summary>
/// What follows from a link and its two sites. The link begins with a <em>stretch</em>, which vehicles cover without meeting
/// anyone, and ends with the approach of the site downstream. Its <em>room</em> is the length of queue that it can still take.
/// </summary>
internal sealed class LinkModel
{
    // The stretch takes a third of a short link. On a longer one it gives vehicles the distance to reach their speed.
    private const double StretchShare = 1 / 3.0;
    private const double AmpleStretchM = 100;

    // A driver commits to crossing about this long before leaving the intersection, and so reckons with room that is free by then.
    private const double AnticipationS = 4;

    private const double CmPerM = 100;

    private readonly int carSpaceCm;
    private readonly int heavySpaceCm;

    public LinkModel(LinkSettings link, LinkEnd from, LinkEnd to)
    {
        Settings = link;
        FromGroup = from.Group;
        ToGroup = to.Group;
        var site = to.Settings;
        var road = to.Layout.RoadOf(link.Leg);
        Clock = new Clock((int)Clock.ToMs(site.StepS));
        Counts = new LinkCounts(link, from, to);
        SpeedMps = road.SpeedKmh / 3.6;
        StretchM = Math.Max(link.LengthM - road.ApproachM, Math.Min(AmpleStretchM, StretchShare * link.LengthM));
        StorageCm = (int)(StorageM(to.Layout) * CmPerM);
        carSpaceCm = SpaceCmOf(site.Driver.LengthM, site.Driver);
        heavySpaceCm = SpaceCmOf(site.Driver.HeavyLengthM, site.Driver);

        // A vehicle may have left the intersection up to a step before the tick at which that is noticed.
        ForwardTicks = Math.Max(1, Clock.TickAtOrAfter(StretchM / SpeedMps) - 1);
        BackwardTicks = Math.Max(ForwardTicks, Clock.TickAtOrAfter(WaveS(site.Driver) - AnticipationS));
    }

    public LinkSettings Settings { get; }

    public int FromGroup { get; }

    public int ToGroup { get; }

    public Clock Clock { get; }

    public LinkCounts Counts { get; }

    public double SpeedMps { get; }

    public double StretchM { get; }

    public double ApproachM => Settings.LengthM - StretchM;

    /// <summary>Its room when it is empty.</summary>
    public int StorageCm { get; }

    /// <summary>The least time from a vehicle's announcement to its arrival on the approach.</summary>
    public long ForwardTicks { get; }

    /// <summary>From a change of room at the stop line to when drivers upstream reckon with it.</summary>
    public long BackwardTicks { get; }

    public int OtherEnd(int group) => group == FromGroup ? ToGroup : FromGroup;

    /// <summary>The room that a vehicle takes.</summary>
    public int SpaceCm(bool isHeavy) => isHeavy ? heavySpaceCm : carSpaceCm;

    // An empty link takes any one vehicle.
    private int SpaceCmOf(double lengthM, DriverSettings driver) => Math.Min(StorageCm, (int)((lengthM + driver.MinGapM) * CmPerM));

    /// <summary>How long a start at the stop line takes to run back through a full link, by Newell's triangular diagram.</summary>
    private double WaveS(DriverSettings driver)
    {
        var spacingM = driver.LengthM + driver.MinGapM;
        var lagPerVehicleS = 3600 / driver.SaturationPerH - spacingM / SpeedMps ?? driver.HeadwayS;
        return Settings.LengthM / spacingM * lagPerVehicleS;
    }

    /// <summary>A link is full once the lanes of some set of turns are, even if a turning lane beside them is nearly empty.</summary>
    private double StorageM(Layout layout)
    {
        var turns = Counts.SharesAt(timeS: 0);
        var storageM = double.PositiveInfinity;
        for (var set = 1; set < 1 << turns.Length; set++)
        {
            var chosen = turns.Where((_, index) => ((set >> index) & 1) == 1).ToList();
            var lanesM = LanesM(layout, [.. chosen.Select(turn => turn.Movement)]);
            storageM = Math.Min(storageM, lanesM / chosen.Sum(turn => turn.Share));
        }

        return storageM;
    }

    /// <summary>The length of the lanes in which these movements can queue, with those that feed their bays.</summary>
    private double LanesM(Layout layout, Movement[] movements)
    {
        var own = layout.Lanes.Index().Where(lane => lane.Item.Movements.Intersect(movements).Any());
        var withFeeders = own.SelectMany(lane => new[] { lane.Index, lane.Item.Bay?.Feeder ?? lane.Index }).Distinct();
        return withFeeders.Sum(lane => Math.Min(Settings.LengthM, layout.Lanes[lane].Bay?.LengthM ?? Settings.LengthM));
    }
}
