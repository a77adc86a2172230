using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Core.Measures;

namespace CavActors.Actors.Runs;

/// <summary>Sites that start and end together: a network, or one isolated site. It adds up their outcomes as they come.</summary>
internal sealed class SiteSet(int[] indexes)
{
    public int[] Indexes => indexes;

    public List<FinishedSite> Finished { get; } = [];

    public Totals Totals { get; } = new();

    public MessageCounts Messages { get; } = new();
}

/// <summary>The sites of a run that are at work. It is bounded, so memory follows the size of a network and not that of the run.</summary>
internal sealed class SiteWindow(RunState state)
{
    public const int MostFailuresWithoutProgress = 3;

    // The sites of a large network take turns to be asked, so many at least, and all of them within so many rounds.
    private const int FewestInRound = 128;
    private const int MostRounds = 40;

    private readonly Dictionary<int, ActiveSite> active = [];
    private int nextIndex;
    private int askedSoFar;

    public IEnumerable<int> Indexes => active.Keys;

    /// <summary>In sites.</summary>
    public double WorkDone => active.Values.Sum(site => site.ShareDone);

    public bool IsEmpty => active.Count == 0;

    /// <summary>Fills the window, whose size follows the cluster's, and gives the sites that are new in it. A network comes whole.</summary>
    public List<int> Admit(int mostSites)
    {
        List<int> admitted = [];
        for (; active.Count < mostSites && nextIndex < state.Definition.SiteCount; nextIndex++)
        {
            if (state.IsOpen(nextIndex) && state.Definition.ConnectedTo(nextIndex).First() == nextIndex)
            {
                var set = new SiteSet([.. state.Definition.ConnectedTo(nextIndex)]);
                Array.ForEach(set.Indexes, index => active[index] = new ActiveSite(set));
                admitted.AddRange(set.Indexes);
            }
        }

        return admitted;
    }

    /// <summary>The sites to ask in this round.</summary>
    public List<int> NextToAsk(int mostSites)
    {
        var count = Math.Max(Math.Max(mostSites, FewestInRound), active.Count / MostRounds);
        List<int> asked = [.. active.Keys.Skip(askedSoFar).Take(count)];
        askedSoFar = askedSoFar + count < active.Count ? askedSoFar + count : 0;
        return asked;
    }

    public bool Contains(int index) => active.ContainsKey(index);

    public bool HasOutcomeOf(int index) => active[index].HasFinished;

    public void NoteProgress(int index, double shareDone)
    {
        if (active.TryGetValue(index, out var site))
        {
            site.ShareDone = Math.Max(site.ShareDone, shareDone);
        }
    }

    /// <summary>Takes the outcome of an active site, and tells whether its set is now complete.</summary>
    public bool IsLastOutcome(SiteFinished finished)
    {
        var site = active[finished.Site.Index];
        var set = site.Set;
        if (!site.HasFinished)
        {
            site.HasFinished = true;
            site.ShareDone = 1;
            set.Finished.Add(new FinishedSite(finished.Site.Index, finished.Digest, finished.Rows, SiteFigures.Of(finished.Totals)));
            set.Totals.Add(finished.Totals);
            set.Messages.Add(finished.Messages);
        }

        return set.Finished.Count == set.Indexes.Length;
    }

    /// <summary>Counts a failure of an active site, and tells whether to give up on it.</summary>
    public bool IsLastFailure(int index, long storedTick)
    {
        var site = active[index];
        site.Failures = storedTick > site.StoredTick ? 1 : site.Failures + 1;
        site.StoredTick = Math.Max(site.StoredTick, storedTick);
        return site.Failures >= MostFailuresWithoutProgress;
    }

    /// <summary>Removes an active site with all of its set.</summary>
    public SiteSet RemoveSetOf(int index)
    {
        var set = active[index].Set;
        Array.ForEach(set.Indexes, member => active.Remove(member));
        return set;
    }

    private sealed class ActiveSite(SiteSet set)
    {
        public SiteSet Set => set;

        public double ShareDone { get; set; }

        public bool HasFinished { get; set; }

        public long StoredTick { get; set; } = -1;

        public int Failures { get; set; }
    }
}
