using CavActors.Core.Control.Joint;
using CavActors.Core.Driving;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Core.Tests;

public class RoadStepTests
{
    [Theory]
    [MemberData(nameof(SafetyPropertyTests.Seeds), MemberType = typeof(SafetyPropertyTests))]
    public void Vectors_give_the_bits_that_one_driver_at_a_time_gives(int seed)
    {
        var random = new Random(seed);
        for (var count = 1; count <= 70; count++)
        {
            var driver = new DriverSettings { Delta = random.Next(1, 7), Following = (Following)random.Next(2), Variation = 0.3 };
            var table = new VehicleTable(new Drivers(Sites.Paper with { Driver = driver }, Layout.Paper));
            var (before, traffic, after) = (table.AddStretch(), table.AddStretch(), table.AddStretch());
            for (double id = 0, positionM = 50; id <= count; id++, positionM -= 4 + random.NextDouble() * 30)
            {
                var speedMps = random.Next(3) == 0 ? random.NextDouble() / 10 : random.NextDouble() * 30;
                var vehicle = Sites.Car(id: (int)id) with { IsHeavy = random.Next(4) == 0, Temper = random.Next(Drivers.Tempers) };
                traffic.Append(vehicle, positionM, speedMps);

                // Its neighbours in the table push its rows about.
                var neighbour = random.Next(2) == 0 ? before : after;
                neighbour.Append(Sites.Car(), 100 * random.NextDouble(), 10);
                if (random.Next(3) == 0)
                {
                    neighbour.RemoveAt(random.Next(neighbour.Count));
                }
            }

            traffic.RemoveAt(random.Next(count + 1));
            var (positionsM, speedsMps) = (traffic.PositionsM.ToArray(), traffic.SpeedsMps.ToArray());
            var accelerationsMps2 = Enumerable.Range(0, count).Select(index => index == 0
                ? traffic.DriverOf(0).Free(speedsMps[0])
                : traffic.DriverOf(index).Follow(
                    speedsMps[index], positionsM[index - 1] - positionsM[index] - traffic.DriverOf(index - 1).LengthM,
                    speedsMps[index - 1]))
                .ToArray();
            for (var index = 0; index < count; index++)
            {
                Driver.Move(ref positionsM[index], ref speedsMps[index], accelerationsMps2[index], 0.1);
            }

            table.FollowLeaders();
            table.Move(0.1);

            Assert.Equal(accelerationsMps2, traffic.AccelerationsMps2.ToArray());
            Assert.Equal(positionsM, traffic.PositionsM.ToArray());
            Assert.Equal(speedsMps, traffic.SpeedsMps.ToArray());
        }
    }

    [Fact]
    public void A_queue_at_red_sleeps_in_place_and_starts_with_its_green()
    {
        var light = new Light { Aspect = Aspect.Red };
        var roadway = new Roadway(Sites.Street.Model().Road, _ => light);
        var lane = roadway.Lanes.First(each => each.Routes is [{ Movement.Turn: Turn.Through }]);
        lane.Traffic.Append(Sites.Car() with { Lane = lane.Index, Leg = lane.Layout.Leg }, positionM: -0.9, speedMps: 0);
        void Step(int from, int count) => Enumerable.Range(from, count).ToList().ForEach(tick => roadway.Step(tick, []));

        Step(from: 1, count: 100);
        Assert.False(lane.Wake());
        Assert.Equal(-0.9, lane.Traffic.PositionsM[0]);

        light.Aspect = Aspect.Protected;
        Step(from: 101, count: 1);
        Assert.True(lane.Traffic.SpeedsMps[0] > 0);
    }

    [Fact]
    public void A_table_finds_the_index_that_a_plain_search_finds()
    {
        double[] values = [.. Enumerable.Range(0, 300).Select(index => 17 * (1 - 1 / (1 + index * index / 50.0)))];
        var table = new AscendingTable(values);
        var random = new Random(1);
        foreach (var value in values.Concat(Enumerable.Range(0, 5_000).Select(_ => random.NextDouble() * values[^1])))
        {
            var below = Math.Min(Array.FindLastIndex(values, entry => entry <= value), values.Length - 2);
            Assert.Equal(below + (value - values[below]) / (values[below + 1] - values[below]), table.IndexOf(value));
        }
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var model = (Sites.Paper with { Fleet = new() { Heavy = 0.1 } }).Model();
        var board = new SignalBoard(model.Signals.Plan.Groups, model.Clock);
        var traffic = new SiteTraffic(model, board, saved: null);
        var sightings = new List<Sighting>(1_000);
        for (var id = 0; id < 40; id++)
        {
            traffic.Lanes[id % 4].Arrive(new Vehicle(id, VehicleKind.Automated, 0) { Lane = id % 4, Profile = id % 3 == 0 ? new(800, 0, 300) : null });
        }

        board.LightOf(0).Aspect = Aspect.Protected;
        var before = 0L;
        for (var tick = 0; tick < 1_000; tick++)
        {
            // The first steps load types, which allocates.
            before = tick == 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            traffic.Roadway.Step(tick, sightings, traffic.Junction);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(20, sightings.Count(sighting => sighting.Milestone == Milestone.Exited));
    }

    [Fact]
    public void An_ants_tour_allocates_nothing()
    {
        var controller = new JointController(Sites.Paper.Controlled());
        var colony = (Sites.Paper with { Vehicles = 60 }).Observations().Select(seen => controller.Begin(seen))
            .Where(search => search.Colony is not null).MaxBy(search => search.Problem.Nodes.Length).Colony;

        var before = GC.GetAllocatedBytesForCurrentThread();
        colony.SearchAlone();

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(colony.Best().Trace.Crossings.Count, 10, 60);
    }
}
