using CavActors.Core.Control;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Simulation;

/// <summary>
/// What an engineer would work out from the mean flows: how they spread over the lanes, and how much green a vehicle needs.
/// </summary>
internal sealed class LaneLoads : IMeanFlows
{
    private const int Portions = 50;

    // Through-car equivalents in the manner of the Highway Capacity Manual.
    private const double RightTurnHeadways = 1.2;
    private const double HeavyHeadways = 2;
    private const double UnopposedLeftPerH = 1_400;
    private const double LeastLeftPerH = 200;

    // So many pedestrians in a whole hour would occupy a turn's path, if they all cross in the half of it that is green.
    private const double BlockingPedestriansPerH = 1_000;
    private const double LeastUnblockedShare = 0.25;

    private readonly Flows vehicles;
    private readonly Flows pedestrians;

    // Both by lane.
    private readonly double[][] perHByPeriod;
    private readonly ArrivalPattern?[] patterns;

    public LaneLoads(SiteSettings settings, Layout layout, Flows vehicles, Flows pedestrians)
    {
        this.vehicles = vehicles;
        this.pedestrians = pedestrians;
        var sharesByLane = Spread(layout, vehicles.BasePerH);
        double[] ByLane(double[] perH) =>
            [.. layout.Lanes.Zip(sharesByLane, (lane, shares) => lane.IsFree ? 0 : shares.Sum(part => part.Share * perH[part.Movement]))];
        perHByPeriod = [.. vehicles.PerHByPeriod.Select(ByLane)];
        patterns = Array.ConvertAll(sharesByLane, shares => vehicles.Patterns.ElementAtOrDefault(shares[0].Movement));
        double Headways(Movement movement, int stage)
        {
            var opposingPerH = layout.Movements.Zip(vehicles.BasePerH)
                .Where(other => movement.YieldsTo(other.First)).Sum(other => other.Second);
            var walkersPerH = layout.Crosswalks.Zip(pedestrians.BasePerH)
                .Where(crosswalk => crosswalk.First.Leg == movement.To && crosswalk.First.Stage == stage)
                .Sum(crosswalk => crosswalk.Second);
            var headways = layout.MustYield(movement, stage) ? settings.Control.SaturationPerH / Math.Max(
                LeastLeftPerH, UnopposedLeftPerH - opposingPerH)
                : movement.Turn == Turn.Right ? RightTurnHeadways : 1;
            return Math.Max(1, headways) / Math.Max(LeastUnblockedShare, 1 - walkersPerH / BlockingPedestriansPerH);
        }

        double LaneHeadways((int Movement, double Share)[] shares, int stage)
        {
            // A lane without demand weighs its movements alike.
            var weights = Array.ConvertAll(shares, part => part.Share * vehicles.BasePerH[part.Movement] + double.Epsilon);
            var mean = shares.Zip(weights, (part, weight) =>
                weight / weights.Sum() * Headways(layout.Movements[part.Movement], stage)).Sum();
            return Math.Max(1, mean) * (1 + settings.Fleet.Heavy * (HeavyHeadways - 1));
        }

        HeadwaysByStage = [.. layout.Stages.Select((_, stage) => Array.ConvertAll(sharesByLane, shares => LaneHeadways(shares, stage)))];
    }

    /// <summary>By stage and lane: how many saturation headways a vehicle takes, at least 1.</summary>
    public double[][] HeadwaysByStage { get; }

    public double CrosswalkPerH(int crosswalk, double timeS) => pedestrians.MeanPerH(crosswalk, timeS);

    public double LanePerH(int lane, double timeS) => perHByPeriod[vehicles.PeriodAt(timeS)][lane];

    public double ArrivingPerH(int lane, double timeS) => LanePerH(lane, timeS) * (patterns[lane]?.FactorAt(timeS) ?? 1);

    // Pours each movement, a portion at a time, into the emptiest lane that allows it. Those with least choice go first.
    private static (int Movement, double Share)[][] Spread(Layout layout, IReadOnlyList<double> perH)
    {
        var lanesOf = Array.ConvertAll(layout.Movements, movement =>
            Enumerable.Range(0, layout.Lanes.Length).Where(lane => layout.Lanes[lane].Movements.Contains(movement)).ToArray());
        var loads = new double[layout.Lanes.Length];
        var portions = new int[layout.Lanes.Length, layout.Movements.Length];
        foreach (var movement in Enumerable.Range(0, lanesOf.Length).OrderBy(movement => lanesOf[movement].Length))
        {
            for (var portion = 0; portion < Portions; portion++)
            {
                var emptiest = lanesOf[movement].MinBy(lane => loads[lane]);
                loads[emptiest] += (perH[movement] + 1) / Portions;
                portions[emptiest, movement]++;
            }
        }

        return
        [
            .. layout.Lanes.Select((lane, index) => Array.ConvertAll(lane.Movements, allowed =>
                Array.IndexOf(layout.Movements, allowed) is var movement
                    ? (movement, (double)portions[index, movement] / Portions)
                    : default)),
        ];
    }
}
