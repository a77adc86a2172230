using CavActors.Core.Control;
using CavActors.Core.Events;
using CavActors.Core.Road;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>A vehicle on a lane, or on the exit beyond it.</summary>
internal readonly record struct Placed(Occupant Vehicle, int Lane, double PositionM, double SpeedMps);

/// <summary>
/// Drives a site again with the decisions and advice of its journal. No controller or solver is asked, so a change to one cannot
/// alter an old run. All other events happen anew and are held against the journal's.
/// </summary>
internal sealed class Playback : IDisposable
{
    private readonly IEnumerator<(SiteEvent Event, ReadOnlyMemory<byte> Bytes)> journal;
    private readonly Queue<(SiteEvent Event, ReadOnlyMemory<byte> Bytes)> readAhead = [];
    private readonly Queue<Decided> decisions = [];
    private readonly Queue<SpeedAdvised> advice = [];
    private readonly Queue<SignalChanged> endsOfWalk = [];
    private readonly Queue<StageSkipped> skips = [];
    private readonly SiteModel model;
    private readonly DirectSimulation simulation;
    private Digest journaled;
    private long readUntilTick = -1;

    /// <param name="model">The site. Of its controller, only the inputs count.</param>
    /// <param name="batches">Its encoded events in order. Those up to the checkpoint may be left out.</param>
    /// <param name="listener">Gets all that the controller got, and its state is part of a checkpoint. Its decisions are ignored.</param>
    /// <param name="checkpoint">From <see cref="CreateCheckpoint"/>.</param>
    public Playback(SiteModel model, IEnumerable<byte[]> batches, IParticipant? listener = null, byte[]? checkpoint = null)
    {
        this.model = model;
        simulation = new DirectSimulation(model, checkpoint, address => address.Role switch
        {
            Role.Controller => new StandIn(request => request is Decide decide ? Decide(decide, listener) : Keep(request, listener)),
            Role.Vehicle when model.CreateParticipant(address) is var vehicle =>
                new StandIn(request => request is PlanEntry ? new Happened(advice.Dequeue()) : vehicle.Handle(request)),
            _ => model.CreateParticipant(address),
        });
        var startTick = Intersection.Tick;
        journaled = Intersection.Ledger.Digest;
        journal = batches.SelectMany(batch => EventCodec.Read(batch)).SkipWhile(read => read.Event.Tick <= startTick).GetEnumerator();
    }

    public Intersection Intersection => simulation.Intersection;

    /// <summary>Goes on to the end of that tick, which must be in the journal, and gives the events since the last call.</summary>
    /// <exception cref="InvalidDataException">The road no longer does what the journal says.</exception>
    public List<SiteEvent> RunUntil(long tick)
    {
        ReadPast(tick);
        simulation.RunUntil(tick);
        Intersection.LendEvents();
        List<SiteEvent> events = [];
        while (readAhead.TryPeek(out var read) && read.Event.Tick <= tick)
        {
            journaled = journaled.Then(readAhead.Dequeue().Bytes.Span);
            events.Add(read.Event);
        }

        return journaled == Intersection.Ledger.Digest ? events : throw Differs(Intersection.Tick);
    }

    /// <summary>Those between the start of an approach and the exit.</summary>
    public List<Placed> Vehicles()
    {
        List<Placed> placed = [];
        foreach (var (index, lane) in Intersection.Lanes.Index())
        {
            foreach (var platoon in lane.Platoons)
            {
                for (var vehicle = 0; vehicle < platoon.Count; vehicle++)
                {
                    if (platoon.PositionsM[vehicle] < model.Course.ExitM)
                    {
                        placed.Add(new Placed(platoon.Occupants[vehicle], index, platoon.PositionsM[vehicle], platoon.SpeedsMps[vehicle]));
                    }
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
        if (!decisions.TryDequeue(out var decided) || decided.Tick != request.Tick)
        {
            throw Differs(request.Tick);
        }

        return new Commanded(
            decided,
            NextStage(request.Tick, request.Signal),
            [.. advice.TakeWhile(advised => advised.Tick == request.Tick).Select(advised => new PlannedEntry(advised.Id, TimeS: 0))]);
    }

    // Only the last choice of a green takes effect, and the journal has that one where WALK ends.
    private int NextStage(long tick, SignalStatus signal)
    {
        if (signal.WalkEndS is not null)
        {
            return signal.NextStage;
        }

        while (endsOfWalk.TryPeek(out var end) ? end.Tick < tick || end.Stage != signal.Stage : ReadOne())
        {
            if (end is not null)
            {
                endsOfWalk.Dequeue();
            }
        }

        var endTick = endsOfWalk.TryPeek(out var next) ? next.Tick : tick;
        ReadPast(endTick);
        while (skips.TryPeek(out var past) && past.Tick < endTick)
        {
            skips.Dequeue();
        }

        return skips.TryPeek(out var skip) && skip.Tick == endTick ? skip.NextStage : model.Layout.StageAfter(signal.Stage);
    }

    private void ReadPast(long tick)
    {
        while (readUntilTick <= tick && ReadOne())
        {
        }
    }

    private bool ReadOne()
    {
        if (!journal.MoveNext())
        {
            return false;
        }

        readAhead.Enqueue(journal.Current);
        readUntilTick = journal.Current.Event.Tick;
        switch (journal.Current.Event)
        {
            case Decided decided:
                decisions.Enqueue(decided);
                break;
            case SpeedAdvised advised:
                advice.Enqueue(advised);
                break;
            case SignalChanged { Interval: SignalInterval.Flashing } end:
                endsOfWalk.Enqueue(end);
                break;
            case StageSkipped skipped:
                skips.Enqueue(skipped);
                break;
        }

        return true;
    }

    private InvalidDataException Differs(long tick) =>
        new($"Site {model.Site.Id}: by {model.Clock.Seconds(tick)} s the road no longer does what the journal says.");

    private sealed class StandIn(Func<Request, Reply> handle) : IParticipant
    {
        public Reply Handle(Request request) => handle(request);
    }
}
