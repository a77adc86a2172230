using System.Buffers;
using CavActors.Core.Cabinet;
using CavActors.Core.Contract;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Messages;
using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>
/// The clock and the road of one site. It steps until something happens, then talks with its participants in rounds:
/// its owner delivers the requests of <see cref="NextRound"/> in any way it likes and gives all their replies, in the
/// order of the requests, to <see cref="Apply"/>.
/// </summary>
internal sealed class Intersection
{
    private readonly SiteModel site;
    private readonly Outbox outbox = new();
    private readonly List<Sighting> sightings = [];
    private readonly Action<SiteEvent> record;
    private readonly EventLog log;
    private readonly SiteTraffic traffic;
    private readonly VehiclePool pool;
    private readonly Crossings crossings;
    private readonly SignalCabinet cabinet;
    private readonly SafetyMonitor monitor;
    private SiteModel model;
    private long lastTick;
    private bool hasNewYellow;
    private bool isClosing;

    /// <param name="site">The site.</param>
    /// <param name="checkpoint">From <see cref="CreateCheckpoint"/>. The first round then restores the participants.</param>
    /// <param name="batch">An empty buffer for the encoded events.</param>
    public Intersection(SiteModel site, byte[]? checkpoint = null, ArrayBufferWriter<byte>? batch = null)
    {
        var saved = checkpoint is null ? null : StateBytes.To<Checkpoint>(checkpoint);
        this.site = site;
        Tick = saved?.Tick ?? -1;
        model = site.At(Tick);
        record = Record;
        log = new EventLog(site, new Ledger(site.MeasuredSite, saved?.Ledger), batch ?? new());
        Board = new SignalBoard(site.Signals.Plan.Groups, site.Clock, saved?.Heads);
        traffic = new SiteTraffic(model, Board, saved?.Traffic);
        pool = new VehiclePool(site, outbox, saved?.Pool);
        crossings = new Crossings(site, Board, traffic.Junction?.Walkers, outbox, record, saved?.Crossings);
        cabinet = new SignalCabinet(model.Cabinet, Board, new SiteStreet(site, traffic, crossings, outbox), outbox, record, saved?.Cabinet);
        monitor = new SafetyMonitor(site.Settings, site.Layout, site.Signals, record, saved?.Monitor);
        lastTick = site.Clock.TickAtOrAfter(site.Settings.DurationS ?? SiteSettings.LongestRunS);
        foreach (var (address, state) in saved?.Participants ?? [])
        {
            outbox.Send(address.Role, address.Index, new RestoreState(state));
        }
    }

    /// <summary>The last tick begun; -1 before the first.</summary>
    public long Tick { get; private set; }

    /// <summary>The run ends here at the latest.</summary>
    public long LastTick => lastTick;

    /// <summary>Null for an isolated site. Before each tick it must hold all that takes effect at that tick.</summary>
    public Inbox? Inbox => traffic.Border?.Inbox;

    /// <summary>Is told what the site sends to its neighbours.</summary>
    public Action<Departure>? Sent { get; set; }

    public Ledger Ledger => log.Ledger;

    public SignalBoard Board { get; }

    /// <summary>By phase. Empty unless rings are in charge.</summary>
    public IReadOnlyList<PhaseStep> PhaseSteps => cabinet.Sequencer.PhaseSteps;

    public Roadway Roadway => traffic.Roadway;

    public bool HasEnded => Ledger.HasEnded;

    /// <summary>From 0 to 1, by whichever of time and vehicles ends the run.</summary>
    public double Progress => model.Settings.DurationS is null
        ? Math.Min(1, (double)Ledger.Tally.Totals.Vehicles.DelaysMs.Count
            / Math.Clamp(model.VehicleFlows.Listed?.Count ?? int.MaxValue, 1, model.Settings.Vehicles))
        : (double)Math.Max(0, Tick) / lastTick;

    /// <summary>
    /// The next requests, which are valid until the call after. There are none once all of <paramref name="untilTick"/> is
    /// done or the site has ended.
    /// </summary>
    public ReadOnlySpan<Envelope> NextRound(long untilTick)
    {
        while (outbox.IsEmpty && !HasEnded)
        {
            if (Tick >= 0 && ContinueTick())
            {
                continue;
            }

            if (Tick >= untilTick)
            {
                break;
            }

            BeginTick();
        }

        return outbox.Take();
    }

    public void Apply(ReadOnlySpan<Reply> replies)
    {
        foreach (var reply in replies)
        {
            Take(reply);
        }

        // Drivers decide once all heads have answered, since one lane can have several.
        if (hasNewYellow)
        {
            hasNewYellow = false;
            Array.ForEach(traffic.Lanes, lane => lane.StopLine.FaceYellow(Tick));
        }
    }

    /// <summary>Makes the current tick the last.</summary>
    public void EndNow() => lastTick = Tick;

    /// <summary>The encoded events since the last call of this or of <see cref="LendEvents"/>.</summary>
    public byte[] TakeEvents() => LendEvents().ToArray();

    /// <summary>The same without a copy, and so valid only until the site goes on.</summary>
    public ReadOnlySpan<byte> LendEvents() => log.Lend();

    /// <summary>Asks every participant for its state. Call when <see cref="NextRound"/> has nothing more.</summary>
    public Envelope[] CheckpointRound()
    {
        IEnumerable<Address> addresses =
        [
            .. pool.SlotsInUse.Select(slot => new Address(Role.Vehicle, slot)),
            .. model.Layout.Crosswalks.Select((_, index) => new Address(Role.Crosswalk, index)),
            .. Board.Heads.Select((_, group) => new Address(Role.SignalHead, group)),
            new Address(Role.Controller, 0),
        ];
        return [.. addresses.Select(address => new Envelope(address, new SaveState()))];
    }

