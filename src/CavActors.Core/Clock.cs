namespace CavActors.Core;

/// <summary>Converts between ticks, which the model counts in, and seconds.</summary>
internal readonly record struct Clock(int StepMs)
{
    // Keeps 0.3 s / 0.1 s from being rounded up to four ticks.
    private const double ToleranceTicks = 1e-6;

    public double StepS => StepMs / 1000.0;

    public static long ToMs(double seconds) => (long)Math.Round(seconds * 1000);

    public long Ms(long tick) => tick * StepMs;

    public double Seconds(long tick) => Ms(tick) / 1000.0;

    public long TickAtOrAfter(double seconds) => (long)Math.Ceiling(seconds / StepS - ToleranceTicks);

    public long TickAtOrAfterMs(long timeMs) => (timeMs + StepMs - 1) / StepMs;

    public long TickAtOrBefore(double seconds) => (long)Math.Floor(seconds / StepS + ToleranceTicks);
}
