using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using static CavActors.Core.Scenarios.MovementName;

namespace CavActors.Core.Tests;

/// <summary>What real streets ask of the signals under every controller that works in stages.</summary>
public class StageRuleTests
{
    private static readonly LegSettings Through = new() { Lanes = [LaneUse.T] };

    [Theory]
    [InlineData("Actuated")]
    [InlineData("MaxPressure")]
    [InlineData("Joint")]
    public void A_green_rests_while_nobody_else_calls(string type)
    {
        var outcome = new Outcome(Crossing(new() { Type = Enum.Parse<ControlType>(type) }) with
        {
            Demand = new() { Movements = new() { Nbt = 600 }, Crosswalks = new() },
        });

        Assert.Empty(outcome.StartsS(0, SignalInterval.Yellow));
    }

    [Fact]
    public void The_maximum_runs_from_a_conflicting_call()
    {
        var site = Crossing(new()) with { Demand = new() { Arrivals = Sites.At(Leg.West, 300), Crosswalks = new() } };
        var outcome = new Outcome(site with { Control = new() { Type = ControlType.Custom } }, controller: _ => new Scripted(_ => new()));

        var callS = outcome.Seconds(outcome.Seen(Driving.Milestone.EnteredZone).Single());
        Assert.Equal(callS + site.Signal.MaxGreenS, outcome.StartsS(0, SignalInterval.Yellow).Single(), 0.11);
    }

    [Fact]
    public void An_arrow_ends_with_its_own_clearance()
    {
        var site = Crossing(Sites.Street.Control) with
        {
            DurationS = 45,
            Layout = new()
            {
                South = new() { Lanes = [LaneUse.L] },
                North = Through,
                Stages = [new() { Serves = [Nbl], GreenS = 10 }, new() { Serves = [Nbl, Sbt], GreenS = 35 }],
            },
        };
        var outcome = new Outcome(site);

        var shown = outcome.Events.OfType<GroupChanged>().Where(change => change.Group == site.Model().Signals.GroupOf(Movement.Of(Nbl)));
        Assert.Equal(
            [(0, Aspect.Protected), (10, Aspect.Yellow), (14, Aspect.Red), (15, Aspect.Permitted)],
            shown.Select(change => (outcome.Seconds(change), change.Aspect)));
    }

    [Theory]
    [InlineData("Fixed")]
    [InlineData("Nema")]
    public void A_cycle_is_kept_although_pedestrians_stretch_a_stage(string type)
    {
        var control = Sites.Street.Control with { Type = Enum.Parse<ControlType>(type), Nema = new() { Mode = RingMode.Pretimed } };
        var outcome = new Outcome(Crossing(control) with
        {
            Layout = new()
            {
                South = Through with { CrosswalkM = 28 },
                West = Through,
                Stages = [new() { Serves = [Nbt], GreenS = 45 }, new() { Serves = [Ebt], Walks = [Leg.South], GreenS = 15 }],
            },
            Demand = new() { Movements = new() { Nbt = 300 }, Crosswalks = new() { South = 100 } },
        });

        var endsS = outcome.Events.OfType<GroupChanged>().Where(change => change is { Group: 0, Aspect: Aspect.Yellow }).Select(outcome.Seconds);
        Assert.Equal(Enumerable.Range(0, 13).Select(cycle => 45.0 + 70 * cycle), endsS);
        Assert.True(outcome.Summary.Pedestrians.Crossed > 10);
    }

    private static SiteSettings Crossing(ControlSettings control) => Sites.Street with
    {
        DurationS = 900,
        Layout = new() { South = Through, West = Through },
        Demand = new() { Arrivals = [], Crosswalks = new() },
        Control = control,
    };
}
