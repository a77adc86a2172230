namespace CavActors.Core.Scenarios;

/// <summary>A link between two groups, by their indexes.</summary>
internal readonly record struct Edge(int From, int To, double LengthM);

/// <summary>Divides the sites of a scenario into parts. Each part goes by the number of one of its sites, its leader.</summary>
internal sealed class Partitions(int count)
{
    // Districts are spread over the nodes by hash, which is fair only where there are many.
    private const int FewestDistricts = 48;
    private const int LargestDistrict = 64;

    private readonly int[] parents = [.. Enumerable.Range(0, count)];
    private readonly int[] sizes = [.. Enumerable.Repeat(1, count)];

    /// <summary>By site: all that can be reached from it along links in either direction.</summary>
    public static int[][] Connected(int count, Edge[] edges)
    {
        var parts = new Partitions(count);
        Array.ForEach(edges, edge => parts.Merge(parts.LeaderOf(edge.From), parts.LeaderOf(edge.To)));
        var members = Enumerable.Range(0, count).GroupBy(parts.LeaderOf).ToDictionary(part => part.Key, part => part.ToArray());
        return [.. Enumerable.Range(0, count).Select(site => members[parts.LeaderOf(site)])];
    }

    /// <summary>By site: its district. Parts pair up in rounds, those with the most and shortest links between them first.</summary>
    public static int[] Districts(int count, Edge[] edges)
    {
        var parts = new Partitions(count);
        var largest = Math.Min(LargestDistrict, count / FewestDistricts);
        for (var mostSites = 2; mostSites <= largest; mostSites *= 2)
        {
            foreach (var (one, other) in parts.NeighboursByCloseness(edges))
            {
                parts.Merge(parts.LeaderOf(one), parts.LeaderOf(other), mostSites);
            }
        }

        return [.. Enumerable.Range(0, count).Select(parts.LeaderOf)];
    }

    // A link carries messages in inverse proportion to its length.
    private List<(int, int)> NeighboursByCloseness(Edge[] edges) =>
    [
        .. edges.GroupBy(LeadersOf, edge => 1 / edge.LengthM).OrderByDescending(pair => pair.Sum()).Select(pair => pair.Key),
    ];

    private (int, int) LeadersOf(Edge edge)
    {
        var from = LeaderOf(edge.From);
        var to = LeaderOf(edge.To);
        return (Math.Min(from, to), Math.Max(from, to));
    }

    private int LeaderOf(int site)
    {
        while (parents[site] != site)
        {
            parents[site] = parents[parents[site]];
            site = parents[site];
        }

        return site;
    }

    private void Merge(int leader, int other, int mostSites = int.MaxValue)
    {
        if (leader != other && sizes[leader] + sizes[other] <= mostSites)
        {
            parents[other] = leader;
            sizes[leader] += sizes[other];
        }
    }
}
