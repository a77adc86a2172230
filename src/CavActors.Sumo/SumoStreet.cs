using CavActors.Core;
using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;

namespace CavActors.Sumo;

/// <summary>Follows SUMO's vehicles through the zone of one signal, and tells its cabinet what detectors and vehicles would.</summary>
internal sealed class SumoStreet(SumoLanes lanes, Site site, ControlledSite controlled, CountedFlows flows) : IStreet
{
    // Those whom a short arrow could serve.
    private const double HeadM = 30;

    private readonly Detector? detector = site.Inputs.Detector;
    private readonly double zoneM = Math.Max(site.Settings.Road.ZoneM, site.Inputs.Detector?.UpstreamM ?? 0);
    private readonly double stepS = controlled.Clock.StepS;

    // By SUMO's id.
    private readonly Dictionary<string, ZoneVehicle> vehicles = [];
    private int nextId;

    public bool IsButtonPressed(int stage) => false;

    public double?[] ButtonCalls() => [];

    public bool ConflictsWith(int stage) => vehicles.Values.Any(vehicle => controlled.Plan.Lanes[vehicle.Lane].Stage != stage);

    public Beacon[] Beacons(Radio radio, long tick)
    {
        Beacon? Heard(ZoneVehicle vehicle)
        {
            var sent = new Beacon(vehicle.Id, vehicle.Now.DistanceM, vehicle.Now.SpeedMps, vehicle.Lane, vehicle.IsAutomated);
            return radio.Hear(sent, vehicle.AccelerationMps2, tick);
        }

        return [.. vehicles.Values.Where(vehicle => vehicle.IsEquipped).OrderBy(vehicle => vehicle.Id).Select(Heard).OfType<Beacon>()];
    }

    public LaneCensus[] Census(long tick)
    {
        var byLane = vehicles.Values.ToLookup(vehicle => vehicle.Lane);
        LaneCensus CensusOf(int lane) => new()
        {
            Vehicles = byLane[lane].Count(),
            Halted = byLane[lane].Count(vehicle => vehicle.IsHalted),
            WaitedS = byLane[lane].Sum(vehicle => vehicle.WaitedS),
        };

        return [.. Enumerable.Range(0, lanes.Links.Length).Select(CensusOf)];
    }

    public void Advise(PlannedEntry entry, long tick)
    {
        if (vehicles.Values.FirstOrDefault(vehicle => vehicle.Id == entry.VehicleId) is { } advised)
        {
            advised.Profile = controlled.Approaches[advised.Lane].Design.For(tick, advised.Now.DistanceM, advised.Now.SpeedMps, entry.TimeS);
        }
    }

    /// <summary>The limits on the speeds of advised vehicles in the next step, by SUMO's id.</summary>
    public IEnumerable<(string Vehicle, double SpeedMps)> Limits(long tick)
    {
        foreach (var (id, vehicle) in vehicles)
        {
            var now = vehicle.Now;
            var brakingMps2 = controlled.Approaches[vehicle.Lane].Driver.BrakingMps2;
            var limitMps2 = vehicle.Profile?.AccelerationLimitMps2(tick, now.DistanceM, now.SpeedMps, brakingMps2, stepS);
            if (limitMps2 < double.PositiveInfinity)
            {
                yield return (id, Math.Max(0, now.SpeedMps + limitMps2.Value * stepS));
            }
        }
    }

    /// <param name="approaching">All whose next signal this is.</param>
    public void See(IEnumerable<SumoVehicle> approaching, long tick, SignalCabinet cabinet)
    {
        var inZone = approaching.Where(IsInZone).OrderBy(vehicle => vehicle.DistanceM).ToList();
        var laneById = LanesOf(inZone);
        flows.Fade(stepS);
        ForgetThoseWhoLeft(laneById, tick, cabinet);
        foreach (var now in inZone)
        {
            var vehicle = vehicles.TryGetValue(now.Id, out var known)
                ? Follow(known, now, tick, cabinet)
                : Admit(now, laneById[now.Id], tick, cabinet);
            vehicle.WaitedS += vehicle.IsHalted ? stepS : 0;
            Detect(vehicle, tick, cabinet.Feed);
        }
    }

    private static void LeaveDetector(ZoneVehicle vehicle, double? leftS, ControllerFeed feed)
    {
        if (vehicle.IsDetected)
        {
            vehicle.IsDetected = false;
            feed.LeaveDetector(vehicle.Lane, leftS);
        }
    }

