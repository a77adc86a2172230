using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Tests;

/// <summary>The monitor where a northbound right turn, on red, joins eastbound traffic. The site is 20 m across.</summary>
public class MergeMonitorTests
{
    private const int RightLane = 0;
    private const int ThroughLane = 1;

    private readonly List<SiteEvent> found = [];

    [Theory]
    [InlineData(-1, -1, true)]
    [InlineData(2, -1, true)]
    [InlineData(6, -1, false)]
    [InlineData(-1, -6, false)]
    public void Two_vehicles_on_the_same_piece_of_a_merge_collide(double rightBeyondM, double throughBeyondM, bool collide)
    {
        var shape = new JunctionShape(Site(KerbTurn.Yield).Road);
        Watch(KerbTurn.Yield, (RightLane, shape.EndM(Turn.Right) + rightBeyondM, 5), (ThroughLane, shape.EndM(Turn.Through) + throughBeyondM, 5));
        Assert.Equal(collide ? [Violation.Collision] : [], Violations());
    }

    [Theory]
    [InlineData("Signal", 2, true)]
    [InlineData("OnRed", 2, false)]
    [InlineData("OnRed", 6, true)]
    [InlineData("Yield", 6, false)]
    public void A_turn_on_red_needs_leave_and_a_stop(string rule, double speedMps, bool isViolation)
    {
        Watch(Enum.Parse<KerbTurn>(rule), (RightLane, 0.2, speedMps));
        Assert.Equal(isViolation ? [Violation.RedLightEntry] : [], Violations());
    }

    private static SiteSettings Site(KerbTurn rule) => Sites.Street with
    {
        Road = Sites.Street.Road with { IntersectionM = 20 },
        Layout = new()
        {
            South = new() { Lanes = [LaneUse.R], KerbTurn = rule },
            West = new() { Lanes = [LaneUse.T] },
            Stages = [new() { Serves = [MovementName.Ebt] }, new() { Serves = [MovementName.Nbr] }],
        },
    };

    private void Watch(KerbTurn rule, params (int Lane, double FrontM, double SpeedMps)[] vehicles)
    {
        var model = Site(rule).Model();
        var monitor = new SafetyMonitor(model.Settings, model.Layout, model.Signals, found.Add);
        monitor.Signals.Watch(new GroupChanged(0, model.Signals.GroupOf(Movement.Of(MovementName.Ebt)), Aspect.Protected));
        if (rule == KerbTurn.Yield)
        {
            monitor.Signals.Watch(new GroupChanged(0, model.Signals.GroupOf(Movement.Of(MovementName.Nbr)), Aspect.Free));
        }

        var table = new VehicleTable(model.Road.Drivers);
        foreach (var vehicle in vehicles)
        {
            var lane = model.Layout.Lanes[vehicle.Lane];
            var car = Sites.Car(lane.Movements[0].Turn, vehicle.Lane) with { Lane = vehicle.Lane, Leg = lane.Leg };
            table.AddStretch().Append(car, vehicle.FrontM, vehicle.SpeedMps);
        }

        monitor.Watch(1, table);
    }

    private Violation[] Violations() => [.. found.Cast<SafetyViolated>().Select(violated => violated.Violation)];
}
