using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Road;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>A vehicle on a lane, or on the exit beyond it.</summary>
internal readonly record struct Placed(Vehicle Vehicle, int Lane, double PositionM, double SpeedMps);

/// <summary>
/// Drives a site again with the decisions and advice of its journal. No controller or solver is asked, so a change to one cannot
/// alter an old run. All other events happen anew and are held against the journal's.
/// </summary>
internal sealed class Playback : IDisposable
{
    private readonly JournalCursor journal;
    private readonly SiteModel model;
    private readonly DirectSimulation simulation;
    private Digest journaled;

    /// <param name="model">The site.</param>
    /// <param name="batches">Its encoded events in order. Those up to the checkpoint may be left out.</param>
    /// <param name="listener">Gets all that the controller got, and its state is part of a checkpoint. Its decisions are ignored.</param>
    /// <param name="checkpoint">From <see cref="CreateCheckpoint"/>.</param>
    public Playback(SiteModel model, IEnumerable<byte[]> batches, IParticipant? listener = null, byte[]? checkpoint = null)
    {
        this.model = model;
        var participants = new ParticipantFactory(model);
        simulation = new DirectSimulation(model, checkpoint, address => address.Role switch
        {
            Role.Controller => new StandIn(request => request is Decide decide ? Decide(decide, listener) : Keep(request, listener)),
            Role.Vehicle => AdvisedFromJournal(participants.Create(address)),
            _ => participants.Create(address),
        });
        journaled = Intersection.Ledger.Digest;
        journal = new JournalCursor(batches, Intersection.Tick, model.Signals.Plan, model.Cabinet.LatencyTicks, Intersection.Inbox);
    }

    public Intersection Intersection => simulation.Intersection;

    /// <summary>Goes on to the end of that tick, which must be in the journal, and gives the events since the last call.</summary>
    /// <exception cref="InvalidDataException">The road no longer does what the journal says.</exception>
    public List<SiteEvent> RunUntil(long tick)
    {
        journal.ReadPast(tick);
        simulation.RunUntil(tick);
        Intersection.LendEvents();
        List<SiteEvent> events = [];
        foreach (var (happened, bytes) in journal.TakeUntil(tick))
        {
            journaled = journaled.Then(bytes.Span);
            events.Add(happened);
        }

        return journaled == Intersection.Ledger.Digest ? events : throw Differs(Intersection.Tick);
    }

    /// <summary>Those between the start of an approach and the exit.</summary>
    public List<Placed> Vehicles()
    {
        List<Placed> placed = [];
        var exitM = model.Road.CourseOfLane(0).ExitM;
        foreach (var stretch in Intersection.Roadway.Stretches)
        {
            for (var place = 0; place < stretch.Count; place++)
            {
                var vehicle = stretch.Vehicles[place];
                if (stretch.PositionsM[place] < exitM)
                {
                    placed.Add(new Placed(vehicle, vehicle.Lane, stretch.PositionsM[place] - vehicle.ShiftM, stretch.SpeedsMps[place]));
                }
            }
        }

        return placed;
    }

    /// <summary>Ends the site where it stands, as if that had been its duration.</summary>
    public void End()
    {
        Intersection.EndNow();
        simulation.RunUntil(Intersection.Tick);
    }

    public byte[] CreateCheckpoint() => simulation.CreateCheckpoint();

    public void Dispose() => journal.Dispose();

    private static Reply Keep(Request request, IParticipant? listener) =>
        listener?.Handle(request) ?? (request is SaveState ? new Saved([]) : Reply.Nothing);

    private Commanded Decide(Decide request, IParticipant? listener)
    {
        listener?.Handle(request);
        return journal.AnswerTo(request) ?? throw Differs(request.Tick);
    }

    private StandIn AdvisedFromJournal(IParticipant vehicle) =>
        new(request => request is PlanEntry ? new Happened(journal.NextAdvice()) : vehicle.Handle(request));

    private InvalidDataException Differs(long tick) =>
        new($"Site {model.Site.Id}: by {model.Clock.Seconds(tick)} s the road no longer does what the journal says.");

    private sealed class StandIn(Func<Request, Reply> handle) : IParticipant
    {
        public Reply Handle(Request request) => handle(request);
    }
}
