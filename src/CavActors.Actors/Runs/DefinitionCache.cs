using CavActors.Actors.Journal;

namespace CavActors.Actors.Runs;

/// <summary>
/// The definitions that this process used last, so that a message to a site need only name its run. The stamp is part of the
/// key, since a name is free again once its run is deleted.
/// </summary>
internal sealed class DefinitionCache(Store? store)
{
    public const int MostDefinitions = 32;

    // The one used last comes last. A window of sites asks at once, and all of them wait for the same task.
    private readonly OrderedDictionary<(RunId Run, RunStamp Stamp), Task<RunDefinition>> known = [];

    /// <summary>The runs that this process has worked on lately, the latest last.</summary>
    public List<(RunId Run, RunStamp Stamp)> Keys()
    {
        lock (known)
        {
            return [.. known.Keys];
        }
    }

    public void Add(RunId run, RunStamp stamp, RunDefinition definition)
    {
        lock (known)
        {
            Keep((run, stamp), Task.FromResult(definition));
        }
    }

    /// <summary>Never reads the store on the caller's thread.</summary>
    /// <exception cref="StoreUnavailableException">It had to be read, and could not be.</exception>
    public Task<RunDefinition> GetAsync(RunId run, RunStamp stamp)
    {
        lock (known)
        {
            if (!known.TryGetValue((run, stamp), out var definition) || definition.IsFaulted)
            {
                definition = Task.Run(() => Load(run, stamp));
            }

            Keep((run, stamp), definition);
            return definition;
        }
    }

    private void Keep((RunId Run, RunStamp Stamp) key, Task<RunDefinition> definition)
    {
        known.Remove(key);
        known.Add(key, definition);

        // Without a store there is no other copy.
        if (store is not null && known.Count > MostDefinitions)
        {
            known.RemoveAt(0);
        }
    }

    private RunDefinition Load(RunId run, RunStamp stamp) => StoreUnavailableException.Guard(() =>
    {
        using var reader = new JournalReader(store ?? throw new InvalidOperationException($"Run {run} is unknown, and there is no store."));
        var state = reader.ReadRun(run);
        return state.Stamp == stamp ? state.Definition : throw new UnknownRunException(run);
    });
}
