using CavActors.Core.Control;
using CavActors.Core.Control.Joint;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Tests;

/// <summary>`control.weights` against hand calculations, under either order of stages.</summary>
public class WeightTests
{
    // The north leg's lanes.
    private const int Bay = 0;
    private const int Through = 1;
    private const int OnRed = 2;
    private const double NowS = 100;

    private static readonly WeightSettings Equal = new() { DriverImpatience = 0, PedestrianImpatience = 0, TurnOnRed = 1, FullBay = 0, LongQueue = 0 };

    private static readonly SiteSettings Site = Sites.Street with
    {
        StepS = 0.5,
        DurationS = 300,
        Fleet = new() { Connected = 1 },
        Layout = new()
        {
            North = new() { Lanes = [LaneUse.L, LaneUse.T, LaneUse.R], LeftBayM = 14, KerbTurn = KerbTurn.OnRed, CrosswalkM = 10 },
            South = new() { Lanes = [LaneUse.T] },
            East = new() { Lanes = [LaneUse.T] },
            West = new() { Lanes = [LaneUse.T] },
        },
        Demand = new() { VehiclesPerH = 1_200, PedestriansPerH = 180 },
        Control = Sites.Street.Control with { Type = ControlType.Joint, LookaheadS = 0 },
    };

    [Theory]
    [InlineData(StageOrder.Cyclic)]
    [InlineData(StageOrder.Free)]
    internal void Each_weight_acts_alone_and_alike_in_either_order(StageOrder order)
    {
        double[] Worths(WeightSettings weights) => WorthsOfLanes(ProblemOf(order, weights));

        Assert.Equal([1, 1, 1], Worths(Equal));

        // Every lane has waited for half of the longest wait.
        Assert.Equal([1.5, 1.5, 1.5], Worths(Equal with { DriverImpatience = 2 }));
        Assert.Equal([1, 1, 0.25], Worths(Equal with { TurnOnRed = 0.25 }));

        // Four are bound for a bay that holds two, and ten wait behind them.
        Assert.Equal([1 + 2 * 10 / 4.0, 1, 1], Worths(Equal with { FullBay = 2 }));
        Assert.Equal([1, 1 + 0.5 * (10 - 6), 1], Worths(Equal with { LongQueue = 0.5 }));

        // In the minute since one pressed the button, three more have come.
        Assert.Equal(4, ProblemOf(order, Equal).PedestriansWaiting.Sum(), 9);
        Assert.Equal(4 * (1 + 8 * 0.25), ProblemOf(order, Equal with { PedestrianImpatience = 8 }).PedestriansWaiting.Sum(), 9);
    }

    [Fact]
    public void Weights_that_are_not_set_have_the_values_that_the_manual_gives()
    {
        var byNeed = new WeightSettings { DriverImpatience = 0.5, PedestrianImpatience = 20, TurnOnRed = 0.15, FullBay = 3, LongQueue = 0.3 };
        foreach (var (order, weights) in new[] { (StageOrder.Cyclic, Equal), (StageOrder.Free, byNeed) })
        {
            var (unset, given) = (ProblemOf(order, new()), ProblemOf(order, weights));

            Assert.Equal(WorthsOfLanes(given), WorthsOfLanes(unset));
            Assert.Equal(given.PedestriansWaiting, unset.PedestriansWaiting);
        }
    }

    [Theory]
    [InlineData(StageOrder.Cyclic)]
    [InlineData(StageOrder.Free)]
    internal void The_bound_cuts_off_no_best_plan_whatever_the_weights(StageOrder order)
    {
        var random = new Random(1);
        var observations = Site.Observations().Where(seen => seen.Lanes.Sum(lane => lane.Vehicles.Count) is > 2 and < 9).ToList();

        Assert.True(observations.Count > 50, $"Only {observations.Count} decisions were tried.");
        foreach (var seen in observations)
        {
            var weights = new WeightSettings
            {
                DriverImpatience = 5 * random.NextDouble(),
                PedestrianImpatience = 50 * random.NextDouble(),
                TurnOnRed = random.NextDouble(),
                FullBay = 5 * random.NextDouble(),
                LongQueue = random.NextDouble(),
            };
            var problem = ControllerOf(order, weights).ProblemOf(seen);
            Assert.Equal(CutSearch.Enumerate(problem).Best().Cost, CutSearch.BranchAndBound(problem).Best().Cost, 1e-6);
        }
    }

    private static JointController ControllerOf(StageOrder order, WeightSettings weights) =>
        new((Site with { Control = Site.Control with { Order = order, Weights = weights } }).Controlled());

    private static double[] WorthsOfLanes(SequencingProblem problem) =>
        Array.ConvertAll([Bay, Through, OnRed], lane => problem.Nodes[problem.LaneStarts[lane]].Worth);

    private static SequencingProblem ProblemOf(StageOrder order, WeightSettings weights)
    {
        var plan = Site.Controlled().Plan;
        LaneObservation Queue(int lane)
        {
            var count = lane switch { Bay => 4, Through => 10, OnRed => 1, _ => 0 };
            return new LaneObservation
            {
                Stage = plan.Lanes[lane].Stage,
                Vehicles = [.. Enumerable.Range(0, count).Select(place => new ObservedVehicle { Id = place, Weight = 1, EarliestEntryS = NowS })],
                Detector = new DetectorReading { Vehicles = count },
                WaitingForS = 60,
            };
        }

        return ControllerOf(order, weights).ProblemOf(new Observation
        {
            TimeS = NowS,
            Signal = default,
            Lanes = [.. Enumerable.Range(0, plan.Lanes.Length).Select(Queue)],
            Crosswalks = [new CrosswalkObservation { Stage = plan.Crosswalks[0].Stage, MeanFlowPerH = 180, ButtonPressedS = NowS - 60 }],
        });
    }
}
