using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace CavActors.Core.Scenarios;

/// <summary>Whose delay counts for more than Eq. 1 has it, or for less. <see cref="Weights"/> fills in those that are not set.</summary>
internal sealed record WeightSettings
{
    [Description("Joint: a lane's delay counts 1 + this × (its wait / `longest_wait_s`)² times. Default: 0.5 in free order, 0 in cyclic.")]
    [Range(0, 1_000.0)]
    public double? DriverImpatience { get; init; }

    [Description("Joint: the same for those who wait at a button. Default: 20 in free order, 0 in cyclic.")]
    [Range(0, 1_000.0)]
    public double? PedestrianImpatience { get; init; }

    [Description("Joint: the share of its delay that counts for a lane that may turn on red. Default: 0.15 in free order, 1 in cyclic.")]
    [Range(0, 1.0)]
    public double? TurnOnRed { get; init; }

    [Description("Joint: each vehicle in the lane behind an overflowing bay counts as so many more in the bay. Default: 3 in free order, 0 in cyclic.")]
    [Range(0, 100.0)]
    public double? FullBay { get; init; }

    [Description("Joint: each queued vehicle after the sixth makes its lane's delay count so much more. Default: 0.3 in free order, 0 in cyclic.")]
    [Range(0, 10.0)]
    public double? LongQueue { get; init; }
}

/// <summary>The values of <see cref="WeightSettings"/> that a site runs with.</summary>
internal sealed record Weights(double DriverImpatience, double PedestrianImpatience, double TurnOnRed, double FullBay, double LongQueue)
{
    // Eq. 1 as the paper has it.
    private static readonly Weights Equal = new(DriverImpatience: 0, PedestrianImpatience: 0, TurnOnRed: 1, FullBay: 0, LongQueue: 0);

    // Chosen by trial on Tempe. Free order needs them, since it gives nobody a turn just for being next.
    private static readonly Weights ByNeed = new(DriverImpatience: 0.5, PedestrianImpatience: 20, TurnOnRed: 0.15, FullBay: 3, LongQueue: 0.3);

    /// <summary>Stored runs of formats 1 and 2 name no weight, so they rely on these defaults.</summary>
    public static Weights Of(ControlSettings control)
    {
        var given = control.Weights;
        var usual = control.Order == StageOrder.Free ? ByNeed : Equal;
        return new Weights(
            given.DriverImpatience ?? usual.DriverImpatience,
            given.PedestrianImpatience ?? usual.PedestrianImpatience,
            given.TurnOnRed ?? usual.TurnOnRed,
            given.FullBay ?? usual.FullBay,
            given.LongQueue ?? usual.LongQueue);
    }
}
