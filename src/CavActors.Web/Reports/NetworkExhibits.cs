using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Reports;

/// <summary>The part of a report that is about linked sites.</summary>
internal static class NetworkExhibits
{
    private const int MostLinksListed = 100;

    private static readonly SideBySide<JourneySummary> Journeys = new(
        "journeys", "Journeys", "From entering the network to leaving it, with the figures so far of those under way.", "Measure",
        [
            new("Delay, s", all => all.MeanDelayAllS),
            new("Travel time, s", all => all.MeanTravelS),
            new("Stops", all => all.MeanStops, 2),
            new("Begun", all => all.Arrived, 0),
            new("Finished", all => all.Finished, 0),
            new("Links blocked at the end", all => all.BlockedLinks, 0),
        ]);

    private static readonly SideBySide<LinkResult> Links = new(
        "links", "Links", $"Up to {MostLinksListed}, the fullest first. Travel time runs from one intersection to the next stop line.", "Link",
        [
            new("vehicles", link => link.Vehicles, 0),
            new("travel time s", link => link.MeanTravelS),
            new("full % of time", link => link.WatchedMs == 0 ? null : 100.0 * link.FullMs / link.WatchedMs),
        ]);

    /// <summary>Nothing unless all subjects have links.</summary>
    public static IEnumerable<Exhibit> Of(string[] labels, IReadOnlyList<ReportSubject> subjects)
    {
        if (subjects.Any(subject => subject.Whole.Totals.Journeys is null))
        {
            yield break;
        }

        yield return Journeys.Downwards(labels, [.. subjects.Select(subject => Summary.Of(subject.Whole.Totals).Journeys!)]);
        var byName = subjects.Select(subject => subject.Links.ToLookup(NameOf)).ToList();
        var fullestFirst = subjects.SelectMany(subject => subject.Links).OrderByDescending(link => link.FullMs).Select(NameOf).Distinct();
        yield return Links.Of(
            labels, fullestFirst.Take(MostLinksListed).Select(name => (name, byName.Select(links => links[name].FirstOrDefault()).ToArray())));
        foreach (var (index, subject) in subjects.Where(subject => subject.Street.Count > 0).Index())
        {
            yield return DiagramOf(subject) with { Name = $"corridor-{index + 1}" };
        }
    }

    // The middle of the run, by when the street has filled.
    private static Picture DiagramOf(ReportSubject subject)
    {
        var first = subject.Street[0];
        var fromS = Math.Max(0, Math.Round((first.Model.Clock.Seconds(first.LastTick()) - CorridorDiagram.SpanS) / 2));
        return new Picture(
            "corridor",
            $"Time and space from {first.Site.Id} to {subject.Street[^1].Site.Id}: {subject.Label}",
            "Each line is a vehicle. The lower bar of a site is the signal of those who go up, and the upper of those who go down.",
            new CorridorDiagram(subject.Street, fromS).Svg());
    }

    private static string NameOf(LinkResult link) => $"{link.From} to {link.To}, {Setting.NameOf(link.Settings.Leg)} leg";
}
