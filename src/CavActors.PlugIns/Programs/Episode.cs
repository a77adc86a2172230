using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Control;

namespace CavActors.PlugIns.Programs;

/// <summary>
/// One run that a program steps through. Its sites wait until all have a question; the last of them then talks with the program, on
/// its own thread, and wakes the others.
/// </summary>
internal sealed class Episode(Lines lines, Start start, IEnumerable<string> siteIds, double durationS)
{
    private readonly Lock turn = new();
    private readonly Dictionary<string, int> places = siteIds.Index().ToDictionary(site => site.Item, site => site.Index);
    private readonly SortedList<int, (SiteQuestion Question, Action<Func<SiteAction>> Answer)> waiting = [];
    private readonly HashSet<string> begun = [];
    private bool hasAskedLast;

    /// <summary>Set if the program asked for another episode in the middle of this one.</summary>
    public Start? Next { get; private set; }

    /// <summary>Why the episode was given up; null if it was not.</summary>
    public string? Fault { get; private set; }

    public bool ProgramHasLeft { get; private set; }

    public ISignalController Create(ControlledSite site)
    {
        lock (turn)
        {
            if (!begun.Add(site.Id))
            {
                GiveUp($"Site {site.Id} had to start again, and the program cannot go back.");
            }
        }

        return new ProgramController(site, start.IntervalS, site.Id, Ask);
    }

    /// <summary>The others would wait for ever for a site that has failed.</summary>
    public void Watch(RunProgress progress)
    {
        if (progress.SitesDone > 0 && !Volatile.Read(ref hasAskedLast))
        {
            lock (turn)
            {
                GiveUp("A site failed.");
            }
        }
    }

    private void Ask(SiteQuestion question, Action<Func<SiteAction>> answer)
    {
        lock (turn)
        {
            waiting[places[question.Key]] = (question, answer);
            if (Fault is not null)
            {
                GiveUp(Fault);
            }
            else if (waiting.Count == places.Count)
            {
                Step();
            }
        }
    }

    private void Step()
    {
        var asked = waiting.Values.ToArray();
        var questions = Array.ConvertAll(asked, each => each.Question);
        var clock = questions[0].Site.Clock;
        hasAskedLast = clock.TickAtOrAfter(questions[0].Seen.TimeS) + clock.TickAtOrAfter(start.IntervalS) > clock.TickAtOrAfter(durationS);
        try
        {
            lines.Write(json => Protocol.Write(json, questions, hasAskedLast));
            var actions = hasAskedLast ? Array.ConvertAll(questions, _ => new SiteAction(null, [])) : Listen(questions);
            waiting.Clear();
            foreach (var (each, action) in asked.Zip(actions))
            {
                each.Answer(() => action);
            }
        }
        catch (Exception error) when (error is RunFailedException or IOException)
        {
            ProgramHasLeft = error is IOException;
            GiveUp(error.Message);
        }
    }

    private SiteAction[] Listen(SiteQuestion[] questions) =>
        Protocol.Read(lines.Read() ?? throw new IOException("The program left before the end."), message =>
        {
            Next = Protocol.IsStart(message) ? Protocol.StartOf(message) : null;
            return Next is null ? Protocol.ActionsOf(message, questions) : throw new RunFailedException("The program reset it before the end.");
        });

    private void GiveUp(string cause)
    {
        Fault ??= cause;
        var asked = waiting.Values.ToList();
        waiting.Clear();
        asked.ForEach(each => each.Answer(() => throw new RunFailedException(Fault)));
    }
}
