using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Utdf;

namespace CavActors.Formats.Import;

/// <summary>Puts a site under the rings, phases and detectors that its file gives.</summary>
internal sealed class GivenTiming(SiteDesign design, PhasePlan plan, ILookup<Movement, LaneGroup> groups, Approaches approaches)
{
    // The least that the MUTCD allows.
    private const double ShortestYellowS = 3;
    private const double ShortestGreenS = 1;

    public List<string> Notes { get; } = [];

    /// <param name="site">With its lanes, and without crosswalks.</param>
    public SiteSettings Apply(SiteSettings site, Volumes volumes)
    {
        var layout = Layout.Of(site);
        var lanes = layout.Lanes.Select(lane => Array.FindAll(lane.Movements, movement => !layout.IsFree(movement))).ToList();
        var given = new GivenPhases(plan.Phases, groups, lanes);
        Notes.AddRange(given.Notes);
        Array.ForEach(Enum.GetValues<Leg>(), leg => PlaceCrosswalk(given, leg, volumes));
        var phases = given.Phases.ConvertAll(phase => Fitted(phase, site.Signal));
        var longestS = phases.Max(phase => PhaseTimes.Of(phase, site.Signal).MaxGreenS);
        return site with
        {
            Layout = site.Layout!.WithLegs((leg, settings) => WithCrosswalk(leg, settings, phases, site.Road)) with { Stages = [], Phases = phases },
            Signal = site.Signal with { MaxGreenS = Math.Max(site.Signal.MaxGreenS, Math.Ceiling(longestS)) },
            Control = site.Control with { Type = ControlType.Nema, OffsetS = plan.OffsetS, Nema = plan.Control },
        };
    }

    private void PlaceCrosswalk(GivenPhases given, Leg leg, Volumes volumes)
    {
        var exclusive = given.Phases.FindIndex(phase => design.PedestrianPhases.Contains(phase.Number));
        var hasStreet = approaches.Movements.Any(movement => movement.From == leg || movement.To == leg);
        var isCrossed = volumes.Crosswalks.Of(leg) > 0;
        if (exclusive >= 0 && !given.MovementsWith(exclusive).Any() && (hasStreet || isCrossed))
        {
            given.Walk(exclusive, leg);
        }
        else if (given.PhaseToWalk(leg) is { } phase)
        {
            // A pedestrian recall takes its time whether or not anyone crosses.
            if (isCrossed || (hasStreet && given.Phases[phase].Recall == Recall.Pedestrian))
            {
                given.Walk(phase, leg);
            }
        }
        else if (isCrossed)
        {
            var least = given.Phases.Index().Where(each => !each.Item.Coordinated).DefaultIfEmpty((Index: 0, Item: given.Phases[0]))
                .MaxBy(each => (each.Item.WalkS is not null, !each.Item.Serves.Any(name => Movement.Of(name) is { Turn: Turn.Through } through && through.Crosses(leg))));
            Notes.Add($"no phase lets people cross the {Setting.NameOf(leg)} leg, so phase {least.Item.Number} gives up the turns that would meet them");
            given.Walk(least.Index, leg);
        }
    }

    /// <summary>With its detector, and with times that the model can run safely.</summary>
    private PhaseSettings Fitted(PhaseSettings phase, SignalSettings signal)
    {
        var movements = phase.Serves.Concat(phase.Permits).Select(Movement.Of).OrderBy(movement => movement.Turn).ToList();
        if (movements.Count > 0 && phase.YellowS < ShortestYellowS)
        {
            Notes.Add($"the yellow of phase {phase.Number} is lengthened to {ShortestYellowS} s");
            phase = phase with { YellowS = ShortestYellowS };
        }

        var times = PhaseTimes.Of(phase, signal);
        var longestS = Math.Round(Math.Min(times.MaxGreenS, times.SplitS - times.YellowS - times.RedClearanceS), 1);
        var detection = movements.SelectMany(movement => groups[movement]).Select(group => group.Detection).FirstOrDefault(each => each is not null);

        // A loop may reach past the stop line, where the model detects nothing.
        var setbackM = Math.Max(0, detection?.FromM ?? 0);

        // The calls of another node's traffic are not known here.
        var servesOtherNode = plan.IsShared && movements.Count + phase.Walks.Count == 0;
        return phase with
        {
            MinGreenS = phase.MinGreenS is null && times.MinGreenS <= longestS ? null : Math.Max(ShortestGreenS, Math.Min(times.MinGreenS, longestS)),
            Recall = servesOtherNode ? Recall.Max : phase.Recall,
            WalkS = phase.Walks.Count > 0 ? phase.WalkS : null,
            PedestrianClearanceS = phase.Walks.Count > 0 ? phase.PedestrianClearanceS : 0,
            DetectorSetbackM = Math.Round(setbackM),
            DetectorM = Math.Max(0, Math.Round(detection?.ToM - setbackM ?? phase.DetectorM)),
        };
    }

    /// <summary>A crosswalk is no longer than its programmed clearance allows.</summary>
    private LegSettings? WithCrosswalk(Leg leg, LegSettings? settings, List<PhaseSettings> phases, RoadSettings road)
    {
        if (phases.Find(phase => phase.Walks.Contains(leg)) is not { } walking)
        {
            return settings;
        }

        var clearanceS = walking.PedestrianClearanceS > 0 ? walking.PedestrianClearanceS + walking.YellowS + walking.RedClearanceS : null;
        var lengthM = Math.Min(approaches.WidthM(leg), Math.Floor(clearanceS * road.WalkingMps ?? double.MaxValue));
        return (settings ?? new LegSettings()) with { CrosswalkM = lengthM };
    }
}
