using System.Runtime.CompilerServices;
using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

internal sealed record LaneState(LaneTrafficState Traffic, Vehicle[] Outside, double LastTurnS, Leftover[] Leftovers);

/// <summary>One lane from the start of its approach through the intersection, and the queue of vehicles that do not fit on it.</summary>
internal sealed class Lane
{
    // A driver reckons with the intersection from twice the braking distance, and this much driving before it.
    private const double AnticipationS = 2;

    private readonly Queue<Vehicle> outside = new();
    private readonly RoadModel road;
    private readonly AwakeLanes awakeLanes;
    private readonly double startM;
    private readonly bool hasOneRoute;

    // Of the routes that have an exit of their own.
    private readonly double nearestEndM;
    private ByTurn<Route> routesByTurn;

    /// <param name="trial">See <see cref="YellowChoice"/>.</param>
    /// <param name="routeOf">Makes a route of this lane.</param>
    public Lane(
        int index, RoadModel road, LaneTraffic traffic, VehicleTable trial, AwakeLanes awakeLanes,
        Func<Movement, Light> lightOf, Func<Lane, Movement, Route> routeOf)
    {
        this.road = road;
        Index = index;
        Layout = road.Layout.Lanes[index];
        this.awakeLanes = awakeLanes;
        Traffic = traffic;
        traffic.Lane = this;
        Leftovers = road.KeepsLeftovers ? new Leftovers(road.Drivers) : null;
        Routes = Array.ConvertAll(Layout.Movements, movement => routeOf(this, movement));
        Array.ForEach(Routes, route => routesByTurn[(int)route.Movement.Turn] = route);
        nearestEndM = Routes.Min(route => route.Exit == Traffic ? double.PositiveInfinity : route.EndM);
        hasOneRoute = Routes.Length == 1;
        HasTurns = Layout.Movements is not [{ Turn: Turn.Through }];
        StopLine = new StopLine(this, road, trial, lightOf);
        startM = road.CourseOf(Layout.Leg).StartM;
        var car = road.Drivers.CarOn(Layout.Leg);
        SightM = car.FreeSpeedMps * (car.FreeSpeedMps / car.BrakingMps2 + AnticipationS);
    }

    public int Index { get; }

    public LaneLayout Layout { get; }

    /// <summary>Everyone until they have left the intersection. Where exits are not shared, its first movement stays on to the end.</summary>
    public LaneTraffic Traffic { get; }

    public Leftovers? Leftovers { get; }

    public Route[] Routes { get; }

    public bool HasTurns { get; }

    public StopLine StopLine { get; }

    /// <summary>The bays whose vehicles come up in this lane.</summary>
    public Lane[] Bays
    {
        get;
        set
        {
            field = value;
            HasBays = value.Length > 0;
        }
    } = [];

    public bool HasBays { get; private set; }

    public IReadOnlyCollection<Vehicle> Outside => outside;

    /// <summary>From how far before the line a driver reckons with the intersection.</summary>
    public double SightM { get; }

    /// <summary>When the latest turning vehicle passed its waiting point.</summary>
    public double LastTurnS { get; set; } = double.NegativeInfinity;

    /// <summary>No vehicle with a higher id has a claim. Once the junction has ruled, it is -1 if none has.</summary>
    public int LastClaimId { get; set; } = -1;

    /// <summary>Whether one of its vehicles lacks room on its exit.</summary>
    public bool IsBlocked { get; set; }

    /// <summary>Whether its first vehicle reckoned with the intersection at the start of the step.</summary>
    public bool IsAtJunction { get; private set; }

    /// <summary>Whether a vehicle may be out of the intersection, and due on an exit.</summary>
    public bool HasLeavers => Traffic.PositionsM is [var firstM, ..] && firstM > nearestEndM;

    public bool HasWaiting { get; private set; }

    public Route RouteOf(Vehicle vehicle) => routesByTurn[(int)vehicle.Turn];

