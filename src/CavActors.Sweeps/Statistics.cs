using CavActors.Core.Measures;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CavActors.Sweeps;

/// <summary>95% intervals by Student's t, from one value for each seed.</summary>
internal static class Statistics
{
    public static Interval MeanOf(IEnumerable<double> perSeed)
    {
        double[] values = [.. perSeed];
        return new Interval(
            values.Average(),
            values.Length < 2
                ? null
                : StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(values.Length));
    }

    /// <summary>Seed by seed, which cancels the luck of the arrivals that both share.</summary>
    public static Interval PairedDifference(IEnumerable<double> values, IEnumerable<double> baseline) =>
        MeanOf(values.Zip(baseline, (value, other) => value - other));

    /// <summary>The ratio of the means, with the interval of the paired ratio estimator.</summary>
    public static Interval PairedRatio(IReadOnlyList<double> values, IReadOnlyList<double> baseline)
    {
        var ratio = values.Sum() / baseline.Sum();
        return new Interval(ratio, PairedDifference(values, baseline.Select(other => ratio * other)).HalfWidth / baseline.Average());
    }
}
