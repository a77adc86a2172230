using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Tests;

public class SafetyMonitorTests
{
    private readonly List<SiteEvent> found = [];
    private readonly VehicleTable table = new Roadway(Sites.Paper.Model().Road, _ => new Light()).Table;
    private readonly SafetyMonitor monitor;

    public SafetyMonitorTests() => monitor = new SafetyMonitor(Sites.Paper, Layout.Paper, Sites.Paper.Model().Signals, found.Add);

    // Groups 0 and 1 are the two streets, and group 3 is a crosswalk that walks with the first.
    [Theory]
    [InlineData(50, 100, 120, 140, 0)]
    [InlineData(49, 100, 120, 140, 1)]
    [InlineData(51, 100, 120, 140, 1)]
    [InlineData(50, 99, 120, 140, 2)]
    [InlineData(50, 100, 119, 140, 1)]
    [InlineData(50, 100, 120, 139, 1)]
    public void An_interval_one_tick_short_is_counted(int flashingTick, int yellowTick, int redTick, int nextGreenTick, int expected)
    {
        monitor.Signals.Watch(new GroupChanged(0, 0, Aspect.Protected));
        monitor.Signals.Watch(new GroupChanged(0, 3, Aspect.Walk));
        monitor.Signals.Watch(new GroupChanged(flashingTick, 3, Aspect.Flashing));
        monitor.Signals.Watch(new GroupChanged(yellowTick, 3, Aspect.DontWalk));
        monitor.Signals.Watch(new GroupChanged(yellowTick, 0, Aspect.Yellow));
        monitor.Signals.Watch(new GroupChanged(redTick, 0, Aspect.Red));
        monitor.Signals.Watch(new GroupChanged(nextGreenTick, 1, Aspect.Protected));
        Assert.Equal(Enumerable.Repeat(Violation.ShortInterval, expected), Violations());
    }

    [Fact]
    public void A_skipped_interval_is_counted()
    {
        monitor.Signals.Watch(new GroupChanged(0, 0, Aspect.Protected));
        monitor.Signals.Watch(new GroupChanged(300, 0, Aspect.Red));
        Assert.Equal([Violation.ShortInterval], Violations());
    }

    [Fact]
    public void A_second_green_is_counted()
    {
        monitor.Signals.Watch(new GroupChanged(0, 0, Aspect.Protected));
        monitor.Signals.Watch(new GroupChanged(10, 1, Aspect.Protected));
        Assert.Equal([Violation.ConflictingGreens], Violations());
    }

    [Fact]
    public void An_entry_on_red_is_counted_once()
    {
        monitor.Signals.Watch(new GroupChanged(0, 0, Aspect.Protected));
        Place(lane: 1, id: 0, positionM: 0.1);
        monitor.Watch(1, table);
        monitor.Watch(2, table);
        Assert.Equal([new SafetyViolated(1, Violation.RedLightEntry, 1)], found);
    }

    [Theory]
    [InlineData(5.01, 0)]
    [InlineData(4.99, 1)]
    public void Overlapping_vehicles_are_one_collision(double spacingM, int expected)
    {
        Place(lane: 0, id: 0, positionM: -20);
        Place(lane: 0, id: 1, positionM: -20 - spacingM);
        monitor.Watch(1, table);
        monitor.Watch(2, table);
        Assert.Equal(Enumerable.Repeat(Violation.Collision, expected), Violations());
    }

    [Theory]
    [InlineData(1, 14.9, true)]
    [InlineData(1, 15.1, false)]
    [InlineData(2, 5, false)]
    public void Crossing_paths_in_the_intersection_collide_and_opposite_ones_do_not(int otherLane, double positionM, bool collides)
    {
        Place(lane: 0, id: 0, positionM: 5);
        Place(otherLane, id: 1, positionM);
        monitor.Watch(1, table);
        Assert.Equal(collides, Violations().Contains(Violation.Collision));
    }

    [Fact]
    public void A_yellow_too_short_for_the_speed_shows_in_the_summary()
    {
        var settings = Sites.Paper with
        {
            Road = new() { SpeedKmh = 100 },
            Signal = new() { YellowS = 0.5, AllRedS = 0 },
            Control = Sites.Fixed(10),
            Demand = new() { VehiclesPerH = 1_000 },
        };
        Assert.True(new Outcome(settings).Summary.Safety.RedLightEntries > 0);
    }

    private void Place(int lane, int id, double positionM) =>
        table.Stretches[lane].Append(Sites.Car(id: id) with { Lane = lane }, positionM, 10);

    private Violation[] Violations() => [.. found.Cast<SafetyViolated>().Select(violated => violated.Violation)];
}
