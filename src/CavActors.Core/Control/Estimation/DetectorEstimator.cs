using CavActors.Core.Contract;
using CavActors.Core.Driving;
using CavActors.Core.Messages;
using CavActors.Core.Signals;

namespace CavActors.Core.Control.Estimation;

/// <summary>
/// Estimates a lane from its detector and the beacons together. The detector tells how many are near the line and when each
/// came; beacons tell which of them are equipped, and who comes behind. It needs no report, so a lost message does no lasting harm.
/// </summary>
internal sealed class DetectorEstimator(ControlledSite site, int lane, DetectorEstimate estimate) : ILaneEstimator
{
    // Expected traffic is added up over steps of this length, until it makes this much of a vehicle.
    private const double PortionS = 2;
    private const double LeastPortion = 0.6;

    // A beacon belongs to the vehicle that came onto the detector within this time of it.
    private const double MatchS = 3;

    // Above this share of what fits on the detector, the queue may go on beyond it. Below half of that, it does not.
    private const double FullShare = 0.7;

    // A lane with green from which nobody has left for so many headways is blocked.
    private const double BlockedHeadways = 2.5;

    private readonly Approach approach = site.Approaches[lane];
    private readonly Driver driver = site.Approaches[lane].Driver;
    private readonly Discharge discharge = new(site, lane);
    private readonly double detectorM = site.Inputs.Detector!.UpstreamM;
    private readonly double zoneS = site.ZoneM / site.Approaches[lane].Driver.FreeSpeedMps;

    private bool HasOpenGreen => double.IsFinite(estimate.GreenStartS) && double.IsInfinity(estimate.GreenEndS);

    public void Update(double nowS, Decide news, BeaconIndex beacons, List<ObservedVehicle> described)
    {
        var reading = news.Detectors![lane];
        FollowSignal(news);
        var came = Count(reading, nowS);
        NoteHidden(came, nowS);
        Hear(beacons.Around(lane), nowS);
        MatchBeacons(nowS);
        NoteFront(reading, nowS);
        estimate.UpdatedS = nowS;
        Describe(described, nowS);
    }

    private void FollowSignal(Decide news)
    {
        var isGreen = true;
        var sinceS = double.NegativeInfinity;
        foreach (var group in site.Plan.Lanes[lane].Groups)
        {
            isGreen &= news.Groups[group].Aspect.IsGo();
            sinceS = double.MaxNative(sinceS, news.Groups[group].SinceS);
        }

        if (isGreen && !HasOpenGreen)
        {
            estimate.GreenStartS = sinceS;
            estimate.GreenEndS = double.PositiveInfinity;
            estimate.LeftInGreen = 0;
        }
        else if (!isGreen && HasOpenGreen)
        {
            estimate.GreenEndS = sinceS;
        }

        estimate.Headways = site.Headways[news.Signal.Stage][lane];
    }

    /// <summary>Gives how many have come onto the detector since the last decision.</summary>
    private int Count(DetectorReading reading, double nowS)
    {
        var detected = estimate.Detected;
        var left = Math.Max(0, reading.Passed - estimate.Passed);
        estimate.Passed = reading.Passed;
        estimate.LeftInGreen += left;
        var came = Math.Max(0, reading.Vehicles + left - detected.Count);
        for (var index = 0; index < came; index++)
        {
            detected.Add(new DetectedVehicle { CameS = nowS });
        }

        detected.RemoveRange(0, detected.Count - reading.Vehicles);
        return came;
    }

    /// <summary>Behind a full detector, those who were due and did not come are queueing. One green's worth of them is planned for.</summary>
    private void NoteHidden(int came, double nowS)
    {
        var fullness = estimate.Detected.Count * driver.SpacingM / detectorM;
        var isHiding = fullness >= FullShare || (estimate.Hidden > 0 && fullness > FullShare / 2);
        if (!isHiding)
        {
            estimate.Hidden = 0;
            return;
        }

        var due = site.Flows.LanePerH(lane, nowS) / 3600 * (nowS - estimate.UpdatedS);
        estimate.Hidden = Math.Clamp(estimate.Hidden + due - came, 0, site.Signal.MaxGreenS / discharge.SaturationHeadwayS);
    }

    private void Hear(ReadOnlySpan<Beacon> beacons, double nowS)
    {
        foreach (var beacon in beacons)
        {
            if (beacon.Lane == lane)
            {
                SenderOf(beacon).Hear(beacon, nowS);
            }
        }

        for (var place = estimate.Equipped.Count - 1; place >= 0; place--)
        {
            if (estimate.Equipped[place].IsGone(nowS, site.IsRadioLossy))
            {
                estimate.Equipped.RemoveAt(place);
            }
        }
    }

    /// <summary>Adds it if it is new. Ids rise along a lane.</summary>
    private TrackedVehicle SenderOf(Beacon beacon)
    {
        var equipped = estimate.Equipped;
        var place = equipped.Count;
        while (place > 0 && equipped[place - 1].Id >= beacon.Id)
        {
            place--;
        }

        if (place == equipped.Count || equipped[place].Id != beacon.Id)
        {
            equipped.Insert(place, new TrackedVehicle { Id = beacon.Id, IsAutomated = beacon.IsAutomated });
        }

        return equipped[place];
    }

