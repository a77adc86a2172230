using CavActors.Core.Contract;
using CavActors.Core.Driving;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Control.Estimation;

/// <summary>
/// Estimates a lane from reports, mean flows and the signal (the paper's section 2.1). A vehicle is supposed if nothing has been
/// heard of it. Its free entry time is when it would cross the line if nothing held it up.
/// </summary>
internal sealed class ReportEstimator(ControlledSite site, int lane, ReportEstimate estimate) : ILaneEstimator
{
    // Expected traffic is a fluid, cut into portions of this many seconds.
    private const double PortionS = 3;
    private const double NegligibleWeight = 0.01;

    // A gap has room for one more vehicle once it has room for half of one.
    private const double HalfVehicle = 0.5;

    private readonly Driver driver = site.Approaches[lane].Driver;
    private readonly Discharge discharge = new(site, lane);
    private readonly double connectedShare = site.ConnectedShare;
    private readonly bool usesFlows = site.Control.Estimate != Estimate.Stops;
    private readonly double zoneM = site.ZoneM;
    private int lastBeacon;

    public void Update(double nowS, Decide news, BeaconIndex beacons, List<ObservedVehicle> described)
    {
        var flowPerS = site.Flows.LanePerH(lane, nowS) / 3600;
        var zoneEdgeS = nowS + zoneM / driver.FreeSpeedMps;
        SupposeUnequipped(flowPerS, zoneEdgeS);
        DischargeSupposed(nowS);
        FollowSignal(news.Signal);
        foreach (var report in news.Reports)
        {
            if (report.Lane == lane)
            {
                Hear(report);
            }
        }

        HearBeacons(news.Beacons, nowS);
        Describe(described, nowS, out var isBlocked);
        estimate.ReportedUntilS = isBlocked ? estimate.ReportedUntilS : zoneEdgeS;
        if (usesFlows)
        {
            // A hidden queue can grow without end, so only as much of it as one green could serve is planned for.
            var hiddenPerS = flowPerS * connectedShare;
            var mostHiddenS = site.Signal.MaxGreenS / discharge.SaturationHeadwayS / hiddenPerS;
            Expect(described, nowS, estimate.ReportedUntilS, Math.Min(zoneEdgeS, estimate.ReportedUntilS + mostHiddenS), hiddenPerS);
        }

        Expect(described, nowS, zoneEdgeS, zoneEdgeS + site.Control.LookaheadS, flowPerS);
    }

    /// <summary>A vehicle that has fallen silent has crossed the line, although its report of that may be late or lost.</summary>
    private void HearBeacons(Beacon[] beacons, double nowS)
    {
        var vehicles = estimate.Vehicles;
        for (var index = 0; index < vehicles.Count; index++)
        {
            if (vehicles[index].Id is not { } id)
            {
                continue;
            }

            if (TurnToBeaconOf(id, beacons))
            {
                vehicles[index].Hear(beacons[lastBeacon], nowS);
            }
            else if (vehicles[index].IsGone(nowS, site.IsRadioLossy))
            {
                vehicles.RemoveAt(index--);
            }
        }
    }

    // Beacons come in the order in which they are looked for, so the search goes on from the last one found.
    private bool TurnToBeaconOf(int id, Beacon[] beacons)
    {
        for (var tried = 0; tried < beacons.Length; tried++)
        {
            lastBeacon = lastBeacon + 1 < beacons.Length ? lastBeacon + 1 : 0;
            if (beacons[lastBeacon].Id == id)
            {
                return true;
            }
        }

        return false;
    }

    private void SupposeUnequipped(double flowPerS, double untilS)
    {
        estimate.SupposedUntilS = Math.Max(estimate.SupposedUntilS, site.Approaches[lane].FirstArrivalS);
        var weight = usesFlows ? flowPerS * (1 - connectedShare) * PortionS : 0;
        for (; estimate.SupposedUntilS + PortionS / 2 <= untilS; estimate.SupposedUntilS += PortionS)
        {
            if (weight > 0)
            {
                estimate.Vehicles.Add(new TrackedVehicle { Weight = weight, FreeEntryS = estimate.SupposedUntilS + PortionS / 2 });
            }
        }
    }

    /// <summary>Supposed vehicles send no word of leaving, so they leave when the discharge model says.</summary>
    private void DischargeSupposed(double nowS)
    {
        while (estimate.Vehicles is [{ Id: null } first, ..])
        {
            var front = estimate.Front ?? new LaneFront(
                estimate.GreenStartS + discharge.StandingStart.TimeS, discharge.StandingStart.SpeedMps);
            var (timeS, speedMps) = first.FreeEntryS > front.FreeFromS
                ? (first.FreeEntryS, driver.FreeSpeedMps)
                : (front.FreeFromS, front.SpeedLimitMps);
            if (timeS > nowS || timeS > estimate.GreenEndS + discharge.YellowUsedS(speedMps))
            {
                return;
            }

            estimate.Front = discharge.After(timeS, speedMps, first.Weight, estimate.Headways);
            estimate.QueueFrontM = (estimate.QueueFrontM ?? Driver.StandingDistanceM) + first.Weight * driver.SpacingM;
            estimate.Vehicles.RemoveAt(0);
        }
    }

    private void FollowSignal(SignalStatus signal)
    {
        if (!site.Plan.Lanes[lane].Stages.Contains(signal.Stage))
        {
            return;
        }

        if (double.IsInfinity(estimate.GreenStartS) || signal.GreenStartS >= estimate.GreenEndS)
        {
            estimate.GreenStartS = signal.GreenStartS;
            estimate.Front = null;
            estimate.QueueFrontM = null;
        }

        estimate.Headways = site.Headways[signal.Stage][lane];
        estimate.GreenEndS = signal.WalkEndS is { } endS && !site.Plan.KeepsGreen(lane, signal.Stage, signal.NextStage)
            ? endS + signal.FlashingS
            : double.PositiveInfinity;
    }

