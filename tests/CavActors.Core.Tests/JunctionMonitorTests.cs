using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Tests;

/// <summary>
/// The monitor on a site 20 m across: a left turn meets the opposing lane from 9 to 16 m, which meets it from 6.5 to 13.5 m.
/// </summary>
public class JunctionMonitorTests
{
    private readonly List<SiteEvent> found = [];
    private readonly VehicleTable table;
    private readonly LaneTraffic[] lanes;
    private readonly SignalLayout groups;
    private readonly SafetyMonitor monitor;

    public JunctionMonitorTests()
    {
        var leg = new LegSettings { Lanes = [LaneUse.Ltr], CrosswalkM = 12 };
        var site = Sites.Paper with { Road = new() { IntersectionM = 20 }, Layout = new() { North = leg, East = leg, South = leg, West = leg } };
        table = new VehicleTable(site.Model().Road.Drivers);
        lanes = [.. Enumerable.Range(0, 4).Select(_ => table.AddStretch())];
        groups = site.Model().Signals;
        monitor = new SafetyMonitor(site, Layout.Of(site), groups, found.Add);
        foreach (var group in groups.Plan.GroupsByStage[0].Where(group => groups.CrosswalkOf(group) is null))
        {
            monitor.Signals.Watch(new GroupChanged(0, group, groups.Plan.Groups[group].ByStage[0]));
        }
    }

    [Theory]
    [InlineData(10, 10, false, 1)]
    [InlineData(8, 10, false, 0)]
    [InlineData(10, 6, false, 0)]
    [InlineData(10, 19, false, 0)]
    [InlineData(10, 19, true, 1)]
    public void A_left_turn_in_the_path_of_an_opposing_vehicle_collides(double leftM, double throughM, bool isHeavy, int expected)
    {
        Place(Leg.North, Turn.Left, leftM);
        Place(Leg.South, Turn.Through, throughM, isHeavy);
        monitor.Watch(1, table);
        Assert.Equal(Enumerable.Repeat(Violation.Collision, expected), Violations());
    }

    // The west crosswalk takes 10 s. From kerb 1, a pedestrian is on its exit half first.
    [Theory]
    [InlineData(1, 49, 6, 1)]
    [InlineData(1, 51, 6, 0)]
    [InlineData(0, 49, 6, 0)]
    [InlineData(0, 51, 6, 1)]
    [InlineData(0, 101, 6, 0)]
    [InlineData(1, 49, 4, 0)]
    public void A_turn_into_the_half_of_a_crosswalk_that_someone_is_on_is_a_conflict(int kerb, int tick, double positionM, int expected)
    {
        monitor.Watch(0, new Walker(Crosswalk: 3, kerb, SteppedOffS: 0, SpeedMps: 1.2));
        Place(Leg.North, Turn.Right, positionM);
        monitor.Watch(tick, table);
        Assert.Equal(Enumerable.Repeat(Violation.PedestrianConflict, expected), Violations());
    }

    [Fact]
    public void Entering_over_an_occupied_crosswalk_is_a_conflict()
    {
        monitor.Watch(0, new Walker(Crosswalk: 0, Kerb: 0, SteppedOffS: 0, SpeedMps: 1.2));
        Place(Leg.North, Turn.Through, 0.5);
        monitor.Watch(10, table);
        Assert.Equal([Violation.PedestrianConflict], Violations());
    }

    [Fact]
    public void A_walk_out_of_its_stage_or_cut_short_is_counted()
    {
        monitor.Signals.Watch(new GroupChanged(0, groups.GroupOfCrosswalk(0), Aspect.Walk));
        monitor.Signals.Watch(new GroupChanged(49, groups.GroupOfCrosswalk(0), Aspect.Flashing));
        Assert.Equal([Violation.ConflictingGreens, Violation.ShortInterval], Violations());
    }

    [Fact]
    public void An_arrow_against_opposing_green_is_counted()
    {
        monitor.Signals.Watch(new GroupChanged(10, groups.GroupOf(Movement.Of(MovementName.Nbl)), Aspect.Protected));
        Assert.Equal([Violation.ConflictingGreens], Violations());
    }

    private void Place(Leg leg, Turn turn, double positionM, bool isHeavy = false) =>
        lanes[(int)leg].Append(Sites.Car(turn, (int)leg) with { Lane = (int)leg, IsHeavy = isHeavy }, positionM, 5);

    private Violation[] Violations() => [.. found.Cast<SafetyViolated>().Select(violated => violated.Violation)];
}
