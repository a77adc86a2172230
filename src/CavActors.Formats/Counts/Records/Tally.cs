using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Records;

/// <summary>Two rows that give different counts for the same thing at the same time.</summary>
internal sealed record Clash(Occasion First, Occasion Second);

/// <summary>Adds up the records of one movement in one interval, so that no vehicle is counted twice.</summary>
/// <param name="addsRepeats">Rows of one block that say the same are parts of one count, not copies of it.</param>
internal sealed class Tally(bool addsRepeats)
{
    private readonly Dictionary<Flow, CountRecord> seen = [];
    private readonly List<Part> parts = [];
    private readonly Dictionary<(Source, TrafficClass, bool), Part> byClass = [];

    public double Count { get; private set; }

    public double Heavy { get; private set; }

    /// <summary>Null where the records agree.</summary>
    public Clash? Clash { get; private set; }

    /// <summary>The bicycles and the like, which a total may include.</summary>
    public double Others { get; private set; }

    /// <summary>The file's own total of the classes. Null where it has none.</summary>
    public (Occasion Occasion, double Count, bool Agrees)? Total { get; private set; }

    /// <summary>False where all its records are of road users that the model lacks.</summary>
    public bool Add(IEnumerable<CountRecord> records, bool hasCars)
    {
        Gather(records);

        // A summary may be of any class, so it is not taken for the total of the counts that it repeats.
        if (parts.Exists(part => !part.Source.Context.IsSummary && part.Class.User is RoadUser.Light or RoadUser.All))
        {
            parts.RemoveAll(part => part.Source.Context.IsSummary && part.Class.User == RoadUser.All);
        }

        var others = parts.Where(part => part.Class.User == RoadUser.Other).ToList();
        var totals = parts.FindAll(part => part.Class.User == RoadUser.All);
        var classes = WithoutRepeats(parts.FindAll(part => part.Class.User is not (RoadUser.All or RoadUser.Other)));
        var sum = classes.Sum(part => part.Count);
        Heavy = classes.Where(part => part.Class.User == RoadUser.Heavy).Sum(part => part.Count);

        // A total repeats the classes beside it, bicycles included. It is needed only where the classes are not the whole.
        var isWhole = classes.Exists(part => part.Class.User == RoadUser.Pedestrian ? part.Count > 0 || part.Class.HasWalkers : hasCars)
            || (others.Count > 0 && parts[0].IsCrossing);
        var total = totals.Count == 0 || isWhole ? null : WithoutRepeats(totals)[0];
        Count = total is { Count: > 0 } ? total.Count : sum;
        Others = others.Sum(other => other.Count);
        var agreeing = totals.Find(part => Totals.Figures.IsBetween(part.Count, sum, sum + Others));
        var given = isWhole && !parts[0].IsCrossing ? agreeing ?? totals.FirstOrDefault() : null;
        Total = given is null ? null : (given.Occasion, given.Count, agreeing is not null);
        return classes.Count + totals.Count > 0;
    }

    private void Gather(IEnumerable<CountRecord> records)
    {
        seen.Clear();
        parts.Clear();
        byClass.Clear();
        Clash = null;
        foreach (var record in records)
        {
            var (occasion, flow, count) = record;
            if (!addsRepeats && !seen.TryAdd(flow, record))
            {
                var first = seen[flow];
                byClass[(occasion.Source, flow.Class, flow.IsUTurn)].Clash ??= first.Count == count ? null : new(first.Occasion, occasion);
                continue;
            }

            if (!byClass.TryGetValue((occasion.Source, flow.Class, flow.IsUTurn), out var part))
            {
                part = new(occasion, flow);
                byClass[(occasion.Source, flow.Class, flow.IsUTurn)] = part;
                parts.Add(part);
            }

            part.Count += count;
        }
    }

    private List<Part> WithoutRepeats(List<Part> all)
    {
        // A summary never overrules what it sums up.
        if (all.Count > 1 && all.Exists(part => !part.Source.Context.IsSummary))
        {
            all = all.FindAll(part => !part.Source.Context.IsSummary);
        }

        Clash ??= all.Find(part => part.Clash is not null)?.Clash;
        if (all.Count <= 1)
        {
            return all;
        }

        Dictionary<(bool, string, bool, bool), Part> firsts = [];
        foreach (var part in all)
        {
            var key = (part.Source.IsLong, part.Class.Key, part.Class.IsSubtotal, part.IsUTurn);
            if (!firsts.TryAdd(key, part) && firsts[key].Count != part.Count)
            {
                Clash ??= new(firsts[key].Occasion, part.Occasion);
            }
        }

        var kept = firsts.Values.ToList();
        var sums = kept.FindAll(part => part.Class.IsSubtotal || part.Class.Key == "hgv");
        kept.RemoveAll(part => sums.Exists(sum => sum.Source.IsLong == part.Source.IsLong && sum.Class.Includes(part.Class)));
        return kept.TrueForAll(part => part.Source.IsLong == kept[0].Source.IsLong) ? kept : OfOneShape(kept);
    }

    // Blocks and a long table of the same counts may cut the classes differently, so only their sums can be compared.
    private List<Part> OfOneShape(List<Part> all)
    {
        List<Part> kept = [];
        foreach (var user in all.GroupBy(part => part.Class.User))
        {
            var shapes = user.GroupBy(part => part.Source.IsLong).ToList();
            kept.AddRange(shapes[0]);
            if (shapes is [var first, var second] && first.Sum(part => part.Count) != second.Sum(part => part.Count))
            {
                Clash ??= new(first.First().Occasion, second.First().Occasion);
            }
        }

        return kept;
    }

    /// <summary>What one block has of one class.</summary>
    private sealed class Part(Occasion occasion, Flow flow)
    {
        public Occasion Occasion => occasion;

        public Source Source => occasion.Source;

        public TrafficClass Class => flow.Class;

        public bool IsUTurn => flow.IsUTurn;

        public bool IsCrossing => flow.IsCrossing;

        public double Count { get; set; }

        /// <summary>Among its own rows. It matters only if the part is used.</summary>
        public Clash? Clash { get; set; }
    }
}
