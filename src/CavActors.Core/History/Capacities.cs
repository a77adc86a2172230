using CavActors.Core.Road;
using CavActors.Core.Simulation;

namespace CavActors.Core.History;

/// <summary>
/// Volume over capacity, in the manner of the Highway Capacity Manual: its saturation flows, with the volumes that arrived and
/// the greens that were shown. Turns on red are left out, and what the run itself shows corrects the result.
/// </summary>
internal sealed class Capacities(SiteModel model, MovementWatch[] movements, Breakdown breakdown, double measuredS)
{
    private const double PaperSaturationPerH = 1_800;
    private const double HeavyCars = 2;
    private const double CriticalGapS = 4.5;
    private const double FollowUpS = 2.5;
    private const double SneakersPerGreen = 2;

    // So many pedestrians in an hour of green would occupy a turn's path all the time.
    private const double BlockingPedestriansPerGreenH = 2_000;
    private const double MostBlockedShare = 0.9;

    // A random overflow leaves a few vehicles behind. From this share on, the run has shown the capacity itself.
    private const double JammedShare = 0.05;

    private readonly double saturationPerH = model.Settings.Driver.SaturationPerH ?? PaperSaturationPerH;

    /// <param name="arrivals">By lane and turn.</param>
    public double VolumeToCapacity(MovementWatch watch, long[,] arrivals)
    {
        double LoadOf(int lane) => movements
            .Where(other => model.Layout.Lanes[lane].Movements.Contains(other.Movement))
            .Sum(other => arrivals[lane, (int)other.Movement.Turn] / Math.Max(1, VehiclesPerLane(other)));
        var lanes = Enumerable.Range(0, model.Layout.Lanes.Length).Where(lane => model.Layout.Lanes[lane].Movements.Contains(watch.Movement));
        var ratio = lanes.Average(LoadOf) * (1 + model.Settings.Fleet.Heavy * (HeavyCars - 1));
        var vehicles = watch.Vehicles;
        if (vehicles.Unserved == 0)
        {
            return Math.Min(1, ratio);
        }

        var isJammed = vehicles.Unserved > JammedShare * vehicles.Arrived;
        return isJammed ? Math.Max(ratio, (double)vehicles.Arrived / Math.Max(1, vehicles.Arrived - vehicles.Unserved)) : ratio;
    }

    /// <summary>How many cars of a movement one lane could have passed in the measured time.</summary>
    private double VehiclesPerLane(MovementWatch watch)
    {
        var movement = watch.Movement;
        var perS = saturationPerH * Drivers.SaturationShare(movement.Turn) / 3600;
        var protectedVehicles = perS * model.Clock.Seconds(watch.ProtectedTicks);
        var permittedS = model.Clock.Seconds(watch.PermittedTicks);
        if (permittedS == 0)
        {
            return protectedVehicles;
        }

        var walkersPerH = (breakdown.Crosswalks.GetValueOrDefault(movement.To)?.Arrived ?? 0) * 3600 / permittedS;
        var unblocked = 1 - Math.Min(MostBlockedShare, walkersPerH / BlockingPedestriansPerGreenH);
        return Array.Find(movements, other => movement.YieldsTo(other.Movement)) is { } opposing
            ? protectedVehicles + ThroughGaps(opposing, permittedS) * unblocked + SneakersPerGreen * watch.PermittedEnds
            : protectedVehicles + perS * permittedS * unblocked;
    }

    /// <summary>The left turns that gaps in random traffic let through, once its queue has cleared.</summary>
    private double ThroughGaps(MovementWatch opposing, double permittedS)
    {
        var flowPerS = opposing.Vehicles.Arrived / measuredS;
        if (flowPerS == 0)
        {
            return permittedS / FollowUpS;
        }

        var lanes = model.Layout.Lanes.Count(lane => lane.Movements.Contains(opposing.Movement));
        var spareFlowPerS = lanes * saturationPerH / 3600 - flowPerS;
        var redS = measuredS - model.Clock.Seconds(opposing.ProtectedTicks);
        var clearingS = spareFlowPerS > 0 ? flowPerS * redS / spareFlowPerS : permittedS;
        var turnsPerS = flowPerS * Math.Exp(-CriticalGapS * flowPerS) / (1 - Math.Exp(-FollowUpS * flowPerS));
        return turnsPerS * Math.Max(0, permittedS - clearingS);
    }
}
