using CavActors.Core.Measures;
using CavActors.Sweeps;

namespace CavActors.Cli.Output;

/// <summary>The main measures of a sweep as text.</summary>
internal static class SweepTable
{
    private const string PersonDelay = "mean_person_delay_all_s";

    private static readonly (string Header, string Key)[] Columns =
    [
        ("vehicle delay s", "vehicles.mean_delay_all_s"),
        ("pedestrian delay s", "pedestrians.mean_delay_all_s"),
        ("stops", "vehicles.mean_stops"),
        ("unserved", "vehicles.unserved"),
        ("person delay s", PersonDelay),
    ];

    public static void Print(TextWriter output, SweepResults results, IReadOnlyList<long> seeds)
    {
        var labels = results.Variants[0].Labels;
        string[][] rows = [[.. labels.Keys, .. Columns.Select(column => column.Header), "difference s"], .. results.Variants.Select(Row)];
        TextTable.Print(output, rows, labels.Count);
        var (key, value) = labels.GetAt(0);
        output.WriteLine();
        output.WriteLine(
            $"Means and 95% intervals over seeds {seeds[0]} to {seeds[^1]}, of everyone who arrived. "
            + $"Differences in person delay are paired by seed, against {key}={value}.");
    }

    private static string[] Row(VariantResult variant) =>
    [
        .. variant.Labels.Values,
        .. Columns.Select(column => new Interval(variant.Measures[column.Key].Mean, variant.Measures[column.Key].Ci95).ToString(2)),
        variant.Measures[PersonDelay] is { Difference: { } difference } delay
            ? new Interval(difference, delay.DifferenceCi95).ToString(2)
            : "",
    ];
}
