using CavActors.Core.Scenarios;
using CavActors.Formats.Counts;
using CavActors.Formats.Counts.Utdf;

namespace CavActors.Formats.Import;

/// <summary>Makes the settings of one site from its chosen counts, reading what the file gives and inferring the rest.</summary>
internal sealed class SiteBuilder
{
    private const int PeriodMin = 15;

    private readonly CountedSite counted;
    private readonly CountSpan span;
    private readonly LegMap legs;
    private readonly SortedSet<Assumption> assumed;

    public SiteBuilder(CountedSite counted, CountSpan span)
    {
        (this.counted, this.span) = (counted, span);
        legs = new(span.Bins.SelectMany(bin => bin.Counts).Where(count => count is { Key.Turn: not null, Value: > 0 })
            .Select(count => count.Key.Side));
        assumed = [.. counted.Assumed];
        Notes = [.. counted.Notes, .. legs.Notes];
        Notes.AddRange(counted.Label is { HasCoordinates: true, Location: null }
            ? ["its coordinates are not degrees, and are left out"]
            : []);
        Mean = Volumes.Of(span.Bins, legs);
    }

    public List<string> Notes { get; }

    public Volumes Mean { get; }

    public LegMap Legs => legs;

    public SiteSettings Build()
    {
        var site = ScenarioText.Defaults;
        var busiest = BusiestHour();

        // Two approaches on one leg have no common order of lanes or phases.
        var design = legs.MergesLegs ? null : counted.Design;
        var approaches = new Approaches(leg => LanesOf(leg, design, busiest));
        var road = site.Road with
        {
            SpeedKmh = GivenLegs.SpeedKmh(counted.Design?.Groups ?? []) ?? site.Road.SpeedKmh,
            IntersectionM = approaches.IntersectionM,
            DriveOn = counted.KeepsLeft ? Side.Left : Side.Right,
        };
        LayoutSettings LayoutWith(IReadOnlyList<StageSettings> stages) => approaches.ToLayout(stages)
            .WithLegs((leg, settings) => settings is null ? null : GivenLegs.Complete(settings, GroupsOn(leg, design), road));
        site = site with
        {
            Name = counted.Label.Name is { Length: > ScenarioRules.LongestIdChars } name
                ? name[..ScenarioRules.LongestIdChars]
                : counted.Label.Name,
            Location = counted.Label.Location,
            DurationS = span.LengthMin * 60,
            Layout = LayoutWith([]),
            Demand = new()
            {
                Movements = Mean.Movements,
                Crosswalks = Mean.Crosswalks,
                Platoons = [.. design?.Platoons.Select(each => each.Platoon with { Leg = legs[each.Side] }) ?? []],
            },
            Fleet = site.Fleet with { Heavy = Math.Round(span.Bins.Sum(bin => bin.HeavyVehicles) / span.Bins.Sum(bin => bin.Vehicles), 3) },
            Road = road,
        };
        var timed = UnderGivenTiming(site, design, approaches, busiest);
        site = timed ?? site with { Layout = LayoutWith(AssumedStages.Of(approaches, busiest, counted.KeepsLeft)) };
        assumed.UnionWith(timed is null ? [Assumption.Stages, Assumption.Timing] : []);
        assumed.UnionWith(Enum.GetValues<Leg>().Any(leg => site.Layout!.Of(leg)?.CrosswalkM > 0) ? [Assumption.Crosswalks] : []);
        return site with { Assumed = [.. assumed] };
    }

    /// <summary>Shorter intervals are summed into quarters of an hour, and longer ones stay as they are.</summary>
    public IEnumerable<DemandPeriod> Profile() => span.Bins
        .GroupBy(bin => (bin.Minute - span.Bins[0].Minute) / PeriodMin)
        .Select(bins => (FromMin: bins.First().Minute - span.Bins[0].Minute, Volumes: Volumes.Of([.. bins], legs)))
        .Select(period => new DemandPeriod
        {
            FromS = 60 * period.FromMin ?? 0,
            Movements = period.Volumes.Movements,
            Crosswalks = period.Volumes.Crosswalks,
        });

    private Volumes BusiestHour()
    {
        var perHour = Math.Clamp(Bin.HourMin / span.Bins[0].LengthMin, 1, span.Bins.Count);
        return Volumes.Greatest(Enumerable.Range(0, span.Bins.Count - perHour + 1)
            .Select(first => Volumes.Of([.. span.Bins.Skip(first).Take(perHour)], legs)));
    }

    private IEnumerable<LaneUse> LanesOf(Leg leg, SiteDesign? design, Volumes volumes)
    {
        var given = GivenLanes.Of(GroupsOn(leg, design));
        if (given.Count > 0 || volumes.From(leg) == 0)
        {
            return given;
        }

        assumed.Add(Assumption.Lanes);
        return AssumedLanes.Of(leg, volumes, counted.KeepsLeft);
    }

    // An approach without vehicles may be a diagonal that has no leg to stand on.
    private IEnumerable<LaneGroup> UsedGroups(SiteDesign? design) => (design?.Groups ?? []).GroupBy(group => group.Side)
        .Where(side => side.Any(group => group.VehiclesPerH > 0) || ((int)side.Key % 2 == 0 && Mean.From(legs[side.Key]) == 0))
        .SelectMany(side => side);

    private List<LaneGroup> GroupsOn(Leg leg, SiteDesign? design) =>
        GivenLegs.WithSlipLane(UsedGroups(design).Where(group => legs[group.Side] == leg));

    /// <summary>Null, with a note, where the file has no timing that the site can run.</summary>
    private SiteSettings? UnderGivenTiming(SiteSettings site, SiteDesign? design, Approaches approaches, Volumes volumes)
    {
        if (design?.Plan is not { } plan)
        {
            Notes.AddRange(counted.Design is null
                ? []
                : [design is null ? "its lanes and timing do not fit four legs" : "the file has no timing for it"]);
            return null;
        }

        var groups = UsedGroups(design).Where(group => group.Lanes + group.VehiclesPerH > 0)
            .ToLookup(group => new Movement(legs[group.Side], group.Turn));
        var timing = new GivenTiming(design, plan, groups, approaches);
        var timed = timing.Apply(site, volumes);
        if (ScenarioRules.Check(timed) is [var problem, ..])
        {
            Notes.Add($"its timing is not used: {problem}");
            return null;
        }

        Notes.AddRange(timing.Notes);
        return timed;
    }
}
