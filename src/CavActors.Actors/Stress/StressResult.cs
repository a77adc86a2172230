using CavActors.Core.Measures;

namespace CavActors.Actors.Stress;

/// <summary>The names are those of the JSON that `stress` prints.</summary>
internal sealed record StressResult(int Controllers, double DeadlineMs, int TapeEvents, IReadOnlyList<StepResult> Steps)
{
    /// <summary>The highest rate that held the deadline, as did all below it.</summary>
    public double? HighestRateHeld => Steps.TakeWhile(step => step.Holds).LastOrDefault()?.Rate;

    /// <summary>The same, among the rates at which nearly every event had a decision of its own.</summary>
    public double? HighestRateUnmerged =>
        Steps.TakeWhile(step => step.Holds && step.Merged <= step.Events * StepResult.ToleratedShare).LastOrDefault()?.Rate;
}

/// <param name="Rate">Events scheduled in a second for each controller. All other figures are for all controllers together.</param>
internal sealed record StepResult(
    double Rate, long Events, long Unsent, long Decisions, long Merged, double EventsPerS, double DecisionsPerS,
    Percentiles LatencyMs, Percentiles DecisionMs, long MaxBacklog, long MissedDeadlines, long CallsSent, long CallsDelivered,
    long AllocatedBytes, MemoryUse MemoryBytes)
{
    public const double ToleratedShare = 0.01;

    public bool Holds => MissedDeadlines <= Events * ToleratedShare;
}

internal sealed record Percentiles(double P50, double P99, double P999, double Max)
{
    public static Percentiles InMs(Distribution nanoseconds)
    {
        static double Ms(double ns) => Math.Round(ns / 1e6, 4);
        return new(Ms(nanoseconds.Percentile(50)), Ms(nanoseconds.Percentile(99)), Ms(nanoseconds.Percentile(99.9)), Ms(nanoseconds.Max));
    }
}

/// <summary>The working set of the process, at three moments of a step.</summary>
internal sealed record MemoryUse(long Start, long Middle, long End);
