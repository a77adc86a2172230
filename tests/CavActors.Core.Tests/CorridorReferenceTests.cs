using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.History;
using CavActors.Core.Scenarios;
using Xunit.Abstractions;

namespace CavActors.Core.Tests;

/// <summary>docs/links.md has the figures that these print.</summary>
public class CorridorReferenceTests(ITestOutputHelper output)
{
    [TheoryNeeding(Need.SharedFolder | Need.Sumo)]
    [InlineData(new[] { 500, 560, 480, 540, 520 }, new[] { 0, 35, 0, 35, 0, 35 }, 1_100)]
    [InlineData(new[] { 500, 560, 480, 540, 520 }, new[] { 0, 0, 0, 0, 0, 0 }, 1_100)]
    [InlineData(new[] { 150, 250, 120 }, new[] { 0, 0, 0, 0 }, 900)]
    [InlineData(new[] { 150, 250, 120 }, new[] { 0, 35, 0, 35 }, 900)]
    [InlineData(new[] { 900, 700, 1_000 }, new[] { 0, 20, 40, 60 }, 600)]
    public void Journeys_from_end_to_end_lose_the_time_and_make_the_stops_that_they_do_in_SUMO(int[] gapsM, int[] offsetsS, int mainPerH)
    {
        using var corridor = new SumoCorridor(gapsM, offsetsS, mainPerH, durationS: 1_800);
        static bool IsMain(string node) => node is "W" or "E";
        var theirs = corridor.RunSumo().FindAll(trip =>
            IsMain(((string)trip.Attribute("departLane")).Split('_')[0]) && IsMain(((string)trip.Attribute("arrivalLane")).Split('_')[1]));

        var ours = NetworkJourneys.Of(new DirectNetwork(corridor.Scenario()).Sites).Where(journey =>
            journey is { EndMs: not null, First.Leg: Leg.East or Leg.West, Last.Leg: Leg.East or Leg.West }).ToList();

        var sumoDelayS = theirs.Average(trip => (double)trip.Attribute("timeLoss") + (double)trip.Attribute("departDelay"));
        var sumoStops = theirs.Average(trip => (double)trip.Attribute("waitingCount"));
        var delayS = ours.Average(journey => journey.DelayMs) / 1000;
        var stops = ours.Average(journey => journey.Stops);
        output.WriteLine($"SUMO: {theirs.Count} trips, {sumoDelayS:F1} s, {sumoStops:F2} stops. Ours: {ours.Count}, {delayS:F1} s, {stops:F2}.");
        Assert.Equal(sumoDelayS, delayS, tolerance: Math.Max(5, 0.15 * sumoDelayS));
        Assert.Equal(sumoStops, stops, tolerance: 0.3);
    }

    [FactNeeding(Need.SharedFolder | Need.Sumo)]
    public void A_short_link_before_a_bottleneck_fills_when_it_does_in_SUMO()
    {
        const int CycleS = 70;
        const int DurationS = 20 * CycleS;
        using var corridor = new SumoCorridor([200], [0, 0], mainPerH: 1_100, DurationS, lastGreensS: [12, 8, 38]);
        corridor.RunSumo();
        var theirs = corridor.Crossings().ToList();
        var network = new DirectNetwork(corridor.Scenario());
        var sentIds = network["C0"].Events().OfType<VehicleSent>().Where(sent => sent.Leg == Leg.East).Select(sent => sent.Id).ToHashSet();
        IEnumerable<double> CrossingsS(string site, Func<VehicleSeen, bool> test) => network[site].Events().OfType<VehicleSeen>()
            .Where(seen => seen.Milestone == Milestone.CrossedLine && test(seen)).Select(seen => network[site].Model.Clock.Seconds(seen.Tick));

        var sumo = Filling(
            [.. theirs.Where(crossing => crossing.Next == "C0_C1").Select(crossing => crossing.TimeS)],
            [.. theirs.Where(crossing => crossing.Edge == "C0_C1").Select(crossing => crossing.TimeS)]);
        var ours = Filling(
            [.. CrossingsS("C0", seen => sentIds.Contains(seen.Id))],
            [.. CrossingsS("C1", seen => network["C1"].Model.Layout.Lanes[seen.Lane].Leg == Leg.West)]);

        output.WriteLine($"SUMO: {sumo}. Ours: {ours}.");
        Assert.Equal(sumo.FullS, ours.FullS, tolerance: CycleS);
        Assert.Equal(ours.LateOut, ours.LateIn, tolerance: 0.05 * ours.LateOut);
        Assert.Equal(sumo.LateIn, ours.LateIn, tolerance: 0.15 * sumo.LateIn);

        // The link counts as full once it holds nine tenths of the most that it ever does. Late is the second half of the run.
        static (int Most, double FullS, double LateIn, double LateOut) Filling(double[] inS, double[] outS)
        {
            int OnLink(double timeS) => inS.Count(each => each <= timeS) - outS.Count(each => each <= timeS);
            var most = inS.Max(OnLink);
            return (most, inS.Where(timeS => OnLink(timeS) >= 0.9 * most).Min(), inS.Count(IsLate), outS.Count(IsLate));
        }

        static bool IsLate(double timeS) => timeS > DurationS / 2;
    }
}
