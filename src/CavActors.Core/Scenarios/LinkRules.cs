namespace CavActors.Core.Scenarios;

/// <summary>The rules for the links of a scenario whose sites are sound.</summary>
internal sealed class LinkRules
{
    private readonly Dictionary<string, (SiteSettings Settings, Lazy<Layout> Layout)> sites;
    private readonly Dictionary<(string Site, Leg Exit), LinkSettings> byExit = [];
    private readonly HashSet<(string Site, Leg Leg)> fedLegs = [];

    private LinkRules(Scenario scenario) => sites = scenario.Groups.Where(group => group.Id is not null)
        .ToDictionary(group => group.Id!, group => (group.Settings, new Lazy<Layout>(() => Layout.Of(group.Settings))));

    public static List<ScenarioProblem> Check(Scenario scenario)
    {
        if (scenario.Links.Count > 0 && scenario.Format == ScenarioFormats.Paper)
        {
            return [new("links", $"need the rules of real streets; add `format: {ScenarioFormats.Newest}`")];
        }

        var rules = new LinkRules(scenario);
        List<ScenarioProblem> problems = [.. scenario.Links.SelectMany((link, index) => rules.Check(link, $"links[{index}]").Take(1))];
        return problems.Count > 0 ? problems : [.. scenario.Groups.SelectMany(rules.RouteProblems)];
    }

    private static string? SharedKeyThatDiffers(SiteSettings one, SiteSettings other)
    {
        (string Key, bool IsSame)[] keys =
        [
            ("step_s", one.StepS == other.StepS),
            ("duration_s", one.DurationS == other.DurationS),
            ("warm_up_s", one.WarmUpS == other.WarmUpS),
            ("copies", one.Copies == other.Copies),
        ];
        return Array.Find(keys, key => !key.IsSame).Key;
    }

    /// <summary>Each problem may assume that none came before it.</summary>
    private IEnumerable<ScenarioProblem> Check(LinkSettings link, string key)
    {
        foreach (var (end, id) in new[] { ("from", link.From), ("to", link.To) }.Where(end => !sites.ContainsKey(end.Item2)))
        {
            yield return new($"{key}.{end}", $"no entry of sites has the id '{id}'");
        }

        if (link.From == link.To)
        {
            yield return new($"{key}.to", $"joins site '{link.To}' to itself");
        }

        foreach (var problem in LegProblems(link, key))
        {
            yield return problem;
        }

        var site = sites[link.To].Settings;
        var spacingM = site.Driver.LengthM + site.Driver.MinGapM;
        if (link.LengthM < spacingM)
        {
            yield return new($"{key}.length_m", $"{link.LengthM} m has no room for a vehicle, which takes {spacingM} m");
        }

        if (SharedKeyThatDiffers(sites[link.From].Settings, site) is { } shared)
        {
            yield return new(key, $"sites '{link.From}' and '{link.To}' differ in {shared}, which linked sites must share");
        }

        if (site.DurationS is null)
        {
            yield return new("links", "linked sites end together, so they need duration_s in place of vehicles");
        }
    }

    private IEnumerable<ScenarioProblem> LegProblems(LinkSettings link, string key)
    {
        var exit = $"the {Setting.NameOf(link.Exit)} leg of site '{link.From}'";
        var leg = $"the {Setting.NameOf(link.Leg)} leg of site '{link.To}'";
        if (!sites[link.From].Layout.Value.Movements.Any(movement => movement.To == link.Exit))
        {
            yield return new($"{key}.exit", $"no movement leaves on {exit}");
        }

        if (!sites[link.To].Layout.Value.Movements.Any(movement => movement.From == link.Leg))
        {
            yield return new($"{key}.leg", $"{leg} has no approach lanes");
        }

        if (!byExit.TryAdd((link.From, link.Exit), link))
        {
            yield return new($"{key}.exit", $"an earlier link already leaves on {exit}");
        }

        if (!fedLegs.Add((link.To, link.Leg)))
        {
            yield return new($"{key}.leg", $"an earlier link already arrives on {leg}");
        }
    }

    private IEnumerable<ScenarioProblem> RouteProblems(SiteGroup group, int index) => (group.Settings.Demand.Arrivals ?? [])
        .Where(arrival => arrival.Route.HasTurns)
        .DistinctBy(arrival => arrival with { TimeMs = 0 })
        .Select(arrival => (arrival.TimeMs, Fault: RouteFault(group, arrival)))
        .Where(each => each.Fault is not null)
        .Select(each => new ScenarioProblem("demand.arrivals", $"the route of the vehicle at {each.TimeMs / 1000.0} s {each.Fault}") { Group = index })
        .Take(1);

    private string? RouteFault(SiteGroup first, ListedArrival arrival)
    {
        var id = first.IdOfCopy(1);
        var movement = Movement.Of(arrival.Leg, arrival.Turn, first.Settings.Road.DriveOn);
        for (var route = arrival.Route; route.HasTurns; route = route.AfterNext())
        {
            if (!byExit.TryGetValue((id, movement.To), out var link))
            {
                return $"goes on from the {Setting.NameOf(movement.To)} leg of site '{id}', on which no link leaves";
            }

            id = link.To;
            var layout = sites[id].Layout.Value;
            movement = Movement.Of(link.Leg, route.Next, layout.Side);
            if (!layout.Movements.Contains(movement))
            {
                return $"has {movement} at site '{id}', which no lane there allows";
            }
        }

        return null;
    }
}
