namespace CavActors.Core.Scenarios;

/// <summary>Finds chains of sites, each linked to the next in at least one direction. Sites are the indexes of their groups.</summary>
internal static class Chains
{
    /// <summary>The sites of a network by their distance from one, itself first, each with the one before it on the way.</summary>
    public static IEnumerable<(int Group, int? Previous)> Outwards(Network network, int start)
    {
        HashSet<int> reached = [];
        var pending = new PriorityQueue<(int Group, int? Previous), double>([((start, null), 0)]);
        while (pending.TryDequeue(out var step, out var distanceM))
        {
            if (!reached.Add(step.Group))
            {
                continue;
            }

            yield return step;
            foreach (var link in network.LinksAt(step.Group))
            {
                pending.Enqueue((link.OtherEnd(step.Group), step.Group), distanceM + link.Settings.LengthM);
            }
        }
    }

    /// <summary>The shortest; empty if there is none.</summary>
    public static List<int> Between(Network network, int first, int last)
    {
        var nextOf = Outwards(network, last).ToDictionary(step => step.Group, step => step.Previous);
        List<int> chain = [];
        for (int? group = first; group is { } known && nextOf.ContainsKey(known); group = nextOf[known])
        {
            chain.Add(known);
        }

        return chain;
    }

    /// <summary>Of those that go straight through every site and begin at one of these, the one with the most sites.</summary>
    public static List<int> LongestStreet(Network network, IEnumerable<int> starts, int mostSites) => starts
        .SelectMany(start => network.LinksAt(start).Where(link => link.FromGroup == start))
        .Select(link => StraightOn(network, link, mostSites))
        .MaxBy(chain => chain.Count) ?? [];

    private static List<int> StraightOn(Network network, LinkModel first, int mostSites)
    {
        List<int> chain = [first.FromGroup];
        for (var link = first; link is not null && chain.Count < mostSites && !chain.Contains(link.ToGroup);)
        {
            var site = link.ToGroup;
            var exit = new Movement(link.Settings.Leg, Turn.Through).To;
            chain.Add(site);
            link = network.LinksAt(site).FirstOrDefault(next => next.FromGroup == site && next.Settings.Exit == exit);
        }

        return chain;
    }
}
