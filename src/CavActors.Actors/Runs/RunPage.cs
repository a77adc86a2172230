using CavActors.Actors.Journal;

namespace CavActors.Actors.Runs;

/// <summary>Some of a store's runs, oldest first.</summary>
/// <param name="Runs">The entries.</param>
/// <param name="Next">The place after which the next page starts; null on the last.</param>
internal sealed record RunPage(List<RunEntry> Runs, long? Next)
{
    /// <summary>By the store's clock. A node of release 0.2 does not send it.</summary>
    public DateTimeOffset Now { get; init; } = DateTimeOffset.UtcNow;

    public static RunPage ReadAll(Store store, CancellationToken cancel) => Read(store, after: 0, int.MaxValue - 1, cancel);

    public static RunPage Read(Store store, long after, int most, CancellationToken cancel)
    {
        var activityOf = store.ReadActivities();
        using var reader = new JournalReader(store);
        var found = reader.RunsAfter(after, most + 1);
        List<RunEntry> entries = [];
        foreach (var (run, _) in found.Take(most))
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                entries.Add(RunEntry.Read(reader, run, activityOf));
            }
            catch (UnknownRunException)
            {
                // It was deleted a moment ago.
            }
        }

        return new RunPage(entries, found.Count > most ? found[most - 1].Place : null) { Now = store.Now() };
    }
}
