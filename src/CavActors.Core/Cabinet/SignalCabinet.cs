using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Signals;

namespace CavActors.Core.Cabinet;

internal sealed record CabinetState(DirectorState Signals, ControllerFeed Feed, RadioState Radio);

/// <summary>
/// All that stands between a street and its controller: the signals, the detectors and the radio. In each tick its owner gives it
/// the street's news, and then calls <see cref="TryContinue"/> until that is false. Between those calls, it delivers the requests
/// in the outbox and hands their replies back.
/// </summary>
internal sealed class SignalCabinet
{
    private readonly SignalBoard board;
    private readonly IStreet street;
    private readonly Outbox outbox;
    private readonly Action<SiteEvent> record;
    private readonly SignalDirector director;
    private readonly Radio radio;
    private CabinetModel model;

    public SignalCabinet(CabinetModel model, SignalBoard board, IStreet street, Outbox outbox, Action<SiteEvent> record, CabinetState? saved)
    {
        this.model = model;
        this.board = board;
        this.street = street;
        this.outbox = outbox;
        this.record = record;
        director = new SignalDirector(model, board, street, RecordSignal, saved?.Signals);
        radio = new Radio(model, saved?.Radio);
        Feed = saved?.Feed ?? new ControllerFeed { Detectors = new DetectorReading[model.Site.Plan.Lanes.Length], Triggers = Triggers.Signal };
    }

    public ControllerFeed Feed { get; }

    public ISequencer Sequencer => director.InCharge;

    public CabinetState Save() => new(director.Save(), Feed, radio.State);

    public void HandOver(CabinetModel next, long tick)
    {
        model = next;
        director.HandOver(next.Scheme, tick);
    }

    /// <summary>A vehicle sends this by radio.</summary>
    public void Report(VehicleReport report, long tick)
    {
        if (model.Site.Inputs.VehicleReports && !model.Site.Plan.Lanes[report.Lane].IsFree)
        {
            radio.Send(report, tick);
        }
    }

    public void NoteButton()
    {
        if (model.Site.Inputs.Buttons)
        {
            Feed.Triggers |= Triggers.Button;
        }
    }

    /// <summary>Does the next thing that is due at this tick: the signals first, then the radio, then one decision.</summary>
    public bool TryContinue(long tick)
    {
        board.AskHeads(tick, outbox);
        if (!outbox.IsEmpty || director.TryStep(tick))
        {
            return true;
        }

        DeliverMessages(tick);
        return !outbox.IsEmpty || TryAskController(tick);
    }

    /// <summary>Takes the reply of a head or of the controller.</summary>
    public void Take(Reply reply, long tick)
    {
        switch (reply)
        {
            case Showing showing:
                board.Hear(showing);
                break;
            case Refused refused:
                board.Hear(refused);
                break;
            case Commanded commanded:
                Obey(commanded, tick);
                break;
        }
    }

    private void RecordSignal(SiteEvent happened)
    {
        record(happened);
        if (happened is SignalChanged { Interval: SignalInterval.Walk or SignalInterval.Flashing })
        {
            Feed.Triggers |= Triggers.Signal;
        }
    }

    private bool TryAskController(long tick)
    {
        if (tick >= Feed.WakeTick)
        {
            Feed.Triggers |= Triggers.Timer;
        }

        if (!model.Schedule.IsDue(Feed, tick))
        {
            return false;
        }

        outbox.Send(Role.Controller, 0, NewsAt(tick));
        Feed.Clear(tick);
        return true;
    }

    /// <summary>A controller is told only what its inputs ask for.</summary>
    private Decide NewsAt(long tick)
    {
        var inputs = model.Site.Inputs;
        var beacons = inputs.VehicleReports ? street.Beacons(radio, tick) : [];
        var buttons = inputs.Buttons ? street.ButtonCalls() : new double?[model.Site.Plan.Crosswalks.Length];
        var detectors = inputs.Detector is null ? null : Readings();
        return new Decide(tick, Feed.Triggers, Sequencer.Status, board.Observe(), [.. Feed.Reports], beacons, buttons, detectors)
        {
            Census = inputs.Census ? street.Census(tick) : null,
        };
    }

    private DetectorReading[] Readings()
    {
        DetectorReading[] readings = [.. Feed.Detectors];
        foreach (var lane in model.FailedDetectors)
        {
            readings[lane] = new DetectorReading { Vehicles = 1, HasFailed = true };
        }

        return readings;
    }

    private void Obey(Commanded commanded, long tick)
    {
        record(commanded.Decided);
        Sequencer.Obey(commanded);
        Feed.WakeTick = tick + commanded.Decided.WakeInTicks;
        for (var index = 0; index < commanded.ChangedEntries.Count; index++)
        {
            radio.Send(commanded.ChangedEntries[index], tick);
        }

        DeliverMessages(tick);
    }

    private void DeliverMessages(long tick)
    {
        while (Radio.TryTake(radio.State.Reports, tick, out var report))
        {
            Feed.Hear(report);
        }

        while (Radio.TryTake(radio.State.Advice, tick, out var entry))
        {
            street.Advise(entry, tick);
        }
    }
}
