using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Reports;

/// <summary>What `report` writes.</summary>
internal sealed class RunReportPage(IReadOnlyList<ReportSubject> subjects)
{
    private const int MostSitesListed = 25;
    private const int MostPoints = 30;

    private static readonly SideBySide<Summary> Overview = new(
        "overview", "Overview", "Means are of those who got through. Where many did not, they understate the delay.", "Measure",
        [
            new("Person delay, s", all => all.MeanPersonDelayS),
            new("Vehicle delay, s", all => all.Vehicles.MeanDelayS),
            new("Time loss, s, and level of service", all => all.Vehicles.Departed > 0 ? all.Vehicles.MeanTimeLossS : null, IsGraded: true),
            new("95% of vehicles within, s", all => all.Vehicles.P95DelayS),
            new("Stops per vehicle", all => all.Vehicles.MeanStops, 2),
            new("Pedestrian delay, s", all => all.Pedestrians.MeanDelayS),
            new("Longest pedestrian wait, s", all => all.Pedestrians.MaxDelayS),
            new("Longest queue, m", all => all.Queues.MaxReachM, 0),
            new("Vehicles through", all => all.Vehicles.Departed, 0),
            new("Vehicles not through at the end", all => all.Vehicles.Remaining, 0),
            new("Pedestrians across", all => all.Pedestrians.Crossed, 0),
            new("Safety violations", all => all.Safety.Violations(), 0),
        ]);

    private static readonly SideBySide<Group> Movements = new(
        "movements", "Level of service by movement",
        "Graded by time loss, which like control delay includes slowing and speeding up: A to 10 s, B 20, C 35, D 55, E 80, F beyond.",
        "Movement",
        [
            new("vehicles", group => group.Count, 0),
            new("delay s", group => group.DelayS),
            new("time loss s", group => group.TimeLossS, IsGraded: true),
            new("stops", group => group.Stops, 2),
        ]);

    private static readonly SideBySide<Group> Kinds = new(
        "kinds", "Delay by kind of vehicle", "Delay runs to the far end of the intersection.", "Kind",
        [new("vehicles", group => group.Count, 0), new("delay s", group => group.DelayS)]);

    private static readonly SideBySide<Group> Crosswalks = new(
        "crosswalks", "Pedestrian delay by crosswalk", "From reaching the kerb to stepping off.", "Over the leg",
        [new("people", group => group.Count, 0), new("delay s", group => group.DelayS)]);

    private static readonly SideBySide<Distribution> Queues = new(
        "queues", "Queues by approach",
        "For each minute, how far from the stop line the hindmost vehicle came to a stop. None can stop beyond the approach.",
        "Approach",
        [
            new("mean m", reachesCm => reachesCm.Sum / 100.0 / reachesCm.Count, 0),
            new("95% m", reachesCm => reachesCm.Percentile(95) / 100, 0),
            new("longest m", reachesCm => reachesCm.Max / 100.0, 0),
        ]);

    private static readonly SideBySide<SiteFigures> Sites = new(
        "sites", "The worst sites", $"Up to {MostSitesListed}, by person delay.", "Site",
        [
            new("person delay s", site => site.PersonDelayS),
            new("time loss s", site => site.Vehicles > 0 ? site.TimeLossS : null, IsGraded: true),
            new("longest queue m", site => site.MaxQueueM, 0),
        ]);

    private readonly string[] labels = [.. subjects.Select(subject => subject.Label)];

    public string Html(string title) => ReportPage.Html($"Signal performance: {title}", Introduction(), Exhibits());

    private static string ApproachName(Leg leg) => $"{Setting.NameOf(leg)} leg ({new Movement(leg, Turn.Through).ToString()[..2]})";

    private IEnumerable<string> Introduction()
    {
        var comparison = subjects.DistinctBy(subject => subject.Whole.ArrivalsHash).Count() == 1
            ? "All had the same vehicle arrivals."
            : "The vehicle arrivals differ, so differences come from demand or chance as well as from control.";
        return subjects.Select(subject => subject.Description)
            .Concat(subjects.Count > 1 ? [$"{comparison} Figures in brackets are differences from {labels[0]}."] : []);
    }

    private IEnumerable<Exhibit> Exhibits()
    {
        yield return Overview.Downwards(labels, [.. subjects.Select(subject => Summary.Of(subject.Whole.Totals))]);
        yield return Movements.Of(labels, Rows(whole => whole.Movements, name => Movement.Of(name).ToString()));
        yield return Kinds.Of(labels, Rows(whole => whole.Kinds, kind => Setting.NameOf(kind)));
        yield return Crosswalks.Of(labels, Rows(whole => whole.Crosswalks, leg => Setting.NameOf(leg)));
        yield return Queues.Of(labels, Rows(whole => whole.QueueReachesCm, ApproachName));
        yield return OverTime("vehicles", "Vehicle delay over time", whole => whole.VehiclesByPeriod);
        yield return OverTime("pedestrians", "Pedestrian delay over time", whole => whole.PedestriansByPeriod);
        if (subjects.Any(subject => subject.Sites.Count > 1))
        {
            yield return Sites.Of(labels, subjects.SelectMany(subject => subject.Sites)
                .OrderByDescending(site => site.Value.PersonDelayS).ThenBy(site => site.Key, StringComparer.Ordinal)
                .Select(site => site.Key).Distinct().Take(MostSitesListed)
                .Select(name => (name, subjects.Select(subject => subject.Sites.GetValueOrDefault(name)).ToArray())));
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
            new(groups.Sum(group => group.DelayS!.Value * group.Count) / groups.Sum(group => group.Count), null);
        Series Line(ReportSubject subject)
        {
            var points = periodsOf(subject.Whole).Where(period => period.Value.Count > 0)
                .GroupBy(period => period.Key / periodsInPoint, period => period.Value);
            return new Series(subject.Label, [.. points.Select(point => ((point.Key + 0.5) * minutes, MeanDelayS(point)))]);
        }

        var note = $"Each point is the mean of those who arrived within {minutes} min.";
        return new Chart(name, title, note, "minute of arrival", "delay, s", [.. subjects.Select(Line)]) { StartsAtZero = true };
    }
}
