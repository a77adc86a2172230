using CavActors.Core.Control;
using CavActors.Core.Control.Baselines;
using CavActors.Core.Control.Estimation;
using CavActors.Core.Control.Joint;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>What stays the same at a site while it runs, worked out once from its settings.</summary>
internal sealed class SiteModel
{
    /// <summary>Raise this with any change that alters the events of some scenario.</summary>
    public const int Version = 1;

    private readonly Dictionary<(Turn, bool), TurnLoss> turnLosses = [];
    private readonly SiteModel? before;

    /// <param name="site">The site.</param>
    /// <param name="createController">Replaces the controller that the scenario names.</param>
    public SiteModel(Site site, Func<SiteModel, ISignalController>? createController = null)
    {
        Site = site;
        Clock = new Clock((int)Clock.ToMs(Settings.StepS));
        Layout = Layout.Of(Settings);
        Timings = [.. Layout.Stages.Select((_, stage) =>
            new SignalTiming(Settings.Signal, Clock, LongestCrosswalkM(stage) / Settings.Road.WalkingMps))];
        Drivers = new Drivers(Settings);
        FreeRun = new FreeRun(Driver);
        TrajectoryDesign = new TrajectoryDesign(Settings.Control, Driver, FreeRun, Clock);
        VehicleFlows = Flows.OfVehicles(Settings.Demand, Layout);
        PedestrianFlows = Flows.OfPedestrians(Settings.Demand, Layout);
        Loads = new LaneLoads(Settings, Layout, VehicleFlows, PedestrianFlows);
        Controller = (createController ?? ScenarioController)(this);
        Inputs = Controller.Inputs;
        Course = new Course(Settings, Inputs.Detector);
        MinDecisionTicks = Math.Max(1, Clock.TickAtOrAfter(Settings.Control.MinIntervalS));
        if (site.Earlier is [.., var last])
        {
            var settings = Settings with { Control = last.Control };
            before = new SiteModel(
                site with { Settings = settings, PlugIn = last.PlugIn, Earlier = [.. site.Earlier.SkipLast(1)] }, createController);
            FirstTick = Clock.TickAtOrBefore(last.UntilS) + 1;
        }
    }

    public Site Site { get; }

    public SiteSettings Settings => Site.Settings;

    public Layout Layout { get; }

    public Clock Clock { get; }

    /// <summary>By stage.</summary>
    public SignalTiming[] Timings { get; }

    public Drivers Drivers { get; }

    /// <summary>The car, which is all that controllers and advice reckon with.</summary>
    public Driver Driver => Drivers.Car;

    public FreeRun FreeRun { get; }

    public TrajectoryDesign TrajectoryDesign { get; }

    public Flows VehicleFlows { get; }

    public Flows PedestrianFlows { get; }

    public LaneLoads Loads { get; }

    public ISignalController Controller { get; }

    public ControllerInputs Inputs { get; }

    public Course Course { get; }

    public long MinDecisionTicks { get; }

    /// <summary>In a fork, the tick from which this control is in charge.</summary>
    public long FirstTick { get; }

    public static ISignalController ScenarioController(SiteModel model) => model.Settings.Control.Type switch
    {
        ControlType.Fixed => new FixedTimeController(model.Settings.Control, model.Layout),
        ControlType.Webster => new WebsterController(model),
        ControlType.Actuated => new ActuatedController(model.Settings.Control.Actuated, model.Layout),
        ControlType.MaxPressure => new MaxPressureController(model.Settings, model.Layout),
        ControlType.Custom => throw new BadInputException("This site has a controller of its own. Name it with --controller."),
        _ => new JointController(model),
    };

    /// <summary>The site under the control that is in charge at that tick.</summary>
    public SiteModel At(long tick) => tick < FirstTick && before is not null ? before.At(tick) : this;

    public RandomStream Random(RandomUse use) => RandomStream.For(Site.Seed, Site.Id, use);

    public IParticipant CreateParticipant(Address address) => address.Role switch
    {
        Role.Vehicle => new Vehicle(this),
        Role.Crosswalk => new Crosswalk(address.Index, Clock),
        Role.SignalHead => new SignalHead(address.Index, Timings[address.Index]),
        _ => new ControlUnit(this),
    };

    /// <summary>For the intersection alone, since it fills a cache.</summary>
    public TurnLoss TurnLossOf(Occupant vehicle)
    {
        var key = (vehicle.Turn, vehicle.IsHeavy);
        if (!turnLosses.TryGetValue(key, out var loss) && vehicle.Turn != Turn.Through)
        {
            turnLosses[key] = loss = TurnLoss.Measure(vehicle.Turn, vehicle.IsHeavy, Course, Drivers, Clock);
        }

        return loss;
    }

    private double LongestCrosswalkM(int stage) =>
        Layout.Crosswalks.Where(crosswalk => crosswalk.Stage == stage).Select(crosswalk => crosswalk.LengthM).DefaultIfEmpty().Max();
}
