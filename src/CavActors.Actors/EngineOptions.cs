using CavActors.Actors.Runs;
using CavActors.Core.Control;

namespace CavActors.Actors;

/// <summary>How a process goes about its work. None of these figures changes a digest.</summary>
internal sealed record EngineOptions
{
    private const int LeastAntsOfActor = 24;

    // The sites of a network are all at work at once, so each has done little in that time, and their snapshots are many.
    private const int LinkedSnapshotIntervals = 10;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Sub-actors that share the ants of each controller; by default one for each thread, if the colony is large.</summary>
    public int? AntActors { get; init; }

    /// <summary>A tour is so quick that an actor pays for its messages only with a few dozen of them.</summary>
    public int AntActorsFor(int ants) => Math.Min(ants, AntActors ?? Math.Clamp(ants / LeastAntsOfActor, 1, Threads));

    /// <summary>Simulated time in one journal row. Rows are slow to store, and bytes are cheap.</summary>
    public double SliceS { get; init; } = 900;

    /// <summary>A row is followed by a snapshot only if that would save a recovery this much waiting.</summary>
    public TimeSpan LeastSnapshotInterval { get; init; } = TimeSpan.FromSeconds(3);

    public bool IsSnapshotDue(TimeSpan sinceLast, bool isLinked) => sinceLast / (isLinked ? LinkedSnapshotIntervals : 1) >= LeastSnapshotInterval;

    /// <summary>Set on a cluster node only: the threads of all the members that take work.</summary>
    public Func<int>? ClusterThreads { get; init; }

    /// <summary>Set on a cluster node only, which tells the store what it holds.</summary>
    public RunPresence? Presence { get; init; }

    /// <summary>What the vehicles that wait outside jammed roads must fit into.</summary>
    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>A node waits for a store that fails. A process that someone is watching gives up and says why.</summary>
    public bool IsNode => ClusterThreads is not null;

    /// <summary>
    /// More sites than threads, so that a thread has work while a site waits for the store. A cluster places sites by hash,
    /// and needs more still, or chance would often leave a node with none.
    /// </summary>
    public int MostActiveSites => SitesAtOnce ?? (ClusterThreads is null ? 4 * Threads : 8 * ClusterThreads());

    /// <summary>Set where sites wait for each other, and so must all be active.</summary>
    public int? SitesAtOnce { get; init; }

    /// <summary>How often commands are sent again. Their answers carry the progress.</summary>
    public TimeSpan ResendInterval { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>Replaces the controller that the scenario names.</summary>
    public ControllerFactory? CreateController { get; init; }
}
