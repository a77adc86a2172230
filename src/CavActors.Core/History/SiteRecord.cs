using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>The road at the end of a tick, and the events since the frame before.</summary>
internal sealed record Frame(long Tick, List<Placed> Vehicles, List<SiteEvent> Events);

/// <summary>A site as a journal has it. Its events are read afresh each time, so going through them takes little memory.</summary>
internal abstract class SiteRecord(Site site, string variant)
{
    private SiteModel? model;
    private Geometry? geometry;

    public Site Site => site;

    /// <summary>What sets it apart in a sweep; otherwise empty.</summary>
    public string Variant => variant;

    /// <summary>Its id, and in a sweep what tells it from the others with that id.</summary>
    public string Name => variant.Length == 0 ? site.Id : $"{site.Id} ({variant}, seed {site.Seed})";

    public SiteModel Model => model ??= new SiteModel(site);

    public Geometry Geometry => geometry ??= new Geometry(Model);

    /// <summary>Null until the site has finished.</summary>
    public abstract SiteFigures? Figures();

    /// <summary>The last tick that is stored; -1 if none is.</summary>
    public abstract long LastTick();

    /// <summary>The encoded events in order. Batches that end at or before the tick are left out.</summary>
    public abstract IEnumerable<byte[]> Batches(long afterTick = -1);

    public IEnumerable<SiteEvent> Events(long afterTick = -1) =>
        Batches(afterTick).SelectMany(batch => EventCodec.Read(batch))
            .Select(read => read.Event).SkipWhile(happened => happened.Tick <= afterTick);

    public virtual Playback Play(IParticipant? listener = null, (long Tick, byte[] State)? checkpoint = null) =>
        new(Model, Batches(checkpoint?.Tick ?? -1), listener, checkpoint?.State);

    /// <summary>From time 0, at the whole number of steps that is nearest to the interval.</summary>
    public IEnumerable<Frame> Frames(double everyS)
    {
        using var playback = Play();
        var (lastTick, ticks) = (LastTick(), Math.Max(1, (long)Math.Round(everyS / site.Settings.StepS)));
        for (var tick = 0L; tick <= lastTick; tick += ticks)
        {
            var events = playback.RunUntil(tick);
            yield return new Frame(tick, playback.Vehicles(), events);
        }

        // The last frame may come before a row that is missing or damaged, which reading it reports.
        _ = Batches(playback.Intersection.Tick).Count();
    }
}
