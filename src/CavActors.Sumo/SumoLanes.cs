using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Sumo;

/// <summary>
/// Sorts the links of a programme into groups and lanes. A link is SUMO's way from a lane through the junction, and its column is
/// its letter in each green. Links with the same column are a group. A lane is served where all its links have green; if that is
/// nowhere, it counts as one lane for each of its groups. Where one movement of a shared lane has an arrow, its vehicles at the head
/// of that lane count as a lane of their own: an arrow lane.
/// </summary>
internal sealed class SumoLanes
{
    private readonly SumoGreen[] greens;

    public SumoLanes(SumoProgramme programme)
    {
        greens = programme.Greens;
        var columns = Enumerable.Range(0, greens[0].State.Length).Select(ColumnOf).ToList();
        GroupColumns = [.. columns.Distinct()];
        GroupByLink = [.. columns.Select(column => GroupColumns.IndexOf(column))];

        var served = programme.Links.Where(link => link.Index < columns.Count && StagesOf([link]).Length > 0);
        SumoLink[][] roadLanes = [.. served.GroupBy(link => link.Lane).SelectMany(SplitIfNeverServed)];
        SumoLink[][] arrowLanes = [.. roadLanes.SelectMany(ArrowsOf)];
        Links = [.. roadLanes, .. arrowLanes];
        LaneByLink = Number(roadLanes, firstLane: 0);
        ArrowLaneByLink = Number(arrowLanes, firstLane: roadLanes.Length);
    }

    /// <summary>By group.</summary>
    public List<string> GroupColumns { get; }

    public int[] GroupByLink { get; }

    /// <summary>By lane, the arrow lanes last.</summary>
    public SumoLink[][] Links { get; }

    public Dictionary<int, int> LaneByLink { get; }

    /// <summary>For the links that have an arrow in a shared lane.</summary>
    public Dictionary<int, int> ArrowLaneByLink { get; }

    public static bool IsGreen(char letter) => letter is 'g' or 'G';

    public SignalledLane SignalOf(int lane)
    {
        var links = Links[lane];
        int[] groups = [.. links.Select(link => GroupByLink[link.Index]).Distinct()];
        var stages = StagesOf(links);
        bool IsProtected(int stage) => links.All(link => greens[stage].State[link.Index] == 'G');
        var calledStage = stages.MaxBy(stage => (IsProtected(stage), greens[stage].DurationS));

        // An arrow lane is like a bay without room: it holds up the lane behind it.
        var roadLane = LaneByLink[links[0].Index];
        return new SignalledLane(groups, StageSet.Of(stages), calledStage)
        {
            Bay = roadLane == lane ? null : new Bay(LengthM: 0, roadLane),
        };
    }

    /// <summary>A link that several lanes share belongs to the first.</summary>
    private static Dictionary<int, int> Number(SumoLink[][] lanes, int firstLane)
    {
        Dictionary<int, int> laneByLink = [];
        foreach (var (index, links) in lanes.Index())
        {
            Array.ForEach(links, link => laneByLink.TryAdd(link.Index, firstLane + index));
        }

        return laneByLink;
    }

    private string ColumnOf(int link) => string.Concat(greens.Select(green => green.State[link]));

    /// <summary>Those in which all the links have green.</summary>
    private int[] StagesOf(IEnumerable<SumoLink> links) =>
        [.. Enumerable.Range(0, greens.Length).Where(stage => links.All(link => IsGreen(greens[stage].State[link.Index])))];

    private IEnumerable<SumoLink[]> ByGroup(IEnumerable<SumoLink> links) =>
        links.GroupBy(link => GroupByLink[link.Index]).Select(group => group.ToArray());

    private IEnumerable<SumoLink[]> SplitIfNeverServed(IEnumerable<SumoLink> lane) => StagesOf(lane).Length > 0 ? [[.. lane]] : ByGroup(lane);

    private IEnumerable<SumoLink[]> ArrowsOf(SumoLink[] lane) =>
        ByGroup(lane.Where(link => link.IsAcross)).Where(turn => StagesOf(turn).Length > StagesOf(lane).Length);
}
