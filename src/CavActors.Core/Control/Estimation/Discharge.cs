using CavActors.Core.Road;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Core.Control.Estimation;

/// <summary>A lane within one green: when its next vehicle may cross the line, and how fast the one before lets it be.</summary>
internal readonly record struct LaneFront(double FreeFromS, double SpeedLimitMps);

/// <summary>How the controller expects a lane to discharge: the headways of Eq. 3 and the speeds that Eq. 4 needs.</summary>
internal sealed class Discharge(SiteModel model)
{
    // Fitted to the road's standing queue, whose headways at the line are T + 1.7 x spacing / speed.
    private const double StartUpSpacings = 1.7;

    private readonly Driver driver = model.Driver;
    private readonly double yellowS = model.Timings[0].YellowS;
    private readonly bool modelsStartUp = model.Settings.Control.Model == PlanModel.Tight;
    private readonly double speedGainM2ps2 = 2 * model.Driver.AccelerationMps2 * model.Driver.SpacingM;
    private readonly (double TimeS, double SpeedMps) standingStart = model.FreeRun.Cover(Driver.StandingDistanceM, 0);

    public double SaturationHeadwayS { get; } = 3600 / model.Settings.Control.SaturationPerH;

    /// <summary>How long after the start of green a vehicle that stands at the line crosses it, and how fast.</summary>
    public (double TimeS, double SpeedMps) StandingStart => modelsStartUp ? standingStart : default;

    /// <summary>The front after a crossing. Each vehicle of a queue has had one spacing more to accelerate in.</summary>
    public LaneFront After(double timeS, double speedMps, double weight, double headways)
    {
        var nextSpeedMps = double.MinNative(driver.FreeSpeedMps, Math.Sqrt(speedMps * speedMps + speedGainM2ps2 * weight));
        var headwayS = modelsStartUp
            ? double.MaxNative(SaturationHeadwayS, driver.HeadwayS + StartUpSpacings * driver.SpacingM / nextSpeedMps)
            : SaturationHeadwayS;
        return new LaneFront(timeS + weight * headwayS * headways, nextSpeedMps);
    }

    /// <summary>How far into yellow a vehicle still crosses: it goes on only if it could not stop comfortably at the onset.</summary>
    public double YellowUsedS(double speedMps) => double.MinNative(yellowS, speedMps / (2 * driver.BrakingMps2));
}
