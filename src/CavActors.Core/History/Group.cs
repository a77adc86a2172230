namespace CavActors.Core.History;

/// <summary>Sums over some vehicles or pedestrians. The means are of those who got through, and null if nobody did.</summary>
internal sealed class Group
{
    private long delayMs;
    private long timeLossMs;
    private long stops;

    public long Count { get; private set; }

    public long Remaining { get; private set; }

    public double? DelayS => Mean(delayMs) / 1000;

    public double? TimeLossS => Mean(timeLossMs) / 1000;

    public double? Stops => Mean(stops);

    public void Add(Journey journey) =>
        Add(journey.Departed is not null, journey.DelayMs, journey.Departed?.TimeLossMs ?? 0, journey.Departed?.Stops ?? 0);

    public void Add(Wait wait) => Add(wait.CrossedTick is not null, wait.DelayMs, 0, 0);

    public void Add(Group other) => (Count, Remaining, delayMs, timeLossMs, stops) =
        (Count + other.Count, Remaining + other.Remaining, delayMs + other.delayMs, timeLossMs + other.timeLossMs, stops + other.stops);

    private void Add(bool isThrough, long delay, long timeLoss, int stopCount) => (Count, Remaining, delayMs, timeLossMs, stops) =
        isThrough
            ? (Count + 1, Remaining, delayMs + delay, timeLossMs + timeLoss, stops + stopCount)
            : (Count, Remaining + 1, delayMs, timeLossMs, stops);

    private double? Mean(long sum) => Count == 0 ? null : (double)sum / Count;
}
