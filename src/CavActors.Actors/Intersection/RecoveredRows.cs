using CavActors.Actors.Journal;
using CavActors.Core;
using CavActors.Core.Events;

namespace CavActors.Actors.Intersection;

/// <summary>What a site needs of the rows that it has found in the journal: whose they are, and where each ended.</summary>
internal sealed class RecoveredRows(string persistenceId, bool isLinked)
{
    private readonly List<(long Number, SiteMark Mark)> sound = [];
    private readonly HashSet<long?> stamps = [];
    private (long Number, object Payload)? firstUnreadable;

    /// <summary>What a linked site has sent and received, in order.</summary>
    public List<LinkEvent> LinkEvents { get; } = [];

    public void Add(long number, object payload)
    {
        try
        {
            new RowSequence(persistenceId, persistenceId).Skip(number - 1).Take(number, payload, row =>
            {
                stamps.Add(row.Stamp);
                var slice = SliceRow.From(row);
                sound.Add((number, slice.Mark));
                if (isLinked)
                {
                    LinkEvents.AddRange(EventCodec.Read(slice.Events).Select(read => read.Event).OfType<LinkEvent>());
                }
            });
        }
        catch (Exception error) when (error is RunFailedException or NewerFormatException)
        {
            firstUnreadable ??= (number, payload);
        }
    }

    public bool HasStrays(RunStamp run) => stamps.Any(stamp => stamp != run.InRows);

    /// <param name="sequence">A new one, which has the site's name for the complaint about its first faulty row.</param>
    public IEnumerable<SiteMark> Marks(RowSequence sequence)
    {
        foreach (var (number, mark) in sound.TakeWhile(row => !(row.Number > firstUnreadable?.Number)))
        {
            sequence.Follow(number);
            yield return mark;
        }

        if (firstUnreadable is var (faulty, payload))
        {
            sequence.Take(faulty, payload, row => _ = EventCodec.Read(SliceRow.From(row).Events).Count());
        }
    }
}
