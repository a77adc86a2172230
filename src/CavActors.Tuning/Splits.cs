using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Tuning;

/// <summary>Shares a cycle among the phases or stages in proportion to their busiest lanes, as Webster does.</summary>
internal static class Splits
{
    private const int Bisections = 40;

    // More than any cycle needs: seconds of green for a flow ratio of 1.
    private const double MostScaleS = 100_000;

    public static SiteSettings ByFlow(SiteSettings site, double cycleS)
    {
        var controlled = new SiteModel(new Site("", 0, site)).Controlled;
        var rings = controlled.Rings.Value;
        double FlowRatio(int lane) =>
            controlled.Flows.LanePerH(lane, 0) * controlled.Headways[controlled.Plan.Lanes[lane].Stage][lane] / site.Control.SaturationPerH;
        double GreenS(SignalPhase phase, double scaleS)
        {
            var times = PhaseTimes.Of(phase.Settings, site.Signal);
            var walkS = site.Signal.Pedestrians == WalkMode.Rest ? site.Signal.WalkS + site.Signal.FlashingS : 0;

            // A phase that is held for traffic elsewhere keeps its time.
            var leastS = phase is { Lanes: [], Settings.Recall: Recall.Max } ? times.MaxGreenS : Math.Max(times.MinGreenS, walkS);
            return Math.Max(leastS, Math.Floor(scaleS * phase.Lanes.Select(FlowRatio).DefaultIfEmpty().Max()));
        }

        double SplitS(SignalPhase phase, double scaleS)
        {
            var times = PhaseTimes.Of(phase.Settings, site.Signal);
            return Math.Round(GreenS(phase, scaleS) + times.YellowS + times.RedClearanceS, 1);
        }

        var (lowS, highS) = (0.0, MostScaleS);
        for (var round = 0; round < Bisections; round++)
        {
            var scaleS = (lowS + highS) / 2;
            var lengthS = rings.Barriers.Sum(barrier => barrier.Max(ring => ring.Sum(phase => SplitS(rings.Phases[phase], scaleS))));
            (lowS, highS) = lengthS > cycleS ? (lowS, scaleS) : (scaleS, highS);
        }

        var greensS = Array.ConvertAll(rings.Phases, phase => GreenS(phase, lowS));
        var changed = site with { Signal = site.Signal with { MaxGreenS = Math.Max(site.Signal.MaxGreenS, greensS.Max()) } };
        return site.Layout switch
        {
            { Phases.Count: > 0 } layout => changed with
            {
                Layout = layout with { Phases = [.. rings.Phases.Select(phase => phase.Settings with { SplitS = SplitS(phase, lowS), MaxGreenS = null })] },
            },
            { Stages.Count: > 0 } layout => changed with
            {
                Layout = layout with { Stages = [.. layout.Stages.Zip(greensS, (stage, greenS) => stage with { GreenS = greenS })] },
            },
            _ => changed with { Control = site.Control with { GreenS = greensS[0], EastWestGreenS = greensS[1] } },
        };
    }
}
