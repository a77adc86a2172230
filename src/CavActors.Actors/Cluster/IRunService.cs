using CavActors.Actors.Runs;

namespace CavActors.Actors.Cluster;

/// <summary>
/// The runs of a cluster. Any call may throw <see cref="ClusterUnavailableException"/> and can then be repeated, on any node.
/// A run whose rows are damaged gives <see cref="Core.RunFailedException"/>.
/// </summary>
internal interface IRunService
{
    /// <summary>This node is a full member and takes work.</summary>
    bool IsReady { get; }

    /// <summary>This node reached the store in the last few seconds.</summary>
    bool HasStore { get; }

    /// <summary>The nodes of the store, the oldest member first.</summary>
    ClusterView Describe();

    /// <summary>Returns once the run is stored; it then goes on with no client. A repeat with the same attempt is harmless.</summary>
    /// <exception cref="RunExistsException">Another attempt made a run of this name.</exception>
    Task SubmitAsync(RunId run, RunDefinition definition, Guid attempt, CancellationToken cancel);

    /// <summary>Takes up a run that was cancelled, stopped or had failed sites.</summary>
    /// <exception cref="UnknownRunException">There is no such run.</exception>
    Task ResumeAsync(RunId run, Guid attempt, CancellationToken cancel);

    /// <summary>Returns once the cancellation is stored. A run that has ended stays as it is.</summary>
    /// <exception cref="UnknownRunException">There is no such run.</exception>
    Task CancelAsync(RunId run, CancellationToken cancel);

    /// <summary>Null if there is no such run. Results are read from the journal.</summary>
    Task<RunStatus?> StatusAsync(RunId run, CancellationToken cancel);
}

/// <summary>The cluster or its store gave no answer in time. The command may have taken effect, and can be repeated.</summary>
internal sealed class ClusterUnavailableException(string message) : Exception(message);