    private void MatchBeacons(double nowS)
    {
        foreach (var detected in estimate.Detected)
        {
            // A match can be wrong, where vehicles come close together or change lanes.
            detected.Id = EquippedOf(detected)?.Id;
        }

        foreach (var vehicle in estimate.Equipped)
        {
            var distanceM = vehicle.DistanceM(nowS);
            if (distanceM < detectorM && !IsMatched(vehicle.LastBeacon.Id))
            {
                Match(vehicle.LastBeacon with { DistanceM = distanceM }, nowS);
            }
        }
    }

    private void Match(Beacon beacon, double nowS)
    {
        // One that is slow now came faster.
        var meanSpeedMps = double.MaxNative(beacon.SpeedMps, driver.FreeSpeedMps / 2);
        var cameS = nowS - (detectorM - beacon.DistanceM) / meanSpeedMps;
        DetectedVehicle? nearest = null;
        foreach (var detected in estimate.Detected)
        {
            var isNearer = nearest is null || Math.Abs(detected.CameS - cameS) < Math.Abs(nearest.CameS - cameS);
            nearest = detected.Id is null && isNearer ? detected : nearest;
        }

        var isSurelyOnDetector = beacon.DistanceM < detectorM / 2;
        if (nearest is not null && (isSurelyOnDetector || Math.Abs(nearest.CameS - cameS) < MatchS))
        {
            nearest.Id = beacon.Id;
        }
    }

    private TrackedVehicle? EquippedOf(DetectedVehicle detected)
    {
        if (detected.Id is null)
        {
            return null;
        }

        foreach (var vehicle in estimate.Equipped)
        {
            if (vehicle.Id == detected.Id)
            {
                return vehicle;
            }
        }

        return null;
    }

    private bool IsMatched(int id)
    {
        foreach (var detected in estimate.Detected)
        {
            if (detected.Id == id)
            {
                return true;
            }
        }

        return false;
    }

    private void NoteFront(DetectorReading reading, double nowS)
    {
        var firstDueS = estimate.Detected is [var first, ..] ? first.CameS + detectorM / driver.FreeSpeedMps : nowS;
        var waitsSinceS = double.MaxNative(firstDueS, reading.LastLeftS ?? 0);
        estimate.WaitingForS = double.MaxNative(0, nowS - waitsSinceS);
        estimate.Front = HasOpenGreen ? FrontInGreen(reading, waitsSinceS, nowS) : null;
    }

    private LaneFront? FrontInGreen(DetectorReading reading, double waitsSinceS, double nowS)
    {
        var stalledS = nowS - double.MaxNative(waitsSinceS, estimate.GreenStartS + discharge.StandingStart.TimeS);
        if (stalledS > BlockedHeadways * discharge.SaturationHeadwayS)
        {
            // Whatever blocks it is expected to last as long again.
            return new LaneFront(nowS + stalledS, discharge.StandingStart.SpeedMps);
        }

        if (estimate.LeftInGreen > 0 && reading.LastLeftS is { } leftS)
        {
            return discharge.After(leftS, discharge.SpeedAfter(estimate.LeftInGreen), weight: 1, estimate.Headways);
        }

        return null;
    }

    /// <summary>Those on the detector; then the equipped behind it, with those expected between them; the hidden; and the lookahead.</summary>
    private void Describe(List<ObservedVehicle> described, double nowS)
    {
        var detectorEdgeS = nowS + detectorM / driver.FreeSpeedMps;
        foreach (var detected in estimate.Detected)
        {
            var freeEntryS = detected.CameS + detectorEdgeS - nowS;
            described.Add(EquippedOf(detected)?.Describe(nowS, approach) ?? approach.Supposed(weight: 1, freeEntryS, nowS));
        }

        var expected = new Expected(detectorEdgeS, Weight: 0);
        foreach (var vehicle in estimate.Equipped)
        {
            if (!IsMatched(vehicle.Id!.Value))
            {
                var reported = vehicle.Describe(nowS, approach);
                expected = Expect(described, expected, Math.Min(reported.EarliestEntryS, ZoneEdgeS(nowS)), nowS);
                described.Add(reported);
            }
        }

        var behindDetector = described.Count - estimate.Detected.Count;
        for (var hidden = estimate.Hidden - behindDetector; hidden >= LeastPortion; hidden -= 1)
        {
            described.Add(approach.Supposed(Math.Min(1, hidden), freeEntryS: nowS, nowS));
        }

        Expect(described, expected, ZoneEdgeS(nowS) + site.Control.LookaheadS, nowS);
    }

    private double ZoneEdgeS(double nowS) => nowS + zoneS;

    /// <summary>Adds those whom the arrival pattern brings to the line until a time, and of whom nothing can have been heard.</summary>
    private Expected Expect(List<ObservedVehicle> described, Expected soFar, double untilS, double nowS)
    {
        var (timeS, weight) = soFar;
        var zoneEdgeS = ZoneEdgeS(nowS);
        for (; timeS + PortionS / 2 < untilS; timeS += PortionS)
        {
            var middleS = timeS + PortionS / 2;
            var unheardShare = timeS < zoneEdgeS ? 1 - site.ConnectedShare : 1;
            if (unheardShare > 0)
            {
                weight += unheardShare * site.Flows.ArrivingPerH(lane, middleS) / 3600 * PortionS;
            }

            if (weight >= LeastPortion)
            {
                described.Add(approach.Supposed(weight, middleS, nowS));
                weight = 0;
            }
        }

        return new Expected(timeS, weight);
    }

    /// <summary>How far traffic has been expected, and the part of a vehicle that is left over.</summary>
    private readonly record struct Expected(double UntilS, double Weight);
}
