using CavActors.Core.Scenarios;

namespace CavActors.Formats.Counts.Utdf;

/// <summary>The platoons that the plan of the signal upstream sends to each approach.</summary>
internal sealed class UtdfPlatoons(UtdfLanes lanes, UtdfPlans plans)
{
    private const double SaturationPerH = 1_900;

    // By then a platoon has all but dispersed.
    private const double LongestTravelS = 120;
    private const double ShortestCycleS = 10;
    private const double LeastShare = 0.02;
    private const double LeastFlowRatio = 0.01;

    public IEnumerable<(Compass Side, PlatoonSettings Platoon)> To(string node, IEnumerable<UpstreamStreet> streets)
    {
        double ArrivingPerH(Compass side) => lanes.Of(node).Where(column => column.Group.Side == side).Sum(column => column.Group.VehiclesPerH);
        return streets.Where(street => street.TravelS <= LongestTravelS).SelectMany(street =>
            Sent(street.Signal, street.Towards, street.TravelS, ArrivingPerH(street.Side)).Select(platoon => (street.Side, platoon)));
    }

    private IEnumerable<PlatoonSettings> Sent(string signal, string towards, double travelS, double arrivingPerH)
    {
        if (plans.Of(signal) is not { Control: { Mode: not RingMode.Free, CycleS: >= ShortestCycleS and var cycleS } } plan)
        {
            return [];
        }

        PhaseSettings? MainPhase(LaneGroup group) => group is { Turn: Turn.Right, IsUnsignalled: true }
            ? null
            : plan.Phases.Where(phase => group.ProtectedPhases.Concat(group.PermittedPhases).Contains(phase.Number))
                .MaxBy(phase => (group.Turn == Turn.Left && group.ProtectedPhases.Contains(phase.Number), phase.SplitS));

        // Whoever joins between the two signals arrives evenly.
        var feeding = lanes.Of(signal).Where(column => column.ToNode == towards).Select(column => column.Group).ToList();
        var totalPerH = Math.Max(arrivingPerH, feeding.Sum(group => group.VehiclesPerH));
        return feeding.GroupBy(MainPhase).Where(same => same.Key is not null).Select(same => new PlatoonSettings
        {
            Share = Math.Floor(100 * same.Sum(group => group.VehiclesPerH) / totalPerH) / 100,
            CycleS = cycleS,
            StartS = plan.StartsS[same.Key!.Number],
            GreenS = Math.Clamp(Math.Round(same.Key.SplitS - same.Key.YellowS - same.Key.RedClearanceS ?? 0, 1), 1, cycleS),
            FlowRatio = Math.Clamp(
                Math.Round(same.Max(group => group.VehiclesPerH / Math.Max(1, group.Lanes)) / SaturationPerH, 2), LeastFlowRatio, 1),
            TravelS = Math.Round(travelS, 1),
        }).Where(platoon => platoon.Share >= LeastShare);
    }
}
