using CavActors.Core.Scenarios;
using CavActors.Formats.Counts;

namespace CavActors.Formats.Import;

/// <summary>Checks that counts could be those of an intersection. It knows nothing of how they were read.</summary>
internal static class Plausibility
{
    // A few vehicles can do anything.
    private const double FewestVehicles = 100;

    // A lane that never sees red carries about 1,900 vehicles an hour, and a motorway lane at its best this many.
    private const double MostPerLanePerH = 2_400;

    private const double MostTimesOthers = 5;

    // A quiet street by a school or a stadium does have one hour far above the rest.
    private const double LeastSpikePerH = 1_000;

    /// <summary>Each says what is wrong, and the option that is likeliest to settle it.</summary>
    public static IEnumerable<string> DoubtsOf(CountedSite site, CountSpan span, Volumes volumes, Layout layout)
    {
        var vehicles = span.Bins.Sum(bin => bin.Vehicles);
        if (vehicles < FewestVehicles)
        {
            yield break;
        }

        if (2 * span.Bins.Sum(bin => bin.UTurns) > vehicles)
        {
            yield return "most of its vehicles make U-turns; if a column is no U-turn, say what it is, as in --column ignore=NAME";
        }

        if (Enum.GetValues<Leg>().All(leg => volumes.From(leg) > 0 && volumes[leg, Turn.Through] == 0))
        {
            yield return "none of its four legs has through traffic; name the word for it, as in --means WORD=thru";
        }

        if (Overload(volumes, layout) is { } overload)
        {
            yield return $"{overload}; if the figures cover more than an hour, name their times with --column time=NAME";
        }

        if (Spike(site, span) is { } spike)
        {
            yield return $"{spike}; if that is a total, take it out, or choose another time with --from and --to";
        }
    }

    // The two streets take turns, so the busiest lane of each shares one hour with the other.
    private static string? Overload(Volumes volumes, Layout layout)
    {
        double PerLanePerH(Movement movement) =>
            volumes[movement] / Math.Max(1, layout.Lanes.Count(lane => lane.Movements.Contains(movement)));

        var busiest = Volumes.AllMovements
            .Where(movement => volumes[movement] > 0 && !layout.IsFree(movement))
            .GroupBy(movement => movement.From is Leg.North or Leg.South)
            .Select(street => street.MaxBy(PerLanePerH))
            .ToList();
        var flows = string.Join(" and ", busiest.Select(movement => $"{volumes[movement]:N0} veh/h {movement}"));
        return busiest.Sum(PerLanePerH) > MostPerLanePerH ? $"{flows} are more than its lanes can carry" : null;
    }

    // A total among the counts shows as one interval, or one hour, far above all the others of its date.
    private static string? Spike(CountedSite site, CountSpan span)
    {
        static double PerH(IReadOnlyList<Bin> bins) => bins.Sum(bin => bin.Vehicles) * Bin.HourMin / bins.Sum(bin => bin.LengthMin);

        var day = site.Bins.Where(bin => bin.Date == span.Bins[0].Date && bin.StartMin is not null).ToList();
        IReadOnlyList<Bin>[] suspects = [[span.Bins.MaxBy(bin => bin.Vehicles)!], span.Bins];
        foreach (var bins in suspects.Where(bins => bins[0].StartMin is not null && PerH(bins) >= LeastSpikePerH))
        {
            var others = day.Except(bins).ToList();
            var isComparable = others.Count > 1 && others.Sum(bin => bin.LengthMin) >= Bin.HourMin - bins[0].LengthMin;
            var isLarge = bins.Sum(bin => bin.Vehicles) >= FewestVehicles;
            if (isComparable && isLarge && PerH(bins) > MostTimesOthers * others.Max(bin => PerH([bin])))
            {
                return $"its traffic from {Bin.Clock(bins[0].StartMin!.Value)} is over {MostTimesOthers} times that of any other time";
            }
        }

        return null;
    }
}
