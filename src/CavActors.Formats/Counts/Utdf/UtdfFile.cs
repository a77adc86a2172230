using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Utdf;

/// <summary>Reads Synchro's combined UTDF: nodes, links, lane groups, timing plans and phases.</summary>
internal sealed class UtdfFile
{
    private const double LeastPeakHourFactor = 0.25;

    private readonly UtdfLanes lanes;
    private readonly UtdfSection? nodes;
    private readonly UtdfSection? links;
    private readonly UtdfPlans plans;
    private readonly UtdfPlatoons platoons;
    private readonly UtdfStreets streets;
    private readonly bool usesPeakHourFactor;

    private UtdfFile(List<UtdfSection> sections, UtdfSection laneSection, bool usesPeakHourFactor)
    {
        this.usesPeakHourFactor = usesPeakHourFactor;
        nodes = sections.Find(section => section.Has("type"));
        links = sections.Find(section => section.Has("nb") || section.Has("eb"));
        var isMetric = sections.Find(section => section.Has("data") && !section.Has("intid"))?.Number("metric", "", "data") == 1;
        lanes = new UtdfLanes(laneSection, links, isMetric);
        plans = new UtdfPlans(
            sections.Find(section => section.Has("data") && section.Has("intid")),
            sections.Find(section => Enumerable.Range(1, PhaseSettings.MostPhases).Any(number => section.Has($"d{number}"))));
        platoons = new UtdfPlatoons(lanes, plans);
        streets = new UtdfStreets(lanes, node => TypeOf(node) == NodeType.Signal);
    }

    private enum NodeType
    {
        Signal = 0,
        External = 1,
        Bend = 2,
        Unsignalled = 3,
        Roundabout = 4,
    }

    /// <summary>Null where the sheet is not in this layout.</summary>
    /// <param name="usesPeakHourFactor">Whether volumes are raised to the rate of their peak quarter of an hour.</param>
    public static CountFile? Read(Sheet sheet, bool usesPeakHourFactor)
    {
        if (!sheet.Rows.Take(Header.MostRowsAbove).Any(UtdfSection.IsRecordHeader))
        {
            return null;
        }

        var sections = UtdfSection.AllOf(sheet);
        var laneSection = sections.Find(section => UtdfLanes.MovementColumns(section).Any())
            ?? throw new BadInputException($"{sheet.Path}: is a UTDF file without [Lanes], which holds the volumes; export the combined file");
        var file = new UtdfFile(sections, laneSection, usesPeakHourFactor);
        var ids = (file.nodes?.Nodes ?? []).Union(laneSection.Nodes).Where(id => id is not "");
        CountedSite[] sites = [.. ids.Select(file.SiteOf).OfType<CountedSite>()];
        var unused = sections.SelectMany(section => section.UnusedRecords).Distinct().ToList();
        return new CountFile("combined UTDF", sites, unused.Count == 0 ? [] : [$"these records are not used: {string.Join(", ", unused)}"], "intid");
    }

    /// <summary>A node that [Nodes] does not list is a signal, unless it has signs, or others have timing and it has none.</summary>
    private NodeType TypeOf(string id)
    {
        if (nodes?.Number("", id, "type") is { } type)
        {
            return (NodeType)type;
        }

        var columns = lanes.Of(id);
        var hasSigns = columns.Exists(column => lanes.Section.Number("signcontrol", id, column.Index) is not null);
        var hasPhases = columns.Exists(column => column.Group.ProtectedPhases.Count + column.Group.PermittedPhases.Count > 0);
        return plans.Of(id) is not null || (!hasSigns && (hasPhases || !plans.HasAny)) ? NodeType.Signal : NodeType.Unsignalled;
    }

    // External nodes and bends only shape the links, so they are not sites at all.
    private CountedSite? SiteOf(string id)
    {
        var type = TypeOf(id);
        if (type is NodeType.External or NodeType.Bend)
        {
            return null;
        }

        var site = new CountedSite(id) { Label = new(NameOf(id), LocationOf(id), IsSignalised: type == NodeType.Signal) };
        if (type != NodeType.Signal)
        {
            return site with { Fault = type == NodeType.Roundabout ? "is a roundabout" : "has no signal" };
        }

        var columns = lanes.Of(id);
        var hour = HourOf(id, columns);
        UpstreamStreet[] upstream = [.. streets.To(id)];
        return site with
        {
            Fault = hour.Vehicles == 0 ? "has no volumes" : null,
            Bins = [hour],
            Design = new SiteDesign(columns.ConvertAll(column => column.Group), plans.Of(id))
            {
                PedestrianPhases = lanes.PhasesOf("phase", id, lanes.Section.Header.Find("ped")),
                Streets = upstream,
                Platoons = [.. platoons.To(id, upstream)],
            },
            Notes = columns.Exists(column => column is { IsUTurn: true, Group.VehiclesPerH: > 0 }) ? ["U-turns are counted as left turns"] : [],
        };
    }

    private Bin HourOf(string id, List<LaneColumn> columns)
    {
        var hour = new Bin(null, null, Bin.HourMin);
        foreach (var (index, group, _, _, _) in columns)
        {
            var factor = usesPeakHourFactor && lanes.Section.Number("phf", id, index) is >= LeastPeakHourFactor and <= 1 and var phf ? phf : 1;
            hour.Add(new Counted(group.Side, group.Turn), group.VehiclesPerH / factor);
            hour.HeavyVehicles += group.VehiclesPerH / factor * lanes.Section.Count("heavyvehicles", id, index) / 100;
        }

        // Both turns that enter a leg name the people who cross it, so they are not summed.
        var legs = new LegMap(hour.Counts.Where(count => count.Value > 0).Select(count => count.Key.Side));
        foreach (var column in columns.Where(column => column is { IsUTurn: false, Group.Turn: not Turn.Through }))
        {
            var crosswalk = new Counted(Sides.Of(new Movement(legs[column.Group.Side], column.Group.Turn).To), null);
            hour.Counts[crosswalk] = Math.Max(hour.Counts.GetValueOrDefault(crosswalk), lanes.Section.Count("peds", id, column.Index));
        }

        return hour;
    }

    private string? NameOf(string id)
    {
        var streets = Enumerable.Range(0, links?.Header.Row.Cells.Length ?? 0)
            .Where(column => ColumnNames.Approach(links!.Header.Row[column]) is not null)
            .Select(column => Header.OneLine(links!.Text("name", id, column)))
            .Where(street => street is not "");
        return string.Join(" & ", streets.Distinct()) is not "" and var name ? name : null;
    }

    private LocationSettings? LocationOf(string id) => (nodes?.Number("", id, "x"), nodes?.Number("", id, "y")) is ({ } x, { } y)
        ? new() { EastM = Math.Round(x * lanes.UnitM), NorthM = Math.Round(y * lanes.UnitM) }
        : null;
}
