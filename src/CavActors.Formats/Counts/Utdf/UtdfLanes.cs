using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Tables;

namespace CavActors.Formats.Counts.Utdf;

/// <summary>A movement's column at one node.</summary>
/// <param name="ToNode">Empty where the file does not say.</param>
internal sealed record LaneColumn(int Index, LaneGroup Group, bool IsUTurn, string FromNode, string ToNode);

/// <summary>The [Lanes] and [Links] of a UTDF file, in metres and km/h.</summary>
internal sealed class UtdfLanes
{
    private const double FootM = 0.3048;
    private const double MileKm = 1.609344;
    private const int MostPhasesOfMovement = 4;
    private const int MostLanes = 100;

    // The phase of a movement that no signal stops.
    private const int FreePhase = -1;

    // The direction of travel from each side of the compass.
    private static readonly string[] LinkColumns = ["sb", "sw", "wb", "nw", "nb", "ne", "eb", "se"];

    private readonly UtdfSection? links;
    private readonly List<(int Index, CountColumn Name)> columns;
    private readonly Dictionary<string, List<LaneColumn>> byNode = [];
    private readonly double speedUnitKmh;

    public UtdfLanes(UtdfSection lanes, UtdfSection? links, bool isMetric)
    {
        Section = lanes;
        this.links = links;
        UnitM = isMetric ? 1 : FootM;
        speedUnitKmh = isMetric ? 1 : MileKm;
        columns = [.. MovementColumns(lanes).OrderBy(column => Across(column.Name, lanes.Header.NameOf(column.Index)))];
    }

    public UtdfSection Section { get; }

    public double UnitM { get; }

    public static IEnumerable<(int Index, CountColumn Name)> MovementColumns(UtdfSection section) => section.Header.Row.Cells
        .Select((name, index) => (Index: index, Name: ColumnNames.Parse(name)!))
        .Where(named => named.Name?.What.Turn is not null);

    /// <summary>Each approach's from left to right.</summary>
    public List<LaneColumn> Of(string node) => byNode.TryGetValue(node, out var known) ? known : byNode[node] = Read(node);

    public int[] PhasesOf(string record, string node, int column) =>
    [
        .. Enumerable.Range(1, MostPhasesOfMovement).Select(nth => (int)(Section.Number($"{record}{nth}", node, column) ?? 0))
            .Where(phase => phase != 0),
    ];

    /// <summary>The node from which traffic comes on that side, or empty.</summary>
    public string NodeAt(string node, Compass side) =>
        Header.IdOf(links?.Text("upid", node, links.Header.Find(LinkColumns[(int)side])) ?? "") is not "" and var linked
            ? linked
            : columns.Where(column => column.Name.What.Side == side).Select(column => Header.IdOf(Section.Text("upnode", node, column.Index)))
                .FirstOrDefault(id => id is not "", "");

    /// <summary>Along the link that arrives on that side.</summary>
    public double? DistanceM(string node, Compass side) => Link("distance", node, side) * UnitM;

    public double? TravelS(string node, Compass side) =>
        DistanceM(node, side) / (SpeedKmh(node, side) / 3.6) is { } timeS && double.IsFinite(timeS) ? timeS : null;

    // From left to right: U, L2, L, T, R, R2.
    private static int Across(CountColumn column, string name) =>
        column.IsUTurn ? -3 : column.What.Turn switch { Turn.Left => -1, Turn.Right => 1, _ => 0 } * (name.EndsWith('2') ? 2 : 1);

    private double? SpeedKmh(string node, Compass side) => Link("speed", node, side) * speedUnitKmh;

    // A file without [Links] may have the same under the approach's lanes.
    private double? Link(string record, string node, Compass side) => links?.Number(record, node, LinkColumns[(int)side])
        ?? columns.Where(column => column.Name.What.Side == side).Max(column => Section.Number(record, node, column.Index));

    private List<LaneColumn> Read(string node)
    {
        var named = columns.ConvertAll(column => new LaneColumn(
            column.Index,
            GroupOf(node, column.Index, column.Name.What),
            column.Name.IsUTurn,
            NodeAt(node, column.Name.What.Side),
            Header.IdOf(Section.Text("destnode", node, column.Index))));

        // Synchro names a turn by its angle, so the way straight on across a skewed site can be called a left or a right.
        var legs = new LegMap(named.Where(column => column.Group.VehiclesPerH > 0).Select(column => column.Group.Side));
        LaneColumn ByDestination(LaneColumn column)
        {
            var sides = Enum.GetValues<Compass>().Where(side => column.ToNode is not "" && NodeAt(node, side) == column.ToNode);
            var turn = sides.Select(side => Sides.TurnBetween(Sides.Of(legs[column.Group.Side]), Sides.Of(legs[side]))).FirstOrDefault();
            return turn is null ? column : column with { Group = column.Group with { Turn = turn.Value } };
        }

        return named.ConvertAll(ByDestination);
    }

    private LaneGroup GroupOf(string node, int column, Counted what)
    {
        double? Read(string record) => Section.Number(record, node, column);
        var lanes = (int)Math.Min(Section.Count("lanes", node, column), MostLanes);
        var protectedPhases = PhasesOf("phase", node, column);
        var permittedPhases = PhasesOf("permphase", node, column);

        // Channels are 1 with a yield sign, 2 free, and 3 with a stop sign.
        var kerbTurn = Read("rightchanneled") switch
        {
            1 or 3 => KerbTurn.Yield,
            2 => KerbTurn.Free,
            _ when protectedPhases.Concat(permittedPhases).Contains(FreePhase) => KerbTurn.Free,
            _ => Read("allowrtor") == 1 ? KerbTurn.OnRed : KerbTurn.Signal,
        };

        // Shared is 1 for the left, 2 for the right and 3 for both.
        return new LaneGroup(what.Side, what.Turn!.Value, lanes, Section.Count("volume", node, column))
        {
            SharesLeft = Read("shared") is 1 or 3,
            SharesRight = Read("shared") is 2 or 3,
            ProtectedPhases = Array.FindAll(protectedPhases, phase => phase > 0),
            PermittedPhases = Array.FindAll(permittedPhases, phase => phase > 0),
            SpeedKmh = SpeedKmh(node, what.Side),
            BayM = Read("storage") > 0 && (Read("stlanes") ?? lanes) >= lanes ? Read("storage") * UnitM : null,
            KerbTurn = kerbTurn,
            Detection = Read("firstdetect") is > 0 and var first ? ((Read("lastdetect") ?? 0) * UnitM, first * UnitM) : null,
        };
    }
}
