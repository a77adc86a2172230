using CavActors.Core.Control;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>What stays the same on a site's road: its layout, its drivers, and the course and shape of each leg.</summary>
internal sealed class RoadModel
{
    private readonly Course[] courses;
    private readonly Course[] laneCourses;
    private readonly JunctionShape[] shapes;

    public RoadModel(SiteSettings site, Layout layout, Clock clock, Detector?[] detectors)
    {
        Settings = site.Road;
        Layout = layout;
        Clock = clock;
        Drivers = new Drivers(site, layout);
        var roads = Array.ConvertAll(Enum.GetValues<Leg>(), layout.RoadOf);
        courses = Array.ConvertAll(roads, road => new Course(road, detector: null));
        laneCourses = [.. layout.Lanes.Zip(detectors, (lane, detector) =>
            detector is null ? CourseOf(lane.Leg) : new Course(roads[(int)lane.Leg], detector))];
        shapes = Array.ConvertAll(roads, road => new JunctionShape(road));
        HasRightOfWay = site is not { Layout: null, Fleet.Heavy: 0 } || Enum.GetValues<Leg>().Any(layout.IsFedByLink);
        SharesExits = HasRightOfWay && Settings.Exits == ExitUse.Shared;
        KeepsLeftovers = site.Radio is { LatencyS: > 0, NewLaneAcceleration: NewLaneAcceleration.LeftOver };
        TurnLosses = new TurnLosses(this);
    }

    public RoadSettings Settings { get; }

    public Layout Layout { get; }

    public Clock Clock { get; }

    public Drivers Drivers { get; }

    public TurnLosses TurnLosses { get; }

    /// <summary>False at the paper's site, where cars go straight and the signal alone keeps their paths apart.</summary>
    public bool HasRightOfWay { get; }

    public bool SharesExits { get; }

    /// <summary>See <see cref="Leftovers"/>. They copy the accelerations of vehicles at rest too, so no rule may skip those.</summary>
    public bool KeepsLeftovers { get; }

    public Course CourseOf(Leg leg) => courses[(int)leg];

    /// <summary>That of its leg, with the marks of its detector.</summary>
    public Course CourseOfLane(int lane) => laneCourses[lane];

    public JunctionShape ShapeOf(Leg leg) => shapes[(int)leg];
}
