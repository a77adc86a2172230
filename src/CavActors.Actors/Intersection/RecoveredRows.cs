using CavActors.Actors.Journal;
using CavActors.Core;

namespace CavActors.Actors.Intersection;

/// <summary>What a site needs of the rows that it has found in the journal: whose they are, and where each ended.</summary>
internal sealed class RecoveredRows(string persistenceId)
{
    private readonly List<(long Number, SiteMark Mark)> sound = [];
    private readonly HashSet<long?> stamps = [];
    private (long Number, object Payload)? firstUnreadable;

    public void Add(long number, object payload)
    {
        try
        {
            new RowSequence(persistenceId, persistenceId).Skip(number - 1).Take(number, payload, row =>
            {
                stamps.Add(row.Stamp);
                sound.Add((number, SliceRow.From(row).Mark));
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
            sequence.Take(faulty, payload, row => SliceRow.From(row));
        }
    }
}
