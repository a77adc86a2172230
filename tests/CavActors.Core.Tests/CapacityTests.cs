using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using Xunit.Abstractions;

namespace CavActors.Core.Tests;

/// <summary>
/// Real streets against the Highway Capacity Manual's formulas, with effective green equal to the green shown. The movement under
/// test is northbound, and the side street takes the rest of the cycle.
/// </summary>
public class CapacityTests(ITestOutputHelper output)
{
    private const double WarmUpS = 200;
    private const double MeasuredS = 7_200;

    public static TheoryData<string, double, double, double> Greens => new()
    {
        { "T", 10, 56, 4 }, { "T", 14, 40, 3 }, { "T", 21, 72, 5 }, { "T", 30, 30, 3 }, { "T", 40, 56, 4 }, { "T", 60, 80, 5 }, { "T", 10, 30, 3 },
        { "L", 10, 56, 4 }, { "L", 12, 40, 3 }, { "L", 17, 72, 3 }, { "L", 35, 56, 4 }, { "L", 60, 30, 3.5 },
        { "R", 10, 56, 4 }, { "R", 25, 72, 4.5 }, { "R", 60, 40, 3 },
    };

    [Theory]
    [InlineData(30, 1_900)]
    [InlineData(50, 1_600)]
    [InlineData(56, 1_900)]
    [InlineData(80, 1_900)]
    [InlineData(80, 2_100)]
    public void A_queue_discharges_at_the_saturation_flow_that_is_set(double speedKmh, double saturationPerH)
    {
        var site = Site("T", 45, speedKmh, 4, 1_500);
        var outcome = new Outcome(site with { Driver = site.Driver with { SaturationPerH = saturationPerH } });

        var cycles = outcome.Seen(Milestone.CrossedLine).Select(outcome.Seconds).Where(timeS => timeS is > 450 and < 7_200)
            .GroupBy(timeS => (int)(timeS / 90), timeS => timeS % 90).Select(cycle => cycle.ToArray()).ToList();
        var headwayS = cycles.Average(timesS => (timesS[14] - timesS[3]) / 11);
        var lossS = cycles.Average(timesS => timesS[3]) - 4 * headwayS;
        output.WriteLine($"{3600 / headwayS:F0} veh/h, start-up loss {lossS:F1} s");
        Assert.Equal(saturationPerH, 3600 / headwayS, 0.03 * saturationPerH);
        Assert.Equal(2, lossS, 0.7);
        Assert.True(cycles.DistinctBy(timesS => timesS.Length).Count() > 2, "Every green passed nearly the same number.");
    }

    [Theory]
    [MemberData(nameof(Greens))]
    public void A_protected_movement_has_the_manuals_capacity(string lane, double greenS, double speedKmh, double yellowS)
    {
        var manualPerH = SaturationPerH(lane) * greenS / 90;
        AssertCapacity(manualPerH, 0.10, Site(lane, greenS, speedKmh, yellowS, 1.4 * manualPerH));
    }

    [Theory]
    [InlineData(200, 1, 40)]
    [InlineData(400, 1, 40)]
    [InlineData(600, 1, 55)]
    [InlineData(400, 2, 25)]
    [InlineData(800, 2, 40)]
    [InlineData(1_200, 2, 40)]
    [InlineData(1_200, 3, 55)]
    public void A_permitted_left_has_the_manuals_capacity(double opposingPerH, int opposingLanes, double greenS)
    {
        var flowPerS = opposingPerH / 3600;
        var clearingS = opposingPerH * (90 - greenS) / (1_900 * opposingLanes - opposingPerH);
        var gapsPerH = opposingPerH * Math.Exp(-4.5 * flowPerS) / (1 - Math.Exp(-2.5 * flowPerS));
        var manualPerH = (gapsPerH * (greenS - clearingS) + 2 * 3_600) / 90;
        var site = Site("L", greenS, 56, 4, 1.4 * manualPerH);
        AssertCapacity(manualPerH, 0.15, site with
        {
            Layout = site.Layout with
            {
                North = new() { Lanes = [.. Enumerable.Repeat(LaneUse.T, opposingLanes)] },
                Stages = [site.Layout.Stages[0] with { Serves = [MovementName.Nbl, MovementName.Sbt] }, site.Layout.Stages[1]],
            },
            Demand = site.Demand with { Movements = site.Demand.Movements with { Sbt = opposingPerH } },
        });
    }

