using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Reports;

/// <summary>What `report` writes.</summary>
internal sealed class RunReportPage(IReadOnlyList<ReportSubject> subjects)
{
    private const int MostSitesListed = 25;
    private const int MostSitesInDetail = 500;
    private const int MostPoints = 30;

    private static readonly SideBySide<Summary> Overview = new(
        "overview", "Overview", "Delays are of everyone who arrived, with the delay so far of those who were left.", "Measure",
        [
            new("Person delay, s", all => all.MeanPersonDelayAllS),
            new("Vehicle delay, s", all => all.Vehicles.MeanDelayAllS),
            new("Time loss, s, and level of service", all => all.Vehicles.Arrived > 0 ? all.Vehicles.MeanTimeLossAllS : null)
            {
                Grade = all => LevelOfService.Of(all.Vehicles.MeanTimeLossAllS),
            },
            new("95% of vehicles within, s", all => all.Vehicles.P95DelayS),
            new("Stops per vehicle", all => all.Vehicles.MeanStops, 2),
            new("Pedestrian delay, s", all => all.Pedestrians.MeanDelayAllS),
            new("Longest pedestrian wait, s", all => all.Pedestrians.MaxDelayS),
            new("Longest queue, m", all => all.Queues.MaxReachM, 0),
            new("Vehicles through", all => all.Vehicles.Departed, 0),
            new("Vehicles not through at the end", all => all.Vehicles.Remaining, 0),
            new("Of those, unserved", all => all.Vehicles.Unserved, 0),
            new("Pedestrians across", all => all.Pedestrians.Crossed, 0),
            new("Safety violations", all => all.Safety.Violations(), 0),
        ]);

    private static readonly SideBySide<Group> Kinds = new(
        "kinds", "Delay by kind of vehicle", "Delay runs to the far end of the intersection.", "Kind",
        [new("vehicles", group => group.Arrived, 0), new("delay s", group => group.DelayS)]);

    private static readonly SideBySide<Group> Crosswalks = new(
        "crosswalks", "Pedestrian delay by crosswalk", "From reaching the kerb to stepping off.", "Over the leg",
        [new("people", group => group.Arrived, 0), new("delay s", group => group.DelayS)]);

    private static readonly SideBySide<SiteFigures> Sites = new(
        "sites", "The worst sites", $"Up to {MostSitesListed}, by person delay.", "Site",
        [
            new("person delay s", site => site.PersonDelayAllS),
            new("time loss s", site => site.LevelOfService is null ? null : site.TimeLossAllS) { Grade = site => site.LevelOfService },
            new("unserved", site => site.VehiclesUnserved, 0),
            new("longest queue m", site => site.MaxQueueM, 0),
        ]);

    private static readonly SideBySide<PhaseResult> Phases = new(
        "phases", "", "", "Phase",
        [
            new("greens", phase => phase.Greens, 0),
            new("mean green s", phase => phase.MeanGreenS),
            new("gap out %", phase => phase.PercentOfEnds(phase.GapOuts), 0),
            new("max out %", phase => phase.PercentOfEnds(phase.MaxOuts), 0),
            new("force-off %", phase => phase.PercentOfEnds(phase.ForceOffs), 0),
        ]);

    private readonly string[] labels = [.. subjects.Select(subject => subject.Label)];

    public string Html(string title) => ReportPage.Html($"Signal performance: {title}", Introduction(), Exhibits());

    private IEnumerable<string> Introduction()
    {
        var comparison = subjects.DistinctBy(subject => subject.Whole.ArrivalsHash).Count() == 1
            ? "All had the same vehicle arrivals."
            : "The vehicle arrivals differ, so differences come from demand or chance as well as from control.";
        return subjects.Select(subject => subject.Description)
            .Concat(subjects.Count > 1 ? [$"{comparison} Figures in brackets are differences from {labels[0]}."] : [])
            .Concat(subjects.SelectMany(Warnings));
    }

    private static IEnumerable<string> Warnings(ReportSubject subject)
    {
        var jammed = subject.Sites.Values.Where(site => site.Figures.VehiclesUnserved > 0).ToList();
        if (jammed.Count > 0)
        {
            yield return $"Warning: {subject.Label} does not serve its demand at {jammed.Count:N0} of {subject.Sites.Count:N0} sites. "
                + $"{jammed.Sum(site => site.Figures.VehiclesUnserved):N0} vehicles were still there after a delay of "
                + $"{LevelOfService.UnservedAfterMs / 1000} s or more, so a longer run would show more delay.";
        }
    }

