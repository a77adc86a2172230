using CavActors.Core.Events;
using CavActors.Core.Signals;

namespace CavActors.Core.Measures;

internal sealed class TallyState
{
    public Totals Totals { get; init; } = new();

    public QueuesState? Queues { get; set; }

    public JourneyTallyState? Journeys { get; set; }

    /// <summary>Ids count in order of arrival, so those from this one on came after the warm-up.</summary>
    public int FirstMeasuredVehicle { get; set; }

    public int FirstMeasuredPedestrian { get; set; }

    /// <summary>The ids of the measured ones on the road.</summary>
    public HashSet<int> Buses { get; init; } = [];
}

/// <summary>Derives the totals of one site from its events.</summary>
internal sealed class Tally
{
    /// <summary>The deceleration that AASHTO's stopping sight distance takes most drivers to find acceptable.</summary>
    private const int HardBrakingCmps2 = 340;

    // Stopping and starting again costs about this much. One who loses less outside the approach would only have slowed.
    private const long StopOutsideMs = 12_000;

    private readonly MeasuredSite site;
    private readonly QueueTracker queues;
    private readonly JourneyTally? journeys;

    /// <param name="noteStop">See <see cref="QueueTracker"/>.</param>
    public Tally(MeasuredSite site, TallyState? saved = null, Action<int, double>? noteStop = null)
    {
        this.site = site;
        State = saved ?? new TallyState();
        queues = new QueueTracker(site, Totals, State.Queues, noteStop);
        State.Queues = queues.State;
        if (site.Place is not null)
        {
            Totals.Journeys ??= new JourneyTotals();
            State.Journeys ??= new JourneyTallyState();
            journeys = new JourneyTally(site, Totals.Journeys, State.Journeys, StopsOf);
        }
    }

    public TallyState State { get; }

    public Totals Totals => State.Totals;

    /// <summary>Its stops on the road, and one more if it queued outside. Call before adding the event.</summary>
    public int StopsOf(VehicleDeparted departed) =>
        departed.Stops + (departed.WaitOutsideMs >= StopOutsideMs && queues.State.QueuedOutside.Contains(departed.Id) ? 1 : 0);

    public void Add(SiteEvent happened)
    {
        journeys?.Add(happened);
        switch (happened)
        {
            case VehicleSeen seen:
                queues.See(seen);
                break;
            case Decided decided:
                Totals.Decisions++;
                Totals.SearchesCutShort += decided.SearchWasCutShort ? 1 : 0;
                break;
            case VehicleArrived arrived:
                Arrive(arrived);
                break;
            case VehicleDeparted departed:
                Depart(departed);
                break;
            case VehicleRemained remained when remained.Id >= State.FirstMeasuredVehicle:
                Totals.Vehicles.RemainingDelaysMs.Add(remained.DelayMs);
                BusTotalsOf(remained.Id)?.RemainingDelaysMs.Add(remained.DelayMs);
                break;
            case PedestrianArrived early when early.TimeMs < site.WarmUpMs:
                State.FirstMeasuredPedestrian = early.Id + 1;
                break;
            case PedestrianArrived:
                Totals.Pedestrians.Arrived++;
                break;
            case PedestrianCrossed crossed when crossed.Id >= State.FirstMeasuredPedestrian:
                Totals.Pedestrians.DelaysMs.Add(crossed.DelayMs);
                break;
            case PedestrianRemained remained when remained.Id >= State.FirstMeasuredPedestrian:
                Totals.Pedestrians.RemainingDelaysMs.Add(remained.DelayMs);
                break;
            case CommandRefused:
                Totals.RefusedCommands++;
                break;
            case SafetyViolated violated:
                Count(violated.Violation);
                break;
            case SignalChanged { Interval: SignalInterval.Red } when !site.HasGroupChanges:
                EndCycles(happened.Tick, group: null);
                break;
            case GroupChanged { Aspect: Aspect.Red } change:
                EndCycles(happened.Tick, change.Group);
                break;
            case SiteEnded ended:
                queues.End(ended.Tick);
                Totals.Sites = 1;
                Totals.SimulatedMs = ended.TimeMs;
                break;
        }
    }

    private void Arrive(VehicleArrived arrived)
    {
        queues.Arrive(arrived);
        if (arrived.TimeMs < site.WarmUpMs)
        {
            State.FirstMeasuredVehicle = arrived.Id + 1;
        }
        else
        {
            Totals.Vehicles.Arrived++;
            if (arrived.IsBus)
            {
                State.Buses.Add(arrived.Id);
                Totals.Buses.Arrived++;
            }
        }
    }

    private void Depart(VehicleDeparted departed)
    {
        if (departed.Id >= State.FirstMeasuredVehicle)
        {
            Totals.Vehicles.DelaysMs.Add(departed.DelayMs);
            BusTotalsOf(departed.Id)?.DelaysMs.Add(departed.DelayMs);
            Totals.TimeLossMs += departed.TimeLossMs;
            Totals.Stops += StopsOf(departed);
            Totals.HardBrakers += departed.HardestBrakingCmps2 > HardBrakingCmps2 ? 1 : 0;
            Totals.HardestBrakingCmps2 = Math.Max(Totals.HardestBrakingCmps2, departed.HardestBrakingCmps2);
        }

        queues.State.QueuedOutside.Remove(departed.Id);
    }

    /// <summary>Null unless the vehicle that has ended its journey is a bus.</summary>
    private TravellerTotals? BusTotalsOf(int id) => State.Buses.Remove(id) ? Totals.Buses : null;

    /// <param name="group">The one that has turned red. Where the journal does not say, it is all that were discharging.</param>
    private void EndCycles(long tick, int? group)
    {
        for (var lane = 0; lane < site.Entries.Length; lane++)
        {
            if (group is null ? queues.State.Queues[lane].IsDischarging : site.GroupOfLane(lane) == group)
            {
                queues.EndCycle(lane, tick);
            }
        }
    }

    private void Count(Violation violation) => _ = violation switch
    {
        Violation.Collision => Totals.Collisions++,
        Violation.RedLightEntry => Totals.RedLightEntries++,
        Violation.ConflictingGreens => Totals.ConflictingGreens++,
        Violation.ShortInterval => Totals.ShortIntervals++,
        _ => Totals.PedestrianConflicts++,
    };
}
