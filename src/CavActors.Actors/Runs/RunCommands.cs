using Akka.Actor;
using CavActors.Actors.Journal;

namespace CavActors.Actors.Runs;

/// <summary>Asks a coordinator to see its run through. It may be sent any number of times, and each is answered.</summary>
internal abstract record RunCommand(RunId Run) : IEntityMessage
{
    /// <summary>The same in every repeat of one command.</summary>
    public Guid Attempt { get; init; } = Guid.NewGuid();

    /// <summary>Of the stored run, where the sender has read it. A coordinator that holds another has outlived a deletion.</summary>
    public RunStamp? Stamp { get; init; }

    /// <summary>Likewise the number of its last row. A coordinator that has fewer has not read what another process stored.</summary>
    public long LastRow { get; init; }

    public string EntityId => Run.Name;
}

/// <summary>Never crosses the wire: a node stores the definition itself.</summary>
internal sealed record StartRun(RunId Run, RunDefinition Definition) : RunCommand(Run), INoSerializationVerificationNeeded
{
    /// <summary>By the store's clock, once that has been read.</summary>
    public DateTimeOffset CreatedAt { get; init; } = DateTimeOffset.UtcNow;

    public DefinitionRow FirstRow() => DefinitionRow.Of(Definition, Attempt) with { CreatedAt = CreatedAt };

    /// <summary>Dates it, and clears what deleted runs have left under its name.</summary>
    public StartRun Prepare(Store store)
    {
        using (var reader = new JournalReader(store))
        {
            if (reader.StampOf(Run) is not null)
            {
                return this;
            }
        }

        new StrayRows(store).Clear(Run);
        return this with { CreatedAt = store.Now() };
    }
}

/// <summary>Goes on with a stored run, and tries its failed sites again.</summary>
internal sealed record ResumeRun(RunId Run) : RunCommand(Run);

/// <summary>Sets a run going whose turn has come, or whose coordinator has restarted. It undoes no cancellation and no failure.</summary>
internal sealed record KeepRun(RunId Run) : RunCommand(Run);

internal sealed record CancelRun(RunId Run) : RunCommand(Run);

/// <summary>Starts no work.</summary>
internal sealed record GetRunStatus(RunId Run) : RunCommand(Run);

/// <summary>Within one process only, where there may be no store to read the result from.</summary>
internal sealed record GetRunResult(RunId Run) : RunCommand(Run), INoSerializationVerificationNeeded;
