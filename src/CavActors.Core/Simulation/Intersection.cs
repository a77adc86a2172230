using System.Buffers;
using System.Runtime.InteropServices;
using CavActors.Core.Events;
using CavActors.Core.Measures;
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
    private readonly Traffic traffic;
    private readonly Crossings crossings;
    private readonly SignalCycle cycle;
    private readonly ControllerFeed feed;
    private readonly SafetyMonitor monitor;
    private readonly Action<SiteEvent> record;
    private readonly ArrayBufferWriter<byte> batch;
    private readonly List<Sighting> sightings = [];
    private readonly List<Envelope> outbox = [];
    private readonly List<Envelope> round = [];
    private SiteModel model;
    private long lastTick;
    private bool isClosing;

    /// <param name="site">The site.</param>
    /// <param name="checkpoint">From <see cref="CreateCheckpoint"/>. The first round then restores the participants.</param>
    /// <param name="batch">An empty buffer for the encoded events.</param>
    public Intersection(SiteModel site, byte[]? checkpoint = null, ArrayBufferWriter<byte>? batch = null)
    {
        var saved = checkpoint is null ? null : StateBytes.To<Checkpoint>(checkpoint);
        var layout = site.Layout;
        Tick = saved?.Tick ?? -1;
        (this.site, model, record, this.batch) = (site, site.At(Tick), Record, batch ?? new());
        Ledger = saved?.Ledger ?? new Ledger();
        traffic = new Traffic(model, saved?.Traffic);
        crossings = new Crossings(model, traffic.Junction, outbox, record, saved?.Crossings);
        cycle = saved?.Cycle ?? new SignalCycle { Shown = new SignalInterval[layout.StageCount] };
        feed = saved?.Feed ?? new ControllerFeed { Detectors = new Control.DetectorReading[layout.Lanes.Length] };
        monitor = new SafetyMonitor(model.Settings, layout, record, saved?.Monitor);
        lastTick = model.Clock.TickAtOrAfter(model.Settings.DurationS ?? SiteSettings.LongestRunS);
        outbox.AddRange(saved?.Participants.Select(part => new Envelope(part.Address, new RestoreState(part.State))) ?? []);
    }

    /// <summary>The last tick begun; -1 before the first.</summary>
    public long Tick { get; private set; }

    public Ledger Ledger { get; }

    public IReadOnlyList<Lane> Lanes => traffic.Lanes;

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
        while (outbox.Count == 0 && !HasEnded)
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

        round.Clear();
        round.AddRange(outbox);
        outbox.Clear();
        return CollectionsMarshal.AsSpan(round);
    }

    public void Apply(ReadOnlySpan<Reply> replies)
    {
        foreach (var reply in replies)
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
                    if (model.Inputs.VehicleReports)
                    {
                        feed.Hear(reported.Report);
                    }

                    break;
                case Showing showing:
                    Show(showing);
                    break;
                case Refused refused:
                    Record(refused.Refusal);
                    cycle.PlannedWalkEndTick = refused.RetryTick
                        ?? throw new InvalidOperationException(
                        $"The head of stage {refused.Refusal.Stage} is out of step with its intersection.");
                    break;
                case Commanded commanded:
                    Obey(commanded);
                    break;
            }
        }
    }

    /// <summary>Makes the current tick the last.</summary>
    public void EndNow() => lastTick = Tick;

    /// <summary>The encoded events since the last call of this or of <see cref="LendEvents"/>.</summary>
    public byte[] TakeEvents() => LendEvents().ToArray();

    /// <summary>The same without a copy, and so valid only until the site goes on.</summary>
    public ReadOnlySpan<byte> LendEvents()
    {
        var events = batch.WrittenSpan;
        batch.ResetWrittenCount();
        return events;
    }

    /// <summary>Asks every participant for its state. Call when <see cref="NextRound"/> has nothing more.</summary>
    public Envelope[] CheckpointRound()
    {
        IEnumerable<Address> addresses =
        [
            .. traffic.SlotsInUse.Select(slot => new Address(Role.Vehicle, slot)),
            .. model.Layout.Crosswalks.Select((_, index) => new Address(Role.Crosswalk, index)),
            .. cycle.Shown.Select((_, stage) => new Address(Role.SignalHead, stage)),
            new Address(Role.Controller, 0),
        ];
        return [.. addresses.Select(address => new Envelope(address, new SaveState()))];
    }

    public byte[] CreateCheckpoint(IEnumerable<Reply> replies) => StateBytes.From(new Checkpoint(
        Tick, traffic.Save(), crossings.Save(), cycle, feed, monitor.Save(), Ledger,
        [.. CheckpointRound().Zip(replies, (envelope, reply) => new SavedParticipant(envelope.To, ((Saved)reply).State))]));

    private void BeginTick()
    {
        Tick++;
        if (site.At(Tick) is var next && next != model)
        {
            Handover.Perform(model, next, traffic.Lanes, feed, model.Clock.Seconds(Tick));
            model = next;
        }

        crossings.WarnTurningDrivers();
        traffic.Step(Tick, sightings, record);
        monitor.Watch(Tick, traffic.PlatoonsByLane);
        foreach (var sighting in sightings)
        {
            Notify(sighting);
        }

        sightings.Clear();
        if (PedestriansKeepArriving())
        {
            crossings.Arrive(Tick);
        }

        crossings.Update(Tick, cycle);
    }

    /// <summary>What is left of a tick after the road's news: the signals, then one decision, then the end of the run.</summary>
    private bool ContinueTick()
    {
        if (isClosing)
        {
            Record(new SiteEnded(Tick, model.Clock.Ms(Tick)));
        }
        else if (cycle.DueRequest(Tick, crossings) is { } request)
        {
            Send(Role.SignalHead, cycle.Stage, request);
        }
        else if (feed.IsDecisionDue(Tick, model.MinDecisionTicks))
        {
            Send(Role.Controller, 0, feed.Take(Tick, cycle, traffic, crossings, model));
        }
        else if (Tick >= lastTick || (model.Settings.DurationS is null && EveryoneIsThrough()))
        {
            Close();
        }
        else
        {
            return false;
        }

        return true;
    }

    // As in the paper, random pedestrians come until the last vehicle has left the zone.
    private bool PedestriansKeepArriving() =>
        crossings.IsListed ? !crossings.IsExhausted : model.Settings.DurationS is not null || !traffic.AllHaveCrossed;

    private bool EveryoneIsThrough() => traffic.AllHaveDeparted && !PedestriansKeepArriving() && crossings.NobodyWaits;

    private void Notify(Sighting sighting)
    {
        var (vehicle, milestone) = (sighting.Vehicle, sighting.Milestone);
        switch (milestone)
        {
            case Milestone.EnteredDetector or Milestone.LeftDetector:
                feed.Detect(sighting);
                return;

            // Nothing follows from these two at once, so the vehicle hears of them with its next message.
            case Milestone.EnteredRoad:
                vehicle.EnteredMs = sighting.TimeMs;
                return;
            case Milestone.ClearedIntersection:
                vehicle.ClearedMs = sighting.TimeMs;
                return;
        }

        var trip = vehicle.Slot is not null
            ? null
            : new Trip(vehicle.Id, sighting.Lane, vehicle.Kind, vehicle.ArrivalMs, vehicle.EnteredMs, model.TurnLossOf(vehicle));
        var slot = vehicle.Slot ??= traffic.TakeSlot();
        if (milestone == Milestone.Exited)
        {
            Send(Role.Vehicle, slot, new EndTrip(Tick, vehicle.ClearedMs, sighting.TimeMs, vehicle.HardestBrakingMps2));
            traffic.FreeSlot(slot);
        }
        else
        {
            Send(Role.Vehicle, slot, new NoteMilestone(
                Tick, milestone, sighting.TimeMs, sighting.DistanceM, sighting.SpeedMps, sighting.IsQueued, trip));
        }
    }

    private void Show(Showing showing)
    {
        var change = showing.Change;
        Record(change);
        cycle.Apply(showing, model.Layout);
        if (change.Interval == SignalInterval.Flashing && cycle.NextStage != model.Layout.StageAfter(change.Stage))
        {
            Record(new StageSkipped(Tick, cycle.NextStage));
        }

        var timing = model.Timings[change.Stage];
        foreach (var lane in traffic.Lanes)
        {
            var wasGreen = lane.Light.IsGreen;
            lane.Light = cycle.LightOf(lane.Layout, timing);
            if (wasGreen && !lane.Light.IsGreen)
            {
                lane.StartYellow(timing.YellowTicks);
            }
        }

        feed.Triggers |= change.Interval is SignalInterval.Walk or SignalInterval.Flashing ? Triggers.Signal : Triggers.None;
        crossings.Follow(change, cycle);
    }

    private void Obey(Commanded commanded)
    {
        Record(commanded.Decided);
        cycle.PlannedWalkEndTick = Tick + commanded.Decided.WalkEndsInTicks;
        cycle.NextStage = cycle.WalkEndTick is null ? commanded.NextStage : cycle.NextStage;
        foreach (var entry in commanded.ChangedEntries)
        {
            var (lane, index) = traffic.Find(entry.VehicleId);
            Send(Role.Vehicle, lane.Platoon.Occupants[index].Slot!.Value, new PlanEntry(
                Tick, entry.TimeS, -lane.Platoon.PositionsM[index], lane.Platoon.SpeedsMps[index], lane.Light.IsGreen));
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

    private void Send(Role role, int index, Request request) => outbox.Add(new Envelope(new Address(role, index), request));

    private void Record(SiteEvent happened)
    {
        var start = batch.WrittenCount;
        EventCodec.Write(batch, happened);
        Ledger.Add(happened, batch.WrittenSpan[start..]);
        switch (happened)
        {
            case SpeedAdvised advised:
                var (lane, index) = traffic.Find(advised.Id);
                lane.Platoon.SingleOut(index).Profile = advised.Profile;
                break;
            case ButtonPressed pressed:
                crossings.Press(pressed);
                feed.Triggers |= model.Inputs.Buttons ? Triggers.Button : Triggers.None;
                break;
            case PedestrianCrossed crossed when traffic.Junction is { } junction:
                var walker = new Walker(crossed.Crosswalk, crossings.KerbOf(crossed.Id), model.Clock.Seconds(Tick));
                junction.StepOff(model.Layout.Crosswalks[walker.Crosswalk], walker.Kerb, walker.SteppedOffS);
                monitor.Watch(walker);
                break;
            case SignalChanged change:
                monitor.Signals.Watch(change);
                break;
            case WalkChanged change:
                monitor.Signals.Watch(change);
                feed.Triggers |= model.Inputs.Buttons && !change.IsWalk ? Triggers.Button : Triggers.None;
                break;
            case StageSkipped skipped:
                monitor.Signals.State.Announced = skipped.NextStage;
                break;
        }
    }
}
