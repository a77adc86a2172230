using CavActors.Core.Messages;

namespace CavActors.Core.Control.Estimation;

/// <summary>A reported vehicle, or without an id a supposed one, whose weight is the expected number it stands for.</summary>
internal sealed class TrackedVehicle
{
    // Several beacons in a row are seldom lost.
    private const double SilenceS = 3.5;

    public int? Id { get; init; }

    public bool IsAutomated { get; init; }

    public double Weight { get; set; } = 1;

    public double FreeEntryS { get; init; }

    public double? StoppedAtM { get; set; }

    public double? AdvisedEntryS { get; set; }

    public Beacon LastBeacon { get; set; }

    public double HeardS { get; set; }

    public void Hear(Beacon beacon, double nowS)
    {
        LastBeacon = beacon;
        HeardS = nowS;
    }

    /// <summary>Where its last beacon would have brought it.</summary>
    public double DistanceM(double nowS) => double.MaxNative(0, LastBeacon.DistanceM - LastBeacon.SpeedMps * (nowS - HeardS));

    public bool IsGone(double nowS, bool isRadioLossy) =>
        nowS > HeardS && (!isRadioLossy || nowS > HeardS + SilenceS || DistanceM(nowS) == 0);

    public ObservedVehicle Describe(double nowS, Approach approach)
    {
        var distanceM = DistanceM(nowS);
        var (inS, speedMps) = approach.FreeRun.Cover(distanceM, LastBeacon.SpeedMps);
        return new ObservedVehicle
        {
            Id = Id,
            Weight = 1,
            IsAutomated = IsAutomated,
            IsBus = LastBeacon.IsBus,
            DistanceM = distanceM,
            SpeedMps = LastBeacon.SpeedMps,
            EarliestEntryS = nowS + inS,
            EarliestEntrySpeedMps = speedMps,
        };
    }
}
