using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Measures;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>What stays the same at a site while it runs, worked out once from its settings. All its actors share it, and only read it.</summary>
internal sealed class SiteModel
{
    /// <summary>
    /// Says which settings and events a reader must know. Raise it in a release that adds any; every older version stays
    /// runnable, since each change of behaviour is a setting.
    /// </summary>
    public const int Version = 3;

    private readonly SiteModel? before;
    private readonly Blueprint blueprint;

    public SiteModel(Site site)
    {
        Site = site;
        Clock = new Clock((int)Clock.ToMs(Settings.StepS));
        if (site.Earlier is [.., var last])
        {
            var settings = Settings with { Control = last.Control };
            before = new SiteModel(site with { Settings = settings, PlugIn = last.PlugIn, Earlier = [.. site.Earlier.SkipLast(1)] });
            FirstTick = Clock.TickAtOrBefore(last.UntilS) + 1;
        }

        Links = site.IsLinked ? new SiteLinks(site.Place!) : null;
        Inputs = site.Inputs;
        blueprint = Blueprint.Of(Settings, Inputs, Links?.Inbound);
        MeasuredSite = new MeasuredSite(Settings, Layout, Signals, Clock, site.Place);
        Controlled = DescribeToController();
        var schedule = new DecideOnNews(Math.Max(1, Clock.TickAtOrAfter(Settings.Control.MinIntervalS)));
        Cabinet = new CabinetModel(Controlled, Scheme, schedule, Settings.Radio, site.Seed);
    }

    public Site Site { get; }

    public SiteSettings Settings => Site.Settings;

    /// <summary>Null for an isolated site.</summary>
    public SiteLinks? Links { get; }

    public Layout Layout => blueprint.Layout;

    public Clock Clock { get; }

    public SignalLayout Signals => blueprint.Signals;

    public Flows VehicleFlows => blueprint.VehicleFlows;

    public Flows PedestrianFlows => blueprint.PedestrianFlows;

    public ControllerInputs Inputs { get; }

    /// <summary>By lane.</summary>
    public Detector?[] Detectors => blueprint.Detectors;

    public ISignalScheme Scheme => blueprint.Scheme;

    public CabinetModel Cabinet { get; }

    public ControlledSite Controlled { get; }

    public RoadModel Road => blueprint.Road;

    public MeasuredSite MeasuredSite { get; }

    /// <summary>In a fork, the tick from which this control is in charge.</summary>
    public long FirstTick { get; }

    /// <summary>The site under the control that is in charge at that tick.</summary>
    public SiteModel At(long tick) => tick < FirstTick && before is not null ? before.At(tick) : this;

    /// <summary>The site under each control that it has had, the latest first.</summary>
    public IEnumerable<SiteModel> Periods() => before?.Periods().Prepend(this) ?? [this];

    public ControlledSite ControlledAt(long tick) => At(tick).Controlled;

    public RandomStream Random(RandomUse use) => RandomStream.For(Site.Seed, Site.Id, use);

    private ControlledSite DescribeToController()
    {
        var control = Settings.Control;
        return new ControlledSite
        {
            Id = Site.Id,
            Clock = Clock,
            Control = control,
            Signal = Settings.Signal,
            Inputs = Inputs,
            Plan = Signals.Plan,
            Rings = blueprint.Rings,
            FixedGreensS = blueprint.FixedGreensS,
            Flows = blueprint.Loads,
            Headways = blueprint.Loads.HeadwaysByStage,
            Approaches = blueprint.Approaches,
            ZoneM = Settings.Road.ZoneM,
            IntersectionM = Settings.Road.IntersectionM,
            ConnectedShare = Settings.Fleet.Connected,
            Occupancy = Settings.Occupancy,
            BusOccupancy = Settings.Fleet.BusOccupancy,
            IsRadioLossy = Settings.Radio.Loss > 0,
            AntStreams = Random(RandomUse.Ants),
            FirstTick = FirstTick,
        };
    }
}
