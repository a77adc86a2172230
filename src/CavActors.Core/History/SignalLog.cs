using CavActors.Core.Events;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

internal enum Aspect
{
    Red,
    Green,
    Yellow,
    DontWalk,
    Walk,
    Flashing,
}

/// <summary>The signal of a lane or, for the last three aspects, of a crosswalk changed.</summary>
internal sealed record Indication(long Tick, int Index, Aspect Aspect) : SiteEvent(Tick)
{
    public bool IsCrosswalk => Aspect >= Aspect.DontWalk;
}

/// <summary>Works out what drivers and pedestrians saw from the intervals of the stages. All start at red and DON'T WALK.</summary>
internal sealed class SignalLog(SiteModel model)
{
    private readonly Aspect[] lanes = new Aspect[model.Layout.Lanes.Length];
    private readonly Aspect[] crosswalks = Array.ConvertAll(model.Layout.Crosswalks, _ => Aspect.DontWalk);
    private readonly PriorityQueue<int, (long Tick, int Crosswalk)> endsOfFlashing = new();
    private readonly List<Indication> changes = [];
    private int nextStage;

    /// <summary>The same events with the indications among them, in order of time.</summary>
    public static IEnumerable<SiteEvent> Weave(SiteModel model, IEnumerable<SiteEvent> events)
    {
        var log = new SignalLog(model);
        foreach (var happened in events)
        {
            log.changes.Clear();
            log.Follow(happened);
            foreach (var change in log.changes)
            {
                yield return change;
            }

            yield return happened;
        }
    }

    private void Follow(SiteEvent happened)
    {
        while (endsOfFlashing.TryPeek(out var crosswalk, out var end) && end.Tick <= happened.Tick)
        {
            endsOfFlashing.Dequeue();
            Show(crosswalks, end.Tick, crosswalk, Aspect.DontWalk);
        }

        switch (happened)
        {
            case SignalChanged change:
                Follow(change);
                break;
            case StageSkipped skipped:
                nextStage = skipped.NextStage;
                break;
            case WalkChanged walk:
                Show(crosswalks, walk.Tick, walk.Crosswalk, walk.IsWalk ? Aspect.Walk : Aspect.Flashing);
                if (!walk.IsWalk)
                {
                    var ticks = model.Timings[model.Layout.Crosswalks[walk.Crosswalk].Stage].PedestrianClearanceTicks;
                    endsOfFlashing.Enqueue(walk.Crosswalk, (walk.Tick + ticks, walk.Crosswalk));
                }

                break;
        }
    }

    private void Follow(SignalChanged change)
    {
        var (tick, interval) = (change.Tick, change.Interval);
        nextStage = interval == SignalInterval.Walk ? model.Layout.StageAfter(change.Stage) : nextStage;
        foreach (var (index, lane) in model.Layout.Lanes.Index().Where(lane => lane.Item.IsServedBy(change.Stage)))
        {
            var isGreen = interval is SignalInterval.Walk or SignalInterval.Flashing || lane.IsServedBy(nextStage);
            Show(lanes, tick, index, isGreen ? Aspect.Green : interval == SignalInterval.Yellow ? Aspect.Yellow : Aspect.Red);
        }

        for (var index = 0; index < crosswalks.Length && model.Timings[change.Stage].RestsInWalk; index++)
        {
            if (model.Layout.Crosswalks[index].Stage == change.Stage)
            {
                Show(crosswalks, tick, index, interval switch
                {
                    SignalInterval.Walk => Aspect.Walk,
                    SignalInterval.Flashing => Aspect.Flashing,
                    _ => Aspect.DontWalk,
                });
            }
        }
    }

    private void Show(Aspect[] shown, long tick, int index, Aspect aspect)
    {
        if (shown[index] != aspect)
        {
            changes.Add(new Indication(tick, index, shown[index] = aspect));
        }
    }
}
