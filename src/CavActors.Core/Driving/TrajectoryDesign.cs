using CavActors.Core.Scenarios;

namespace CavActors.Core.Driving;

/// <summary>Turns a planned time at the stop line into a speed profile (the paper's section 2.2.3).</summary>
internal sealed class TrajectoryDesign(ControlSettings settings, Driver driver, FreeRun freeRun, Clock clock)
{
    private const double NegligibleSlackS = 0.1;
    private const int Bisections = 12;

    private readonly double minSpeedMps = settings.MinSpeedKmh / 3.6;
    private readonly (double TimeS, double SpeedMps) wholeRunUp = freeRun.Cover(settings.RunUpM, 0);

    public SpeedProfile For(long tick, double distanceM, double speedMps, double entryS)
    {
        var nowS = clock.Seconds(tick);
        var untilEntryS = entryS - nowS;
        if (untilEntryS - freeRun.Cover(distanceM, speedMps).TimeS < NegligibleSlackS)
        {
            return SpeedProfile.Unrestrained;
        }

        var (holdMps, waitAtM, releaseInS) = settings.Trajectory == Trajectory.Flying
            ? Flying(distanceM, speedMps, untilEntryS)
            : (Math.Max(minSpeedMps, ConstantSpeedMps(distanceM, speedMps, untilEntryS)), 0, untilEntryS);
        return new SpeedProfile((int)(holdMps * 100), (int)(waitAtM * 100), clock.TickAtOrAfter(nowS + releaseInS));
    }

    /// <summary>The speed at the line of a flying vehicle that has to wait long.</summary>
    public double LaunchSpeedMps(double distanceM, double speedMps) => LaunchFrom(WaitingPointM(distanceM, speedMps)).SpeedMps;

    /// <summary>Solves "change speed, then hold it, and cover the distance in the time" for the held speed.</summary>
    private double ConstantSpeedMps(double distanceM, double speedMps, double timeS)
    {
        var shortfallM = distanceM - speedMps * timeS;
        var rateMps2 = shortfallM > 0 ? driver.AccelerationMps2 : driver.BrakingMps2;
        var changeS = timeS - Math.Sqrt(Math.Max(0, timeS * timeS - 2 * Math.Abs(shortfallM) / rateMps2));
        return Math.Min(driver.FreeSpeedMps, speedMps + Math.Sign(shortfallM) * rateMps2 * changeS);
    }

    /// <summary>Loses the spare time before the run-up, by stopping or else by slowing, and accelerates through the run-up.</summary>
    private (double HoldMps, double WaitAtM, double ReleaseInS) Flying(double distanceM, double speedMps, double timeS)
    {
        var waitAtM = WaitingPointM(distanceM, speedMps);
        var launchInS = timeS - LaunchFrom(waitAtM).TimeS;
        var rollingMps = Math.Max(speedMps, minSpeedMps);
        if (launchInS >= 2 * (distanceM - waitAtM) / rollingMps)
        {
            return (rollingMps, waitAtM, launchInS);
        }

        double slowMps = 0, fastMps = driver.FreeSpeedMps;
        for (var round = 0; round < Bisections; round++)
        {
            var holdMps = (slowMps + fastMps) / 2;
            var (releaseS, runUpS) = Glide(distanceM, speedMps, holdMps);
            (slowMps, fastMps) = releaseS + runUpS > timeS ? (holdMps, fastMps) : (slowMps, holdMps);
        }

        // Where even a full stop leaves time over, the release waits for it.
        return (fastMps, 0, timeS - Glide(distanceM, speedMps, fastMps).RunUpS);
    }

    private (double ReleaseS, double RunUpS) Glide(double distanceM, double speedMps, double holdMps)
    {
        var changeS = holdMps < speedMps ? (speedMps - holdMps) / driver.BrakingMps2 : (holdMps - speedMps) / driver.AccelerationMps2;
        var leftM = Math.Max(0, distanceM - (speedMps + holdMps) / 2 * changeS);
        var runUpM = Math.Min(leftM, settings.RunUpM);
        return (changeS + (leftM - runUpM) / holdMps, freeRun.Cover(runUpM, holdMps).TimeS);
    }

    // Most vehicles have room for the whole run-up.
    private (double TimeS, double SpeedMps) LaunchFrom(double distanceM) =>
        distanceM == settings.RunUpM ? wholeRunUp : freeRun.Cover(distanceM, 0);

    private double WaitingPointM(double distanceM, double speedMps) =>
        Math.Clamp(distanceM - speedMps * speedMps / (2 * driver.BrakingMps2), Driver.StandingDistanceM, settings.RunUpM);
}
