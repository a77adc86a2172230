using System.Runtime.CompilerServices;
using CavActors.Core.Signals;

namespace CavActors.Core.Control.Joint;

/// <summary>
/// A departure sequence under construction. Its last green is the open one, and it grows by two moves: extend the open green for
/// one more vehicle, or switch to another stage. Whoever fits in a green goes in it, as on the road, so the cuts between greens
/// are all there is to choose. Every solver builds on these moves. Vehicles are the problem's <see cref="Node"/>s, and times
/// count from the decision.
/// </summary>
internal sealed class Plan
{
    // A turn that has to find gaps is not counted on to do well, since the opposing queue goes first.
    private const double FirstGapS = 10;
    private const double GapHeadways = 2;

    private readonly StageSet[] gapStages;
    private readonly CrossingModel crossings;
    private readonly LaneProgress[] lanes;
    private OpenGreen green;

    // The waiting lanes that have green. The crossing of the next vehicle of each is known.
    private LaneSet serving;

    /// <summary>The plan in which nothing is chosen yet.</summary>
    public Plan(SequencingProblem problem, PlanTrace? trace = null)
        : this(problem, trace, original: null)
    {
    }

    private Plan(SequencingProblem problem, PlanTrace? trace, Plan? original)
    {
        Problem = problem;
        Trace = trace;
        Delays = new PlanDelays(problem);
        gapStages = problem.Order.GapStages;
        crossings = problem.Crossings;
        lanes = new LaneProgress[problem.Stages.Lanes.Length];
        if (original is null)
        {
            Restart();
        }
        else
        {
            CopyFrom(original);
        }
    }

    public SequencingProblem Problem { get; }

    public PlanTrace? Trace { get; }

    public PlanDelays Delays { get; }

    public double Cost => Delays.Cost;

    /// <summary>The lanes that have unserved vehicles.</summary>
    public LaneSet Waiting { get; private set; }

    public bool ServesAllVehicles => Waiting.IsEmpty;

    /// <summary>That of the open green.</summary>
    public int Stage => green.Stage;

    public double WalkEndS => green.WalkEndS;

    /// <summary>When another green would start, if the open one were not extended.</summary>
    public double NextGreenS => green.WalkEndS + Timing.ClearanceS;

    public StageSet CalledStages => Delays.CalledStages;

    /// <summary>They bind only the first switch, since only that one is carried out.</summary>
    public StageSet OverdueStages => green.OverdueStages;

    /// <summary>Once the plan is finished, how far pedestrian delay is counted (Eq. 5-6).</summary>
    public double HorizonS => double.MaxNative(Delays.LastDepartureS, green.StartS);

    private StageTiming Timing => Problem.Stages.Timings[green.Stage];

    public Plan Clone() => new(Problem, trace: null, original: this);

    public void CopyFrom(Plan other)
    {
        other.lanes.AsSpan().CopyTo(lanes);
        Delays.CopyFrom(other.Delays);
        green = other.green;
        Waiting = other.Waiting;
        serving = other.serving;
    }

    public bool HasUnserved(int lane) => Waiting.Contains(lane);

    /// <summary>The first unserved vehicle of a lane that has any.</summary>
    public int NextNodeOf(int lane) => lanes[lane].Node;

    public ReadOnlySpan<Node> UnservedOf(int lane) => Problem.Nodes[lanes[lane].Node..Problem.LaneStarts[lane + 1]];

    /// <summary>Whether the open green could serve the lane's next vehicle within its maximum.</summary>
    public bool CanExtendFor(int lane) => serving.Contains(lane) && lanes[lane].NeedsWalkUntilS <= green.LatestWalkEndS;

    /// <summary>How long the open WALK would have to last for that.</summary>
    public double WalkEndFor(int lane) => lanes[lane].NeedsWalkUntilS;

    /// <summary>When the lane's next vehicle would enter if the open green never ended; infinite if the lane has red.</summary>
    public double EntryInOpenGreenS(int lane) => serving.Contains(lane) ? lanes[lane].Crossing.EntryS : double.PositiveInfinity;

    /// <summary>The minimum WALK of a stage, and its clearance.</summary>
    public double ShortestTurnS(int stage)
    {
        var timing = Problem.Stages.Timings[stage];
        return timing.MinWalkS(CalledStages.Contains(stage)) + timing.ClearanceS;
    }

    /// <summary>When the lane's next vehicle would depart if it were taken now.</summary>
    public double DepartureIfTakenS(int lane) => CanExtendFor(lane)
        ? lanes[lane].Crossing.DepartureS
        : crossings.Leading(NextNode(lane), Problem.Order.NextGreenS(this, lane)).DepartureS;

