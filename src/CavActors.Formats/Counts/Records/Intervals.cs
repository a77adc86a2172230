using System.Numerics;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Records;

/// <summary>A span of time in which a site was counted.</summary>
/// <param name="Date">Null where the file has no dates.</param>
/// <param name="StartMin">After midnight. Null for an hour that has no time.</param>
/// <param name="LengthMin">Of the interval.</param>
/// <param name="Peak">The name of an hour that has no time.</param>
/// <param name="IsSecondPass">It lies in the hour that the clock shows twice, at the end of summer time.</param>
internal readonly record struct Interval(DateOnly? Date, int? StartMin, int LengthMin, string? Peak, bool IsSecondPass = false)
{
    public long? Minute => Bin.MinuteOf(Date, 0) + StartMin;
}

/// <summary>Places the rows of one site in time. Few files say how long a row lasts, so that follows from the steps between rows.</summary>
internal sealed class Intervals
{
    // So many equal steps show a rhythm, where fewer may be gaps.
    private const int FewestRegularSteps = 3;

    private const int RoundLengthMin = 5;

    private readonly DateOrder order;
    private readonly Dictionary<(Source, WrittenDate?), int?> steps = [];
    private readonly Dictionary<(WrittenDate?, int?), int> firstOffsets = [];
    private readonly int? usualOffsetMin;

    public Intervals(List<CountRecord> records, DateOrder order, int? fileStepMin)
    {
        this.order = order;
        var occasions = records.Select(record => record.Occasion).Distinct<Occasion>(ReferenceEqualityComparer.Instance).ToList();
        var days = occasions.GroupBy(occasion => (occasion.Source, occasion.When.Date), occasion => occasion.When).ToList();
        var siteStepMin = Commonest(days.SelectMany(StepsOf)) ?? fileStepMin;

        // A block of a rare class may list only the times at which it was seen.
        var complete = records.Where(record => record.Flow.Class is { HasCars: true } or { User: RoadUser.All })
            .Select(record => record.Occasion.Source)
            .ToHashSet();
        var blockSteps = days.Where(day => complete.Contains(day.Key.Source))
            .GroupBy(day => day.Key.Source)
            .ToDictionary(block => block.Key, block => Commonest(block.SelectMany(StepsOf)));
        foreach (var day in days)
        {
            steps[day.Key] = RegularStepMin(day.Key.Source, [.. StepsOf(day)])
                ?? blockSteps.GetValueOrDefault(day.Key.Source) ?? siteStepMin;
        }

        var zoned = occasions.Select(occasion => occasion.When).Where(when => when.OffsetMin is not null).ToList();
        usualOffsetMin = Commonest(zoned.Select(when => when.OffsetMin!.Value));
        foreach (var when in zoned.Where(when => ShiftMin(when) == 0).OrderByDescending(when => when.OffsetMin))
        {
            firstOffsets.TryAdd((when.Date, when.StartMin), when.OffsetMin!.Value);
        }
    }

    public bool IsLengthGuessed { get; private set; }

    /// <summary>The usual step within a date, which gaps and stray rows do not change. Times far apart have none.</summary>
    public static int? UsualStepMin(IEnumerable<Moment> times) => Commonest(times.GroupBy(when => when.Date).SelectMany(StepsOf));

    public static int? Commonest(IEnumerable<int> values) => values
        .CountBy(value => value)
        .OrderByDescending(same => same.Value)
        .ThenBy(same => same.Key)
        .Select(same => (int?)same.Key)
        .FirstOrDefault();

    public Interval Of(Occasion occasion)
    {
        var when = occasion.When;
        var date = when.Date?.As(order);
        if (when is { StartMin: null, EndMin: null })
        {
            return new(date, null, Bin.HourMin, occasion.Peak);
        }

        var lengthMin = LengthOf(occasion);
        var startMin = when.StartMin ?? (when.EndMin!.Value - lengthMin + Bin.DayMin) % Bin.DayMin;
        if (ShiftMin(when) is not 0 and var shiftMin && date is not null)
        {
            var minute = Math.Clamp(Bin.MinuteOf(date, startMin + shiftMin), 0, Bin.MinuteOf(DateOnly.MaxValue, 0));
            return new(DateOnly.FromDayNumber((int)(minute / Bin.DayMin)), (int)(minute % Bin.DayMin), lengthMin, null);
        }

        var isSecondPass = when.OffsetMin is not null && firstOffsets.GetValueOrDefault((when.Date, when.StartMin)) > when.OffsetMin;
        return new(date, startMin, lengthMin, null, isSecondPass);
    }

    private static IEnumerable<int> StepsOf(IEnumerable<Moment> day)
    {
        var times = day.Select(when => when.StartMin ?? when.EndMin).OfType<int>().Distinct().Order().ToList();
        return times.Zip(times.Skip(1), (earlier, later) => later - earlier).Where(step => step <= Bin.HourMin);
    }

    private static int? RegularStepMin(Source source, List<int> steps)
    {
        if (source.OmitsZeros && steps.Count >= FewestRegularSteps)
        {
            var divisor = (int)steps.Aggregate(BigInteger.Zero, (common, step) => BigInteger.GreatestCommonDivisor(common, step));
            return steps.Count(step => step == divisor) >= FewestRegularSteps ? divisor : Commonest(steps);
        }

        var usual = Commonest(steps);
        var regular = steps.Count(step => step == usual);
        return regular >= FewestRegularSteps && regular > FewestRegularSteps * (steps.Count - regular) ? usual : null;
    }

    // Summer time moves the offset by an hour and leaves the clock right. A row in another zone is moved to the site's usual one.
    private int ShiftMin(Moment when) => usualOffsetMin - when.OffsetMin is { } shiftMin && Math.Abs(shiftMin) > Bin.HourMin ? shiftMin : 0;

    private int LengthOf(Occasion occasion)
    {
        var stepMin = steps.GetValueOrDefault((occasion.Source, occasion.When.Date));
        if (occasion.When is { StartMin: { } startMin, EndMin: { } endMin })
        {
            // Some files end 07:00 at 07:14, a minute short of a round length.
            var spanMin = (endMin - startMin + Bin.DayMin) % Bin.DayMin;
            var endsEarly = spanMin + 1 == stepMin || (spanMin != stepMin && (spanMin + 1) % RoundLengthMin == 0);
            return endsEarly ? spanMin + 1 : (spanMin + Bin.DayMin - 1) % Bin.DayMin + 1;
        }

        var statedMin = occasion.Source.Context.Preamble.LengthMin;
        IsLengthGuessed |= stepMin is null && statedMin is null;
        return stepMin < statedMin ? stepMin.Value : statedMin ?? stepMin ?? Bin.HourMin;
    }
}