    private bool IsInZone(SumoVehicle vehicle) => vehicle.DistanceM <= zoneM && lanes.LaneByLink.ContainsKey(vehicle.Link);

    /// <summary>A vehicle is in the lane of its arrow as long as only others for an arrow are ahead of it.</summary>
    private Dictionary<string, int> LanesOf(List<SumoVehicle> nearestFirst)
    {
        Dictionary<string, int> laneById = [];
        HashSet<int> blocked = [];
        foreach (var vehicle in nearestFirst)
        {
            var lane = lanes.LaneByLink[vehicle.Link];
            var isAtHead = !blocked.Contains(lane) && vehicle.DistanceM < HeadM;
            laneById[vehicle.Id] = isAtHead ? lanes.ArrowLaneByLink.GetValueOrDefault(vehicle.Link, lane) : lane;
            if (laneById[vehicle.Id] == lane)
            {
                blocked.Add(lane);
            }
        }

        return laneById;
    }

    private void ForgetThoseWhoLeft(Dictionary<string, int> laneById, long tick, SignalCabinet cabinet)
    {
        foreach (var (id, vehicle) in vehicles)
        {
            if (!laneById.TryGetValue(id, out var lane))
            {
                // It has crossed at some time in the last step.
                LeaveDetector(vehicle, controlled.Clock.Seconds(tick) - stepS / 2, cabinet.Feed);
                Report(vehicle, Milestone.CrossedLine, tick, cabinet);
                flows.Count(vehicle.Lane);
                vehicles.Remove(id);
            }
            else if (lane != vehicle.Lane)
            {
                LeaveDetector(vehicle, leftS: null, cabinet.Feed);
                vehicles.Remove(id);
            }
        }
    }

    private ZoneVehicle Admit(SumoVehicle now, int lane, long tick, SignalCabinet cabinet)
    {
        var freeEntryS = controlled.Clock.Seconds(tick) + now.DistanceM / SumoNetwork.UsualSpeedMps;
        var vehicle = new ZoneVehicle(nextId++, lane, KindOf(now.Id), freeEntryS) { Now = now };
        vehicles[now.Id] = vehicle;
        Report(vehicle, Milestone.EnteredZone, tick, cabinet);
        return vehicle;
    }

    private ZoneVehicle Follow(ZoneVehicle vehicle, SumoVehicle now, long tick, SignalCabinet cabinet)
    {
        vehicle.AccelerationMps2 = (now.SpeedMps - vehicle.Now.SpeedMps) / stepS;
        vehicle.Now = now;
        if (vehicle.IsHalted && !vehicle.HasReportedStop)
        {
            vehicle.HasReportedStop = true;
            Report(vehicle, Milestone.Stopped, tick, cabinet);
        }

        return vehicle;
    }

    // Keyed by its name, so that a vehicle has the same equipment at every signal and under every controller.
    private VehicleKind KindOf(string id)
    {
        var random = RandomStream.For(site.Seed, id, RandomUse.VehicleKinds);
        var fleet = site.Settings.Fleet;
        if (random.Next() >= fleet.Connected)
        {
            return VehicleKind.Conventional;
        }

        return random.Next() < fleet.Automated ? VehicleKind.Automated : VehicleKind.Connected;
    }

    private void Detect(ZoneVehicle vehicle, long tick, ControllerFeed feed)
    {
        if (detector is null)
        {
            return;
        }

        // One step can take a vehicle right across a short loop.
        var distanceM = vehicle.Now.DistanceM;
        var distanceBeforeM = distanceM + vehicle.Now.SpeedMps * stepS;
        if (!vehicle.IsDetected && distanceM <= detector.UpstreamM && distanceBeforeM >= detector.DownstreamM)
        {
            vehicle.IsDetected = true;
            feed.EnterDetector(vehicle.Lane);
        }

        if (distanceM < detector.DownstreamM)
        {
            LeaveDetector(vehicle, controlled.Clock.Seconds(tick), feed);
        }
    }

    private void Report(ZoneVehicle vehicle, Milestone milestone, long tick, SignalCabinet cabinet)
    {
        if (!vehicle.IsEquipped)
        {
            return;
        }

        var isQueued = milestone == Milestone.Stopped && vehicle.Profile is null;
        var report = new VehicleReport(
            vehicle.Id, vehicle.Lane, vehicle.IsAutomated, milestone, controlled.Clock.Seconds(tick),
            vehicle.Now.DistanceM, vehicle.Now.SpeedMps, isQueued, vehicle.FreeEntryS);
        cabinet.Report(report, tick);
    }
}
