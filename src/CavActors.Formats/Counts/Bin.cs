using CavActors.Core.Scenarios;

namespace CavActors.Formats.Counts;

/// <summary>What is counted: vehicles that come from a side and turn, or, without a turn, the people who cross that leg.</summary>
internal readonly record struct Counted(Compass Side, Turn? Turn);

/// <summary>The counts of one site in one interval.</summary>
/// <param name="Date">Null where the file has no dates.</param>
/// <param name="StartMin">After midnight. Null for the volumes of an hour that the file does not name.</param>
/// <param name="LengthMin">Of the interval.</param>
internal sealed record Bin(DateOnly? Date, int? StartMin, int LengthMin)
{
    public const int HourMin = 60;
    public const int DayMin = 24 * HourMin;

    /// <summary>What has no value is absent, which is not the same as 0.</summary>
    public Dictionary<Counted, double> Counts { get; } = [];

    public double HeavyVehicles { get; set; }

    /// <summary>They are also among the counts of the far turn.</summary>
    public double UTurns { get; set; }

    public double Vehicles => Counts.Where(count => count.Key.Turn is not null).Sum(count => count.Value);

    /// <summary>On one scale for all dates, so that a span can pass midnight.</summary>
    public long? Minute => MinuteOf(Date, 0) + StartMin;

    public static long MinuteOf(DateOnly? date, int timeMin) => (long)(date?.DayNumber ?? 0) * DayMin + timeMin;

    public static string Clock(long minute) => $"{minute % DayMin / HourMin:00}:{minute % HourMin:00}";

    public void Add(Counted what, double count) => Counts[what] = Counts.GetValueOrDefault(what) + count;
}
