using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.History;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using static CavActors.Core.Scenarios.MovementName;

namespace CavActors.Core.Tests;

/// <summary>Two sites on a street that runs east at 15 m/s, against hand calculations.</summary>
public class LinkTests
{
    private static readonly LinkSettings Eastwards = new() { From = "a", Exit = Leg.East, To = "b", Leg = Leg.West, LengthM = 450 };

    [Fact]
    public void A_vehicle_that_meets_only_green_takes_the_free_time_and_keeps_its_route()
    {
        var car = new ListedArrival(1_000, Leg.West, Turn.Through, ListedRoute.Of([Turn.Through]));
        var first = Site(greenS: 110, new() { Arrivals = [car] });

        var network = Run(first, Site(greenS: 110, new() { Arrivals = [] }));

        // An approach, a junction, the link, a junction and an exit.
        var journey = Assert.Single(NetworkJourneys.Of(network.Sites));
        Assert.Equal((("a", Leg.West), ("b", Leg.East), 2, 0L), (journey.First.Value, journey.Last, journey.Sites, journey.Stops));
        Assert.Equal((300 + 20 + 450 + 20 + 100) / 15.0, (journey.EndMs.Value - journey.StartMs) / 1000.0, tolerance: 0.11);
        Assert.InRange(journey.DelayMs, 0, 5);
        Assert.Equal(450 / 15.0, LinkOf(network).MeanTravelS.Value, tolerance: 0.11);
    }

    [Fact]
    public void A_route_that_ends_leaves_the_network_before_the_next_site()
    {
        var first = Site(greenS: 110, new() { Arrivals = [new(1_000, Leg.West, Turn.Through, ListedRoute.Of([]))] });

        var network = Run(first, Site(greenS: 110, new() { Arrivals = [] }));

        Assert.Equal((1, 1, 1), (network.Summary.Journeys.Arrived, network.Summary.Journeys.Finished, network.Summary.Vehicles.Arrived));
    }

    [Theory]
    [InlineData(600, 300)]
    [InlineData(300, 600)]
    public void Vehicles_leave_or_join_so_that_the_approach_gets_its_count(double sentPerH, double countedPerH)
    {
        const double Hours = 3;
        SiteSettings Counted(double perH) => Site(greenS: 60, new() { Movements = new() { Ebt = perH } }) with { DurationS = Hours * 3600, StepS = 0.5 };

        var events = Run(Counted(sentPerH), Counted(countedPerH))["b"].Events().ToList();

        void AssertPoisson(double perH, int count) => Assert.Equal(perH * Hours, count, tolerance: 3.5 * Math.Sqrt(perH * Hours));
        AssertPoisson(countedPerH, events.OfType<VehicleArrived>().Count());
        AssertPoisson(Math.Min(sentPerH, countedPerH), events.OfType<VehicleReceived>().Count());
    }

    [Fact]
    public void A_short_link_fills_and_the_signal_upstream_then_passes_only_what_the_bottleneck_does()
    {
        var demand = new DemandSettings { Movements = new() { Ebt = 1_200 } };

        var network = Run(Site(greenS: 100, demand), Site(greenS: 10, demand), lengthM: 70);

        // 70 m hold ten cars of 5 m with gaps of 2 m.
        var crossings = network.Sites.SelectMany(site => site.Events().OfType<VehicleSeen>()
            .Where(seen => seen.Milestone == Milestone.CrossedLine).Select(seen => (seen.Tick, Change: site.Site.Id == "a" ? 1 : -1)));
        var onLink = 0;
        Assert.Equal(10, crossings.Order().Max(crossing => onLink += crossing.Change));
        Assert.True(network["a"].Intersection.Ledger.Tally.Totals.Vehicles.RemainingDelaysMs.Count > 20);
        Assert.InRange(LinkOf(network).FullMs / 1000.0, 300, 600);
        Assert.Equal(0, network.Summary.Safety.Violations());
    }

