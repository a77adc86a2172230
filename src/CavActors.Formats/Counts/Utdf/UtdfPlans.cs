using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Tables;

namespace CavActors.Formats.Counts.Utdf;

/// <summary>The timing plans of a UTDF file. One controller may run several nodes, as at an interchange.</summary>
internal sealed class UtdfPlans
{
    private const int MostNodesOfController = 8;
    private const double UsualYellowS = 3.5;

    // Times are given to a tenth of a second.
    private const double ToleranceS = 0.051;

    private readonly UtdfSection? timeplans;
    private readonly UtdfSection? phases;
    private readonly Dictionary<string, string> controllers = [];
    private readonly Dictionary<string, PhasePlan?> plans = [];

    public UtdfPlans(UtdfSection? timeplans, UtdfSection? phases)
    {
        this.timeplans = timeplans;
        this.phases = phases;
        foreach (var controller in timeplans?.Nodes ?? [])
        {
            var nodes = Enumerable.Range(0, MostNodesOfController)
                .Select(nth => Header.IdOf(timeplans!.Text($"node{nth}", controller, timeplans.Header.Find("data"))));
            foreach (var node in nodes.Append(controller).Where(node => node is not ("" or "0")))
            {
                controllers.TryAdd(node, controller);
            }
        }
    }

    /// <summary>What `Referenced To` says that the offset is the time of.</summary>
    private enum Reference
    {
        LastGreen = 0,
        Yellow = 1,
        EndOfClearance = 2,
        FirstGreen = 3,
        Flashing = 4,
    }

    public bool HasAny => controllers.Count > 0;

    public PhasePlan? Of(string node)
    {
        var controller = timeplans?.Number("cyclelength", node, "data") is null ? controllers.GetValueOrDefault(node, node) : node;
        return plans.TryGetValue(controller, out var known) ? known : plans[controller] = Read(controller);
    }

    private static double InCycle(double timeS, double cycleS) => Math.Round((timeS % cycleS + cycleS) % cycleS, 1) % cycleS;

    /// <summary>The start times, where the file has them, tell which phase of a ring leads.</summary>
    private static IEnumerable<TimedPhase> InOrder(IEnumerable<TimedPhase> ring, double cycleS)
    {
        var listed = ring.OrderBy(phase => phase.Position).ToList();
        bool Follows(TimedPhase phase, TimedPhase other) =>
            phase != other && InCycle(other.StartS + other.Settings.SplitS - phase.StartS + ToleranceS ?? cycleS / 2, cycleS) < 3 * ToleranceS;
        var first = listed.Find(phase => !listed.Exists(other => Follows(phase, other))) ?? listed[0];
        return listed.OrderBy(phase => InCycle(phase.StartS - first.StartS ?? 0, cycleS));
    }

    private PhasePlan? Read(string controller)
    {
        double? Plan(string record) => timeplans?.Number(record, controller, "data");
        if (phases is null || Plan("cyclelength") is not ({ } cycleS and > 0))
        {
            return null;
        }

        var rings = Enumerable.Range(1, PhaseSettings.MostPhases).Select(number => PhaseOf(controller, number, cycleS)).OfType<TimedPhase>()
            .GroupBy(phase => (phase.Settings.Barrier, phase.Settings.Ring)).OrderBy(ring => ring.Key).Select(ring => InOrder(ring, cycleS));
        var barriers = rings.SelectMany(ring => ring).GroupBy(phase => phase.Settings.Barrier).ToList();
        if (barriers.Count == 0)
        {
            return null;
        }

        // Control types 1 and 2 are actuated and semi-actuated without coordination.
        var mode = Plan("controltype") switch { 1 or 2 => RingMode.Free, 3 => RingMode.Coordinated, _ => RingMode.Pretimed };
        var timed = barriers.OrderBy(barrier => InCycle(barrier.First().StartS - barriers[0].First().StartS ?? 0, cycleS))
            .SelectMany((barrier, index) => barrier.Select(phase => phase with { Settings = phase.Settings with { Barrier = index + 1 } }))
            .ToList();

        // Two reference phases are written as one number, such as 206.
        var (high, low) = Math.DivRem((int)(Plan("referencephase") ?? 0), 100);
        var lead = timed.Find(phase => phase.Settings.Number == high || phase.Settings.Number == low) ?? timed[0];
        PhaseSettings[] settings =
        [
            .. timed.Select(phase => phase.Settings).Select(phase => phase with
            {
                Coordinated = mode != RingMode.Free && Rings.RunTogether(phase, lead.Settings)
                    && (phase == lead.Settings || phase.Number == high || phase.Number == low),
            }),
        ];
        var fits = new SplitPlan(settings, new SignalSettings(), cycleS).SplitsSumS <= cycleS + ToleranceS;
        var splits = new SplitPlan(settings, new SignalSettings(), fits ? cycleS : null);
        var originS = lead.StartS - splits.StartsS[timed.IndexOf(lead)]
            ?? (Plan("offset") ?? 0) - ReferenceS((Reference)(Plan("referencedto") ?? 0), settings, splits);

        // A single yield point is 0. The others also let later calls in.
        var control = mode == RingMode.Free
            ? new NemaSettings()
            : new NemaSettings { Mode = mode, CycleS = Math.Round(splits.CycleS, 1), PermissiveS = Plan("yield") == 0 ? 0 : null };
        var startsS = settings.Zip(splits.StartsS).ToDictionary(each => each.First.Number, each => InCycle(originS + each.Second, splits.CycleS));
        return new PhasePlan(control, mode == RingMode.Free ? 0 : InCycle(originS + splits.ReferenceS, splits.CycleS), settings, startsS)
        {
            IsShared = controllers.Values.Count(other => other == controller) > 1,
        };
    }

