using CavActors.Core;
using CavActors.Core.Cabinet;
using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Sumo;

/// <summary>One signal of a SUMO network, run by the same cabinet, heads and controller as a site of our own.</summary>
internal sealed class SumoSignal
{
    private readonly Outbox outbox = new();
    private readonly SumoLayout layout;
    private readonly SumoStreet street;
    private readonly DecideAtIntervals schedule;
    private readonly SignalBoard board;
    private readonly SignalCabinet cabinet;
    private readonly DirectCalls participants;
    private string? shown;

    /// <param name="everyS">If above a step, the controller is asked, and a green can end, only at multiples of it.</param>
    public SumoSignal(SumoProgramme programme, Site site, Clock clock, ControllerFactory createController, double everyS)
    {
        Id = programme.Id;
        layout = new SumoLayout(programme, site.Settings, clock);
        var plan = layout.Plan;
        var flows = new CountedFlows(plan.Lanes.Length);
        var controlled = layout.Describe(site, clock, flows);
        street = new SumoStreet(layout.Lanes, site, controlled, flows);
        schedule = new DecideAtIntervals(clock, everyS);
        board = new SignalBoard(plan.Groups, clock);
        var scheme = new StageScheme(plan, site.Inputs.Detector, restsWithoutCall: false);
        var model = new CabinetModel(controlled, scheme, schedule, site.Settings.Radio, site.Seed);
        cabinet = new SignalCabinet(model, board, street, outbox, RenewAdviceAtEveryInterval, saved: null);
        participants = new DirectCalls(address => address.Role == Role.SignalHead
            ? new SignalHead(address.Index, plan.Groups[address.Index])
            : new ControlUnit(_ => controlled, createController));
    }

    public string Id { get; }

    public IEnumerable<(string Vehicle, double SpeedMps)> Limits(long tick) => street.Limits(tick);

    /// <summary>Gives the state that SUMO is to show from now on; null if it stays.</summary>
    public string? Step(long tick, IEnumerable<SumoVehicle> approaching)
    {
        street.See(approaching, tick, cabinet);
        while (cabinet.TryContinue(tick))
        {
            foreach (var reply in participants.Answer(outbox.Take()))
            {
                cabinet.Take(OnSchedule(reply), tick);
            }
        }

        var before = shown;
        shown = layout.StateOf(board, cabinet.Sequencer.Status.Stage);
        return shown == before ? null : shown;
    }

    private Reply OnSchedule(Reply reply) => reply is Commanded commanded
        ? commanded with { Decided = schedule.Round(commanded.Decided, cabinet.Sequencer.Status) }
        : reply;

    // SUMO's drivers follow advice less closely than ours.
    private void RenewAdviceAtEveryInterval(SiteEvent happened)
    {
        if (happened is SignalChanged)
        {
            cabinet.Feed.Triggers |= Triggers.Signal;
        }
    }
}
