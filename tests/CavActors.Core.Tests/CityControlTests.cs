using CavActors.Core.Control.Joint;
using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.Tests;

/// <summary>The joint controller with the defaults of the newest format.</summary>
public class CityControlTests
{
    private static readonly ControlSettings Joint = Sites.Street.Control with { Type = ControlType.Joint, MinIntervalS = 1, DetectorM = 100 };

    private static readonly SiteSettings Town = RingSites.EightPhase with
    {
        StepS = 0.25,
        DurationS = 1_800,
        Road = Sites.Street.Road with { ZoneM = 200 },
        Signal = Sites.Street.Signal with { MaxGreenS = 60 },
        Fleet = new() { Connected = 1 },
        Demand = new() { Movements = new() { Nbl = 150, Nbt = 900, Sbl = 40, Sbt = 600, Ebl = 90, Ebt = 500, Wbl = 30, Wbt = 300 }, Crosswalks = new() },
        Control = Joint,
    };

    [Fact]
    public void A_busy_single_lane_is_not_starved_by_an_arterial()
    {
        var arterial = new LegSettings { Lanes = [LaneUse.T, LaneUse.T, LaneUse.T] };
        var site = Town with
        {
            Layout = new() { North = arterial, South = arterial, West = new() { Lanes = [LaneUse.R] } },
            Demand = new() { Movements = new() { Nbt = 1_900, Sbt = 2_100, Ebr = 520 }, Crosswalks = new() },
        };
        var actuated = new ActuatedSettings { Detection = Detection.Presence, DetectorM = 25, GapS = 1, GapOutFromS = 0 };

        var joint = new Outcome(site).Summary;

        Assert.Equal(0, joint.Vehicles.Unserved);
        Assert.InRange(joint.MeanPersonDelayAllS, 0, DelayS(site with { Control = Joint with { Type = ControlType.Actuated, Actuated = actuated } }));
    }

    [Fact]
    public void Detectors_alone_beat_max_pressure_and_automation_gains_more()
    {
        var unequipped = Town with { Fleet = new() { Connected = 0 } };

        Assert.InRange(DelayS(unequipped), DelayS(Town), DelayS(unequipped with { Control = Joint with { Type = ControlType.MaxPressure } }));
    }

    [Fact]
    public void The_detector_and_the_beacons_together_count_each_vehicle_once()
    {
        var observations = (Town with { DurationS = 600, Fleet = new() { Connected = 0.5 } }).Observations();

        var lanes = observations.SelectMany(observation => observation.Lanes).Where(lane => lane.Detector.Vehicles is > 0 and < 8).ToList();
        var errors = lanes.Select(lane => Math.Abs(lane.Vehicles.Where(vehicle => vehicle.DistanceM < 100.01).Sum(vehicle => vehicle.Weight) - lane.Detector.Vehicles));
        Assert.InRange(errors.Average(), 0, 0.05);
    }

    [Fact]
    public void The_exact_solver_finds_what_enumeration_does_and_ants_come_near()
    {
        var site = Town with { DurationS = 400, Control = Joint with { LookaheadS = 0 }, Demand = Town.Demand with { VehiclesPerH = 900 } };
        var controlled = site.Controlled();
        var ants = new JointController((site with { Control = site.Control with { Solver = Solver.Acs } }).Controlled());
        var problems = site.Observations().Where(seen => seen.Lanes.Sum(lane => lane.Vehicles.Count) is > 2 and < 7).ToList();

        var ratios = problems.ConvertAll(seen =>
        {
            var best = CutSearch.Enumerate(new JointController(controlled).ProblemOf(seen), 200_000);
            var cost = best.Best().Cost;
            Assert.True(best.WasCutShort || Math.Abs(cost - CutSearch.BranchAndBound(new JointController(controlled).ProblemOf(seen)).Best().Cost) < 1e-6);
            var search = ants.Begin(seen);
            search.Colony?.SearchAlone();
            return best.WasCutShort ? double.NaN : ants.BestPlan(search, out _).Cost / cost;
        }).FindAll(double.IsFinite);

        Assert.True(ratios.Count > 50, $"Only {ratios.Count} were enumerated.");
        Assert.InRange(ratios.Order().ElementAt(ratios.Count / 2), 0.95, 1.05);
    }

    [Fact]
    public void A_full_bus_gets_priority_and_counts_by_its_riders()
    {
        var site = Town with { Fleet = new() { Connected = 0, Buses = 0.02, BusOccupancy = 40 } };

        var full = new Outcome(site).Summary;
        var empty = new Outcome(site with { Fleet = site.Fleet with { BusOccupancy = site.Occupancy } }).Summary;

        Assert.InRange(full.Vehicles.BusDelayAllS, 0, 0.75 * empty.Vehicles.BusDelayAllS);
        var (all, buses) = (full.Vehicles.Arrived, full.Vehicles.Buses);
        var extra = 40 - site.Occupancy;
        var personS = (site.Occupancy * all * full.Vehicles.MeanDelayAllS + extra * buses * full.Vehicles.BusDelayAllS) / (site.Occupancy * all + extra * buses);
        Assert.Equal(personS, full.MeanPersonDelayAllS, 0.001);
    }

    [Theory]
    [MemberData(nameof(SafetyPropertyTests.Seeds), MemberType = typeof(SafetyPropertyTests))]
    public void A_bad_link_is_safe_serves_everyone_and_plays_back(int seed)
    {
        var site = RingSites.Draw(new Random(seed));
        var model = (site with
        {
            DurationS = null,
            Vehicles = 150,
            Fleet = site.Fleet with { Connected = 0.8, Buses = 0.03 },
            Radio = new() { Loss = 0.3, LatencyS = 0.5, PositionNoiseM = 3, FailedDetectors = 0.15 },
            Control = Joint with { Estimate = Enum.GetValues<Estimate>()[seed % 3] },
        }).Model();
        var whole = new DirectSimulation(model);
        whole.RunUntil(model.Clock.TickAtOrAfter(7_200));

        var resumed = new DirectSimulation(model);
        for (var tick = 0L; tick < whole.Intersection.Tick + 50; tick += 49)
        {
            resumed = resumed.Intersection.HasEnded ? resumed : new DirectSimulation(model, tick == 0 ? null : resumed.CreateCheckpoint());
            resumed.RunUntil(tick);
        }

        using var playback = new Playback(model, [whole.Intersection.TakeEvents()]);
        playback.RunUntil(whole.Intersection.Tick);
        var summary = Summary.Of(whole.Intersection.Ledger.Tally.Totals);
        Assert.Equal((150, 0), (summary.Vehicles.Departed, summary.Safety.Violations()));
        Assert.Equal(whole.Intersection.Ledger.Digest, resumed.Intersection.Ledger.Digest);
    }

    [Fact]
    public void A_link_that_loses_everything_advises_nobody() =>
        Assert.Empty(new Outcome(Town with { DurationS = 300, Radio = new() { Loss = 1 } }).Events.OfType<Events.SpeedAdvised>());

    private static double DelayS(SiteSettings site) => new Outcome(site).Summary.MeanPersonDelayAllS;
}
