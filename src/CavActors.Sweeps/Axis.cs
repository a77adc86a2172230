using System.Globalization;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Sweeps;

/// <summary>One `--vary`: a scenario key and its values.</summary>
internal sealed record Axis(string Key, IReadOnlyList<string> Values)
{
    public static Axis Parse(string argument)
    {
        if (argument.Split('=', 2, StringSplitOptions.TrimEntries) is not [not "" and var key, not "" and var list])
        {
            throw Fault(argument, "expected key=a,b,c or key=first:last:step");
        }

        if (key == "seed")
        {
            throw Fault(argument, "use --seeds and --seed for seeds");
        }

        string[] values = [.. list.Split(',', StringSplitOptions.TrimEntries).SelectMany(item => Expand(argument, item))];
        return values.Contains("") ? throw Fault(argument, "a value is empty")
            : values.Distinct().Count() < values.Length ? throw Fault(argument, "a value is given twice")
            : new Axis(key, values);
    }

    private static IEnumerable<string> Expand(string argument, string item)
    {
        var parts = Array.ConvertAll(item.Split(':'), part =>
            decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1e12m
                ? number
                : (decimal?)null);
        if (parts.Length == 1 || parts.Contains(null))
        {
            return [item];
        }

        if (parts is not [{ } first, { } last, > 0 and { } step] || last < first)
        {
            throw Fault(argument, $"{item} is no range: write first:last:step, rising");
        }

        return last - first >= step * RunDefinition.MostVariants
            ? throw Fault(argument, $"{item} has more than {RunDefinition.MostVariants:N0} values")
            : DecimalRange.Steps(first, last, step).Select(value => value.ToString("0.############", CultureInfo.InvariantCulture));
    }

    private static BadInputException Fault(string argument, string cause) => new($"--vary {argument}: {cause}.");
}
