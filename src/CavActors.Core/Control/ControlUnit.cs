using CavActors.Core.Control.Estimation;
using CavActors.Core.Control.Joint;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Control;

internal sealed class ControlState
{
    public ObserverState Observer { get; init; } = new();

    /// <summary>What a stateful controller saved last.</summary>
    public byte[]? Memory { get; set; }

    /// <summary>The first tick of the control whose memory that is, since a fork can have several.</summary>
    public long MemoryFirstTick { get; set; }
}

/// <summary>
/// The participant around a controller: it lets the controller decide on an observation, and passes on the entry times that
/// changed. An owner that has ants calls <see cref="Begin"/> and <see cref="Conclude"/> itself.
/// </summary>
/// <param name="siteAt">The site under the control that is in charge at a tick.</param>
internal sealed class ControlUnit(Func<long, ControlledSite> siteAt, ControllerFactory createController) : Participant<ControlState>(new())
{
    private const double NegligibleChangeS = 0.2;
    private const double LatestEntryS = 2 * SiteSettings.LongestRunS;

    private readonly Advisable advisable = new();
    private readonly List<PlannedEntry> changed = [];
    private readonly Observer observer = new(siteAt);
    private ControlledSite site = siteAt(0);
    private ISignalController? controller;

    public PendingDecision Begin(Decide request)
    {
        var inCharge = ControllerAt(request.Tick);
        var observation = observer.Observe(request, State.Observer, lendsVehicles: inCharge is JointController);
        return new PendingDecision(request, observation, (inCharge as JointController)?.Begin(observation))
        {
            Waiting = inCharge as IWaitingController,
        };
    }

    /// <summary>Call once the colony, if there is one, has finished.</summary>
    public Commanded Conclude(PendingDecision pending)
    {
        var request = pending.Request;
        var decision = pending.Search is { } search
            ? ((JointController)controller!).Conclude(search)
            : controller!.Decide(pending.Observation) ?? throw new InvalidOperationException("The controller returned no decision.");
        var walkEndsInTicks = request.Signal.WalkEndS is null ? TicksUntil(decision.EndWalkS, request.Tick, leastTicks: 0) : null;
        var decided = new Decided(
            request.Tick, request.Triggers, walkEndsInTicks, request.Beacons.Length,
            Clock.ToMs(decision.PredictedVehicleDelayS), Clock.ToMs(decision.PredictedPedestrianDelayS), decision.SearchWasCutShort)
        {
            NextStage = ValidNextStage(decision.NextStage, request.Signal.Stage),
            WakeInTicks = TicksUntil(decision.WakeAtS, request.Tick, leastTicks: 1),
        };
        return new Commanded(decided, ChangedEntries(decision.Entries ?? [], request.Triggers))
        {
            Phases = decision.PhaseCommands.Count == 0 ? [] : PhaseChanges(decision, request.Tick),
        };
    }

    protected override Reply Process(Request request)
    {
        if (request is ForgetTraffic)
        {
            State = new ControlState();
            controller = controller is IStatefulController ? null : controller;
            return Reply.Nothing;
        }

        var pending = Begin(request as Decide ?? throw Unexpected(request));
        pending.Colony?.SearchAlone();
        if (pending.Waiting is { } waiting)
        {
            using var ready = new ManualResetEventSlim();
            waiting.Prepare(pending.Observation, ready.Set);
            ready.Wait();
        }

        return Conclude(pending);
    }

    protected override void BeforeSaving()
    {
        // Without a controller there has been no decision since the state was restored, so the memory stands.
        if (controller is not null)
        {
            State.Memory = (controller as IStatefulController)?.SaveState();
            State.MemoryFirstTick = site.FirstTick;
        }
    }

    private static PhaseChanged[] PhaseChanges(ControlDecision decision, long tick) =>
        [.. decision.PhaseCommands.Select(command => new PhaseChanged(tick, command.Phase, command.Step))];

    private ISignalController ControllerAt(long tick)
    {
        var current = siteAt(tick);
        if (controller is not null && current == site)
        {
            return controller;
        }

        site = current;
        controller = createController(site);
        if (controller is IStatefulController stateful && State.Memory is { } memory && State.MemoryFirstTick == site.FirstTick)
        {
            stateful.RestoreState(memory);
        }

        return controller;
    }

    /// <summary>Null for a time that never comes, or is no number.</summary>
    private long? TicksUntil(double? timeS, long tick, long leastTicks) => timeS is < SiteSettings.LongestRunS and { } knownS
        ? Math.Max(leastTicks, site.Clock.TickAtOrAfter(Math.Max(0, knownS)) - tick)
        : null;

    private int ValidNextStage(int? asked, int current) =>
        asked is { } stage && stage >= 0 && stage < site.Plan.StageCount && stage != current ? stage : site.Plan.StageAfter(current);

    // A change of signal renews all advice, since a leader may have pushed a vehicle off its profile. So does a link that loses it.
    private IReadOnlyList<PlannedEntry> ChangedEntries(IReadOnlyList<PlannedEntry> entries, Triggers triggers)
    {
        if (entries.Count == 0)
        {
            return entries;
        }

        changed.Clear();
        advisable.Restate(State.Observer.Lanes!);
        for (var index = 0; index < entries.Count; index++)
        {
            var entry = entries[index];
            if (advisable.Find(entry.VehicleId) is not { } vehicle || entry.TimeS is not (>= 0 and <= LatestEntryS))
            {
                continue;
            }

            var isNews = vehicle.AdvisedEntryS is not { } advisedS || Math.Abs(entry.TimeS - advisedS) > NegligibleChangeS;
            if (isNews || triggers.HasFlag(Triggers.Signal) || site.IsRadioLossy)
            {
                vehicle.AdvisedEntryS = entry.TimeS;
                changed.Add(entry);
            }
        }

        return changed.ToArray();
    }
}

/// <summary>A decision under way.</summary>
internal sealed record PendingDecision(Decide Request, Observation Observation, JointSearch? Search)
{
    /// <summary>Set where the controller must be prepared before the decision is concluded.</summary>
    public IWaitingController? Waiting { get; init; }

    public AntColony? Colony => Search?.Colony;

    public CutSearch? Cuts => Search?.Cuts;
}
