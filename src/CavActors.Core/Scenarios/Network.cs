namespace CavActors.Core.Scenarios;

/// <summary>A linked site: its network, and its place in the scenario's list of sites.</summary>
/// <param name="Copy">From 1. A copy is linked to the same copy of each neighbour.</param>
internal sealed record NetworkPlace(Network Network, int Group, int Copy)
{
    /// <summary>By leg: the link that arrives on it.</summary>
    public LinkModel?[] Inbound() => ByLeg(link => link.ToGroup == Group ? link.Settings.Leg : null);

    /// <summary>By leg: the link that leaves on it.</summary>
    public LinkModel?[] Outbound() => ByLeg(link => link.FromGroup == Group ? link.Settings.Exit : null);

    public string IdOf(int group) => Network.Groups[group].IdOfCopy(Copy);

    public string NameOf(LinkModel link) => $"{IdOf(link.FromGroup)} to {IdOf(link.ToGroup)}";

    private LinkModel?[] ByLeg(Func<LinkModel, Leg?> legOf) =>
        Array.ConvertAll(Enum.GetValues<Leg>(), leg => Network.LinksAt(Group).FirstOrDefault(link => legOf(link) == leg));
}

/// <summary>The links of a sound scenario as a graph, whose nodes are the indexes of its groups. Many threads may read it.</summary>
internal sealed class Network
{
    private readonly Lazy<LinkModel>[] links;
    private readonly ILookup<int, int> linksByGroup;
    private readonly Lazy<int[][]> connected;
    private readonly Lazy<int[]> districts;

    public Network(Scenario scenario)
    {
        Groups = scenario.Groups;
        var indexOf = Groups.Index().ToDictionary(each => each.Item.Id ?? "", each => each.Index);
        Edge[] edges = [.. scenario.Links.Select(link => new Edge(indexOf[link.From], indexOf[link.To], link.LengthM))];
        Lazy<LinkEnd>[] ends = [.. Groups.Select((group, index) => new Lazy<LinkEnd>(() => new LinkEnd(index, group.Settings)))];
        links = [.. scenario.Links.Zip(edges, (link, edge) =>
            new Lazy<LinkModel>(() => new LinkModel(link, ends[edge.From].Value, ends[edge.To].Value)))];
        linksByGroup = edges.Index().SelectMany(each => new[] { (Group: each.Item.From, each.Index), (Group: each.Item.To, each.Index) })
            .ToLookup(end => end.Group, end => end.Index);
        connected = new Lazy<int[][]>(() => Partitions.Connected(Groups.Count, edges));
        districts = new Lazy<int[]>(() => Partitions.Districts(Groups.Count, edges));
    }

    public IReadOnlyList<SiteGroup> Groups { get; }

    public bool IsLinked(int group) => linksByGroup.Contains(group);

    public IEnumerable<LinkModel> LinksAt(int group) => linksByGroup[group].Select(link => links[link].Value);

    /// <summary>The groups that links join to this one in any direction, itself included, in the scenario's order.</summary>
    public int[] ConnectedTo(int group) => connected.Value[group];

    /// <summary>Sites of one district should live in one process.</summary>
    public int DistrictOf(int group) => districts.Value[group];
}
