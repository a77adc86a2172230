using CavActors.Actors.Journal;
using CavActors.Core.Events;
using CavActors.Core.Measures;

namespace CavActors.Actors.Runs;

/// <summary>What a coordinator's rows add up to.</summary>
internal sealed class RunState(RunDefinition definition, Guid attempt, RunStamp stamp)
{
    private readonly Totals[] totalsByCase = definition.NewTotals();
    private readonly SortedDictionary<int, string> causes = [];

    public RunDefinition Definition => definition;

    public RunStamp Stamp => stamp;

    /// <summary>Of the command that started or last resumed the run, to tell a repeat of it from a new one.</summary>
    public Guid Attempt { get; private set; } = attempt;

    /// <summary>By index; null where a site has not finished.</summary>
    public FinishedSite?[] FinishedSites { get; } = new FinishedSite?[definition.SiteCount];

    public int FinishedCount { get; private set; }

    public int FailedCount => causes.Count;

    public bool IsFinished => FinishedCount == definition.SiteCount;

    /// <summary>Every site has finished or failed.</summary>
    public bool IsSettled => FinishedCount + FailedCount == definition.SiteCount;

    public bool IsCancelled { get; private set; }

    public RunPhase Phase =>
        IsFinished ? RunPhase.Finished : IsSettled ? RunPhase.Failed : IsCancelled ? RunPhase.Cancelled : RunPhase.Running;

    public long Rows { get; private set; } = 1;

    /// <summary>As a list of runs words it.</summary>
    public string Status => IsFinished ? "finished" : FailedCount > 0 ? "failed" : "unfinished";

    /// <param name="payload">The row as it is stored.</param>
    public static RunState Apply(RunState? state, RunRow row, object payload)
    {
        state?.Rows += 1;
        switch (row)
        {
            case DefinitionRow first when state is null:
                return new RunState(first.ToDefinition(), first.Attempt, RowCodec.StampOf(payload));
            case ResumptionRow resumption when state is not null:
                state.Attempt = resumption.Attempt;
                state.IsCancelled = false;
                state.causes.Clear();
                return state;
            case CancellationRow when state is not null:
                state.IsCancelled = true;
                return state;
            case OutcomesRow outcomes when state is not null:
                state.Add(outcomes);
                return state;
            default:
                throw new InvalidDataException("A run has one definition, and it comes first.");
        }
    }

    /// <summary>The rows cannot tell a run at work from one that was stopped, but the store's locks and nodes can.</summary>
    public Activity? ActivityGiven(Activity inStore) => Phase switch
    {
        RunPhase.Running => inStore,
        RunPhase.Cancelled => Activity.Stopped,
        _ => null,
    };

    public bool IsOpen(int index) => FinishedSites[index] is null && !causes.ContainsKey(index);

    public SiteFailure[] Failures(Func<int, bool> includes) =>
        [.. causes.Where(entry => includes(entry.Key)).Select(entry => new SiteFailure(definition.NameOfSite(entry.Key), entry.Value))];

    public RunResult ToResult() => new(
        definition.SiteCount,
        FinishedCount,
        IsFinished ? Digest.Combine(FinishedSites.Select(site => site!.Digest)) : null,
        totalsByCase,
        Failures(_ => true));

    private void Add(OutcomesRow outcomes)
    {
        FinishedCount += outcomes.Finished.Count;
        outcomes.Finished.ForEach(site => FinishedSites[site.Index] = site);
        outcomes.Failed.ForEach(site => causes[site.Index] = site.Cause);
        foreach (var (caseIndex, totals) in outcomes.TotalsByCase)
        {
            totalsByCase[caseIndex].Add(totals);
        }
    }
}
