using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Events;

namespace CavActors.Actors.Journal;

/// <summary>The results of a run from its events alone. The coordinator's rows serve only to show what is missing.</summary>
internal sealed record RunReplay(Store Store, RunId Run)
{
    public bool Verify { get; init; }

    /// <summary>Only the sites with this id, one for each case.</summary>
    public string? SiteId { get; init; }

    /// <summary>Gives the results that the run would have had with this duration.</summary>
    public double? UntilS { get; init; }

    public ControllerFactory? CreateController { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <exception cref="RunFailedException">About the first site, in the order of the run, that is damaged or differs.</exception>
    public RunResult Execute(Action<RunProgress>? report = null, CancellationToken cancel = default)
    {
        var state = ReadState();
        var definition = state.Definition;
        var indexes = definition.IndexesOf($"Run {Run}", SiteId);
        var digests = new Digest[indexes.Length];
        var totals = definition.NewTotals();
        var errors = new ConcurrentDictionary<long, Exception>();
        var audits = new ConcurrentDictionary<int, LinkAudit>();
        var (read, ended) = (0, 0);
        Parallel.ForEach(
            Partitioner.Create(indexes, loadBalance: true),
            new ParallelOptions { MaxDegreeOfParallelism = Threads },
            (index, loop, position) =>
            {
                try
                {
                    cancel.ThrowIfCancellationRequested();
                    var ledger = SiteReplay.Rebuild(new SiteKey(Run, index), state, this, audit => audits[index] = audit, cancel);
                    digests[position] = ledger.Digest;
                    lock (totals)
                    {
                        totals[definition.SiteAt(index).Case].Add(ledger.Tally.Totals);
                        ended += ledger.HasEnded ? 1 : 0;
                        report?.Invoke(new RunProgress(indexes.Length, ++read, (double)read / indexes.Length));
                    }
                }
                catch (Exception error)
                {
                    // Break lets every earlier site finish, so the same error is reported each time.
                    errors[position] = error;
                    loop.Break();
                }
            });
        if (!errors.IsEmpty)
        {
            ExceptionDispatchInfo.Throw(errors[errors.Keys.Min()]);
        }

        RequireSoundLinks(definition, audits);
        if (SiteId is not null)
        {
            // One site has only parts of journeys.
            Array.ForEach(totals, each => each.Journeys = null);
        }

        var failures = state.Failures(index => Array.BinarySearch(indexes, index) >= 0);
        return new RunResult(indexes.Length, ended, Digest.Combine(digests), totals, failures);
    }

    private void RequireSoundLinks(RunDefinition definition, ConcurrentDictionary<int, LinkAudit> audits)
    {
        foreach (var (index, audit) in audits.OrderBy(entry => entry.Key))
        {
            foreach (var sender in audit.Links.Neighbours.Select(group => definition.IndexOfNeighbour(index, group.Key)))
            {
                if (audits.TryGetValue(sender, out var other) && !audit.HasAllFrom(other))
                {
                    throw new RunFailedException(
                        $"Run {Run}: site {definition.NameOfSite(index)} did not receive what site {definition.NameOfSite(sender)} sent.");
                }
            }
        }
    }

    private RunState ReadState()
    {
        var state = JournalReader.ReadRun(Store, Run);
        if (Verify || UntilS is not null)
        {
            state.Definition.RequireKnownModel(Run, Verify ? "verified" : "played back");
        }

        return state;
    }
}
