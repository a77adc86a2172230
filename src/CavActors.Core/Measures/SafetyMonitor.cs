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
    SiteSettings settings, Layout layout, SignalLayout groups, Action<SiteEvent> record, MonitorState? saved = null)
{
    // Half the width of a vehicle and of a person, and a little air.
    private const double TouchM = 1.5;

    // Paths to the same exit lane overlap over their last stretch.
    private const double MergeM = 3.5;

    // A start from rest within this of the line is the most that a turn on red may have had.
    private const double RunUpM = 3;

    // Keeps the quick choice of whom to watch on the safe side of the exact tests.
    private const double RoundingM = 1e-6;

    private readonly JunctionShape shape = new(settings.Road);
    private readonly WatchedPath?[] paths = WatchedPath.AllOf(layout);
    private readonly int[] lastOverLine = saved?.LastOverLine ?? Array.ConvertAll(layout.Lanes, _ => -1);
    private readonly HashSet<int> counted = saved?.Counted ?? [];
    private readonly List<Walker> walkers = saved?.Walkers ?? [];
    private readonly List<Body> inside = [];
    private readonly bool sharesExits = settings.Road.Exits == ExitUse.Shared;
    private readonly double surelyOutM =
        settings.Road.IntersectionM + Math.Max(settings.Driver.LengthM, settings.Driver.HeavyLengthM) + RoundingM;
    private readonly double carM = settings.Driver.LengthM;
    private readonly double heavyM = settings.Driver.HeavyLengthM;

    public SignalMonitor Signals { get; } = new(settings, layout, groups, record, saved?.Signals);

    public MonitorState Save() => new(Signals.State, lastOverLine, counted, walkers);

    public void Watch(long tick, Walker walker)
    {
        walkers.RemoveAll(earlier => ShareWalked(earlier, tick * settings.StepS) >= 1);
        walkers.Add(walker);
    }

    /// <summary>Call after each step, before the signals change at that tick.</summary>
    public void Watch(long tick, VehicleTable table)
    {
        var rows = table.PickAtRisk(surelyOutM, carM + RoundingM, heavyM + RoundingM);
        var taken = 0UL;
        var met = 0UL;
        foreach (var row in rows)
        {
            var traffic = table.StretchAt(row);
            var place = row - traffic.FirstRow;
            var vehicle = traffic.Vehicles[place];
            var path = PathOf(vehicle);
            taken |= path.Bit;
            met |= path.MetBits;
            if (place > 0 && traffic.PositionsM[place] > RearM(traffic, place - 1))
            {
                CountOnce(tick, Violation.Collision, vehicle.Lane, vehicle.Id);
            }

            // Ids rise along a lane, so a higher one over the line has only now crossed it.
            if (vehicle.Id > lastOverLine[vehicle.Lane] && BodyInside(traffic, place) is { } body)
            {
                lastOverLine[vehicle.Lane] = vehicle.Id;
                WatchEntry(tick, body, traffic.SpeedsMps[place]);
            }
        }

        if ((taken & met) != 0 || walkers.Count > 0)
        {
            WatchInside(tick, table, rows);
        }
    }

    private void WatchInside(long tick, VehicleTable table, ReadOnlySpan<int> rows)
    {
        inside.Clear();
        foreach (var row in rows)
        {
            var traffic = table.StretchAt(row);
            if (BodyInside(traffic, row - traffic.FirstRow) is { } found)
            {
                inside.Add(found);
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

    private double RearM(LaneTraffic traffic, int place) => traffic.PositionsM[place] - (traffic.Vehicles[place].IsHeavy ? heavyM : carM);

    private WatchedPath PathOf(Vehicle vehicle) => paths[vehicle.Lane * Movement.TurnCount + (int)vehicle.Turn]!;

    /// <summary>Null unless some of the vehicle is in the intersection.</summary>
    private Body? BodyInside(LaneTraffic traffic, int place)
    {
        var vehicle = traffic.Vehicles[place];
        var frontM = traffic.PositionsM[place] - vehicle.ShiftM;
        var rearM = RearM(traffic, place) - vehicle.ShiftM;
        return frontM < 0 || rearM >= shape.EndM(vehicle.Turn) ? null : new Body(vehicle.Id, vehicle.Lane, PathOf(vehicle), frontM, rearM);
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
    private bool IsSomeoneAt(Leg leg, WatchedPath path, bool isExit, long tick)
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

    private readonly record struct Body(int Id, int Lane, WatchedPath Path, double FrontM, double RearM);
}
