namespace CavActors.Formats.Counts.Totals;

/// <summary>Arithmetic on lists of figures of one length, such as the columns of a table. A blank is NaN.</summary>
internal static class Figures
{
    // Counts that were scaled are rounded one by one, so their total may be off by less than a vehicle.
    private const double Tolerance = 0.75;

    // Surveys that are typed in have slips. A misread column or row makes a far greater difference.
    private const double LargestShareOfSlips = 0.01;

    /// <summary>Whether totals differ from the counts by more than a few slips of the pen.</summary>
    public static bool IsMaterial(double differences, double counts) => differences > LargestShareOfSlips * counts;

    public static bool AreEqual(double one, double other) => Math.Abs(one - other) < Tolerance;

    public static bool IsBetween(double figure, double least, double most) => figure > least - Tolerance && figure < most + Tolerance;

    public static double OrZero(double figure) => double.IsNaN(figure) ? 0 : figure;

    public static bool HasTraffic(double[] figures) => Array.Exists(figures, figure => figure > 0);

    public static int CountTraffic(double[] figures) => figures.Count(figure => figure > 0);

    /// <summary>How many different figures are above zero. A sum that holds for several is no coincidence.</summary>
    public static int Variety(double[] figures) => figures.Where(figure => figure > 0).Distinct().Count();

    /// <summary>The places of the least, the middle and the greatest figure above zero. One slip of the pen spoils only one.</summary>
    public static int[] Probes(double[] figures)
    {
        var places = Enumerable.Range(0, figures.Length).Where(at => figures[at] > 0).OrderBy(at => figures[at]).ToList();
        return places.Count == 0 ? [] : [.. new[] { places[^1], places[places.Count / 2], places[0] }.Distinct()];
    }

    /// <summary>In how many places the total is not the sum of the parts. It stops counting beyond <paramref name="most"/>.</summary>
    public static int Misses(double[] total, IReadOnlyList<double[]> parts, int most)
    {
        var misses = 0;
        for (var at = 0; at < total.Length && misses <= most; at++)
        {
            var sum = 0.0;
            foreach (var part in parts)
            {
                sum += OrZero(part[at]);
            }

            misses += double.IsNaN(total[at]) || AreEqual(total[at], sum) ? 0 : 1;
        }

        return misses;
    }

    /// <summary>
    /// Whether a sum shows more than chance could: it has several parts, holds for several figures, and does not just scale one pattern.
    /// </summary>
    public static bool IsProof(double[] total, IEnumerable<double[]> parts)
    {
        const int LeastVariety = 4;
        var used = parts.Where(HasTraffic).ToList();
        if (used.Count < 2 || Variety(total) < LeastVariety)
        {
            return false;
        }

        var shares = total.Zip(used[0]).Where(pair => pair.First > 0).Select(pair => OrZero(pair.Second) / pair.First);
        return shares.Distinct().Count() > 2;
    }
}
