using System.Text.Json;
using CavActors.Core.Events;
using CavActors.Core.History;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Tests;

public class NetworkPropertyTests
{
    private static readonly ControlSettings[] Controls =
    [
        Sites.Fixed(20),
        new() { Type = ControlType.Actuated },
        new() { Type = ControlType.MaxPressure },
        Sites.Street.Control with { Type = ControlType.Nema },
        Sites.Street.Control with { Type = ControlType.Joint, MinIntervalS = 1 },
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_grid_is_safe_and_keeps_every_vehicle(int seed)
    {
        var scenario = DrawGrid(seed);
        Assert.Empty(ScenarioRules.Check(scenario));

        var network = new DirectNetwork(scenario);

        Assert.All(network.Sites, site => Assert.True(
            !site.Events().OfType<SafetyViolated>().Any(),
            $"{site.Site.Id} {site.Events().OfType<SafetyViolated>().FirstOrDefault()} in {JsonSerializer.Serialize(site.Site.Settings)}"));
        var sent = network.Sites.SelectMany(site => site.Events().OfType<VehicleSent>()).Select(each => each.Passage).ToList();
        var received = network.Sites.SelectMany(site => site.Events().OfType<VehicleReceived>()).Select(each => each.Passage).ToList();
        var endMs = Clock.ToMs(scenario.Groups[0].Settings.DurationS.Value);
        Assert.NotEmpty(received);
        Assert.Equal(received.Count, received.DistinctBy(passage => passage.Itinerary).Count());
        Assert.True(sent.Where(passage => passage.DueMs <= endMs).ToHashSet().SetEquals(received));

        var journeys = NetworkJourneys.Of(network.Sites).ToList();
        var summary = network.Summary;
        Assert.Equal(summary.Vehicles.Arrived, summary.Vehicles.Departed + summary.Vehicles.Remaining);
        Assert.Equal(summary.Vehicles.Arrived - received.Count, summary.Journeys.Arrived);
        Assert.Equal((journeys.Count, journeys.Count(journey => journey.EndMs is not null)), (summary.Journeys.Arrived, summary.Journeys.Finished));
        Assert.Equal(summary.Vehicles.MeanDelayAllS * summary.Vehicles.Arrived, journeys.Sum(journey => journey.DelayMs) / 1000.0, 3);
        Assert.Equal(journeys.Average(journey => journey.DelayMs) / 1000, summary.Journeys.MeanDelayAllS, 6);
        Assert.Equal(journeys.Average(journey => (journey.EndMs ?? endMs) - journey.StartMs) / 1000, summary.Journeys.MeanTravelS, 6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_bad_post_gives_the_digest_of_lockstep_and_each_site_plays_back_alone(int seed)
    {
        var scenario = DrawGrid(seed);

        var network = new DirectNetwork(scenario, postSeed: seed);

        Assert.Equal(new DirectNetwork(scenario).Digest, network.Digest);
        foreach (var site in network.Sites)
        {
            using var first = site.Play();
            first.RunUntil(site.LastTick() / 2);
            using var second = site.Play(checkpoint: (site.LastTick() / 2, first.CreateCheckpoint()));
            second.RunUntil(site.LastTick());
            Assert.Equal(site.Intersection.Ledger.Digest, second.Intersection.Ledger.Digest);
            Assert.Equivalent(site.Intersection.Ledger.Tally.Totals.Journeys, second.Intersection.Ledger.Tally.Totals.Journeys);
        }
    }

    [Fact]
    public void Districts_of_a_grid_are_compact_and_keep_its_short_links_inside()
    {
        const int Side = 32;
        var across = Enumerable.Range(0, Side * Side).Where(site => site % Side < Side - 1).Select(site => new Edge(site, site + 1, site == 7 ? 30 : 200));
        Edge[] edges = [.. across, .. Enumerable.Range(0, Side * (Side - 1)).Select(site => new Edge(site, site + Side, 200))];

        var districts = Partitions.Districts(Side * Side, edges);

        // Squares of 4 by 4 would cut 23% of the links, and rows of 16 over half.
        Assert.Equal(16, districts.CountBy(district => district).Max(count => count.Value));
        Assert.InRange(edges.Count(edge => districts[edge.From] != districts[edge.To]), 1, 0.35 * edges.Length);
        Assert.Equal(districts[7], districts[8]);
    }

    /// <summary>Two rows of three sites, whose rows close into loops. Every link is there that its two legs allow.</summary>
    private static Scenario DrawGrid(int seed)
    {
        var random = new Random(seed);
        var stepS = random.GetItems([0.1, 0.1, 0.25, 0.5], 1)[0];
        SiteGroup[] groups = [.. Enumerable.Range(0, 6).Select(index => new SiteGroup($"s{index}", RandomSites.DrawStreet(random) with
        {
            StepS = stepS,
            DurationS = 400,
            Control = Controls[random.Next(Controls.Length)],
        }))];
        List<LinkSettings> links = [];
        void Link(int from, Leg exit, int to, Leg leg)
        {
            var lengthM = Math.Round(25 * Math.Pow(40, random.NextDouble()));
            if (Layout.Of(groups[from].Settings).Movements.Any(movement => movement.To == exit)
                && Layout.Of(groups[to].Settings).Movements.Any(movement => movement.From == leg))
            {
                links.Add(new() { From = $"s{from}", Exit = exit, To = $"s{to}", Leg = leg, LengthM = lengthM });
            }
        }

        for (var site = 0; site < 6; site++)
        {
            var east = site / 3 * 3 + (site + 1) % 3;
            Link(site, Leg.East, east, Leg.West);
            Link(east, Leg.West, site, Leg.East);
            Link(site, site < 3 ? Leg.South : Leg.North, (site + 3) % 6, site < 3 ? Leg.North : Leg.South);
        }

        return new Scenario(seed, groups) { Format = ScenarioFormats.Newest, Links = links };
    }
}