    private static double ReferenceS(Reference reference, PhaseSettings[] settings, SplitPlan splits)
    {
        var own = settings.Index().Where(phase => phase.Item.Coordinated).DefaultIfEmpty((Index: 0, Item: settings[0])).ToList();
        double YellowS((int Index, PhaseSettings Item) phase) => splits.EndsS[phase.Index] - phase.Item.YellowS!.Value - phase.Item.RedClearanceS!.Value;
        return reference switch
        {
            Reference.Yellow => own.Min(YellowS),
            Reference.EndOfClearance => own.Min(phase => splits.EndsS[phase.Index]),
            Reference.FirstGreen => own.Min(phase => splits.StartsS[phase.Index]),
            Reference.Flashing => own.Min(phase => YellowS(phase) - phase.Item.PedestrianClearanceS),
            _ => own.Max(phase => splits.StartsS[phase.Index]),
        };
    }

    private TimedPhase? PhaseOf(string controller, int number, double cycleS)
    {
        double? Read(string record) => phases!.Number(record, controller, $"d{number}") is >= 0 and var value ? value : null;
        var yellowS = Read("yellow") ?? UsualYellowS;
        var redS = Read("allred") ?? 0;
        var spanS = Read("end") - Read("start") is { } betweenS ? InCycle(betweenS, cycleS) : 0;
        var maxSplitS = Read("maxgreen") + yellowS + redS;
        if ((spanS > 0 ? spanS : maxSplitS) is not { } splitS)
        {
            return null;
        }

        // Some files fill in every phase, and give those that are not used no green.
        if (splitS - yellowS - redS < ToleranceS)
        {
            return null;
        }

        // Barrier, ring and position are the three digits of BRP.
        var brp = (int?)Read("brp") is >= 111 and var digits ? digits : (int?)null;
        var passageS = Read("vehext") ?? new PhaseSettings().PassageS;
        var reduces = Read("mingap") < passageS && Read("timetoreduce") > 0;
        var settings = Rings.Placed(new PhaseSettings
        {
            Number = number,
            Barrier = brp / 100,
            Ring = brp / 10 % 10,
            MinGreenS = Read("mingreen"),
            MaxGreenS = Math.Abs(maxSplitS - splitS ?? 0) > ToleranceS && Read("maxgreen") > 0 ? Read("maxgreen") : null,
            SplitS = Math.Round(splitS, 1),
            PassageS = passageS,
            MinGapS = reduces ? Read("mingap") : null,
            ReduceAfterS = reduces ? Read("timebeforereduce") ?? 0 : 0,
            ReduceOverS = reduces ? Read("timetoreduce") ?? 0 : 0,
            YellowS = yellowS,
            RedClearanceS = redS,
            WalkS = Read("walk") is > 0 and var walkS ? Math.Max(1, walkS) : null,
            PedestrianClearanceS = Read("dontwalk") ?? 0,
            Recall = Read("recall") switch { 1 => Recall.Min, 2 => Recall.Pedestrian, 3 => Recall.Max, _ => Recall.None },
            DualEntry = Read("dualentry") == 1,
            ForceOff = Read("inhibitmax") == 0 ? ForceOff.Floating : ForceOff.Fixed,
        });
        return new TimedPhase(settings, Read("start"), brp % 10 ?? number);
    }

    private sealed record TimedPhase(PhaseSettings Settings, double? StartS, int Position);
}
