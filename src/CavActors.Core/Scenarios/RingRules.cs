namespace CavActors.Core.Scenarios;

/// <summary>Phases that can run together must not conflict, and their times must fit.</summary>
internal static class RingRules
{
    private const string Key = "layout.phases";
    private const int MostPhasesOfRingInBarrier = 4;

    // Timing sheets round to a tenth of a second.
    private const double ToleranceS = 0.051;

    /// <summary>What must hold before a layout can be made of the phases.</summary>
    public static IEnumerable<ScenarioProblem> SizeProblems(LayoutSettings settings)
    {
        var phases = settings.Phases;
        if (phases.Count > 0 && settings.Stages.Count > 0)
        {
            yield return new(Key, "make the stages, so layout.stages must be left out", "layout.stages");
        }

        if (phases.Count is 1 or > PhaseSettings.MostPhases)
        {
            yield return new(Key, $"must be 2 to {PhaseSettings.MostPhases} phases, not {phases.Count}");
            yield break;
        }

        foreach (var twins in phases.GroupBy(phase => phase.Number).Where(same => same.Count() > 1))
        {
            yield return new(Key, $"two phases have the number {twins.Key}");
        }

        if (phases.Select(Rings.Placed).CountBy(phase => (phase.Barrier, phase.Ring)).Any(count => count.Value > MostPhasesOfRingInBarrier))
        {
            yield return new(Key, $"a ring has more than {MostPhasesOfRingInBarrier} phases in one barrier");
        }
    }

    public static IEnumerable<ScenarioProblem> ConflictProblems(Layout layout)
    {
        var phases = layout.Rings?.Phases ?? [];
        IEnumerable<Movement> MovementsOf(PhaseSettings phase) =>
            phase.Serves.Concat(phase.Permits).Select(layout.MovementOf).Where(movement => !layout.IsFree(movement));
        foreach (var phase in phases)
        {
            foreach (var movement in MovementsOf(phase).Except(layout.Movements))
            {
                yield return new(Key, $"phase {phase.Number} has {movement}, which no lane allows");
            }

            foreach (var leg in phase.Walks.Where(leg => layout.LegAt(leg).CrosswalkM == 0 || phases.First(each => each.Walks.Contains(leg)) != phase))
            {
                yield return new(Key, $"phase {phase.Number} walks the {Setting.NameOf(leg)} leg, which has no crosswalk_m or walks in another phase");
            }

            foreach (var other in phases.Where(other => Rings.RunTogether(phase, other)))
            {
                foreach (var movement in MovementsOf(phase))
                {
                    var crossed = MovementsOf(other).Where(each => each.Crosses(movement) && each.Index < movement.Index).Select(each => $"{each}")
                        .Concat(other.Walks.Where(movement.Crosses).Select(leg => $"the {Setting.NameOf(leg)} crosswalk"));
                    foreach (var name in crossed)
                    {
                        yield return new(Key, $"{movement} of phase {phase.Number} crosses {name} of phase {other.Number}, and they can have green together");
                    }
                }
            }
        }

        if (phases.Length > 0 && layout.StageCount is < 2 or > StageSet.MostStages)
        {
            yield return new(Key, $"must make 2 to {StageSet.MostStages} sets of phases that run together, not {layout.StageCount}");
        }
    }

    public static IEnumerable<ScenarioProblem> TimingProblems(SiteSettings site, Layout layout)
    {
        var isNema = site.Control.Type == ControlType.Nema;
        if (site.Journal == JournalDetail.Brief && (isNema || layout.Rings is not null))
        {
            yield return new(isNema ? "control.type" : Key, "needs `journal: whole`, as `format: 2` and later have it", "journal");
        }

        if (!isNema)
        {
            yield break;
        }

        var phases = layout.PhasesUnder(site);
        foreach (var phase in phases)
        {
            var times = PhaseTimes.Of(phase, site.Signal);
            var splitGreenS = site.Control.Nema.Mode == RingMode.Free ? double.PositiveInfinity : times.SplitS - times.YellowS - times.RedClearanceS;
            if (times.MinGreenS > Math.Min(times.MaxGreenS, splitGreenS) + ToleranceS || times.MinGreenS <= 0)
            {
                yield return new(Key, $"the minimum green of phase {phase.Number} does not fit in its maximum, or with its clearance in its split");
            }

            if (phase.MinGapS > phase.PassageS)
            {
                yield return new(Key, $"min_gap_s of phase {phase.Number} is above its passage_s, {phase.PassageS} s");
            }
        }

        if (phases.Where(phase => phase.Coordinated).DistinctBy(phase => phase.Barrier).Count() > 1
            || phases.Where(phase => phase.Coordinated).CountBy(phase => phase.Ring!.Value).Any(ring => ring.Value > 1))
        {
            yield return new(Key, "coordinated phases must be able to run together");
        }

        if (site.Control.Nema.Mode == RingMode.Coordinated && !phases.Any(phase => phase.Coordinated))
        {
            yield return new("control.nema.mode", "`coordinated` needs a phase with `coordinated: true`", Key);
        }

        var plan = new SplitPlan(phases, site.Signal, site.Control.Nema.CycleS);
        if (site.Control.Nema.Mode != RingMode.Free && plan.SplitsSumS > plan.CycleS + ToleranceS)
        {
            yield return new("control.nema.cycle_s", $"{plan.CycleS} s is less than the splits, {plan.SplitsSumS:0.#} s", Key);
        }
    }
}
