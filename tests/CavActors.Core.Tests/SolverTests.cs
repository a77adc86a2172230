using CavActors.Core.Control;
using CavActors.Core.Control.Joint;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using Xunit.Abstractions;

namespace CavActors.Core.Tests;

public class SolverTests(ITestOutputHelper output)
{
    private const double Tolerance = 1e-6;

    public static TheoryData<string, string> Models => new()
    {
        { "Paper", "None" }, { "Paper", "Constant" }, { "Paper", "Flying" },
        { "Tight", "None" }, { "Tight", "Constant" }, { "Tight", "Flying" },
    };

    [Theory]
    [InlineData("Paper", "Constant")]
    [InlineData("Tight", "Flying")]
    public void On_recorded_decisions_exact_equals_enumeration_and_ants_come_within_two_percent(string model, string trajectory)
    {
        var settings = Settings(model, trajectory) with { Demand = new() { VehiclesPerH = 3_000 } };
        var controller = new JointController(settings.Controlled());
        double[] excesses =
        [
            .. Enumerable.Range(1, 3).SelectMany(seed => settings.Observations(seed))
                .Select(observation => CompareSolvers(controller, observation))
                .Where(excess => excess is not null).Select(excess => excess.Value),
        ];
        output.WriteLine(
            $"{excesses.Length} decisions; ants exceed the optimum by {excesses.Average():P3} on average, {excesses.Max():P1} at most");
        Assert.True(excesses.Length > 2_000);
        Assert.InRange(excesses.Average(), -Tolerance, 0.02);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void On_random_decisions_exact_equals_enumeration_and_ants_never_beat_it(string model, string trajectory)
    {
        var random = new Random(11);
        var compared = 0;
        for (var round = 0; round < 20; round++)
        {
            var site = RandomSite(random, model, trajectory);
            var controller = new JointController(site);
            compared += Enumerable.Range(0, 50)
                .Count(_ => CompareSolvers(controller, RandomObservation(random, site, mostPerLane: 5)) is not null);
        }

        Assert.True(compared > 900);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void No_order_of_the_vehicles_costs_less_than_the_best_cuts(string model, string trajectory)
    {
        static double CheapestOrder(Plan plan)
        {
            if (plan.ServesAllVehicles)
            {
                plan.Finish();
                return plan.Cost;
            }

            return Enumerable.Range(0, 4).Where(plan.HasUnserved).Min(lane =>
            {
                var longer = plan.Clone();
                longer.Take(lane);
                return CheapestOrder(longer);
            });
        }

        var random = new Random(12);
        var equal = 0;
        for (var round = 0; round < 200; round++)
        {
            var site = RandomSite(random, model, trajectory);
            var problem = new JointController(site).ProblemOf(RandomObservation(random, site, mostPerLane: 3));
            var (byCuts, byOrder) = (CutSearch.Enumerate(problem).Best().Cost, CheapestOrder(new Plan(problem)));
            Assert.True(byCuts <= byOrder + Tolerance);
            equal += byOrder - byCuts < Tolerance ? 1 : 0;
        }

        // Cuts can also end a green for pedestrians alone, which no order of vehicles expresses.
        Assert.True(equal > 180);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void On_sites_with_turns_and_many_stages_exact_equals_enumeration(string model, string trajectory)
    {
        var random = new Random(14);
        var compared = 0;
        for (var round = 0; round < 40; round++)
        {
            var control = Settings(model, trajectory)
                .Control with
            { PedestrianWeight = random.NextDouble() * 0.9, Acs = new() { Iterations = 2 } };
            var site = (RandomSites.Draw(random) with { Control = control }).Controlled();
            var controller = new JointController(site);
            compared += Enumerable.Range(0, 10)
                .Count(_ => CompareSolvers(controller, RandomObservation(random, site, mostPerLane: 2)) is not null);
        }

        Assert.True(compared > 200);
    }

    [Fact]
    public void How_ants_are_grouped_and_ordered_does_not_change_their_answer()
    {
        var random = new Random(13);
        var site = (Sites.Paper with { Control = new() { Acs = new() { Iterations = 2 } } }).Controlled();
        var controller = new JointController(site);
        foreach (var observation in Enumerable.Range(0, 100).Select(_ => RandomObservation(random, site, mostPerLane: 12)))
        {
            var (alone, grouped) = (controller.Begin(observation).Colony, controller.Begin(observation).Colony);
            alone.SearchAlone();
            while (!grouped.IsFinished)
            {
                Parallel.Invoke(() => grouped.BuildTours(7, 3), () => grouped.BuildTours(1, 6), () => grouped.BuildTours(0, 1));
                grouped.EndIteration();
            }

            Assert.Equal(alone.Best().Trace.Crossings, grouped.Best().Trace.Crossings);
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(200_000)]
    public void A_controller_decides_as_a_new_one_would_whatever_it_has_solved_before(int nodeBudget)
    {
        var random = new Random(15);
        for (var round = 0; round < 20; round++)
        {
            var site = (RandomSites.Draw(random) with { Control = new() { Solver = Solver.Exact, NodeBudget = nodeBudget } }).Controlled();
            var used = new JointController(site);
            foreach (var observation in Enumerable.Range(0, 20).Select(_ => RandomObservation(random, site, mostPerLane: 2)))
            {
                var (expected, actual) = (new JointController(site).Decide(observation), used.Decide(observation));
                Assert.Equal(expected.Entries, actual.Entries);
                Assert.Equal(expected with { Entries = actual.Entries }, actual);
            }
        }
    }

    [Fact]
    public void A_search_that_runs_out_of_nodes_says_so_and_still_serves_everyone()
    {
        var site = Sites.Paper.Controlled();
        var search = CutSearch.Enumerate(
            new JointController(site).ProblemOf(RandomObservation(new Random(3), site, mostPerLane: 12)), mostNodes: 2);
        Assert.True(search.WasCutShort);
        Assert.True(search.Best().ServesAllVehicles);
    }

    /// <summary>How much dearer the ants' plan is than the optimum, or null where they have no choice.</summary>
    private static double? CompareSolvers(JointController controller, Observation observation)
    {
        var problem = controller.ProblemOf(observation);
        var enumeration = CutSearch.Enumerate(problem, long.MaxValue).Best();
        var exact = CutSearch.BranchAndBound(problem).Best();
        Assert.Equal(enumeration.Cost, exact.Cost);
        Assert.Equal(enumeration.Trace.WalkEndsS, exact.Trace.WalkEndsS);
        Assert.Equal(problem.Nodes.Length, exact.Trace.Crossings.Count);
        if (controller.Begin(observation).Colony is not { } colony)
        {
            return null;
        }

        colony.SearchAlone();
        var antCost = colony.Best().Cost;
        Assert.True(antCost >= exact.Cost - Tolerance);
        return antCost / exact.Cost - 1;
    }

    private static SiteSettings Settings(string model, string trajectory) =>
        Sites.Paper with { Control = new() { Model = Enum.Parse<PlanModel>(model), Trajectory = Enum.Parse<Trajectory>(trajectory) } };

    private static ControlledSite RandomSite(Random random, string model, string trajectory)
    {
        var settings = Settings(model, trajectory);
        return (settings with
        {
            Signal = new() { MaxGreenS = random.Next(12, 61), FlashingS = random.Next(0, 8), AllRedS = random.Next(0, 4) },
            Control = settings.Control with { PedestrianWeight = random.NextDouble() * 0.9, YellowShare = random.NextDouble(), Acs = new() { Iterations = 5 } },
        }).Controlled();
    }

    private static Observation RandomObservation(Random random, ControlledSite site, int mostPerLane)
    {
        const double NowS = 500;
        IEnumerable<ObservedVehicle> Vehicles(int lane)
        {
            var distanceM = 0.0;
            for (var index = random.Next(mostPerLane + 1); index > 0; index--)
            {
                distanceM += 7 + random.NextDouble() * 30;
                var speedMps = random.Next(3) == 0 ? 0 : random.NextDouble() * site.Approaches[lane].Driver.FreeSpeedMps;
                var (inS, entrySpeedMps) = site.Approaches[lane].FreeRun.Cover(distanceM, speedMps);
                var isSupposed = random.Next(4) == 0;
                yield return new ObservedVehicle
                {
                    Id = isSupposed ? null : 100 * lane + index,
                    Weight = isSupposed ? 0.05 + 2 * random.NextDouble() : 1,
                    IsAutomated = !isSupposed && random.Next(2) == 0,
                    DistanceM = distanceM,
                    SpeedMps = speedMps,
                    EarliestEntryS = NowS + inS,
                    EarliestEntrySpeedMps = entrySpeedMps,
                };
            }
        }

        var stage = random.Next(site.Plan.StageCount);
        double? walkEndS = random.Next(3) == 0 ? NowS - random.NextDouble() * site.Plan.Timings[0].ClearanceS : null;
        var greenStartS = (walkEndS ?? NowS) - random.NextDouble() * site.Plan.Timings[0].MaxWalkS;
        return new Observation
        {
            TimeS = NowS,
            DecisionNumber = random.Next(),
            Signal = new()
            {
                Stage = stage,
                Interval = walkEndS is null ? SignalInterval.Walk : SignalInterval.Flashing,
                GreenStartS = greenStartS,
                EarliestWalkEndS = greenStartS + site.Plan.Timings[0].MinWalkS(isCalled: false),
                NextStage = site.Plan.StageAfter(stage),
                WalkEndS = walkEndS,
            },
            Lanes = [.. site.Plan.Lanes.Select((lane, index) =>
                new LaneObservation { Stage = lane.Stage, Vehicles = [.. Vehicles(index)] })],
            Crosswalks =
            [
                .. site.Plan.Crosswalks.Select(crosswalk => new CrosswalkObservation
                {
                    Stage = crosswalk.Stage,
                    MeanFlowPerH = random.Next(1_500),
                    ButtonPressedS = (crosswalk.Stage != stage || walkEndS is not null) && random.Next(2) == 0
                        ? NowS - random.Next(30)
                        : null,
                }),
            ],
        };
    }
}
