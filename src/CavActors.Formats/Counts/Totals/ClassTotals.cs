using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Totals;

/// <summary>Finds the classes of a site that are sums of its other classes, in columns, rows, blocks or sheets.</summary>
internal sealed class ClassTotals
{
    // Every choice of classes is tried, which is 4,096 for twelve. The largest classes are kept.
    private const int MostParts = 12;

    // An unknown class that is the sum of fewer counts may do so by chance.
    private const int FewestCounts = 4;

    private readonly Dictionary<TrafficClass, double[]> figures = [];
    private readonly Findings findings;

    private ClassTotals(List<KeyValuePair<Interval, CountRecord>> records, Findings findings)
    {
        this.findings = findings;
        Dictionary<(Interval, Compass, Compass?, Core.Scenarios.Turn?, bool), int> places = [];
        var placeOfRecord = new int[records.Count];
        foreach (var (at, (interval, (_, flow, _))) in records.Index())
        {
            var place = (interval, flow.From, flow.To, flow.Turn, flow.IsUTurn);
            places.TryAdd(place, places.Count);
            placeOfRecord[at] = places[place];
        }

        foreach (var same in Enumerable.Range(0, records.Count).GroupBy(at => records[at].Value.Flow.Class))
        {
            var own = new double[places.Count];
            var sources = new Source?[places.Count];
            Array.Fill(own, double.NaN);
            foreach (var at in same)
            {
                // A second block of the same class and time is a repeat.
                var (occasion, _, count) = records[at].Value;
                var place = placeOfRecord[at];
                sources[place] ??= occasion.Source;
                own[place] = Figures.OrZero(own[place]) + (sources[place] == occasion.Source ? count : 0);
            }

            figures[same.Key] = own;
        }
    }

    /// <summary>Takes out the records of such classes, and of unknown ones that the file's own total leaves out.</summary>
    public static void Remove(Dictionary<Interval, List<CountRecord>> timed, Findings findings)
    {
        var flows = timed.Values.SelectMany(records => records).Select(record => record.Flow).Distinct();
        var classes = flows.Select(flow => flow.Class).Distinct().ToList();
        var hasSubtotal = classes.CountBy(each => each.User).Any(same => same is { Key: RoadUser.Light or RoadUser.Heavy, Value: > 2 });
        if (!hasSubtotal && !classes.Exists(each => each.UnknownName is not null))
        {
            return;
        }

        // Blocks and a long table of the same counts are compared later, as wholes.
        var shapes = timed.SelectMany(each => each.Value.Select(record => KeyValuePair.Create(each.Key, record)))
            .Where(each => !each.Value.Flow.IsCrossing && !each.Value.Occasion.Source.Context.IsSummary)
            .GroupBy(each => each.Value.Occasion.Source.IsLong)
            .ToList();
        foreach (var shape in shapes)
        {
            var unwanted = new ClassTotals([.. shape], findings).Unwanted();
            bool IsUnwanted(CountRecord record) => record.Occasion.Source.IsLong == shape.Key && unwanted.Contains(record.Flow.Class.Key);
            foreach (var records in timed.Values)
            {
                // People may be given only in the block of sums.
                var hasOtherWalkers = records.Exists(record => record.Flow.IsCrossing && record.Count > 0 && !IsUnwanted(record));
                records.RemoveAll(record => IsUnwanted(record) && (hasOtherWalkers || !record.Flow.IsCrossing));
            }
        }
    }

    private static string NameOf(TrafficClass named) => Spelling.Quote(named.UnknownName ?? named.Key);

    private HashSet<string> Unwanted()
    {
        HashSet<string> keys = [];
        foreach (var each in BySize().Where(each => each.User is RoadUser.Light or RoadUser.Heavy).ToList())
        {
            if (IsSum(each))
            {
                keys.Add(each.Key);
                figures.Remove(each);
            }
        }

        if (figures.ContainsKey(TrafficClass.All) && BestParts(TrafficClass.All) is ({ } parts, 0) && parts.Exists(part => part.HasCars))
        {
            foreach (var outside in BySize().Except(parts).Where(each => each.UnknownName is not null))
            {
                findings.Warn($"{NameOf(outside)} is no known class and is not in the file's totals, so it is not read");
                keys.Add(outside.Key);
            }
        }

        return keys;
    }

    private bool IsSum(TrafficClass whole)
    {
        if (BestParts(whole) is not ({ } parts, var misses))
        {
            return false;
        }

        var isProven = Figures.IsProof(figures[whole], parts.Select(part => figures[part]));
        var isUnknown = whole.UnknownName is not null;
        var names = string.Join(" and ", parts.Select(NameOf));
        if (misses > 0)
        {
            if (isProven && isUnknown)
            {
                findings.Doubt($"{NameOf(whole)} is the sum of {names} in all but {misses} of its counts; correct those");
            }

            return false;
        }

        if (isProven || (isUnknown && Figures.CountTraffic(figures[whole]) * parts.Count >= FewestCounts))
        {
            findings.Note($"{NameOf(whole)} agrees with the sum of {names}, so it is a total and is not added to them");
            return true;
        }

        return false;
    }

    private IEnumerable<TrafficClass> BySize() => figures
        .Where(each => Figures.HasTraffic(each.Value))
        .OrderByDescending(each => each.Value.Sum(Figures.OrZero))
        .Select(each => each.Key);

    /// <summary>The classes that this one sums in most of its counts, if that is more than half of them.</summary>
    private (List<TrafficClass>? Parts, int Misses) BestParts(TrafficClass whole)
    {
        var total = figures[whole];
        var others = BySize().Where(each => each != whole && each.User != RoadUser.All).Take(MostParts).ToList();
        var probes = Figures.Probes(total);
        List<TrafficClass>? best = null;
        var fewest = (Figures.CountTraffic(total) + 1) / 2;

        // Bit n of a choice stands for the nth class.
        for (var choice = (1 << others.Count) - 1; choice > 0 && fewest > 0; choice--)
        {
            var parts = others.Where((_, nth) => (choice >> nth & 1) == 1).ToList();
            var lists = parts.ConvertAll(part => figures[part]);
            var mayFit = probes.Any(probe => Figures.AreEqual(total[probe], lists.Sum(list => Figures.OrZero(list[probe]))));
            if (mayFit && Figures.Misses(total, lists, fewest) is var misses && misses < fewest)
            {
                best = parts;
                fewest = misses;
            }
        }

        return (best, fewest);
    }
}