    public StageChoices NextStages() => Problem.Order.NextStages(this);

    /// <summary>Undoes every choice, and takes up what the problem says now.</summary>
    public void Restart()
    {
        Trace?.Clear();
        Delays.Restart();
        var signal = Problem.Observation.Signal;
        green = CurrentGreen(signal, Problem.Observation.TimeS);
        Waiting = Problem.OccupiedLanes;
        serving = Waiting.Among(Problem.Stages.LanesByStage[green.Stage]);
        foreach (var lane in Waiting)
        {
            RestartLane(lane);
        }

        if (signal.WalkEndS is null)
        {
            ExtendTo(green.WalkEndS);
            return;
        }

        // Flashing has started, so the end of this green and the next stage are fixed.
        ServeEndingGreen();
        SwitchTo(signal.NextStage);
    }

    /// <summary>Extends the open green by the least that serves one more vehicle, if its maximum allows that.</summary>
    public bool TryExtend()
    {
        var walkEndS = double.PositiveInfinity;
        foreach (var lane in serving)
        {
            if (CanExtendFor(lane))
            {
                walkEndS = double.MinNative(walkEndS, WalkEndFor(lane));
            }
        }

        if (double.IsInfinity(walkEndS))
        {
            return false;
        }

        ExtendTo(walkEndS);
        return true;
    }

    public void ExtendTo(double walkEndS)
    {
        green.WalkEndS = double.MaxNative(green.WalkEndS, walkEndS);
        foreach (var lane in serving)
        {
            if (lanes[lane].NeedsWalkUntilS <= green.WalkEndS)
            {
                ServeWhoeverFits(lane);
            }
        }
    }

    /// <summary>Opens a green with its minimum length: C of Eq. 3.</summary>
    public void SwitchTo(int stage)
    {
        Trace?.AddCut(green.WalkEndS, stage);
        Delays.EndWalk(green.Stage, green.WalkEndS);
        var stageBefore = green.Stage;
        var startS = NextGreenS;
        var timing = Problem.Stages.Timings[stage];
        var walkEndS = startS + timing.MinWalkS(CalledStages.Contains(stage));
        green = green with { Stage = stage, StartS = startS, LatestWalkEndS = startS + timing.MaxWalkS, OverdueStages = StageSet.None };
        Delays.StartWalk(stage, startS);
        var servingBefore = serving;
        serving = Waiting.Among(Problem.Stages.LanesByStage[stage]);
        foreach (var lane in serving)
        {
            walkEndS = double.MaxNative(walkEndS, SwitchLane(lane, stageBefore, servingBefore.Contains(lane)));
        }

        ExtendTo(walkEndS);
    }

    /// <summary>Makes the lane's next vehicle the next of the sequence, changing stage as often as that takes.</summary>
    public void Take(int lane)
    {
        var node = NextNodeOf(lane);
        while (NextNodeOf(lane) == node)
        {
            if (CanExtendFor(lane))
            {
                ExtendTo(WalkEndFor(lane));
            }
            else
            {
                SwitchTo(Problem.Order.NextStageFor(this, lane));
            }
        }
    }

    /// <summary>Once all vehicles are served: goes on until every pressed button has had its WALK, and closes the horizon.</summary>
    public void Finish()
    {
        while (!CalledStages.IsEmpty)
        {
            SwitchTo(NextStages().Preferred);
        }

        Delays.Close(green.Stage, HorizonS);
    }

    private ref readonly Node NextNode(int lane) => ref Problem.Nodes[lanes[lane].Node];

    private Service ServiceOf(int lane)
    {
        var headways = Problem.Site.Headways[green.Stage][lane];
        return gapStages[lane].Contains(green.Stage)
            ? new Service(lane, headways * GapHeadways, double.MaxNative(0, green.StartS) + FirstGapS, Timing)
            : new Service(lane, headways, FirstEntryS: double.NegativeInfinity, Timing);
    }

    private OpenGreen CurrentGreen(SignalStatus signal, double nowS)
    {
        var startS = signal.GreenStartS - nowS;

        // Where greens rest, the maximum runs from the first conflicting call, which is now at the latest.
        var maxFromS = Math.Min(0, startS + signal.MaxDelayS);
        return new OpenGreen
        {
            Stage = signal.Stage,
            StartS = startS,
            WalkEndS = signal.WalkEndS - nowS ?? Math.Max(0, signal.EarliestWalkEndS - nowS),
            LatestWalkEndS = maxFromS + Problem.Stages.Timings[signal.Stage].MaxWalkS,
            OverdueStages = Problem.OverdueStages,
        };
    }

