using CavActors.Formats.Counts.Tables;

namespace CavActors.Formats.Counts.Records;

/// <summary>Decides the site of every row: by its column, by the lines above its table, by its title, or else by the file's name.</summary>
internal sealed class SiteNames
{
    private readonly Dictionary<Source, string> bySource = [];

    public SiteNames(Reading reading)
    {
        var unnamed = reading.Occasions.Where(occasion => occasion.Site.Id is "").Select(occasion => occasion.Source).Distinct().ToList();
        var nameless = unnamed.FindAll(source => source.Context.Preamble.Label.Name is null);
        var titleOf = TitlesThatDiffer(reading, nameless);
        FileName = Header.OneLine(Path.GetFileNameWithoutExtension(reading.Sheet.Path));
        foreach (var source in unnamed)
        {
            bySource[source] = source.Context.Preamble.Label.Name ?? titleOf?.Invoke(source) ?? FileName;
        }

        if (unnamed.Count > 0)
        {
            JoinRepeats(reading, unnamed);
        }
    }

    /// <summary>The site of the rows that nothing else names.</summary>
    public string FileName { get; }

    public string this[Occasion occasion] => occasion.Site.Id is "" ? bySource[occasion.Source] : occasion.Site.Id;

    // Blocks that count the same thing at the same time can only be different sites, as are those with the names of junctions.
    private static Func<Source, string?>? TitlesThatDiffer(Reading reading, List<Source> nameless)
    {
        Func<Source, string?>[] candidates =
        [
            source => source.Context.Class is null || source.Context.Title == source.FirstRow.Tab ? Tidy(source.FirstRow.Tab) : null,
            source => source.Context.Preamble.Code,
            source => reading.Sheet.IsFixedWidth ? source.Context.Preamble.FileName : null,
            source => source.Context.Title is { } title && source.Context.Class?.UnknownName != title ? Tidy(title) : null,
        ];
        var blocks = nameless.Where(source => source is { Context.IsSummary: false }).ToHashSet();
        if (blocks.Count < 2)
        {
            return null;
        }

        var rivals = Rivals(reading.Records.Where(record => blocks.Contains(record.Occasion.Source)));
        return candidates.FirstOrDefault(titleOf =>
            blocks.Select(titleOf).Distinct().Count(title => title is not null && Cells.IsJunction(title)) > 1
            || rivals.Exists(pair => titleOf(pair.First) is { } first && titleOf(pair.Second) is { } second && first != second));
    }

    private static string? Tidy(string? title) => title is null ? null : Header.OneLine(title);

    private static List<(Source First, Source Second)> Rivals(IEnumerable<CountRecord> records)
    {
        var blocks = records.Where(record => record.Flow.Class.User is not (Words.RoadUser.Other or Words.RoadUser.Pedestrian))
            .GroupBy(record => record.Occasion.Source);
        Dictionary<object, Source> firsts = [];
        HashSet<(Source, Source)> rivals = [];
        foreach (var block in blocks)
        {
            var stepMin = Intervals.UsualStepMin(block.Select(record => record.Occasion.When));
            foreach (var (occasion, flow, _) in block)
            {
                var key = (occasion.When, stepMin, block.Key.IsLong, flow.From, flow.To, flow.Turn, flow.Class.Key);
                if (!firsts.TryAdd(key, block.Key) && firsts[key] != block.Key)
                {
                    rivals.Add((firsts[key], block.Key));
                }
            }
        }

        return [.. rivals];
    }

    // A file may give a site's counts once under its name, and again in a table that has its id.
    private void JoinRepeats(Reading reading, List<Source> unnamed)
    {
        var named = reading.Occasions.Where(occasion => occasion.Site.Id is not "").ToList();
        var sites = named.Select(occasion => occasion.Site).DistinctBy(site => site.Id).ToList();
        var idsByName = sites.Where(site => site.Label.Name is not null).ToLookup(site => site.Label.Name!, site => site.Id);
        var times = named.Select(occasion => (occasion.When.StartMin, occasion.Source.IsLong)).ToHashSet();
        var isOneSite = sites.Count == 1 && bySource.Values.Distinct().Count() == 1
            && reading.Occasions.Exists(occasion =>
                occasion.Site.Id is "" && times.Contains((occasion.When.StartMin, !occasion.Source.IsLong)));
        foreach (var source in unnamed)
        {
            var ids = idsByName[bySource[source]].ToList();
            if (isOneSite || ids.Count == 1)
            {
                bySource[source] = isOneSite ? sites[0].Id : ids[0];
            }
        }
    }
}
