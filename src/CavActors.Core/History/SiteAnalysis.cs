using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>Goes through the events of one site once, and gives its <see cref="Breakdown"/> and the results of its movements.</summary>
internal sealed class SiteAnalysis
{
    // A movement without a signal has no cycle, so its queue is taken over periods of a usual one.
    private const double FreeCycleS = 90;

    private readonly SiteModel model;
    private readonly Journeys journeys = new();
    private readonly GroupHistory signals;
    private readonly PhaseWatch phases;
    private readonly LinkWatch links;
    private readonly HashSet<int> cameByLink = [];
    private readonly Tally tally;
    private readonly MovementWatch[] watches;
    private readonly Dictionary<int, (MovementWatch Watch, double LengthM)> vehicles = [];
    private readonly PriorityQueue<MovementWatch, long> dueAtLineMs = new();
    private readonly long[,] arrivalsByLaneAndTurn;
    private long freeCycles;

    public SiteAnalysis(SiteRecord record)
    {
        model = record.Model;
        signals = new GroupHistory(model);
        phases = new PhaseWatch(model);
        links = new LinkWatch(model);
        tally = new Tally(model.MeasuredSite, noteStop: (id, frontM) => vehicles[id].Watch.NoteStop(frontM + vehicles[id].LengthM));
        var warmUpTick = model.Clock.TickAtOrAfter(model.Settings.WarmUpS);
        watches = [.. model.Layout.Movements.OrderBy(movement => movement.Name).Select(movement => new MovementWatch(movement, warmUpTick))];
        arrivalsByLaneAndTurn = new long[model.Layout.Lanes.Length, Movement.TurnCount];
        var lastTick = 0L;
        foreach (var happened in record.Events())
        {
            Follow(happened);
            lastTick = happened.Tick;
        }

        Array.ForEach(watches, watch => watch.End(lastTick));
        Links = links.End();
        Breakdown.Totals.Add(tally.Totals.CountOccupants(model.Settings));
        Movements = Results(model.Clock.Seconds(lastTick) - model.Settings.WarmUpS);
    }

    public Breakdown Breakdown { get; } = new();

    /// <summary>Those that anyone arrived for.</summary>
    public IReadOnlyList<MovementResult> Movements { get; }

    /// <summary>This end's part of each.</summary>
    public IReadOnlyList<LinkResult> Links { get; }

    /// <summary>Empty unless rings ran the site.</summary>
    public IReadOnlyCollection<PhaseResult> Phases => phases.Results.Values;

    private void Follow(SiteEvent happened)
    {
        var nowMs = model.Clock.Ms(happened.Tick);
        while (dueAtLineMs.TryPeek(out var due, out var dueMs) && dueMs < nowMs)
        {
            dueAtLineMs.Dequeue();
            due.ArrivalsOnGreen += due.IsGreen ? 1 : 0;
        }

        FollowSignals(happened);
        phases.Follow(happened);
        links.Follow(happened);
        if (happened is VehicleArrived arrived)
        {
            Arrive(arrived);
        }

        if (journeys.EndedJourney(happened) is { } journey)
        {
            End(journey);
        }
        else if (journeys.EndedWait(happened) is { } wait && wait.Arrived.TimeMs >= model.MeasuredSite.WarmUpMs)
        {
            Breakdown.Add(wait, model.Layout.Crosswalks[wait.Arrived.Crosswalk].Leg);
        }

        tally.Add(happened);
    }

    private void FollowSignals(SiteEvent happened)
    {
        foreach (var tick in signals.Follow(happened))
        {
            foreach (var watch in watches)
            {
                var wasGreen = watch.IsGreen;
                watch.Show(tick, signals.Aspects[model.Signals.GroupOf(watch.Movement)]);
                if (wasGreen && !watch.IsGreen && !IsArrowBeforePermitted(watch))
                {
                    watch.EndCycle(tick);
                }
            }
        }

        for (; (freeCycles + 1) * FreeCycleS <= model.Clock.Seconds(happened.Tick); freeCycles++)
        {
            Array.ForEach(Array.FindAll(watches, watch => model.Layout.IsFree(watch.Movement)), watch => watch.EndCycle(happened.Tick));
        }
    }

    // A left turn that has both kinds of green would otherwise count two cycles in one.
    private bool IsArrowBeforePermitted(MovementWatch watch) => watch.LastGreen == Aspect.Protected
        && model.Signals.Plan.Groups[model.Signals.GroupOf(watch.Movement)].ByStage.Contains(Aspect.Permitted)
        && watch.PermittedEnds > 0;

    private void Arrive(VehicleArrived arrived)
    {
        var movement = model.Layout.Lanes[arrived.Lane].MovementOf(arrived.Turn);
        var watch = Array.Find(watches, each => each.Movement == movement)!;
        vehicles[arrived.Id] = (watch, arrived.IsHeavy ? model.Settings.Driver.HeavyLengthM : model.Settings.Driver.LengthM);
        if (links.CameByLink(arrived.Id))
        {
            cameByLink.Add(arrived.Id);
        }

        if (arrived.TimeMs >= model.MeasuredSite.WarmUpMs)
        {
            arrivalsByLaneAndTurn[arrived.Lane, (int)arrived.Turn]++;
            dueAtLineMs.Enqueue(watch, model.Road.CourseOfLane(arrived.Lane).FreeFlowMs(arrived.TimeMs, 0));
        }
    }

    private void End(Journey journey)
    {
        vehicles.Remove(journey.Arrived.Id, out var vehicle);
        var isOwn = !cameByLink.Remove(journey.Arrived.Id);
        if (journey.Arrived.TimeMs >= model.MeasuredSite.WarmUpMs)
        {
            var stops = journey.Departed is { } departed ? tally.StopsOf(departed) : 0;
            vehicle.Watch.Vehicles.Add(journey, stops);
            Breakdown.Add(journey, vehicle.Watch.Movement.Name, stops, isOwn);
        }
    }

    private MovementResult[] Results(double measuredS)
    {
        var capacities = new Capacities(model, watches, Breakdown, measuredS);
        var perH = 3600 / measuredS;
        return
        [
            .. watches.Where(watch => watch.Vehicles.Arrived > 0).Select(watch => new MovementResult(
                watch.Movement.Name,
                watch.Vehicles.Arrived * perH,
                watch.Vehicles.Count * perH,
                capacities.VolumeToCapacity(watch, arrivalsByLaneAndTurn),
                watch.Vehicles.DelayS!.Value,
                watch.Vehicles.TimeLossS!.Value,
                watch.Vehicles.Stops ?? 0,
                watch.Vehicles.Unserved,
                watch.QueuesCm.Percentile(50) / 100,
                watch.QueuesCm.Percentile(95) / 100,
                model.Layout.Lanes.Where(lane => lane.Movements.Contains(watch.Movement)).Max(lane => lane.Bay?.LengthM),
                (double)watch.ArrivalsOnGreen / watch.Vehicles.Arrived)),
        ];
    }
}
