using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;

namespace CavActors.Sweeps;

/// <summary>Turns scenario files and axes into a run. The first label of a variant is the one that is compared.</summary>
internal static class SweepGrid
{
    public static RunDefinition Define(
        string[] paths, IReadOnlyList<string> overrides, IReadOnlyList<Axis> axes, long? firstSeed, int seedCount, Action<string> warn)
    {
        if (axes.CountBy(axis => axis.Key).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new BadInputException($"--vary {repeated} is given twice. List all its values in one.");
        }

        Axis[] grid = [new("scenario", [.. paths.Distinct()]), .. axes];
        var variantCount = grid.Aggregate(1.0, (count, axis) => count * axis.Values.Count);
        RequireAtMost(variantCount, RunDefinition.MostVariants, "combinations");
        RequireAtMost(variantCount * seedCount, ScenarioRules.MostSites, "runs");

        // The first axis changes fastest, so that rows to be compared stand together.
        IEnumerable<Label[]> combinations = [[]];
        foreach (var axis in grid)
        {
            combinations =
                [.. axis.Values.SelectMany(value => combinations.Select(labels => (Label[])[.. labels, new Label(axis.Key, value)]))];
        }

        HashSet<string> warned = [];
        List<Variant> variants = [];
        var sites = 0.0;
        foreach (var labels in combinations)
        {
            var scenario =
                ScenarioFile.Load(labels[0].Value, [.. overrides, .. labels[1..].Select(label => $"{label.Key}={label.Value}")], WarnOnce);
            RequireAtMost(
                sites += scenario.Groups.Sum(group => group.Settings.Copies) * (double)seedCount, ScenarioRules.MostSites, "sites or more");
            variants.Add(new Variant(grid[0].Values.Count > 1 || axes.Count == 0 ? labels : labels[1..], scenario));
        }

        var first = firstSeed ?? variants[0].Scenario.Seed;
        return first > long.MaxValue - seedCount
            ? throw new BadInputException($"Seed {first} is too large to have {seedCount} seeds follow it.")
            : new RunDefinition(variants, [.. Enumerable.Range(0, seedCount).Select(offset => first + offset)]);

        void WarnOnce(string warning)
        {
            if (warned.Add(warning))
            {
                warn(warning);
            }
        }
    }

    private static void RequireAtMost(double count, int limit, string what)
    {
        if (count > limit)
        {
            throw new BadInputException($"This sweep has {count:N0} {what}; the limit is {limit:N0}.");
        }
    }
}
