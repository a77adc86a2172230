using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>Metres east and north of the middle of the intersection.</summary>
internal readonly record struct Point(double X, double Y)
{
    /// <summary>Degrees clockwise from north.</summary>
    public double BearingTo(Point other) => (double.RadiansToDegrees(Math.Atan2(other.X - X, other.Y - Y)) + 360) % 360;

    public static Point operator +(Point left, Point right) => new(left.X + right.X, left.Y + right.Y);

    public static Point operator *(double factor, Point point) => new(factor * point.X, factor * point.Y);
}

/// <summary>
/// Lays a site out on a plane, for pictures and exports. The model itself knows only positions along lanes, so legs meet at
/// right angles, and paths are stretched inside the intersection where its lanes need more room than its length gives.
/// </summary>
internal sealed class Geometry
{
    public const double LaneWidthM = 3.5;

    private const double LeastCrosswalkWidthM = 1.5;

    // A cubic with its handles this far along is close to a quarter of an ellipse.
    private const double HandleShare = 0.55;

    private readonly Layout layout;
    private readonly JunctionShape shape;
    private readonly Dictionary<Turn, Func<double, Point>>[] paths;

    public Geometry(SiteModel model)
    {
        (layout, shape) = (model.Layout, new JunctionShape(model.Settings.Road));
        var mostLanes = Enum.GetValues<Leg>().Max(ApproachLanes);
        StopLineM = Math.Max(model.Settings.Road.IntersectionM / 2, mostLanes * LaneWidthM + LeastCrosswalkWidthM);
        paths = [.. layout.Lanes.Select((lane, index) =>
            lane.Movements.ToDictionary(movement => movement.Turn, movement => Lay(index, movement.Turn)))];
    }

    /// <summary>From the middle to each stop line.</summary>
    public double StopLineM { get; }

    public int ApproachLanes(Leg leg) => layout.Lanes.Count(lane => lane.Leg == leg);

    public int ExitLanes(Leg leg) =>
        layout.Movements.Where(movement => movement.To == leg)
            .Select(movement => LanesOf(movement, layout.Lanes.Length)).DefaultIfEmpty().Max();

    /// <summary>The position at which a path leaves the intersection.</summary>
    public double EndM(Turn turn) => shape.EndM(turn);

    /// <summary>Where a position along a lane lies, for a vehicle that makes that turn.</summary>
    public Func<double, Point> PathOf(int lane, Turn turn) => paths[lane][turn];

    private Func<double, Point> Lay(int lane, Turn turn)
    {
        var movement = new Movement(layout.Lanes[lane].Leg, turn);
        var exitLane = LanesOf(movement, lane) + (turn == Turn.Left ? 0 : ExitLanes(movement.To) - LanesOf(movement, layout.Lanes.Length));
        var fromLeft = layout.Lanes.Take(lane).Count(other => other.Leg == movement.From);
        var (start, end) =
            (On(movement.From, StopLineM, (fromLeft + 0.5) * LaneWidthM), On(movement.To, StopLineM, -(exitLane + 0.5) * LaneWidthM));
        var (back, onward, endM) = (On(movement.From, 1, 0), On(movement.To, 1, 0), EndM(turn));
        double Along(Point direction) => HandleShare * Math.Abs((end.X - start.X) * direction.X + (end.Y - start.Y) * direction.Y);
        var (first, second) = (start + -Along(back) * back, end + -Along(onward) * onward);
        return positionM =>
        {
            var (done, left) = (positionM / endM, 1 - positionM / endM);
            return done <= 0 ? start + -positionM * back
                : done >= 1 ? end + (positionM - endM) * onward
                : left * left * left * start + 3 * left * left * done * first + 3 * left * done * done * second + done * done * done * end;
        };
    }

    /// <summary>A point of a leg: so far from the middle, and so far to the side of its approach lanes.</summary>
    private static Point On(Leg leg, double outM, double sideM) => leg switch
    {
        Leg.North => new(-sideM, outM),
        Leg.East => new(outM, sideM),
        Leg.South => new(sideM, -outM),
        _ => new(-outM, -sideM),
    };

    private int LanesOf(Movement movement, int beforeLane) =>
        layout.Lanes.Take(beforeLane).Count(lane => lane.Movements.Contains(movement));
}
