using CavActors.Formats.Counts;

namespace CavActors.Formats.Import;

/// <summary>The intervals of a site that become its demand. They follow each other without a gap.</summary>
internal sealed record CountSpan(IReadOnlyList<Bin> Bins, double DayVehicles, IReadOnlyList<string> Warnings)
{
    public int LengthMin => Bins.Sum(bin => bin.LengthMin);

    public static (CountSpan? Span, string? Fault) Choose(CountedSite site, ImportOptions options)
    {
        var counted = site.Bins.Where(bin => bin.Counts.Count > 0).ToList();
        var days = counted.GroupBy(bin => bin.Date).OrderByDescending(day => day.Key).ToList();
        if (days.Count == 0)
        {
            return (null, site.GapCause ?? "has no counts");
        }

        var timed = counted.Where(bin => bin.Minute is not null).OrderBy(bin => bin.LengthMin).ToLookup(bin => bin.Minute!.Value);
        var candidates = days.FindAll(day => options.Date is null || day.Key == options.Date);
        foreach (var day in candidates)
        {
            var bins = options.Window is var (fromMin, toMin)
                ? Run(timed, Bin.MinuteOf(day.Key, fromMin), (toMin - fromMin + Bin.DayMin - 1) % Bin.DayMin + 1)
                : PeakHour(timed, day);
            if (bins is not null)
            {
                string[] older = day == candidates[0]
                    ? []
                    : [$"its latest date, {candidates[0].Key:O}, does not cover the time, so an earlier one is used"];
                return (new(bins, site.DayVehicles ?? day.Sum(bin => bin.Vehicles), [.. older, .. Blanks(bins, day)]), null);
            }
        }

        if (candidates.Count == 0)
        {
            return (null, days[0].Key is { } latest
                ? $"was not counted on {options.Date:O}; its latest date is {latest:O}"
                : "has no dates, so --date cannot choose one");
        }

        var wanted = options.Window is null ? "whole hour of counts" : "counts that fill the window";
        var gaps = site.GapCause is null ? "" : $"; {site.GapCause}";
        return (null, timed.Count == 0
            ? "has an hour's volumes without times, so --from and --to cannot choose from them"
            : $"has no {wanted}; it has {Coverage(candidates[0])}{gaps}");
    }

    // The earliest of equal hours wins. An hour stays within its date.
    private static List<Bin>? PeakHour(ILookup<long, Bin> timed, IEnumerable<Bin> day) => day.OrderBy(bin => bin.StartMin)
        .Select(bin => HourFrom(timed, bin))
        .OfType<List<Bin>>()
        .MaxBy(hour => hour.Sum(bin => bin.Vehicles));

    // Bins that do not divide an hour, such as those of 45 minutes, take the fewest that cover one.
    private static List<Bin>? HourFrom(ILookup<long, Bin> timed, Bin first)
    {
        if (first.Minute is not { } minute)
        {
            return [first];
        }

        var coverMin = (int)Math.Ceiling((double)Bin.HourMin / first.LengthMin) * first.LengthMin;
        if (first.LengthMin > Bin.HourMin || first.StartMin + coverMin > Bin.DayMin)
        {
            return null;
        }

        return Run(timed, minute, Bin.HourMin) ?? Run(timed, minute, coverMin);
    }

    private static List<Bin>? Run(ILookup<long, Bin> timed, long fromMinute, int lengthMin)
    {
        List<Bin> bins = [];
        var minute = fromMinute;
        while (minute < fromMinute + lengthMin && timed[minute].FirstOrDefault() is { } bin)
        {
            bins.Add(bin);
            minute += bin.LengthMin;
        }

        return minute == fromMinute + lengthMin ? bins : null;
    }

    private static IEnumerable<string> Blanks(List<Bin> bins, IEnumerable<Bin> day)
    {
        var usual = day.SelectMany(bin => bin.Counts).Where(count => count.Value > 0).Select(count => count.Key).ToHashSet();
        var blanks = bins.Sum(bin => usual.Count(what => !bin.Counts.ContainsKey(what)));
        return blanks == 0 ? [] : [$"cells without a value in the chosen time add nothing to its demand: {blanks}"];
    }

    private static string Coverage(IEnumerable<Bin> day)
    {
        var bins = day.Where(bin => bin.StartMin is not null).ToList();
        var starts = bins.Select(bin => bin.StartMin!.Value).ToList();
        var ends = bins.ConvertAll(bin => bin.StartMin!.Value + bin.LengthMin);
        var spans = starts.Except(ends).Order()
            .Zip(ends.Except(starts).Order(), (from, to) => $"{Bin.Clock(from)}-{Bin.Clock(to)}").ToList();
        return bins.Count == 0 ? "no times"
            : $"{string.Join(", ", spans.Take(6))}{(spans.Count > 6 ? " and more" : "")} in steps of {bins[0].LengthMin} minutes";
    }
}
