using CavActors.Core.Scenarios;

namespace CavActors.Tuning;

/// <param name="Description">The keys that it changes, for people.</param>
internal sealed record Candidate(string Description, SiteSettings Settings);

/// <summary>The settings that are tried for a site's controller. The site as it is comes first.</summary>
internal static class Candidates
{
    private static readonly double[] MaxGreensS = [40, 65, 120];
    private static readonly double[] GapsS = [0.5, 1.5, 2.5];
    private static readonly double[] PresenceDetectorsM = [15, 35];
    private static readonly double[] SwitchRatios = [2, 4, 6, 10];
    private static readonly double[] CountingDetectorsM = [60, 100];
    private static readonly double[] HorizonWeights = [0.1, 0.3, 0.7];
    private static readonly double[] CyclesS = [40, 50, 60, 75, 90, 110, 130, 160];
    private static readonly double[] OffsetShares = [0, 0.1, 0.25, 0.5, 0.75, 0.9];
    private static readonly double[] MaxGreenFactors = [1, 1.5, 2];

    public static List<Candidate> For(SiteSettings site)
    {
        var changed = site.Control.Type switch
        {
            ControlType.Actuated => Actuated(site),
            ControlType.MaxPressure => MaxPressure(site),
            ControlType.Joint => Joint(site),
            ControlType.Nema => Nema(site),
            ControlType.Fixed => CyclesS.Select(cycleS => new Candidate($"cycle {cycleS} s, splits by flow", Splits.ByFlow(site, cycleS))),
            _ => WithMaxGreens(new Candidate("", site)),
        };
        return [new Candidate("as given", site), .. changed.Where(candidate => ScenarioRules.Check(candidate.Settings).Count == 0)];
    }

    private static IEnumerable<Candidate> WithMaxGreens(Candidate candidate) => MaxGreensS.Select(maxS => new Candidate(
        $"max_green_s {maxS}{candidate.Description}",
        candidate.Settings with { Signal = candidate.Settings.Signal with { MaxGreenS = maxS } }));

    private static IEnumerable<Candidate> Actuated(SiteSettings site) =>
        from gapS in GapsS
        from detectorM in PresenceDetectorsM
        let actuated = new ActuatedSettings { Detection = Detection.Presence, DetectorM = detectorM, GapS = gapS, GapOutFromS = 0 }
        from candidate in WithMaxGreens(new($", gap_s {gapS}, detector_m {detectorM}", site with { Control = site.Control with { Actuated = actuated } }))
        select candidate;

    private static IEnumerable<Candidate> MaxPressure(SiteSettings site) =>
        from ratio in SwitchRatios
        from detectorM in CountingDetectorsM
        let control = site.Control with { SwitchRatio = ratio, DetectorM = detectorM }
        from candidate in WithMaxGreens(new($", switch_ratio {ratio}, detector_m {detectorM}", site with { Control = control }))
        select candidate;

    private static IEnumerable<Candidate> Joint(SiteSettings site) => HorizonWeights.SelectMany(weight =>
        WithMaxGreens(new($", horizon_weight {weight}", site with { Control = site.Control with { HorizonWeight = weight } })));

    /// <summary>A coordinated site keeps its cycle, which its neighbours share, unless it does better running free.</summary>
    private static IEnumerable<Candidate> Nema(SiteSettings site)
    {
        var cycleS = new SplitPlan(Layout.Of(site).PhasesUnder(site), site.Signal, site.Control.Nema.CycleS).CycleS;
        var byFlow = Splits.ByFlow(site, cycleS);
        foreach (var (splits, plan) in site.Control.Nema.Mode == RingMode.Free ? [] : new[] { ("given", site), ("by flow", byFlow) })
        {
            foreach (var offsetS in OffsetShares.Select(share => Math.Round((site.Control.OffsetS + share * cycleS) % cycleS)))
            {
                yield return new($"offset_s {offsetS}, splits {splits}", plan with { Control = plan.Control with { OffsetS = offsetS } });
            }
        }

        foreach (var factor in MaxGreenFactors)
        {
            var free = Splits.ByFlow(site, factor * cycleS);
            PhaseSettings Actuate(PhaseSettings phase) =>
                phase.Coordinated || phase.Recall == Recall.Max && phase.Serves.Count > 0 ? phase with { Recall = Recall.Min, PassageS = new PhaseSettings().PassageS } : phase;
            yield return new($"free, maximum greens by flow for {factor * cycleS:0} s", free with
            {
                Layout = free.Layout is null ? null : free.Layout with { Phases = [.. free.Layout.Phases.Select(Actuate)] },
                Control = free.Control with { Nema = new() { Mode = RingMode.Free } },
            });
        }
    }
}
