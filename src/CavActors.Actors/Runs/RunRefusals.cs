using CavActors.Core;

namespace CavActors.Actors.Runs;

internal sealed class RunExistsException(RunId run)
    : BadInputException($"A run named {run} exists already, and is never overwritten. Choose another --name.");

internal sealed class UnknownRunException : BadInputException
{
    private const string LeftRows =
        "It has rows of that name, but journal row 1 is missing: they came after the run was deleted, or that row is lost. "
        + "`cavactors delete` or a new run of that name clears them.";

    public UnknownRunException(RunId run)
        : base($"There is no run named {run}.")
    {
    }

    public UnknownRunException(RunId run, string store, bool hasLeftRows = false)
        : base($"The store {store} has no run named {run}. {(hasLeftRows ? LeftRows : "`cavactors runs` lists those it has.")}") =>
        HasLeftRows = hasLeftRows;

    public bool HasLeftRows { get; }
}

/// <summary>The run was there when the command began.</summary>
internal sealed class RunDeletedException(RunId run) : RunFailedException($"Run {run} was deleted while this command was at work on it.");

/// <summary>The command would get in the way of someone who is at work on the run.</summary>
internal sealed class RunBusyException(string message) : BadInputException(message);
