namespace CavActors.Core.Scenarios;

/// <summary>What a scenario must satisfy before it runs, wherever it came from.</summary>
internal static class ScenarioRules
{
    public const int MostSites = 100_000;
    public const int MostLinks = Movement.LegCount * MostSites;
    public const int MostListedArrivals = 1_000_000;
    public const int MostPeriods = 1_000_000;
    public const int MostPeriodsInProfile = 3_000;
    public const int MostToursPerDecision = 100_000;
    public const int LongestIdChars = 200;

    // Keeps 5.1 s + 5.2 s from exceeding 10.3 s.
    private const double Tolerance = 1e-9;

    public static IReadOnlyList<ScenarioProblem> Check(Scenario scenario)
    {
        // Sizes come first, since they bound the work of every other rule.
        List<ScenarioProblem> problems = [.. SizeProblems(scenario)];
        if (problems.Count > 0)
        {
            return problems;
        }

        if (scenario.Seed < 0)
        {
            problems.Add(new("seed", $"must be 0 or more, not {scenario.Seed}"));
        }

        var ids = new HashSet<string>();
        foreach (var (index, group) in scenario.Groups.Index())
        {
            problems.AddRange(Check(group.Settings).Select(problem => problem with { Group = index }));
            if (IdFault(group, scenario.Groups.Count, ids) is { } cause)
            {
                problems.Add(new("id", cause) { Group = index });
            }
        }

        foreach (var (index, link) in scenario.Links.Index())
        {
            CheckValues(link, $"links[{index}].", problems);
        }

        return problems.Count > 0 ? problems : LinkRules.Check(scenario);
    }

    public static IReadOnlyList<ScenarioProblem> Check(SiteSettings site)
    {
        if (site.Demand?.Profile?.Count is > MostPeriodsInProfile and var periods)
        {
            return [new("demand.profile", $"has {periods:N0} periods; the limit is {MostPeriodsInProfile:N0}")];
        }

        List<ScenarioProblem> problems = [];
        CheckValues(site, "", problems);

        // The rules between keys assume that each value makes sense by itself.
        problems = problems.Count > 0 ? problems : [.. LayoutRules.Check(site)];
        return problems.Count > 0
            ? problems
            : [.. TimingProblems(site), .. RoadRules.Check(site), .. ControlProblems(site), .. DemandRules.Check(site)];
    }

    private static IEnumerable<ScenarioProblem> SizeProblems(Scenario? scenario)
    {
        if (scenario?.Groups is not { Count: > 0 } groups || groups.Any(group => group?.Settings?.Demand is null))
        {
            yield return new("sites", "must hold at least one site, and each site its settings and demand");
            yield break;
        }

        var sites = groups.Sum(group => Math.Max(1L, group.Settings.Copies));
        if (sites > MostSites)
        {
            yield return new(
                groups.Count > 1 ? "sites" : "copies", $"{sites:N0} sites in all; the limit is {MostSites:N0}", "copies");
        }

        if (scenario.Links.Count > MostLinks)
        {
            yield return new("links", $"{scenario.Links.Count:N0} entries; the limit is {MostLinks:N0}");
        }

        var demands = groups.Select(group => group.Settings.Demand);
        var listed = demands.Sum(demand => (demand.Arrivals?.Count ?? 0L) + (demand.PedestrianArrivals?.Count ?? 0L));
        if (listed > MostListedArrivals)
        {
            yield return new(
                "demand.arrivals", $"the sites list {listed:N0} arrivals in all; the limit is {MostListedArrivals:N0}");
        }

        var periods = demands.Sum(demand => demand.Profile?.Count ?? 0L);
        if (periods > MostPeriods)
        {
            yield return new("demand.profile", $"the sites have {periods:N0} periods in all; the limit is {MostPeriods:N0}");
        }
    }

    private static string? IdFault(SiteGroup group, int groupCount, HashSet<string> taken)
    {
        if (group.Id is null)
        {
            return groupCount > 1 ? "each of several sites needs one" : null;
        }

        if (string.IsNullOrWhiteSpace(group.Id) || group.Id.Length > LongestIdChars || group.Id.Any(char.IsControl))
        {
            return $"must be one line of 1 to {LongestIdChars} characters";
        }

        var clash = Enumerable.Range(1, Math.Max(1, group.Settings.Copies)).Select(group.IdOfCopy)
            .FirstOrDefault(id => !taken.Add(id));
        return clash is null ? null : $"'{clash}' is already taken by an earlier site or one of its copies";
    }

