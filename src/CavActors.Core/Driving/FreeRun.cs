namespace CavActors.Core.Driving;

/// <summary>
/// How soon and how fast a vehicle covers a distance on an empty road. The closed form needs logarithms, which differ
/// between platforms, so this looks both up on one tabulated start from rest.
/// </summary>
internal sealed class FreeRun
{
    private const double StepS = 0.1;
    private const double FullSpeedShare = 0.9995;

    private readonly AscendingTable positionsM;
    private readonly AscendingTable speedsMps;
    private readonly double freeSpeedMps;

    public FreeRun(Driver driver)
    {
        freeSpeedMps = driver.FreeSpeedMps;
        List<double> positions = [0], speeds = [0];
        for (double positionM = 0, speedMps = 0; speedMps < FullSpeedShare * freeSpeedMps;)
        {
            var midSpeedMps = speedMps + driver.Free(speedMps) * StepS / 2;
            Driver.Move(ref positionM, ref speedMps, driver.Free(midSpeedMps), StepS);
            positions.Add(positionM);
            speeds.Add(speedMps);
        }

        positionsM = new([.. positions]);
        speedsMps = new([.. speeds]);
    }

    public (double TimeS, double SpeedMps) Cover(double distanceM, double speedMps)
    {
        if (speedMps >= speedsMps.Last)
        {
            return (distanceM / freeSpeedMps, freeSpeedMps);
        }

        var start = speedMps == 0 ? 0 : speedsMps.IndexOf(speedMps);
        var endM = positionsM.At(start) + distanceM;
        if (endM >= positionsM.Last)
        {
            return ((positionsM.LastIndex - start) * StepS + (endM - positionsM.Last) / freeSpeedMps, freeSpeedMps);
        }

        var end = positionsM.IndexOf(endM);
        return (double.MaxNative(0, end - start) * StepS, speedsMps.At(end));
    }
}
