using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

/// <summary>How the drivers of one lane respond to the signals of their movements, and to speed advice.</summary>
internal sealed class StopLine
{
    private readonly Light[] lights;
    private readonly LaneTraffic traffic;
    private readonly YellowChoice yellow;
    private readonly double zoneStartM;
    private readonly double stepS;
    private readonly Lane lane;
    private readonly bool hasOneLight;
    private ByTurn<Light> lightsByTurn;

    // Set while the first vehicle is held.
    private Light? holdingLight;
    private int heldId;

    public StopLine(Lane lane, RoadModel road, VehicleTable trial, Func<Movement, Light> lightOf)
    {
        this.lane = lane;
        traffic = lane.Traffic;
        yellow = new YellowChoice(lane, road, trial, LightOf);
        zoneStartM = road.CourseOf(lane.Layout.Leg).ZoneStartM;
        stepS = road.Clock.StepS;
        var bays = road.Layout.Lanes.Where(bay => bay.Bay?.Feeder == lane.Index);
        Movement[] movements = [.. bays.Prepend(lane.Layout).SelectMany(each => each.Movements)];
        Array.ForEach(movements, movement => lightsByTurn[(int)movement.Turn] = lightOf(movement));
        lights = [.. movements.Select(lightOf).Distinct()];
        hasOneLight = lights.Length == 1;
    }

    /// <summary>
    /// Whether the lane's first vehicle has come to rest at the line, and neither green nor advice has come since. Nothing else
    /// could start it, so no rule need look at it.
    /// </summary>
    public bool IsHolding => holdingLight is not null;

    public Light LightOf(Vehicle vehicle) => lightsByTurn[(int)vehicle.Turn];

    /// <summary>Lets the drivers decide whose signal has turned yellow at this tick.</summary>
    public void FaceYellow(long tick)
    {
        var redTick = long.MaxValue;
        foreach (var light in lights)
        {
            if (light.Aspect == Aspect.Yellow && light.SinceTick == tick)
            {
                redTick = Math.Min(redTick, light.EndTick!.Value);
            }
        }

        if (redTick < long.MaxValue)
        {
            yellow.Decide(tick, redTick);
        }
    }

    /// <summary>Call before each step. It lets the first vehicle go once it has green or advice.</summary>
    public bool KeepsHolding()
    {
        if (holdingLight is not null && (holdingLight.IsGreen || heldId <= traffic.LastSingledOutId))
        {
            holdingLight = null;
            traffic.HoldFirst(false);
        }

        return IsHolding;
    }

    public void ObeySignalAndAdvice(long tick)
    {
        var positions = traffic.PositionsM;
        var vehicles = traffic.Vehicles;
        var first = traffic.FirstBeforeLine;
        if (first >= positions.Length)
        {
            return;
        }

        var isFirstAtGreen = LightOf(vehicles[first]).IsGreen;
        if (isFirstAtGreen && vehicles[first].IsHalted)
        {
            React(first, tick);
        }

        // Once one vehicle stops for the line, those behind it only need to follow.
        var isLineHeeded = isFirstAtGreen && (hasOneLight || ShowsOnlyGreen());
        for (var place = first; place < positions.Length; place++)
        {
            var vehicle = vehicles[place];
            if (isLineHeeded && (vehicle.Id > traffic.LastSingledOutId || positions[place] < zoneStartM))
            {
                return;
            }

            if (vehicle.ClaimsFromLine || (vehicle.RunsYellow && yellow.KeepsGoing(place, tick)))
            {
                continue;
            }

            vehicle.RunsYellow = false;
            if (vehicle.Profile is { } profile)
            {
                FollowAdvice(place, vehicle, profile, tick);
            }
            else if (!isLineHeeded && !LightOf(vehicle).IsGreen)
            {
                StopAtLine(place);
                isLineHeeded = vehicle.Lane == lane.Index;
            }
        }
    }

    private void StopAtLine(int place)
    {
        var speedMps = traffic.SpeedsMps[place];
        var limitMps2 = traffic.DriverOf(place).StopAtLine(-traffic.PositionsM[place], speedMps);
        traffic.Limit(place, limitMps2);
        if (place == 0 && speedMps == 0 && limitMps2 <= 0)
        {
            TryHold(traffic.Vehicles[0]);
        }
    }

    private void TryHold(Vehicle first)
    {
        var needsGreen = first.Lane == lane.Index && lane.RouteOf(first) is { IsFree: false, MayTurnOnRed: false };
        if (needsGreen && lane.LastClaimId < 0 && first.Id > traffic.LastSingledOutId && lane.Leftovers is null)
        {
            holdingLight = LightOf(first);
            heldId = first.Id;
            traffic.HoldFirst(true);
        }
    }

    /// <summary>The first driver of a queue takes a moment to start at green. The step in which that moment ends counts in part.</summary>
    private void React(int place, long tick)
    {
        var vehicle = traffic.Vehicles[place];
        var light = LightOf(vehicle);
        var leftSteps = traffic.DriverOf(place).ReactionS / stepS - (tick - light.SinceTick);
        ref var accelerationMps2 = ref traffic.AccelerationsMps2[place];
        var isWaiting = vehicle.Profile is null && !vehicle.ClaimsFromLine;
        if (leftSteps > 0 && isWaiting && traffic.CanStopWithin(place, -traffic.PositionsM[place]))
        {
            var standingMps2 = traffic.DriverOf(place).StopAtLine(-traffic.PositionsM[place], traffic.SpeedsMps[place]);
            var share = Math.Min(1, leftSteps);
            accelerationMps2 = Math.Min(accelerationMps2, share * standingMps2 + (1 - share) * accelerationMps2);
        }
    }

    private bool ShowsOnlyGreen()
    {
        foreach (var light in lights)
        {
            if (!light.IsGreen)
            {
                return false;
            }
        }

        return true;
    }

    private void FollowAdvice(int place, Vehicle vehicle, SpeedProfile profile, long tick)
    {
        var driver = traffic.DriverOf(place);
        var distanceM = -traffic.PositionsM[place];
        var speedMps = traffic.SpeedsMps[place];
        ref var accelerationMps2 = ref traffic.AccelerationsMps2[place];
        var limitMps2 = profile.AccelerationLimitMps2(tick, distanceM, speedMps, driver.BrakingMps2, stepS);
        accelerationMps2 = double.MinNative(accelerationMps2, limitMps2);

        var light = LightOf(vehicle);
        if (!light.IsGreen)
        {
            var untilGreenS = light.GreenFromTick is { } greenTick ? (greenTick - tick) * stepS : double.PositiveInfinity;
            accelerationMps2 = driver.KeepStopInHand(accelerationMps2, distanceM, speedMps, untilGreenS, stepS);
        }
    }
}
