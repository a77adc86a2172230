using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Scenarios;

namespace CavActors.Actors.Journal;

/// <summary>The stored rows of one site, read afresh and checked each time that they are gone through.</summary>
internal sealed record SiteJournal(Store Store, RunDefinition Definition, SiteKey Key)
{
    public Site Site => Definition.SiteAt(Key.Index).Site;

    /// <summary>The first site with that id, or without one the run's first.</summary>
    public static SiteJournal Find(Store store, RunId run, string? siteId)
    {
        var definition = JournalReader.ReadRun(store, run).Definition;
        return new SiteJournal(store, definition, new SiteKey(run, definition.IndexesOf($"Run {run}", siteId)[0]));
    }

    /// <exception cref="RunFailedException">A row is missing or damaged.</exception>
    public IEnumerable<SliceRow> Slices()
    {
        using var reader = new JournalReader(Store);
        var sequence = Key.NewRowSequence(Definition);
        foreach (var (number, payload) in reader.Payloads(Key.PersistenceId))
        {
            SliceRow slice = null!;
            sequence.Take(number, payload, row => slice = SliceRow.From(row));
            yield return slice;
        }
    }

    /// <exception cref="BadInputException">The site has no row yet.</exception>
    public long LastTick() => Slices().LastOrDefault()?.Mark.Tick
        ?? throw new BadInputException($"Run {Key.Run} has stored nothing of site {Definition.NameOfSite(Key.Index)} yet.");
}