    private void RestartLane(int lane)
    {
        ref var progress = ref lanes[lane];
        progress = new LaneProgress { Node = Problem.LaneStarts[lane], GreenStartS = green.StartS };
        if (!serving.Contains(lane))
        {
            return;
        }

        var observation = Problem.Observation;
        var crossing = observation.Lanes[lane].Front is { } front
            ? crossings.Following(NextNode(lane), front with { FreeFromS = front.FreeFromS - observation.TimeS })
            : crossings.Leading(NextNode(lane), green.StartS);
        Expect(ref progress, ServiceOf(lane), crossing);
    }

    /// <summary>Takes a lane into the green that has just opened. Gives the WALK that the lane is owed there.</summary>
    private double SwitchLane(int lane, int stageBefore, bool wasServing)
    {
        ref var progress = ref lanes[lane];
        ref readonly var node = ref NextNode(lane);
        var stages = Problem.Stages;
        var keptGreen = wasServing && (!stages.ClearsArrows || stages.KeepsGreen(lane, stageBefore, green.Stage));
        if (!keptGreen)
        {
            progress.GreenStartS = green.StartS;
            progress.Crossing = crossings.Leading(node, green.StartS);
        }

        Expect(ref progress, ServiceOf(lane), progress.Crossing);
        var waitsAtLine = node.EarliestS <= green.StartS;
        var isOwed = waitsAtLine && Problem.Order.OwesFirstVehicle(green.Stage, lane, keptGreen);
        return isOwed ? progress.NeedsWalkUntilS : double.NegativeInfinity;
    }

    private void ServeWhoeverFits(int lane)
    {
        ref var progress = ref lanes[lane];
        var service = ServiceOf(lane);
        while (Serve(ref progress, service) && progress.NeedsWalkUntilS <= green.WalkEndS)
        {
        }
    }

    // Under either model, a green whose end is fixed serves whoever will in fact get through.
    private void ServeEndingGreen()
    {
        var greenEndS = green.WalkEndS + Timing.FlashingS;
        foreach (var lane in serving)
        {
            ref var progress = ref lanes[lane];
            while (serving.Contains(lane) && crossings.GetsThrough(lane, progress.Crossing, greenEndS))
            {
                Serve(ref progress, ServiceOf(lane));
            }
        }
    }

    /// <summary>Notes how the lane's next vehicle would cross in the open green.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Expect(ref LaneProgress progress, in Service service, Crossing crossing)
    {
        var firstS = service.FirstEntryS;
        if (crossing.EntryS < firstS)
        {
            crossing = crossing with { EntryS = firstS, DepartureS = crossing.DepartureS + firstS - crossing.EntryS };
        }

        progress.Crossing = crossing;
        progress.NeedsWalkUntilS = crossings.WalkEndFor(service.Lane, crossing, service.Timing);
    }

    /// <summary>Serves the lane's next vehicle, and tells whether another follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Serve(ref LaneProgress progress, in Service service)
    {
        var crossing = progress.Crossing;
        var nodes = Problem.Nodes;
        ref readonly var node = ref nodes[progress.Node];
        Trace?.Crossings.Add((progress.Node, crossing, progress.GreenStartS));
        Delays.AddDeparture(node, crossing.DepartureS);
        progress.Node++;
        if (progress.Node == Problem.LaneStarts[service.Lane + 1])
        {
            Waiting = Waiting.Without(service.Lane);
            serving = serving.Without(service.Lane);
            return false;
        }

        var front = crossings.FrontAfter(node, crossing, service.Headways);
        Expect(ref progress, service, crossings.Following(nodes[progress.Node], front));
        return true;
    }

    /// <summary>How the open green serves a lane.</summary>
    /// <param name="Headways">The saturation headways that each vehicle takes.</param>
    /// <param name="FirstEntryS">Nobody enters before this.</param>
    private readonly record struct Service(int Lane, double Headways, double FirstEntryS, StageTiming Timing);

    private struct OpenGreen
    {
        public int Stage;
        public StageSet OverdueStages;
        public double StartS;
        public double WalkEndS;
        public double LatestWalkEndS;
    }

    /// <summary>A waiting lane's first unserved vehicle. The times hold only while the lane has green.</summary>
    private struct LaneProgress
    {
        public int Node;
        public double GreenStartS;
        public Crossing Crossing;
        public double NeedsWalkUntilS;
    }
}
