using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Records;

/// <summary>Chooses among a site's intervals where a file gives a time twice, as quarters and again as hours.</summary>
internal static class Overlaps
{
    /// <summary>The intervals to keep, in the order of the file. Those with turns win, and then the shorter.</summary>
    public static List<Interval> Remove(Dictionary<Interval, List<CountRecord>> timed, Findings findings)
    {
        var kept = WithoutSummary(WithVehicles(timed, findings), timed, findings);
        var lengths = kept.GroupBy(interval => interval.LengthMin)
            .OrderByDescending(same => same.Any(interval => timed[interval].Exists(IsTurningVehicle)))
            .ThenBy(same => same.Key)
            .ToList();
        if (lengths.Count <= 1)
        {
            return kept;
        }

        HashSet<long> covered = [];
        HashSet<Interval> repeats = [];
        foreach (var same in lengths)
        {
            repeats.UnionWith(same.Where(interval => MinutesOf(interval).Any(covered.Contains)));
            covered.UnionWith(same.Except(repeats).SelectMany(MinutesOf));
        }

        foreach (var lengthMin in repeats.Select(interval => interval.LengthMin).Distinct())
        {
            findings.Note($"its {lengthMin}-minute counts cover the same time as others, and are not read");
        }

        return kept.FindAll(interval => !repeats.Contains(interval));
    }

    // Beside counts by time, those without one sum up a survey or its peak, and would pass for its busiest hour.
    private static List<Interval> WithoutSummary(List<Interval> all, Dictionary<Interval, List<CountRecord>> timed, Findings findings)
    {
        var byTime = all.FindAll(interval => interval.StartMin is not null && timed[interval].Exists(IsTurningVehicle));
        var dates = byTime.Select(interval => interval.Date).ToHashSet();
        var summaries = all.FindAll(interval =>
            interval is { StartMin: null, Peak: null } && byTime.Count > 0 && (interval.Date is null || dates.Contains(interval.Date)));
        double SumOf(Interval interval) => timed[interval].Where(IsTurningVehicle).Sum(record => record.Count);
        foreach (var summary in summaries)
        {
            var counts = $"the counts without a time on line {timed[summary][0].Occasion.Line}";
            var agrees = SumOf(summary) == byTime.Where(each => summary.Date is null || each.Date == summary.Date).Sum(SumOf);
            findings.NoteIf(agrees, $"{counts} agree with the sum of those by time, and are not added to them");
            findings.WarnIf(!agrees, $"{counts} are taken for a summary and are not read, though they are not the sum of those by time");
        }

        return [.. all.Except(summaries)];
    }

    private static bool IsTurningVehicle(CountRecord record) => record.Flow is { IsTurning: true, Class.User: not RoadUser.Other };

    private static IEnumerable<long> MinutesOf(Interval interval) =>
        interval.Minute is { } start ? Enumerable.Range(0, interval.LengthMin).Select(minute => start + minute) : [];

    // A sheet of trucks or pedestrians with another date, or a summary without times, would otherwise pass for the site's latest count.
    private static List<Interval> WithVehicles(Dictionary<Interval, List<CountRecord>> timed, Findings findings)
    {
        static bool IsMain(CountRecord record) => IsTurningVehicle(record) && record.Flow.Class.User != RoadUser.Heavy;
        static bool IsApproach(CountRecord record) =>
            record.Flow is { IsTurning: false, IsCrossing: false, Class.User: not RoadUser.Other };
        var counted = timed.Where(each => each.Value.Exists(IsMain)).Select(each => (each.Key.Date, each.Key.StartMin is null)).ToHashSet();
        bool IsStray(Interval interval) => counted.Count > 0
            && !counted.Contains((interval.Date, interval.StartMin is null))
            && !(interval.StartMin is not null && timed[interval].Exists(IsApproach));

        if (timed.Keys.Any(IsStray))
        {
            var date = timed.Keys.First(IsStray).Date;
            var when = date is null ? "without a date" : $"of {date:O}";
            findings.Warn($"counts {when} that have no turning cars beside them are not read");
        }

        return [.. timed.Keys.Where(interval => !IsStray(interval))];
    }
}
