using CavActors.Cli.Output;

namespace CavActors.Benchmarks;

internal static class Figures
{
    /// <summary>Each ratio of a round is of two measurements that follow each other closely, so that a machine that slows down slows both.</summary>
    public static void Print(string title, int rounds, Func<IEnumerable<(string Name, double Value)>> measureRound)
    {
        Console.WriteLine($"{title} Speeds are intersection-seconds per CPU second. Medians of {rounds} rounds, and their range.");
        var figures = Enumerable.Range(0, rounds).SelectMany(_ => measureRound()).ToLookup(each => each.Name, each => each.Value);
        TextTable.Print(Console.Out, [.. figures.Select(figure => new[] { figure.Key, Targets.Spread(figure, figure.Max() > 100 ? 0 : 2) })], 1);
        Console.WriteLine();
    }
}
