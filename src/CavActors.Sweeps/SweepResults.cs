using System.Text.Json;
using CavActors.Actors.Runs;
using CavActors.Core.Measures;

namespace CavActors.Sweeps;

/// <summary>A measure of one variant over the seeds, and how it differs from the variant's baseline.</summary>
internal sealed record MeasureOverSeeds(double Mean, double? Ci95, double? Difference, double? DifferenceCi95);

internal sealed record VariantResult(OrderedDictionary<string, string> Labels, OrderedDictionary<string, MeasureOverSeeds> Measures);

/// <summary>
/// The figures of a finished sweep. Measures are the dotted keys of a run's JSON. A variant's baseline is the first
/// variant that differs from it in the first label alone.
/// </summary>
internal sealed class SweepResults
{
    private static readonly JsonSerializerOptions AsRunsPrintIt = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly RunDefinition definition;
    private readonly string[] measures;
    private readonly double[][] valuesByCase;

    public SweepResults(RunDefinition definition, RunResult result)
    {
        this.definition = definition;

        // Only scenarios with links have journeys, and those come last.
        measures = [.. Flatten(result.TotalsByCase.FirstOrDefault(totals => totals.Journeys is null) ?? result.TotalsByCase[0]).Select(measure => measure.Key)];
        valuesByCase = [.. result.TotalsByCase.Select(totals => Flatten(totals).Take(measures.Length).Select(measure => measure.Value).ToArray())];
        Dictionary<string, int> baselines = [];
        Variants =
        [
            .. definition.Variants.Select((variant, index) =>
            {
                var others = string.Join('\n', variant.Labels.Skip(1));
                return Summarise(index, baselines.TryAdd(others, index) ? null : baselines[others]);
            }),
        ];
    }

    public IReadOnlyList<VariantResult> Variants { get; }

    /// <summary>A row for each variant and seed, the header first.</summary>
    public IEnumerable<IEnumerable<object?>> RunRows() => valuesByCase
        .Select((values, index) =>
            (object?[])[.. definition.CaseAt(index).Variant.Labels.Select(label => label.Value), definition.CaseAt(index).Seed, .. values])
        .Prepend([.. Variants[0].Labels.Keys, "seed", .. measures]);

    /// <summary>A row for each variant and measure, the header first.</summary>
    public IEnumerable<IEnumerable<object?>> MeanRows() => Variants
        .SelectMany(variant => variant.Measures.Select(measure => (object?[])
        [
            .. variant.Labels.Values, measure.Key, measure.Value.Mean,
            measure.Value.Ci95, measure.Value.Difference, measure.Value.DifferenceCi95,
        ]))
        .Prepend([.. Variants[0].Labels.Keys, "measure", "mean", "ci95", "difference", "difference_ci95"]);

    private static IEnumerable<(string Key, double Value)> Flatten(Totals totals) =>
        Flatten(JsonSerializer.SerializeToElement(Summary.Of(totals), AsRunsPrintIt), "");

    private static IEnumerable<(string Key, double Value)> Flatten(JsonElement section, string prefix) =>
        section.EnumerateObject().SelectMany(property =>
        property.Value.ValueKind == JsonValueKind.Object
            ? Flatten(property.Value, $"{prefix}{property.Name}.")
            : [(prefix + property.Name, property.Value.GetDouble())]);

    private VariantResult Summarise(int variant, int? baseline)
    {
        var summary =
            new VariantResult(new(definition.Variants[variant].Labels.Select(label => KeyValuePair.Create(label.Key, label.Value))), []);
        foreach (var (measure, key) in measures.Index())
        {
            var mean = Statistics.MeanOf(PerSeed(variant, measure));
            Interval? difference = baseline is { } other
                ? Statistics.PairedDifference(PerSeed(variant, measure), PerSeed(other, measure))
                : null;
            summary.Measures[key] = new MeasureOverSeeds(mean.Mean, mean.HalfWidth, difference?.Mean, difference?.HalfWidth);
        }

        return summary;
    }

    private IEnumerable<double> PerSeed(int variant, int measure) =>
        Enumerable.Range(variant * definition.Seeds.Count, definition.Seeds.Count).Select(index => valuesByCase[index][measure]);
}