    public byte[] CreateCheckpoint(IEnumerable<Reply> replies) => StateBytes.From(new Checkpoint(
        Tick, traffic.Save(), crossings.Save(), pool.Save(), Board.Heads, cabinet.Save(), monitor.Save(), Ledger.State,
        [.. CheckpointRound().Zip(replies, (envelope, reply) => new SavedParticipant(envelope.To, ((Saved)reply).State))]));

    private void BeginTick()
    {
        Tick++;
        FollowHandover();
        Board.AskHeads(Tick, outbox);
        crossings.WarnTurningDrivers();
        traffic.Step(Tick, sightings, record);
        monitor.Watch(Tick, traffic.Roadway.Table);
        PassOnSightings();
        if (PedestriansKeepArriving())
        {
            crossings.Arrive(Tick);
        }

        crossings.Release(Tick);
    }

    /// <summary>What is left of a tick after the road's news: the work of the cabinet, and then the end of the run.</summary>
    private bool ContinueTick()
    {
        if (isClosing)
        {
            Record(new SiteEnded(Tick, model.Clock.Ms(Tick)));
            return true;
        }

        if (cabinet.TryContinue(Tick))
        {
            return true;
        }

        if (Tick >= lastTick || (model.Settings.DurationS is null && EveryoneIsThrough()))
        {
            Close();
            return true;
        }

        return false;
    }

    private void FollowHandover()
    {
        var inCharge = site.At(Tick);
        if (inCharge != model)
        {
            Handover.Perform(model, inCharge, traffic.Roadway, cabinet.Feed, model.Clock.Seconds(Tick));
            cabinet.HandOver(inCharge.Cabinet, Tick);
            model = inCharge;
        }
    }

    private void PassOnSightings()
    {
        foreach (var sighting in sightings)
        {
            if (sighting.Milestone is not (Milestone.EnteredDetector or Milestone.LeftDetector))
            {
                pool.Notify(Tick, sighting);
            }
            else if (!site.Layout.Lanes[sighting.Lane].IsFree)
            {
                Detect(sighting);
            }
        }

        sightings.Clear();
    }

    private void Detect(Sighting sighting)
    {
        var feed = cabinet.Feed;
        var lane = sighting.Lane;
        var wasOccupied = feed.Detectors[lane].Vehicles > 0;
        if (sighting.Milestone == Milestone.EnteredDetector)
        {
            feed.EnterDetector(lane);
        }
        else
        {
            feed.LeaveDetector(lane, sighting.TimeMs / 1000.0);
        }

        var isOccupied = feed.Detectors[lane].Vehicles > 0;
        if (site.Settings.Journal == JournalDetail.Whole && isOccupied != wasOccupied)
        {
            log.Add(new DetectorChanged(Tick, lane, isOccupied));
        }
    }

    // As in the paper, random pedestrians come until the last vehicle has left the zone.
    private bool PedestriansKeepArriving() =>
        crossings.IsListed ? !crossings.IsExhausted : model.Settings.DurationS is not null || !traffic.AllHaveCrossed;

    private bool EveryoneIsThrough() => traffic.AllHaveCrossed && pool.IsEmpty && !PedestriansKeepArriving() && crossings.NobodyWaits;

    private void Take(Reply reply)
    {
        switch (reply)
        {
            case Happened happened:
                Record(happened.Event);
                break;
            case SeveralHappened several:
                Array.ForEach(several.Events, record);
                break;
            case Reported reported:
                Record(reported.Seen);
                cabinet.Report(reported.Report, Tick);
                break;
            case Showing showing:
                cabinet.Take(showing, Tick);
                Show(showing);
                break;
            default:
                cabinet.Take(reply, Tick);
                break;
        }
    }

    private void Show(Showing showing)
    {
        var change = showing.Change;
        log.Add(change);
        monitor.Signals.Watch(change);
        hasNewYellow |= change.Aspect == Aspect.Yellow;
        if (change.Aspect is Aspect.Walk or Aspect.Flashing)
        {
            crossings.Show(Tick, site.Signals.CrosswalkOf(change.Group)!.Value);
        }

        // Whoever is still held at the kerb when a called WALK ends is a call again.
        if (change.Aspect == Aspect.Flashing && site.Settings.Signal.Pedestrians == WalkMode.Called)
        {
            cabinet.NoteButton();
        }
    }

    private void Close()
    {
        isClosing = true;
        foreach (var remained in traffic.Remaining(Tick))
        {
            Record(remained);
        }

        crossings.CountWaiting(Tick);
    }

    private void Record(SiteEvent happened)
    {
        log.Add(happened);
        switch (happened)
        {
            case SpeedAdvised advised:
                var (lane, index) = Roadway.Find(advised.Id)!.Value;
                lane.Traffic.SingleOut(index).Profile = advised.Profile;
                break;
            case Departure departure:
                Sent?.Invoke(departure);
                break;
            case ButtonPressed pressed:
                crossings.Press(pressed);
                cabinet.NoteButton();
                break;
            case PedestrianCrossed crossed when traffic.Junction is { } junction:
                var walker = crossings.StartWalking(crossed);
                junction.Walkers.StepOff(walker, model.Clock.Seconds(Tick));
                monitor.Watch(Tick, walker);
                break;
        }
    }
}
