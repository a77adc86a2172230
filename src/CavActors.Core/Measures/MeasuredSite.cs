using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Measures;

/// <summary>What the measures need to know of a site, beyond its events.</summary>
internal sealed class MeasuredSite(SiteSettings settings, Layout layout, SignalLayout signals, Clock clock, NetworkPlace? place)
{
    public Clock Clock => clock;

    /// <summary>Null in a scenario without links, whose journeys are not counted.</summary>
    public NetworkPlace? Place => place;

    public long WarmUpMs { get; } = Clock.ToMs(settings.WarmUpS);

    /// <summary>From one front bumper to the next in a standing queue.</summary>
    public double SpacingM { get; } = settings.Driver.LengthM + settings.Driver.MinGapM;

    public double[] ApproachesM { get; } = Array.ConvertAll(layout.Lanes, lane => layout.RoadOf(lane.Leg).ApproachM);

    /// <summary>By lane: the one on which its vehicles enter the approach, which differs for a turn bay.</summary>
    public int[] Entries { get; } = [.. layout.Lanes.Select((lane, index) => lane.Bay?.Feeder ?? index)];

    /// <summary>Whether the journal says when each group turns red. A brief one has only the stages.</summary>
    public bool HasGroupChanges { get; } = settings.Journal == JournalDetail.Whole;

    public int GroupOfLane(int lane) => signals.Plan.Lanes[lane].Groups[0];
}
