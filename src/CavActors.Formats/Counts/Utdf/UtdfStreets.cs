using CavActors.Core.Scenarios;

namespace CavActors.Formats.Counts.Utdf;

/// <summary>The street from the signal upstream to one approach.</summary>
/// <param name="Side">On which it arrives.</param>
/// <param name="Towards">The node to which it first leads from the signal.</param>
/// <param name="DistanceM">From centre to centre.</param>
internal sealed record UpstreamStreet(Compass Side, string Signal, string Towards, double DistanceM, double TravelS)
{
    /// <summary>A movement of that signal which enters it. Null where the file shows none.</summary>
    public (Compass Side, Turn Turn)? Feeder { get; init; }
}

/// <summary>Follows each approach back to a signal, through bends and nodes without one.</summary>
/// <param name="isSignal">Of a node.</param>
internal sealed class UtdfStreets(UtdfLanes lanes, Predicate<string> isSignal)
{
    private const int MostLinks = 12;

    /// <summary>For those of its approaches that have vehicles.</summary>
    public IEnumerable<UpstreamStreet> To(string node) => lanes.Of(node)
        .GroupBy(column => column.Group.Side, column => column.Group.VehiclesPerH)
        .Where(approach => approach.Sum() > 0)
        .Select(approach => Follow(node, approach.Key))
        .OfType<UpstreamStreet>();

    private UpstreamStreet? Follow(string node, Compass arrivalSide)
    {
        var side = arrivalSide;
        var distanceM = 0.0;
        var travelS = 0.0;
        for (var links = 0; links < MostLinks; links++)
        {
            var upstream = lanes.NodeAt(node, side);
            if (upstream is "" || lanes.TravelS(node, side) is not { } linkS)
            {
                return null;
            }

            travelS += linkS;
            distanceM += lanes.DistanceM(node, side)!.Value;
            if (isSignal(upstream))
            {
                return new UpstreamStreet(arrivalSide, upstream, node, distanceM, travelS) { Feeder = FeederOf(upstream, node) };
            }

            var onwards = Array.FindAll(Enum.GetValues<Compass>(), other => lanes.NodeAt(upstream, other) is not "" and var id && id != node);
            side = onwards is [var only] ? only : side;
            node = upstream;
        }

        return null;
    }

    // A file that names no destinations still shows on which side a two-way street leaves.
    private (Compass, Turn)? FeederOf(string signal, string towards)
    {
        var named = lanes.Of(signal).Where(column => column.ToNode == towards && !column.IsUTurn).Select(column => column.Group);
        if (named.MaxBy(group => group.VehiclesPerH) is { } busiest)
        {
            return (busiest.Side, busiest.Turn);
        }

        var exits = Array.FindAll(Enum.GetValues<Compass>(), side => lanes.NodeAt(signal, side) == towards);
        return exits is [var exit] ? (exit.Opposite(), Turn.Through) : null;
    }
}
