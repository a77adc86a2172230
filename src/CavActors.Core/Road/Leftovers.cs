using CavActors.Core.Driving;

namespace CavActors.Core.Road;

/// <param name="Like">A vehicle that has its driver.</param>
internal sealed record Leftover(Vehicle Like, double PositionM, double SpeedMps, double AccelerationMps2);

/// <summary>
/// `radio.new_lane_acceleration: left-over`. Release 0.2 kept an array for each lane, and stepped it four rows at a time. A vehicle
/// that came onto a lane found in its row the acceleration of what had been left there, and a late beacon reckoned with that.
/// This drives those rows beyond the last vehicle, so that runs of that release give their events again.
/// </summary>
internal sealed class Leftovers(Drivers drivers)
{
    private const int RowsAtOnce = 4;

    /// <summary>From the row after the last vehicle on. Those that were never used stand still, and are left out.</summary>
    public List<Leftover> Rows { get; } = [];

    /// <summary>Call before a vehicle leaves: all rows move up, and the last stays behind as a copy.</summary>
    public void Leave(LaneTraffic traffic, Lane lane)
    {
        var last = traffic.Count - 1;
        var like = traffic.Vehicles[last] with { Leg = lane.Layout.Leg, HasSpedUp = false };
        Rows.Insert(0, new Leftover(like, traffic.PositionsM[last], traffic.SpeedsMps[last], traffic.AccelerationsMps2[last]));
    }

    /// <summary>Gives the next row to a vehicle.</summary>
    public double TakeAccelerationMps2()
    {
        if (Rows is not [var next, ..])
        {
            return 0;
        }

        Rows.RemoveAt(0);
        return next.AccelerationMps2;
    }

    /// <summary>Call before the vehicles move.</summary>
    public void Step(LaneTraffic traffic, double stepS)
    {
        var stepped = Math.Min(Rows.Count, (RowsAtOnce - traffic.Count % RowsAtOnce) % RowsAtOnce);
        if (stepped == 0)
        {
            return;
        }

        var last = traffic.Count - 1;
        var leader = (PositionM: traffic.PositionsM[last], SpeedMps: traffic.SpeedsMps[last], traffic.DriverOf(last).LengthM);
        for (var index = 0; index < stepped; index++)
        {
            var (like, positionM, speedMps, _) = Rows[index];
            var driver = drivers.Of(like);
            var accelerationMps2 = driver.Follow(speedMps, leader.PositionM - positionM - leader.LengthM, leader.SpeedMps);
            leader = (positionM, speedMps, driver.LengthM);
            Driver.Move(ref positionM, ref speedMps, accelerationMps2, stepS);
            Rows[index] = new Leftover(like, positionM, speedMps, accelerationMps2);
        }
    }
}