    public void Arrive(Vehicle vehicle)
    {
        outside.Enqueue(vehicle);
        HasWaiting = true;
        Stir();
    }

    public void Stir() => awakeLanes.Stir(Index);

    /// <summary>
    /// Call before each step. False if it may sleep: nobody waits to enter, and it is empty or its first vehicle is held at
    /// red while all others only follow that one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Wake()
    {
        var isOnlyQueue = StopLine.KeepsHolding() && hasOneRoute;
        IsAtJunction = !isOnlyQueue && Traffic.PositionsM is [var firstM, ..] && firstM > -SightM;
        LastClaimId = IsAtJunction ? LastClaimId : -1;
        return HasWaiting || (isOnlyQueue ? HasBays : Traffic.Count > 0);
    }

    /// <summary>Lets the first vehicle outside onto the lane if there is room.</summary>
    public void Admit(long tick, List<Sighting> sightings)
    {
        var vehicle = outside.Peek();
        var placed = road.Layout.IsFedByLink(Layout.Leg) ? LinkEntry.Place(this, vehicle, road, tick) : Place(vehicle, tick);
        if (placed is not var (positionM, speedMps))
        {
            return;
        }

        if (vehicle.Lane != Index && !TurnBays.MayEnterBehind(this, vehicle, road.Drivers.Of(vehicle), positionM, ref speedMps))
        {
            return;
        }

        Traffic.Append(outside.Dequeue(), positionM, speedMps);
        HasWaiting = outside.Count > 0;
        sightings.Add(new Sighting(vehicle, Milestone.EnteredRoad, road.Clock.Ms(tick), -positionM, speedMps));
    }

    /// <summary>Hands over to their exits those who have left the intersection.</summary>
    public void TurnOff()
    {
        for (var place = 0; place < Traffic.Count && Traffic.PositionsM[place] > nearestEndM; place++)
        {
            var vehicle = Traffic.Vehicles[place];
            var route = RouteOf(vehicle);
            var driver = Traffic.DriverOf(place);
            if (route.Exit == Traffic || Traffic.PositionsM[place] < route.EndM + driver.LengthM)
            {
                continue;
            }

            if (road.SharesExits && road.Drivers.CarOn(route.To).FreeSpeedMps > driver.FreeSpeedMps)
            {
                vehicle.Leg = route.To;
                vehicle.HasSpedUp = true;
            }

            vehicle.ShiftM = route.ShiftM;
            Traffic.MoveTo(route.Exit, place, route.ShiftM);
            place--;
        }
    }

    public LaneState Save() => new(Traffic.Save(), [.. outside], LastTurnS, [.. Leftovers?.Rows ?? []]);

    public void Restore(LaneState state)
    {
        Traffic.Restore(state.Traffic);
        Array.ForEach(state.Outside, Arrive);
        LastTurnS = state.LastTurnS;
        LastClaimId = int.MaxValue;
        Leftovers?.Rows.AddRange(state.Leftovers);
    }

    /// <summary>At full speed, or else at its leader's. Null while the lane has no room.</summary>
    private (double PositionM, double SpeedMps)? Place(Vehicle vehicle, long tick)
    {
        var driver = road.Drivers.Of(vehicle);
        var waitedMs = road.Clock.Ms(tick) - vehicle.ArrivalMs;
        var positionM = startM + (waitedMs < road.Clock.StepMs ? driver.FreeSpeedMps * waitedMs / 1000 : 0);
        if (Traffic.Count == 0)
        {
            return (positionM, driver.FreeSpeedMps);
        }

        var gapM = Traffic.PositionsM[^1] - Traffic.DriverOf(Traffic.Count - 1).LengthM - positionM;
        var speedMps = driver.FastestEntryMps(gapM, Traffic.SpeedsMps[^1]);
        return speedMps < Traffic.SpeedsMps[^1] ? null : (positionM, speedMps);
    }
}
