using CavActors.Core;
using CavActors.Core.History;
using CavActors.Core.Scenarios;
using CavActors.Web.Reports;

namespace CavActors.Web.Viewer;

/// <summary>What the viewer shows of the network to which one site belongs.</summary>
/// <param name="focus">That site.</param>
/// <param name="recordOf">A site of the same network, by its group.</param>
/// <param name="tracesOf">One of those sites, from a time on.</param>
internal sealed class NetworkView(SiteRecord focus, Func<int, SiteRecord> recordOf, Func<SiteRecord, double, List<LinkTrace>> tracesOf)
{
    // Each is played back from the start of the run.
    private const int MostSitesWithVehicles = 24;

    private readonly NetworkPlace place = focus.Site.IsLinked
        ? focus.Site.Place!
        : throw new BadInputException($"Site {focus.Site.Id} has no links.");

    private Network Network => place.Network;

    private int[] Groups => Network.ConnectedTo(place.Group);

    public object Map()
    {
        var plan = CityPlan.Of([.. Groups.Select(group => Network.Groups[group].Settings.Location)]);
        var points = plan.Unplaced == 0 ? Groups.Zip(plan.Points).ToDictionary() : PointsByLinks();
        var street = Chains.LongestStreet(Network, [place.Group], CorridorDiagram.MostSites);
        var links = Groups.SelectMany(group => Network.LinksAt(group).Where(link => link.ToGroup == group));
        return new
        {
            EndS = focus.Model.Clock.Seconds(Math.Max(0, focus.LastTick())),
            CorridorDiagram.SpanS,
            StreetEnd = place.IdOf(street.Count > 0 ? street[^1] : Network.LinksAt(place.Group).First().FromGroup),
            Sites = Groups.Select(group => new { Id = place.IdOf(group), points[group].X, points[group].Y }).ToList(),
            Links = links.Select(link => new { From = place.IdOf(link.FromGroup), To = place.IdOf(link.ToGroup) }).ToList(),
        };
    }

    /// <summary>For the links that lead to the nearest sites: each vehicle's times and distances from the link's start.</summary>
    public object Traffic(double fromS) => Chains.Outwards(Network, place.Group).Take(MostSitesWithVehicles)
        .Select(step => recordOf(step.Group)).ToList().AsParallel().AsOrdered()
        .SelectMany(site => tracesOf(site, fromS).GroupBy(trace => site.Model.Links!.Inbound[(int)trace.Leg]!))
        .Select(onLink => new
        {
            From = place.IdOf(onLink.Key.FromGroup),
            To = place.IdOf(onLink.Key.ToGroup),
            onLink.Key.Settings.LengthM,
            Vehicles = onLink.Select(trace => trace.Points.ConvertAll(point => new[] { point.TimeS, Math.Round(point.DistanceM, 1) })).ToList(),
        })
        .ToList();

    /// <summary>Along the shortest chain from the focus to another site.</summary>
    public string Diagram(string lastId, double fromS)
    {
        var chain = Chains.Between(Network, place.Group, Groups.FirstOrDefault(group => place.IdOf(group) == lastId, place.Group));
        return chain.Count is > 1 and <= CorridorDiagram.MostSites
            ? new CorridorDiagram(chain.ConvertAll(group => recordOf(group)), fromS).Svg(tracesOf)
            : throw new BadInputException($"A diagram needs a chain of 2 to {CorridorDiagram.MostSites} linked sites.");
    }

    private static Point Towards(Leg leg) => leg switch
    {
        Leg.North => new Point(0, 1),
        Leg.East => new Point(1, 0),
        Leg.South => new Point(0, -1),
        _ => new Point(-1, 0),
    };

    /// <summary>Each site lies a link's length from the one before it, on the side of that link.</summary>
    private Dictionary<int, Point> PointsByLinks()
    {
        Dictionary<int, Point> points = new() { [Groups[0]] = default };
        foreach (var (group, previous) in Chains.Outwards(Network, Groups[0]).Skip(1))
        {
            var link = Network.LinksAt(group).First(each => each.OtherEnd(group) == previous);
            var side = link.FromGroup == previous ? link.Settings.Exit : link.Settings.Leg;
            points[group] = points[previous!.Value] + link.Settings.LengthM * Towards(side);
        }

        return points;
    }
}
