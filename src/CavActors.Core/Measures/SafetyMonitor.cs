using CavActors.Core.Events;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Measures;

internal sealed record MonitorState(WatchedSignal[] Signals, int[] LastOverLine, HashSet<int> Counted, List<Walker> Walkers);

/// <summary>
/// Judges where vehicles and pedestrians were, and what the signals showed. It works from the scenario's own figures and
/// shares no logic with the heads, drivers or controllers, so a fault in them cannot hide itself.
/// </summary>
internal sealed class SafetyMonitor(
    SiteSettings settings, Layout layout, SignalLayout groups, Action<SiteEvent> record, MonitorState? saved = null, bool isLinked = false)
{
    // Half the width of a vehicle and of a person, and a little air.
    private const double TouchM = 1.5;

    // Paths to the same exit lane overlap over their last stretch.
    private const double MergeM = 3.5;

    // A start from rest within this of the line is the most that a turn on red may have had.
    private const double RunUpM = 3;

    private readonly JunctionShape shape = new(settings.Road);
    private readonly Path?[] paths = [.. layout.Lanes.SelectMany(lane => Enum.GetValues<Turn>().Select(turn => PathOf(layout, lane, turn)))];
    private readonly int[] lastOverLine = saved?.LastOverLine ?? Array.ConvertAll(layout.Lanes, _ => -1);
    private readonly HashSet<int> counted = saved?.Counted ?? [];
    private readonly List<Walker> walkers = saved?.Walkers ?? [];
    private readonly List<Body> inside = [];
    private readonly bool sharesExits = settings.Road.Exits == ExitUse.Shared;
    private readonly double intersectionM = settings.Road.IntersectionM;
    private readonly double carM = settings.Driver.LengthM;
    private readonly double heavyM = settings.Driver.HeavyLengthM;

    // A link can bring heavy vehicles to a site that has none of its own.
    private readonly double longestM = Math.Max(settings.Driver.LengthM, settings.Fleet.Heavy > 0 || isLinked ? settings.Driver.HeavyLengthM : 0);

    public SignalMonitor Signals { get; } = new(settings, layout, groups, record, saved?.Signals);

    public MonitorState Save() => new(Signals.State, lastOverLine, counted, walkers);

    public void Watch(long tick, Walker walker)
    {
        walkers.RemoveAll(earlier => ShareWalked(earlier, tick * settings.StepS) >= 1);
        walkers.Add(walker);
    }

    /// <summary>Call after each step, before the signals change at that tick, with the traffic of every lane and exit.</summary>
    public void Watch(long tick, LaneTraffic[] stretches)
    {
        inside.Clear();
        foreach (var stretch in stretches)
        {
            if (stretch.Count > 0 && NeedWatching(stretch) is var (first, end) && first < end)
            {
                WatchStretch(tick, stretch, first, end);
            }
        }

        for (var index = 0; index < inside.Count; index++)
        {
            var body = inside[index];
            for (var other = 0; other < index; other++)
            {
                if (body.Lane != inside[other].Lane && Collide(body, inside[other]))
                {
                    CountOnce(tick, Violation.Collision, body.Lane, Math.Max(body.Id, inside[other].Id));
                }
            }

            if (walkers.Count > 0 && IsOnFarCrosswalk(body) && IsSomeoneAt(body.Path.To, body.Path, isExit: true, tick))
            {
                CountOnce(tick, Violation.PedestrianConflict, body.Lane, body.Id);
            }
        }
    }

    private static Path? PathOf(Layout layout, LaneLayout lane, Turn turn)
    {
        var movement = lane.MovementOf(turn);
        return !lane.Movements.Contains(movement) ? null : new Path(
            movement, movement.To, layout.Exits.LaneOf(lane, turn), layout.Exits.PlaceOnNearCrosswalkM(lane),
            layout.Exits.PlaceOnFarCrosswalkM(lane, turn));
    }

    /// <summary>Unless two could touch, only those who may be in the intersection.</summary>
    private (int First, int End) NeedWatching(LaneTraffic traffic)
    {
        if (traffic.HasFrontsWithin(longestM))
        {
            return (0, traffic.Count);
        }

        var end = traffic.FirstBeforeLine;
        var first = end;
        while (first > 0 && traffic.PositionsM[first - 1] - longestM < intersectionM)
        {
            first--;
        }

        return (first, end);
    }

    private void WatchStretch(long tick, LaneTraffic traffic, int first, int end)
    {
        var positions = traffic.PositionsM;
        var vehicles = traffic.Vehicles;
        var rearAheadM = double.PositiveInfinity;
        for (var place = first; place < end; place++)
        {
            var vehicle = vehicles[place];
            if (positions[place] > rearAheadM)
            {
                CountOnce(tick, Violation.Collision, vehicle.Lane, vehicle.Id);
            }

            rearAheadM = positions[place] - (vehicle.IsHeavy ? heavyM : carM);
            var frontM = positions[place] - vehicle.ShiftM;
            var rearM = rearAheadM - vehicle.ShiftM;
            if (frontM < 0 || rearM >= shape.EndM(vehicle.Turn))
            {
                continue;
            }

            var path = paths[vehicle.Lane * Movement.TurnCount + (int)vehicle.Turn]!;
            inside.Add(new Body(vehicle.Id, vehicle.Lane, path, frontM, rearM));

            // Ids rise along a lane, so a higher one over the line has only now crossed it.
            if (vehicle.Id > lastOverLine[vehicle.Lane])
            {
                lastOverLine[vehicle.Lane] = vehicle.Id;
                WatchEntry(tick, inside[^1], traffic.SpeedsMps[place]);
            }
        }
    }

    private void WatchEntry(long tick, Body body, double speedMps)
    {
        var movement = body.Path.Movement;
        var boldestMps2 = settings.Driver.AccelerationMps2 * (1 + settings.Driver.Variation);
        var hadStopped = speedMps * speedMps <= 2 * boldestMps2 * (RunUpM + body.FrontM);
        if (Signals.IsRed(movement) && !(layout.MayTurnOnRed(movement) && hadStopped))
        {
            record(new SafetyViolated(tick, Violation.RedLightEntry, body.Lane));
        }

        if (IsSomeoneAt(movement.From, body.Path, isExit: false, tick))
        {
            CountOnce(tick, Violation.PedestrianConflict, body.Lane, body.Id);
        }
    }

    private bool Collide(Body one, Body other)
    {
        var first = one.Path.Movement;
        var second = other.Path.Movement;
        var onlyMerge = sharesExits && (first.Turn == Turn.Right || second.Turn == Turn.Right);
        return (first.Crosses(second) && !onlyMerge) || CutsAcross(one, other) || CutsAcross(other, one) || (sharesExits && Overlap(one, other));
    }

    private bool CutsAcross(Body left, Body through) => left.Path.Movement.YieldsTo(through.Path.Movement)
        && left.FrontM >= shape.WaitM(Turn.Left) && left.RearM < shape.LeftMeetsThroughToM
        && through.FrontM >= shape.ThroughMeetsLeftFromM && through.RearM < shape.ThroughMeetsLeftToM;

    /// <summary>Whether two vehicles share a piece of the same exit lane, or of the merge before it.</summary>
    private bool Overlap(Body one, Body other)
    {
        if (one.Path.To != other.Path.To || one.Path.ExitLane != other.Path.ExitLane)
        {
            return false;
        }

        var oneEndM = shape.EndM(one.Path.Movement.Turn);
        var otherEndM = shape.EndM(other.Path.Movement.Turn);
        var sharedFromM = Math.Max(-MergeM, Math.Max(one.RearM - oneEndM, other.RearM - otherEndM));
        return Math.Min(one.FrontM - oneEndM, other.FrontM - otherEndM) > sharedFromM;
    }

    private bool IsOnFarCrosswalk(Body body)
    {
        var turn = body.Path.Movement.Turn;
        var isWholeTurn = turn != Turn.Through && settings.Road.PedestrianBerthM is null;
        return body.FrontM >= (isWholeTurn ? shape.WaitM(turn) : shape.FarCrosswalkM(turn));
    }

    /// <summary>Whether someone is in a vehicle's way over a crosswalk. Unless drivers keep a berth, that is its whole half.</summary>
    private bool IsSomeoneAt(Leg leg, Path path, bool isExit, long tick)
    {
        foreach (var walker in walkers)
        {
            var crosswalk = layout.Crosswalks[walker.Crosswalk];
            var share = ShareWalked(walker, tick * settings.StepS);
            if (crosswalk.Leg != leg || share is not (>= 0 and < 1))
            {
                continue;
            }

            var placeM = (walker.Kerb == 0 ? share : 1 - share) * crosswalk.LengthM;
            var isInWay = settings.Road.PedestrianBerthM is null
                ? (walker.Kerb == 0 ? share >= 0.5 : share < 0.5) == isExit
                : Math.Abs(placeM - (isExit ? path.FarPlaceM : path.NearPlaceM)) < TouchM;
            if (isInWay)
            {
                return true;
            }
        }

        return false;
    }

    // The tolerance keeps someone who is exactly across from counting.
    private double ShareWalked(Walker walker, double nowS) =>
        (nowS - walker.SteppedOffS + 1e-6) * walker.SpeedMps / layout.Crosswalks[walker.Crosswalk].LengthM;

    private void CountOnce(long tick, Violation violation, int lane, int vehicle)
    {
        if (counted.Add(violation == Violation.Collision ? vehicle : ~vehicle))
        {
            record(new SafetyViolated(tick, violation, lane));
        }
    }

    private sealed record Path(Movement Movement, Leg To, int ExitLane, double NearPlaceM, double FarPlaceM);

    private readonly record struct Body(int Id, int Lane, Path Path, double FrontM, double RearM);
}
