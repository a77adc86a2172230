using System.Runtime.CompilerServices;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>
/// Keeps vehicles behind their stop line while the link on their exit has no room for them. A driver asks for room at the last
/// moment at which a comfortable stop is possible, and again in each step until over the line.
/// </summary>
/// <param name="links">By exit.</param>
/// <param name="savedRoomsCm">From <see cref="RoomsCm"/>.</param>
internal sealed class ExitRoom(LinkModel?[] links, Lane[] lanes, double stepS, int[]? savedRoomsCm)
{
    // No exit has so many vehicles at once that are about to enter it, so with this much room nobody need ask.
    private const int AmpleCars = 24;

    private readonly List<Asker> askers = [];
    private readonly int[] ampleCm = Array.ConvertAll(links, link => AmpleCars * link?.SpaceCm(isHeavy: false) ?? 0);
    private bool wasAmple;

    /// <summary>By exit. It falls below 0 where vehicles join a full link, or could no longer stop.</summary>
    public int[] RoomsCm { get; } = savedRoomsCm ?? Array.ConvertAll(links, link => link?.StorageCm ?? 0);

    public static void Restrain(LaneTraffic traffic, double sightM, double stepS)
    {
        for (var place = traffic.FirstBeforeLine; place < traffic.Count && traffic.PositionsM[place] > -sightM; place++)
        {
            if (traffic.Vehicles[place].LacksRoom)
            {
                traffic.Limit(place, WithStopInHandMps2(traffic, place, traffic.AccelerationsMps2[place], stepS));
            }
        }
    }

    public bool IsFull(Leg exit) => RoomsCm[(int)exit] < links[(int)exit]!.SpaceCm(isHeavy: false);

    /// <summary>Call before each step.</summary>
    public void Allot()
    {
        var isAmple = IsAmple();
        if (isAmple && wasAmple)
        {
            return;
        }

        wasAmple = isAmple;
        askers.Clear();
        foreach (var lane in lanes)
        {
            Gather(lane);
        }

        var spareCm = default(ByExit);
        RoomsCm.CopyTo(spareCm);
        askers.Sort(static (one, other) => one.Rank.CompareTo(other.Rank));
        foreach (var asker in askers)
        {
            var spaceCm = links[asker.Exit]!.SpaceCm(asker.Lane.Traffic.Vehicles[asker.Place].IsHeavy);
            if (isAmple || asker.IsCommitted || spareCm[asker.Exit] >= spaceCm)
            {
                spareCm[asker.Exit] -= spaceCm;
            }
            else
            {
                Block(asker.Lane, asker.Place);
            }
        }

        foreach (var lane in lanes)
        {
            foreach (var route in lane.Routes)
            {
                route.IsExitTaken = !isAmple && spareCm[(int)route.To] < links[(int)route.To]?.SpaceCm(isHeavy: false);
            }
        }
    }

    private static double WithStopInHandMps2(LaneTraffic traffic, int place, double accelerationMps2, double stepS) => traffic.DriverOf(place)
        .KeepStopInHand(accelerationMps2, -traffic.PositionsM[place], traffic.SpeedsMps[place], double.PositiveInfinity, stepS);

    private static void Block(Lane lane, int place)
    {
        var vehicles = lane.Traffic.Vehicles;
        vehicles[place].LacksRoom = true;
        lane.IsBlocked = true;

        // Whoever meant to run a yellow would now be too late.
        foreach (var vehicle in vehicles[place..])
        {
            vehicle.RunsYellow = false;
        }
    }

    private bool IsAmple()
    {
        for (var exit = 0; exit < links.Length; exit++)
        {
            if (RoomsCm[exit] < ampleCm[exit])
            {
                return false;
            }
        }

        return true;
    }

    private void Gather(Lane lane)
    {
        lane.IsBlocked = false;
        var traffic = lane.Traffic;
        for (var place = traffic.FirstBeforeLine; place < traffic.Count && traffic.PositionsM[place] > -lane.SightM; place++)
        {
            var vehicle = traffic.Vehicles[place];
            var wasBlocked = vehicle.LacksRoom;
            vehicle.LacksRoom = false;
            var topMps2 = traffic.DriverOf(place).AccelerationMps2;
            if (vehicle.Linked is not { GoesOn: true } || WithStopInHandMps2(traffic, place, topMps2, stepS) == topMps2)
            {
                continue;
            }

            var route = (vehicle.Lane == lane.Index ? lane : TurnBays.BayOf(lane, vehicle)).RouteOf(vehicle);
            if (route.Light.IsGreen || route.GivesWayAtLine || vehicle.RunsYellow || vehicle.ClaimsFromLine || vehicle.Profile is not null)
            {
                var distanceM = -traffic.PositionsM[place];
                var isCommitted = !wasBlocked && !traffic.CanStopWithin(place, distanceM);
                var hasPriority = route.Light.IsGreen && !route.GivesWayAtLine;
                askers.Add(new Asker(lane, place, (int)route.To, isCommitted, (!isCommitted, !hasPriority, distanceM, vehicle.Id)));
            }
        }
    }

    /// <param name="Rank">Those who cannot stop come first, then those with a green, and of equals the nearest.</param>
    private readonly record struct Asker(Lane Lane, int Place, int Exit, bool IsCommitted, (bool, bool, double, int) Rank);

    [InlineArray(Movement.LegCount)]
    private struct ByExit
    {
        private int first;
    }
}
