using CavActors.Core.Control;
using CavActors.Core.Messages;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Cabinet;

internal readonly record struct InFlight<T>(long DueTick, T Message);

internal sealed record RadioState(Queue<InFlight<VehicleReport>> Reports, Queue<InFlight<PlannedEntry>> Advice);

/// <summary>The link between vehicles and the controller. What it loses and distorts is keyed by vehicle and tick.</summary>
internal sealed class Radio(CabinetModel model, RadioState? saved)
{
    private readonly RadioSettings settings = model.Radio;
    private readonly RandomStream random = model.RadioRandom;

    private enum Channel
    {
        Report,
        Beacon,
        Advice,
        Position,
    }

    public RadioState State { get; } = saved ?? new([], []);

    public static bool TryTake<T>(Queue<InFlight<T>> queue, long tick, out T message)
    {
        var isDue = queue.TryPeek(out var first) && first.DueTick <= tick;
        message = isDue ? queue.Dequeue().Message : default!;
        return isDue;
    }

    public void Send(VehicleReport report, long tick)
    {
        if (!IsLost(Channel.Report, report.Id, tick))
        {
            var heard = settings.PositionNoiseM == 0 ? report : report with { DistanceM = Blurred(report.DistanceM, report.Id, tick) };
            State.Reports.Enqueue(new(tick + model.LatencyTicks, heard));
        }
    }

    public void Send(PlannedEntry advice, long tick)
    {
        if (!IsLost(Channel.Advice, advice.VehicleId, tick))
        {
            State.Advice.Enqueue(new(tick + model.LatencyTicks, advice));
        }
    }

    /// <summary>
    /// What the controller makes of a vehicle's beacon; null if it is lost. The beacon is as old as the latency, and is carried
    /// forward at the speed that it gave.
    /// </summary>
    public Beacon? Hear(Beacon truth, double accelerationMps2, long tick)
    {
        if (settings is { Loss: 0, LatencyS: 0, PositionNoiseM: 0 })
        {
            return truth;
        }

        var speedThenMps = Math.Max(0, truth.SpeedMps - (truth.SpeedMps > 0 ? accelerationMps2 : 0) * settings.LatencyS);
        var errorM = (truth.SpeedMps - speedThenMps) * settings.LatencyS / 2;
        return IsLost(Channel.Beacon, truth.Id, tick)
            ? null
            : truth with { DistanceM = Blurred(truth.DistanceM + errorM, truth.Id, tick), SpeedMps = speedThenMps };
    }

    private bool IsLost(Channel channel, int vehicle, long tick) => settings.Loss > 0 && Uniform(channel, vehicle, tick) < settings.Loss;

    private double Blurred(double distanceM, int vehicle, long tick) =>
        Math.Max(0, distanceM + settings.PositionNoiseM * (2 * Uniform(Channel.Position, vehicle, tick) - 1));

    private double Uniform(Channel channel, int vehicle, long tick) => random.Fork((long)channel).Fork(vehicle).Fork(tick).Next();
}
