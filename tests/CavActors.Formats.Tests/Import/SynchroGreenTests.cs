using System.Globalization;
using System.Text.RegularExpressions;
using CavActors.Core.History;
using CavActors.Formats.Import;
using Xunit.Abstractions;

namespace CavActors.Formats.Tests.Import;

/// <summary>Our mean greens over an hour against `ActGreen`, Synchro's own estimate of them. docs/utdf.md quotes what this prints.</summary>
public sealed class SynchroGreenTests(ITestOutputHelper output)
{
    [TheoryNeeding(Need.SharedFolder)]
    [InlineData("sedona_UTDF.csv", 30)]
    [InlineData("tempe_UTDF.csv", 900)]
    public void Half_of_the_phases_are_within_three_seconds(string file, int leastPhases)
    {
        var path = Workspace.Shared($"counts/{file}");
        var estimatesS = ActGreensS(path);

        var differencesS = CountImport.Of(path, new()).Sites.AsParallel()
            .Where(site => estimatesS.ContainsKey(site.Id))
            .SelectMany(site => DifferencesS(site, estimatesS[site.Id]))
            .Order().ToList();

        var medianS = differencesS[differencesS.Count / 2];
        output.WriteLine($"{file}: {differencesS.Count} phases, median {medianS:F1} s, ninth decile {differencesS[differencesS.Count * 9 / 10]:F1} s");
        Assert.InRange(differencesS.Count, leastPhases, int.MaxValue);
        Assert.InRange(medianS, 0, 3);
    }

    /// <summary>By node: the cells of its record, of which the first is phase 1. This shares nothing with the importer.</summary>
    private static Dictionary<string, string[]> ActGreensS(string path)
    {
        var records = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        var byNode = records.Where(cells => cells[0] == "ActGreen").ToDictionary(cells => cells[1], cells => cells[2..]);

        // A record such as `Node 1,7,8` says that controller 7 runs node 8 too.
        foreach (var cells in records.Where(cells => Regex.IsMatch(cells[0], @"^Node \d$") && byNode.ContainsKey(cells[1])))
        {
            byNode.TryAdd(cells[2], byNode[cells[1]]);
        }

        return byNode;
    }

    /// <summary>For the phases that had green in both.</summary>
    private static IEnumerable<double> DifferencesS(ImportedSite site, string[] estimatesS)
    {
        foreach (var phase in new SiteAnalysis(new MemoryRecord(site.Settings, site.Id)).Phases)
        {
            if (double.TryParse(estimatesS.ElementAtOrDefault(phase.Number - 1), CultureInfo.InvariantCulture, out var theirsS) && theirsS > 0)
            {
                yield return Math.Abs(phase.MeanGreenS - theirsS);
            }
        }
    }
}