    private void Hear(VehicleReport report)
    {
        var vehicles = estimate.Vehicles;
        if (report.Milestone == Milestone.EnteredZone)
        {
            var place = vehicles.FindLastIndex(other => other.Id is not null || other.FreeEntryS <= report.FreeEntryS) + 1;
            vehicles.Insert(place, new TrackedVehicle { Id = report.Id, IsAutomated = report.IsAutomated, FreeEntryS = report.FreeEntryS });
            vehicles[place].Hear(new Beacon(report.Id, report.DistanceM, report.SpeedMps), report.TimeS);
            estimate.ReportedUntilS = report.FreeEntryS;
            return;
        }

        var index = vehicles.FindIndex(other => other.Id == report.Id);
        if (index < 0)
        {
            return;
        }

        var vehicle = vehicles[index];
        if (report.Milestone == Milestone.CrossedLine)
        {
            estimate.Front = discharge.After(report.TimeS, report.SpeedMps, 1, estimate.Headways);
            estimate.QueueFrontM = (vehicle.StoppedAtM ?? estimate.QueueFrontM ?? Driver.StandingDistanceM) + driver.SpacingM;
            vehicles.RemoveRange(0, index + 1);
            return;
        }

        vehicle.StoppedAtM = report.DistanceM;
        if (report.IsQueued && connectedShare < 1)
        {
            InferQueueAhead(index, report);
        }
    }

    /// <summary>
    /// A queue stands at jam spacing until the starting wave reaches it. So the distance between a stop and the last
    /// known stop ahead, less the vehicles already known there, is filled with unequipped ones.
    /// </summary>
    private void InferQueueAhead(int index, VehicleReport stop)
    {
        var vehicles = estimate.Vehicles;
        var firstSupposed = index == 0 ? 0 : vehicles.FindLastIndex(index - 1, other => other.Id is not null) + 1;
        var nextFreeM = stop.TimeS < estimate.GreenEndS ? estimate.QueueFrontM ?? Driver.StandingDistanceM : Driver.StandingDistanceM;
        foreach (var ahead in vehicles.Take(firstSupposed))
        {
            nextFreeM = (ahead.StoppedAtM ?? nextFreeM) + ahead.Weight * driver.SpacingM;
        }

        var count = Math.Max(0, (int)Math.Round((stop.DistanceM - nextFreeM) / driver.SpacingM));
        vehicles.RemoveRange(firstSupposed, index - firstSupposed);
        vehicles.InsertRange(firstSupposed, Enumerable.Range(0, count).Select(_ => new TrackedVehicle { FreeEntryS = stop.FreeEntryS }));
    }

    private void Describe(List<ObservedVehicle> described, double nowS, out bool isBlocked)
    {
        var vehicles = estimate.Vehicles;
        var firstSupposed = 0;
        var aheadM = -driver.SpacingM;
        isBlocked = false;
        for (var index = 0; index < vehicles.Count; index++)
        {
            if (vehicles[index].Id is null)
            {
                continue;
            }

            var distanceM = vehicles[index].DistanceM(nowS);
            var spacingM = driver.SpacingM + vehicles[index].LastBeacon.SpeedMps * driver.HeadwayS;
            var room = firstSupposed == 0
                ? distanceM / spacingM + HalfVehicle
                : (distanceM - aheadM) / spacingM - HalfVehicle;
            DescribeSupposed(described, firstSupposed, index, nowS, Math.Max(0, room));
            described.Add(vehicles[index].Describe(nowS, site.Approaches[lane]));
            firstSupposed = index + 1;
            aheadM = distanceM;

            // Behind a vehicle this near the edge of the zone, others can be held up unheard.
            isBlocked = zoneM - distanceM < driver.SpacingM;
        }

        DescribeSupposed(described, firstSupposed, vehicles.Count, nowS, double.PositiveInfinity);
    }

    /// <summary>Describes the supposed vehicles in one gap, as far as they fit in it. Small waiting portions are joined.</summary>
    private void DescribeSupposed(List<ObservedVehicle> described, int from, int to, double nowS, double room)
    {
        var vehicles = estimate.Vehicles;
        for (var index = to - 1; index >= from; index--)
        {
            vehicles[index].Weight = Math.Min(vehicles[index].Weight, room);
            room -= vehicles[index].Weight;
        }

        for (var index = from; index < to; index++)
        {
            AddSupposed(described, nowS, vehicles[index].FreeEntryS, vehicles[index].Weight);
        }
    }

    private void Expect(List<ObservedVehicle> described, double nowS, double fromS, double untilS, double flowPerS)
    {
        for (var startS = fromS; startS < untilS; startS += PortionS)
        {
            var lengthS = Math.Min(PortionS, untilS - startS);
            AddSupposed(described, nowS, startS + lengthS / 2, flowPerS * lengthS);
        }
    }

    private void AddSupposed(List<ObservedVehicle> described, double nowS, double freeEntryS, double weight)
    {
        if (weight < NegligibleWeight)
        {
            return;
        }

        if (freeEntryS <= nowS && described is [.., { Id: null } last] && last.Weight + weight <= 1)
        {
            described[^1] = last with { Weight = last.Weight + weight };
            return;
        }

        described.Add(site.Approaches[lane].Supposed(weight, freeEntryS, nowS));
    }
}