    [Fact]
    public void A_link_that_never_drains_is_named()
    {
        var demand = new DemandSettings { Movements = new() { Ebt = 1_200 } };
        var shut = Site(greenS: 10, demand);
        shut = shut with { Signal = shut.Signal with { MaxGreenS = 600 }, Layout = shut.Layout with { Stages = [shut.Layout.Stages[1] with { GreenS = 600 }, shut.Layout.Stages[0]] } };

        var network = Run(Site(greenS: 100, demand), shut, lengthM: 70);

        Assert.Equal(["a to b"], network.Totals.Journeys.BlockedLinkNames);
    }

    [Fact]
    public void A_turning_lane_that_few_use_adds_little_storage()
    {
        var site = Site(greenS: 30, new() { Movements = new() { Ebl = 100, Ebt = 900 } });
        site = site with { Layout = new() { West = new() { Lanes = [LaneUse.L, LaneUse.T] }, North = site.Layout.North } };

        var link = new LinkModel(Eastwards, new LinkEnd(0, site), new LinkEnd(1, site));

        Assert.Equal(450 / 0.9, link.StorageCm / 100.0, tolerance: 0.02);
    }

    [Fact]
    public void An_empty_lane_that_merges_into_its_exit_does_not_slow_a_vehicle_that_enters_a_short_approach_at_green()
    {
        var car = new ListedArrival(1_000, Leg.West, Turn.Through, ListedRoute.Of([Turn.Through]));
        var second = Site(greenS: 110, new() { Arrivals = [] });
        var layout = second.Layout with
        {
            South = new() { Lanes = [LaneUse.R] },
            Stages = [second.Layout.Stages[0], second.Layout.Stages[1] with { Serves = [Sbt, Nbr] }],
        };

        var network = Run(Site(greenS: 110, new() { Arrivals = [car] }), second with { Layout = layout }, lengthM: 30);

        Assert.InRange(Assert.Single(NetworkJourneys.Of(network.Sites)).DelayMs, 0, 5);
    }

    [Fact]
    public void Linked_sites_must_keep_one_clock()
    {
        var site = Site(greenS: 30, new());
        var scenario = new Scenario(1, [new("a", site), new("b", site with { StepS = 0.2 })]) { Format = ScenarioFormats.Newest, Links = [Eastwards] };

        Assert.Contains("differ in step_s", Assert.Single(ScenarioRules.Check(scenario)).Cause);
    }

    [Fact]
    public void A_question_that_was_overtaken_is_harmless_and_one_that_never_ends_is_a_fault()
    {
        var first = Run(Site(greenS: 30, new()) with { DurationS = 1 }, Site(greenS: 30, new()) with { DurationS = 1 })["a"];
        var neighbours = new Neighbours(first.Model.Links, first.Intersection, [], storedTick: -1, (_, _) => { });
        var question = new LinkNews(Sender: 1, new Parcel(AfterTick: -1, UntilTick: -1, []), StoredTick: -1, MissesAfterTick: -1);
        neighbours.Take(question with { StoredTick = 5, MissesAfterTick = null });

        neighbours.Take(question);

        Assert.Throws<InvalidOperationException>(() => Enumerable.Repeat(question, 2_000).ToList().ForEach(neighbours.Take));
    }

    private static SiteSettings Site(double greenS, DemandSettings demand) => Sites.Street with
    {
        DurationS = 600,
        Road = Sites.Street.Road with { SpeedKmh = 54, IntersectionM = 20 },
        Layout = new()
        {
            West = new() { Lanes = [LaneUse.T] },
            North = new() { Lanes = [LaneUse.T] },
            Stages = [new() { Serves = [Ebt], GreenS = greenS }, new() { Serves = [Sbt], GreenS = 20 }],
        },
        Demand = demand with { PedestriansPerH = 0 },
    };

    private static DirectNetwork Run(SiteSettings first, SiteSettings second, double lengthM = 450) =>
        new(new Scenario(1, [new("a", first), new("b", second)]) { Links = [Eastwards with { LengthM = lengthM }] });

    private static LinkResult LinkOf(DirectNetwork network) => LinkResult.Join(network.Sites.SelectMany(site => new SiteAnalysis(site).Links)).Single();
}