    private IEnumerable<Exhibit> Exhibits()
    {
        yield return Overview.Downwards(labels, [.. subjects.Select(subject => Summary.Of(subject.Whole.Totals))]);
        foreach (var exhibit in NetworkExhibits.Of(labels, subjects))
        {
            yield return exhibit;
        }

        var worstFirst = subjects.SelectMany(subject => subject.Sites)
            .OrderByDescending(site => site.Value.Figures.PersonDelayAllS).ThenBy(site => site.Key, StringComparer.Ordinal)
            .Select(site => site.Key).Distinct().ToList();
        if (worstFirst.Count > 1)
        {
            yield return Sites.Of(labels, worstFirst.Take(MostSitesListed)
                .Select(name => (name, subjects.Select(subject => subject.Sites.GetValueOrDefault(name)?.Figures).ToArray())));
        }

        yield return Kinds.Of(labels, Rows(whole => whole.Kinds, kind => Setting.NameOf(kind)));
        yield return Crosswalks.Of(labels, Rows(whole => whole.Crosswalks, leg => Setting.NameOf(leg)));
        yield return OverTime("vehicles", "Vehicle delay over time", whole => whole.VehiclesByPeriod);
        yield return OverTime("pedestrians", "Pedestrian delay over time", whole => whole.PedestriansByPeriod);

        var limit = worstFirst.Count > MostSitesInDetail ? $" Only the {MostSitesInDetail} worst sites follow; `--csv` writes all." : "";
        foreach (var (index, site) in worstFirst.Take(MostSitesInDetail).Index())
        {
            var table = index == 0
                ? MovementTable.OfSite("movements", site, MovementTable.Explanation + limit, subjects)
                : MovementTable.OfSite($"movements-{index + 1}", site, "", subjects);
            yield return table with { Title = $"Movements at site {site}" };

            var phases = subjects.Select(subject => subject.Sites.GetValueOrDefault(site)?.Phases ?? []).ToList();
            var rows = phases.SelectMany(each => each.Keys).Distinct().Order()
                .Select(number => ($"{number}", phases.Select(each => each.GetValueOrDefault(number)).ToArray())).ToList();
            if (rows.Count > 0)
            {
                yield return Phases.Of(labels, rows) with { Name = $"phases-{index + 1}", Title = $"Why greens ended at site {site}" };
            }
        }
    }

    private IEnumerable<(string, T?[])> Rows<TKey, T>(Func<Breakdown, SortedDictionary<TKey, T>> groupsOf, Func<TKey, string> label)
        where TKey : notnull =>
        subjects.SelectMany(subject => groupsOf(subject.Whole).Keys).Distinct().Order()
            .Select(key => (label(key), subjects.Select(subject => groupsOf(subject.Whole).GetValueOrDefault(key)).ToArray()));

    private Chart OverTime(string name, string title, Func<Breakdown, SortedDictionary<int, Group>> periodsOf)
    {
        var periodsInPoint = 1 + subjects.SelectMany(subject => periodsOf(subject.Whole).Keys).DefaultIfEmpty().Max() / MostPoints;
        var minutes = periodsInPoint * Breakdown.PeriodS / 60;
        static Interval MeanDelayS(IEnumerable<Group> groups) =>
            new(groups.Sum(group => group.DelayS!.Value * group.Arrived) / groups.Sum(group => group.Arrived), null);
        Series Line(ReportSubject subject)
        {
            var points = periodsOf(subject.Whole).Where(period => period.Value.Arrived > 0)
                .GroupBy(period => period.Key / periodsInPoint, period => period.Value);
            return new Series(subject.Label, [.. points.Select(point => ((point.Key + 0.5) * minutes, MeanDelayS(point)))]);
        }

        var note = $"Each point is the mean of those who arrived within {minutes} min.";
        return new Chart(name, title, note, "minute of arrival", "delay, s", [.. subjects.Select(Line)]) { StartsAtZero = true };
    }
}
