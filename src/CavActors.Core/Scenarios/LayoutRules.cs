namespace CavActors.Core.Scenarios;

/// <summary>A layout must serve every lane and crosswalk, and never give green to paths that cannot share it.</summary>
internal static class LayoutRules
{
    public static IEnumerable<ScenarioProblem> Check(SiteSettings site)
    {
        if (site.Layout is not { } settings)
        {
            return [];
        }

        List<ScenarioProblem> problems = [.. SizeProblems(settings), .. RingRules.SizeProblems(settings)];
        if (problems.Count > 0)
        {
            return problems;
        }

        var layout = Layout.Of(site);
        problems = [.. RingRules.ConflictProblems(layout)];
        if (problems.Count > 0)
        {
            return problems;
        }

        return [.. layout.Stages.SelectMany((_, stage) => StageProblems(layout, stage)), .. Unserved(layout), .. LegProblems(site, layout)];
    }

    private static IEnumerable<ScenarioProblem> SizeProblems(LayoutSettings settings)
    {
        var legs = Enum.GetValues<Leg>();
        foreach (var leg in legs.Where(leg => settings.Of(leg)?.Lanes.Count > Layout.MostLanesOnLeg))
        {
            yield return new(
                $"layout.{Setting.NameOf(leg)}.lanes", $"has {settings.Of(leg)!.Lanes.Count} lanes; the limit is {Layout.MostLanesOnLeg}");
        }

        if (legs.All(leg => settings.Of(leg) is not { Lanes.Count: > 0 }))
        {
            yield return new("layout", "has no lane. Give a leg some, such as `north: {lanes: [L, TR]}`");
        }

        if (settings.Stages.Count is 1 or > StageSet.MostStages)
        {
            yield return new("layout.stages", $"must be 2 to {StageSet.MostStages} stages, not {settings.Stages.Count}");
        }

        if (settings.Stages.Take(StageSet.MostStages).Any(stage => HasRepeat(stage.Serves) || HasRepeat(stage.Walks)))
        {
            yield return new("layout.stages", "a stage names a movement or a crosswalk twice");
        }
    }

    private static IEnumerable<ScenarioProblem> LegProblems(SiteSettings site, Layout layout)
    {
        const string NeedsMerging = "needs `road.exits: shared`, as `format: 2` and later have it";
        foreach (var leg in Enum.GetValues<Leg>())
        {
            var key = $"layout.{Setting.NameOf(leg)}";
            var settings = layout.LegAt(leg);
            if (site.Road.Exits == ExitUse.Own && settings.KerbTurn != KerbTurn.Signal)
            {
                yield return new($"{key}.kerb_turn", NeedsMerging, "road.exits");
            }

            if (site.Road.Exits == ExitUse.Own && layout.Movements.Contains(new Movement(leg, Turn.U, layout.Side)))
            {
                yield return new($"{key}.lanes", $"a U-turn {NeedsMerging}", "road.exits");
            }

            foreach (var (side, lengthM) in new[] { (Side.Left, settings.LeftBayM), (Side.Right, settings.RightBayM) })
            {
                var isAcross = side != layout.Side;
                var hasBay = layout.Lanes.Any(lane => lane.Leg == leg && lane.Bay is not null && lane.Movements[0].IsAcross == isAcross);
                if (lengthM < layout.RoadOf(leg).ApproachM && !hasBay)
                {
                    var name = Setting.NameOf(side);
                    yield return new($"{key}.{name}_bay_m", $"needs a lane that only turns {name}, and beside it one of full length");
                }
            }
        }
    }

    private static bool HasRepeat<T>(IReadOnlyList<T> items) => items.Distinct().Count() < items.Count;

    private static IEnumerable<ScenarioProblem> StageProblems(Layout layout, int index)
    {
        var (stage, key) = (layout.Stages[index], $"layout.stages[{index}]");
        var served = stage.Serves.Select(layout.MovementOf).Where(movement => !layout.IsFree(movement)).ToList();
        foreach (var (position, movement) in served.Index())
        {
            if (!layout.Movements.Contains(movement))
            {
                yield return new($"{key}.serves", $"no lane allows {movement}");
            }

            foreach (var other in served.Take(position).Where(movement.Crosses))
            {
                yield return new($"{key}.serves", $"{other} and {movement} cross or merge, so they cannot share a green");
            }

            foreach (var leg in stage.Walks.Where(movement.Crosses))
            {
                yield return new($"{key}.walks", $"{movement} runs over the {Setting.NameOf(leg)} crosswalk, so they cannot share a green");
            }
        }

        foreach (var leg in stage.Walks.Where(leg => !layout.Crosswalks.Any(crosswalk => crosswalk.Leg == leg && crosswalk.Stage == index)))
        {
            yield return new($"{key}.walks", $"the {Setting.NameOf(leg)} leg has no crosswalk_m, or walks in an earlier stage already");
        }
    }

    private static IEnumerable<ScenarioProblem> Unserved(Layout layout)
    {
        var lanes = layout.Lanes.Where(lane => lane.Stages.IsEmpty).Select(lane => lane.Movements.Length == 1
            ? $"no stage serves {lane.Movements[0]}"
            : $"{string.Join(" and ", lane.Movements)} share a lane, so some stage must serve them together");
        var crosswalks = layout.Crosswalks.Where(crosswalk => crosswalk.Stage < 0)
            .Select(crosswalk => $"no stage serves the {Setting.NameOf(crosswalk.Leg)} crosswalk");
        return lanes.Concat(crosswalks).Distinct().Select(cause => layout.Rings is null
            ? new ScenarioProblem("layout.stages", cause)
            : new ScenarioProblem("layout.phases", cause.Replace("stage", "phase", StringComparison.Ordinal)));
    }
}
