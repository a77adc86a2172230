using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Totals;

/// <summary>Holds short intervals against the longer ones that repeat them, as hours do their quarters.</summary>
internal static class HourTotals
{
    /// <summary>A long interval is compared where short ones fill it, in the movements and classes that all of them have.</summary>
    public static void Check(Dictionary<Interval, List<CountRecord>> timed, List<Interval> kept, SiteTotals totals)
    {
        var byMinute = kept.Where(interval => interval is { Minute: not null, IsSecondPass: false }).ToLookup(interval => interval.Minute);
        foreach (var hour in timed.Keys.Except(kept).Where(interval => interval.Minute is not null))
        {
            var parts = Enumerable.Range(0, hour.LengthMin).SelectMany(minute => byMinute[hour.Minute + minute]).ToList();
            if (parts.Count < 2 || parts.Sum(part => part.LengthMin) != hour.LengthMin)
            {
                continue;
            }

            var quarters = parts.ConvertAll(part => CountsOf(timed[part]));
            foreach (var (what, total) in CountsOf(timed[hour]).Where(each => quarters.TrueForAll(counts => counts.ContainsKey(each.Key))))
            {
                totals.CheckHour(total.Occasion, total.Count, quarters.Sum(counts => counts[what].Count));
            }
        }
    }

    // What is given twice in an interval may be a repeat or a part, so it is not compared.
    private static Dictionary<object, CountRecord> CountsOf(List<CountRecord> records) => records
        .Where(record => record.Flow is { IsCrossing: false, Class.User: not RoadUser.Other } && !record.Occasion.Source.Context.IsSummary)
        .GroupBy(record => (object)(record.Flow.From, record.Flow.To, record.Flow.Turn, record.Flow.IsUTurn, record.Flow.Class))
        .Where(same => same.Count() == 1)
        .ToDictionary(same => same.Key, same => same.First());
}
