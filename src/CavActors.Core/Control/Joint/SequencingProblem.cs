using System.Diagnostics.CodeAnalysis;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Control.Joint;

/// <summary>
/// Who waits at one decision, and the rules by which plans serve them. Solvers only read it, so ants share it. Times count from now.
/// A stage is called if its button has been pressed. It is blind if vehicles could be waiting for it unknown, and overdue if
/// someone has waited for it for too long.
/// </summary>
internal sealed class SequencingProblem
{
    private Node[] nodes = [];
    private int nodeCount;

    // By node: it, and those behind it in its lane.
    private Load[] loads = [];

    public SequencingProblem(ControlledSite site, CrossingModel crossings, IStageOrder order, Observation observation)
    {
        Site = site;
        Stages = site.Plan;
        Crossings = crossings;
        Order = order;
        Weights = new DelayWeights(site);
        LaneStarts = new int[Stages.Lanes.Length + 1];
        WaitsS = new double[Stages.Lanes.Length];
        PedestriansPerS = new double[Stages.StageCount];
        PedestriansWaiting = new double[Stages.StageCount];
        Restate(observation);
    }

    public ControlledSite Site { get; }

    public StagePlan Stages { get; }

    public CrossingModel Crossings { get; }

    public IStageOrder Order { get; }

    public DelayWeights Weights { get; }

    public Observation Observation { get; private set; }

    /// <summary>Lane by lane, each from the line backwards.</summary>
    public ReadOnlySpan<Node> Nodes => new(nodes, 0, nodeCount);

    /// <summary>Where each lane starts in <see cref="Nodes"/>, and then their count.</summary>
    public int[] LaneStarts { get; }

    public LaneSet OccupiedLanes { get; private set; }

    /// <summary>By lane: for how long it is known to have waited, or may have.</summary>
    public double[] WaitsS { get; }

    /// <summary>By stage.</summary>
    public double[] PedestriansPerS { get; }

    /// <summary>By stage, each weighed by their urgency.</summary>
    public double[] PedestriansWaiting { get; }

    public StageSet CalledStages { get; private set; }

    public StageSet BlindStages { get; private set; }

    /// <summary>One of them must be next.</summary>
    public StageSet OverdueStages { get; private set; }

    /// <summary>Becomes the problem of another decision, in the same memory.</summary>
    [MemberNotNull(nameof(Observation))]
    public void Restate(Observation observation)
    {
        Observation = observation;
        Weights.Restate(observation);
        NoteBlindStages();
        NoteLanes();
        NoteVehicles();
        NotePedestrians();
        OverdueStages = Order.OverdueStages(this);
    }

    /// <summary>That node, and those behind it in its lane.</summary>
    public Load LoadFrom(int node) => loads[node];

    private void NoteBlindStages()
    {
        BlindStages = StageSet.None;
        var hearsEveryone = Site.ConnectedShare == 1 && !Site.IsRadioLossy;
        if (hearsEveryone)
        {
            return;
        }

        // Mean flows can be wrong about a quiet lane for ever, so they excuse skipping it only for a while.
        var excusedS = Site.Control.Estimate == Estimate.Stops ? double.NegativeInfinity : Site.Signal.MaxGreenS;
        for (var lane = 0; lane < Stages.Lanes.Length; lane++)
        {
            var seen = Observation.Lanes[lane];
            if (seen.WaitingForS is null && seen.RedForS > excusedS)
            {
                BlindStages = BlindStages.With(Stages.Lanes[lane].Stage);
            }
        }
    }

    private void NoteLanes()
    {
        OccupiedLanes = LaneSet.None;
        for (var lane = 0; lane < Stages.Lanes.Length; lane++)
        {
            var seen = Observation.Lanes[lane];
            var count = seen.VehicleSpan.Length;
            OccupiedLanes = count > 0 ? OccupiedLanes.With(lane) : OccupiedLanes;
            LaneStarts[lane + 1] = LaneStarts[lane] + count;

            // Without a detector to tell, anyone may have been there since the red began.
            var mayHaveQueue = !Stages.Lanes[lane].IsFree && (count > 0 || BlindStages.Contains(seen.Stage));
            WaitsS[lane] = seen.WaitingForS ?? (mayHaveQueue ? seen.RedForS : 0);
        }
    }

    private void NoteVehicles()
    {
        nodeCount = LaneStarts[^1];
        if (nodes.Length < nodeCount)
        {
            nodes = new Node[nodeCount];
            loads = new Load[nodeCount];
        }

        foreach (var lane in OccupiedLanes)
        {
            var vehicles = Observation.Lanes[lane].VehicleSpan;
            var carWorth = Weights.WorthOf(lane, Observation, WaitsS[lane]);
            var load = default(Load);
            for (var index = vehicles.Length - 1; index >= 0; index--)
            {
                ref readonly var vehicle = ref vehicles[index];
                var worth = carWorth * Weights.CarsIn(vehicle);
                load = new Load(load.Vehicles + vehicle.Weight, load.Worth + worth);
                nodes[LaneStarts[lane] + index] = Crossings.NodeOf(vehicle, lane, Observation.TimeS, worth);
                loads[LaneStarts[lane] + index] = load;
            }
        }
    }

    private void NotePedestrians()
    {
        CalledStages = StageSet.None;
        Array.Clear(PedestriansPerS);
        Array.Clear(PedestriansWaiting);

        // The trapezoid of Eq. 7 leaves out whoever pressed the button. Our own estimates count them.
        var presser = Site.Control.Estimate == Estimate.Stops ? 0 : 1;
        foreach (var crosswalk in Observation.Crosswalks)
        {
            var flowPerS = crosswalk.MeanFlowPerH / 3600;
            PedestriansPerS[crosswalk.Stage] += flowPerS;
            if (crosswalk.ButtonPressedS is { } pressedS)
            {
                var waitS = Observation.TimeS - pressedS;
                PedestriansWaiting[crosswalk.Stage] += (flowPerS * waitS + presser) * Weights.PedestrianUrgency(waitS);
                CalledStages = CalledStages.With(crosswalk.Stage);
            }
        }
    }
}
