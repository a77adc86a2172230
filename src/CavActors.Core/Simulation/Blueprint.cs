using System.Collections.Concurrent;
using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>
/// What follows from a site's settings and links, whatever its id and seed. It is only read, so the copies, seeds and episodes of
/// a site share one.
/// </summary>
internal sealed class Blueprint
{
    private const int MostRemembered = 64;

    private static readonly ConcurrentDictionary<Key, Blueprint> Remembered = new();

    private Blueprint(SiteSettings settings, ControllerInputs inputs, LinkModel?[]? inbound)
    {
        Clock = new Clock((int)Clock.ToMs(settings.StepS));
        Layout = Layout.Of(settings, inbound);
        Signals = new SignalLayout(settings, Layout, Clock);
        VehicleFlows = Flows.OfVehicles(settings.Demand, Layout);
        PedestrianFlows = Flows.OfPedestrians(settings.Demand, Layout);
        Rings = new Lazy<RingPlan>(() => new RingPlan(settings, Layout, Signals, Clock));
        Scheme = ChooseScheme(settings, inputs.Detector);
        Detectors = [.. Layout.Lanes.Select((_, lane) => Scheme.DetectorOf(lane))];
        Road = new RoadModel(settings, Layout, Clock, Detectors);
        Loads = new LaneLoads(settings, Layout, VehicleFlows, PedestrianFlows);
        FixedGreensS = FixedGreens.Of(settings, Layout, Signals.Plan);
        Approaches = ApproachesUnder(settings.Control);
    }

    public Clock Clock { get; }

    public Layout Layout { get; }

    public SignalLayout Signals { get; }

    public Flows VehicleFlows { get; }

    public Flows PedestrianFlows { get; }

    public Lazy<RingPlan> Rings { get; }

    public ISignalScheme Scheme { get; }

    /// <summary>By lane.</summary>
    public Detector?[] Detectors { get; }

    public RoadModel Road { get; }

    public LaneLoads Loads { get; }

    public double[] FixedGreensS { get; }

    public Approach[] Approaches { get; }

    /// <param name="inbound">By leg; null for an isolated site.</param>
    public static Blueprint Of(SiteSettings settings, ControllerInputs inputs, LinkModel?[]? inbound)
    {
        if (Remembered.Count > MostRemembered)
        {
            Remembered.Clear();
        }

        // Of its links, a layout takes only the lengths of their approaches.
        double? LinkedM(Leg leg) => inbound?[(int)leg]?.ApproachM;
        var key = new Key(settings, inputs, LinkedM(Leg.North), LinkedM(Leg.East), LinkedM(Leg.South), LinkedM(Leg.West));
        return Remembered.GetOrAdd(key, _ => new Blueprint(settings, inputs, inbound));
    }

    private ISignalScheme ChooseScheme(SiteSettings settings, Detector? detector) => settings.Control.Type switch
    {
        ControlType.Nema => new RingScheme(Rings.Value, Signals.Plan, detector, settings.Driver.LengthM),

        // These end their greens as they please.
        ControlType.Fixed or ControlType.Webster or ControlType.Custom => new StageScheme(Signals.Plan, detector, restsWithoutCall: false),
        _ => new StageScheme(Signals.Plan, detector, restsWithoutCall: true),
    };

    private Approach[] ApproachesUnder(ControlSettings control)
    {
        // Legs with the same speed have the same driver, and can share its table.
        var cars = Array.ConvertAll(Layout.Lanes, lane => Road.Drivers.CarOn(lane.Leg));
        var freeRuns = cars.Distinct().ToDictionary(car => car, car => new FreeRun(car));
        return [.. cars.Select((car, lane) => new Approach(
            car,
            freeRuns[car],
            new TrajectoryDesign(control, car, freeRuns[car], Clock),
            Road.CourseOfLane(lane).FreeFlowMs(0, 0) / 1000.0))];
    }

    private sealed record Key(SiteSettings Settings, ControllerInputs Inputs, double? NorthM, double? EastM, double? SouthM, double? WestM);
}
