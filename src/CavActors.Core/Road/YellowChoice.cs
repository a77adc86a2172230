using System.Runtime.InteropServices;
using CavActors.Core.Driving;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

/// <summary>
/// Who goes on at a yellow. Each driver decides at its onset. Those who want to go do so if they will be over the line before
/// red, which a trial run behind their real leaders tells; the others brake as hard as it takes.
/// </summary>
/// <param name="trialTable">With one stretch. The lanes of a site take turns with it.</param>
internal sealed class YellowChoice(Lane lane, RoadModel road, VehicleTable trialTable, Func<Vehicle, Light> lightOf)
{
    // A trial run must end this far over the line, since the real one can differ a little.
    private const double MarginM = 0.25;

    // A driver who goes by choice looks again when a stop would need this share of comfortable braking.
    private const double LastLookBrakingShare = 0.7;

    // One who would make it by less than this looks again for as long as a hard stop is possible.
    private const double CloseCallS = 0.6;
    private const double HardestChosenBrakingMps2 = 4.5;

    private readonly LaneTraffic traffic = lane.Traffic;
    private readonly LaneTraffic trial = trialTable.Stretches[0];
    private readonly List<long> crossingTicks = [];
    private readonly double stepS = road.Clock.StepS;

    /// <summary>For the drivers whose signal has turned yellow at this tick.</summary>
    public void Decide(long tick, long redTick)
    {
        var first = traffic.FirstBeforeLine;
        var end = first;
        while (end < traffic.Count && MayWantToCross(end))
        {
            end++;
        }

        if (end == first)
        {
            return;
        }

        Try(end, tick, redTick);
        var isStopAhead = false;
        for (var place = first; place < end; place++)
        {
            var vehicle = traffic.Vehicles[place];
            if (lightOf(vehicle) is not { Aspect: Aspect.Yellow } light || light.SinceTick != tick)
            {
                continue;
            }

            var canStop = CanStop(place);
            var isSoon = (crossingTicks[place] - tick - 0.5) * stepS <= traffic.DriverOf(place).YellowGoS;
            vehicle.RunsYellow = false;
            vehicle.MayReconsider = canStop;
            if (crossingTicks[place] <= redTick && (!canStop || (isSoon && !isStopAhead)))
            {
                traffic.RunYellow(place);
            }

            isStopAhead |= !vehicle.RunsYellow && vehicle.Lane == lane.Index;
        }
    }

    /// <summary>Whether one who meant to go still does. Whoever has since had to slow for someone ahead stops after all.</summary>
    public bool KeepsGoing(int place, long tick)
    {
        var vehicle = traffic.Vehicles[place];
        var light = lightOf(vehicle);
        var redTick = light.Aspect == Aspect.Yellow ? light.EndTick!.Value : tick;
        var driver = traffic.DriverOf(place);
        var distanceM = -traffic.PositionsM[place];
        var speedMps = traffic.SpeedsMps[place];
        if (vehicle.MayReconsider)
        {
            var nextMps = speedMps + driver.AccelerationMps2 * stepS;
            var nextM = distanceM - nextMps * stepS;
            if (tick < redTick && nextM > 0 && Driver.BrakingToStopMps2(nextM, nextMps) < LastLookBrakingShare * driver.BrakingMps2)
            {
                return true;
            }

            vehicle.MayReconsider = false;
            Try(place + 1, tick, redTick);
            return crossingTicks[place] <= redTick;
        }

        if (!road.HasRightOfWay && driver.YellowGoS == 0)
        {
            return true;
        }

        if (CanStop(place))
        {
            return driver.YellowGoS > 0 && distanceM + MarginM < speedMps * (redTick - tick - 1) * stepS;
        }

        var isClose = distanceM > speedMps * ((redTick - tick) * stepS - CloseCallS);
        if (driver.YellowGoS > 0 && isClose && distanceM > 0 && Driver.BrakingToStopMps2(distanceM, speedMps) < HardestChosenBrakingMps2)
        {
            Try(place + 1, tick, redTick);
            return crossingTicks[place] <= redTick;
        }

        return true;
    }

    private bool MayWantToCross(int place)
    {
        var driver = traffic.DriverOf(place);
        var reachM = (traffic.SpeedsMps[place] + driver.AccelerationMps2 * driver.YellowGoS / 2) * driver.YellowGoS;
        var vehicle = traffic.Vehicles[place];
        var isStanding = traffic.SpeedsMps[place] < Spotter.HaltedBelowMps;
        return lightOf(vehicle).IsGreen || vehicle.Lane != lane.Index || !CanStop(place) || (!isStanding && -traffic.PositionsM[place] < reachM);
    }

    private bool CanStop(int place) => traffic.CanStopWithin(place, -traffic.PositionsM[place]);

    /// <summary>Drives a copy of the foremost vehicles until red, and notes the tick at which each is safely over the line.</summary>
    private void Try(int count, long tick, long redTick)
    {
        trial.CopyFront(traffic, count);
        CollectionsMarshal.SetCount(crossingTicks, count);
        CollectionsMarshal.AsSpan(crossingTicks).Fill(long.MaxValue);
        var startTick = tick;
        for (var crossed = 0; tick < redTick && crossed < count;)
        {
            trialTable.FollowLeaders();
            if (road.SharesExits)
            {
                Merges.FollowExits(lane, trial, (tick - startTick) * stepS);
            }

            if (road.HasRightOfWay)
            {
                foreach (var row in trialTable.PickNearLine(road.Settings.IntersectionM, stepS))
                {
                    Turning.Restrain(lane, trial, row, stepS);
                }

                TurnBays.FollowIntoBays(lane, trial);
            }

            trialTable.Move(stepS);
            tick++;
            while (crossed < count && trial.PositionsM[crossed] >= MarginM)
            {
                crossingTicks[crossed] = tick;
                crossed++;
            }
        }
    }
}