    [Theory]
    [InlineData(50, 28, 40)]
    [InlineData(200, 28, 40)]
    [InlineData(400, 28, 40)]
    [InlineData(100, 14, 30)]
    [InlineData(200, 20, 30)]
    [InlineData(300, 24, 45)]
    public void A_right_turn_across_pedestrians_has_the_manuals_capacity(double pedestriansPerH, double crosswalkM, double greenS)
    {
        var manualPerH = 1_615 * (1 - pedestriansPerH * 90 / greenS / 2_000) * greenS / 90;
        var site = Site("R", greenS, 56, 4, 1.5 * manualPerH);
        AssertCapacity(manualPerH, 0.15, site with
        {
            Layout = site.Layout with
            {
                East = new() { CrosswalkM = crosswalkM },
                Stages = [site.Layout.Stages[0] with { Walks = [Leg.East] }, site.Layout.Stages[1]],
            },
            Demand = site.Demand with { Crosswalks = new() { East = pedestriansPerH } },
        });
    }

    [Theory]
    [InlineData("T", 40, 0.3)]
    [InlineData("T", 40, 0.6)]
    [InlineData("T", 40, 0.85)]
    [InlineData("T", 15, 0.7)]
    [InlineData("T", 60, 0.85)]
    [InlineData("L", 10, 0.5)]
    [InlineData("L", 10, 0.85)]
    [InlineData("R", 30, 0.7)]
    public void Delay_is_the_manuals(string lane, double greenS, double ratio)
    {
        // Uniform and incremental delay, for a period of an hour.
        var capacityPerH = SaturationPerH(lane) * greenS / 90;
        var uniformS = 0.5 * 90 * Math.Pow(1 - greenS / 90, 2) / (1 - ratio * greenS / 90);
        var manualS = uniformS + 900 * (ratio - 1 + Math.Sqrt(Math.Pow(ratio - 1, 2) + 4 * ratio / capacityPerH));
        var site = Site(lane, greenS, 56, 4, ratio * capacityPerH) with { DurationS = 3_600, WarmUpS = 0 };

        var lossS = Enumerable.Range(1, 30).Average(seed => new Outcome(site, seed).Summary.Vehicles.MeanTimeLossAllS);

        output.WriteLine($"Manual {manualS:F1} s, ours {lossS:F1} s");
        Assert.Equal(manualS, lossS, Math.Max(4, 0.15 * manualS));
    }

    private static double SaturationPerH(string lane) => lane switch { "T" => 1_900, "L" => 1_805, _ => 1_615 };

    private static SiteSettings Site(string lane, double greenS, double speedKmh, double yellowS, double perH) => Sites.Street with
    {
        DurationS = WarmUpS + MeasuredS,
        Road = Sites.Street.Road with { SpeedKmh = speedKmh },
        Signal = Sites.Street.Signal with { YellowS = yellowS },
        Layout = new()
        {
            South = new() { Lanes = [Enum.Parse<LaneUse>(lane)] },
            West = new() { Lanes = [LaneUse.T] },
            Stages =
            [
                new() { Serves = [Enum.Parse<MovementName>($"Nb{lane}", ignoreCase: true)], GreenS = greenS },
                new() { Serves = [MovementName.Ebt], GreenS = 90 - greenS - 2 * (yellowS + 1) },
            ],
        },
        Demand = new()
        {
            Movements = new() { Nbt = lane == "T" ? perH : 0, Nbl = lane == "L" ? perH : 0, Nbr = lane == "R" ? perH : 0 },
            Crosswalks = new(),
        },
    };

    private void AssertCapacity(double manualPerH, double tolerance, SiteSettings site)
    {
        Outcome[] outcomes = [new(site, seed: 1), new(site, seed: 2), new(site, seed: 3)];
        var lane = Array.FindIndex(Layout.Of(site).Lanes, each => each.Leg == Leg.South);
        var perH = outcomes.Average(outcome =>
            outcome.Seen(Milestone.CrossedLine).Count(seen => seen.Lane == lane && outcome.Seconds(seen) > WarmUpS) * 3_600 / MeasuredS);
        output.WriteLine($"Manual {manualPerH:F0} veh/h, ours {perH:F0}: {perH / manualPerH:F2}");
        Assert.Equal(0, outcomes.Sum(outcome => outcome.Summary.Safety.Violations()));
        Assert.Equal(manualPerH, perH, tolerance * manualPerH);
    }
}