    private static void CheckValues(object section, string prefix, List<ScenarioProblem> problems)
    {
        foreach (var setting in Setting.Of(section.GetType()))
        {
            var value = setting.Property.GetValue(section);
            if (setting.Fault(value) is { } cause)
            {
                problems.Add(new(prefix + setting.Key, cause));
            }
            else if (value is not null && setting.Kind == SettingKind.Section)
            {
                CheckValues(value, $"{prefix}{setting.Key}.", problems);
            }
            else if (value is not null && setting.Kind == SettingKind.Sections)
            {
                foreach (var (index, item) in ((IEnumerable<object>)value).Index())
                {
                    CheckValues(item, $"{prefix}{setting.Key}[{index}].", problems);
                }
            }
        }
    }

    private static IEnumerable<ScenarioProblem> TimingProblems(SiteSettings site)
    {
        var signal = site.Signal;
        if (Math.Abs(site.StepS * 1000 - Math.Round(site.StepS * 1000)) > Tolerance)
        {
            yield return new("step_s", $"must be a whole number of milliseconds, not {site.StepS} s");
        }

        if (site.WarmUpS >= site.DurationS)
        {
            yield return new("warm_up_s", $"{site.WarmUpS} s leaves nothing of duration_s, {site.DurationS} s", "duration_s");
        }

        if (signal.MinGreenS > signal.MaxGreenS)
        {
            var cause = $"{signal.MinGreenS} s is above signal.max_green_s, {signal.MaxGreenS} s";
            yield return new("signal.min_green_s", cause, "signal.max_green_s");
        }

        if (signal.WalkS + signal.FlashingS > signal.MaxGreenS + Tolerance)
        {
            var cause =
                $"{signal.WalkS} s and {signal.FlashingS} s of flashing do not fit in signal.max_green_s, {signal.MaxGreenS} s";
            yield return new("signal.walk_s", cause, "signal.flashing_s", "signal.max_green_s");
        }
    }

    private static IEnumerable<ScenarioProblem> ControlProblems(SiteSettings site)
    {
        var (control, signal, road) = (site.Control, site.Signal, site.Road);
        var shortestS = Math.Max(signal.MinGreenS, signal.FlashingS + (signal.Pedestrians == WalkMode.Rest ? signal.WalkS : 0));
        var layout = Layout.Of(site);
        foreach (var problem in RingRules.TimingProblems(site, layout))
        {
            yield return problem;
        }

        var greens = layout.Stages.Select((stage, index) => stage.GreenS is { } ownS ? ($"layout.stages[{index}].green_s", ownS)
            : index == 1 && control.EastWestGreenS is { } secondS ? ("control.east_west_green_s", secondS)
            : ("control.green_s", control.GreenS));
        foreach (var (key, greenS) in greens.Distinct())
        {
            if (control.Type == ControlType.Fixed && layout.Rings is null && (greenS < shortestS - Tolerance || greenS > signal.MaxGreenS))
            {
                var cause =
                    $"{greenS} s is outside the {shortestS:0.###} to {signal.MaxGreenS} s that the keys under signal allow";
                yield return new(key, cause, "signal.min_green_s", "signal.max_green_s", "signal.walk_s", "signal.flashing_s");
            }
        }

        if (control.Type == ControlType.Actuated && control.Actuated.DetectorM >= road.ApproachM)
        {
            var cause = $"{control.Actuated.DetectorM} m must be less than road.approach_m, {road.ApproachM} m";
            yield return new("control.actuated.detector_m", cause, "road.approach_m");
        }

        if (control.MinSpeedKmh > road.SpeedKmh)
        {
            var cause = $"{control.MinSpeedKmh} km/h is above road.speed_kmh, {road.SpeedKmh} km/h";
            yield return new("control.min_speed_kmh", cause, "road.speed_kmh");
        }

        if (control.Acs.Ants * control.Acs.Iterations is var tours and > MostToursPerDecision)
        {
            var cause = $"ants times iterations is {tours:N0}; the limit is {MostToursPerDecision:N0}";
            yield return new("control.acs.ants", cause, "control.acs.iterations");
        }
    }
}
