using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CavActors.Core.Driving;
using static CavActors.Core.Road.Column;

namespace CavActors.Core.Road;

internal sealed record LaneTrafficState(Vehicle[] Vehicles, double[] PositionsM, double[] SpeedsMps);

/// <summary>The vehicles of one lane or exit, the foremost first. Their numbers are some rows of the site's table.</summary>
/// <param name="number">Its place in the table, from 1.</param>
internal sealed class LaneTraffic(VehicleTable table, int number)
{
    private const int InitialCapacity = 16;

    private Vehicle[] vehicles = new Vehicle[InitialCapacity];
    private Driver[] vehicleDrivers = new Driver[InitialCapacity];
    private int knownOverLine;

    public int Number => number;

    /// <summary>The table keeps this up to date, and <see cref="Columns"/> too.</summary>
    public int FirstRow { get; set; }

    public Columns Columns { private get; set; }

    /// <summary>Null for an exit.</summary>
    public Lane? Lane { get; set; }

    public int Count { get; private set; }

    /// <summary>Of the front bumpers.</summary>
    public Span<double> PositionsM => this[PositionM];

    public Span<double> SpeedsMps => this[SpeedMps];

    public Span<double> AccelerationsMps2 => this[AccelerationMps2];

    public ReadOnlySpan<Vehicle> Vehicles => MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(vehicles), Count);

    /// <summary>No vehicle with a higher id, and so none behind it, has advice or runs a yellow.</summary>
    public int LastSingledOutId { get; private set; } = -1;

    /// <summary>No vehicle with a higher id runs a yellow.</summary>
    public int LastYellowRunnerId { get; private set; } = -1;

    public int FirstBeforeLine
    {
        get
        {
            var positions = PositionsM;
            while ((uint)knownOverLine < (uint)positions.Length && positions[knownOverLine] >= 0)
            {
                knownOverLine++;
            }

            return knownOverLine;
        }
    }

    private Span<double> this[Column column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Columns.Slice(column, FirstRow, Count);
    }

    public Driver DriverOf(int index) => vehicleDrivers[index];

    /// <param name="accelerationMps2">In the step that has brought it here.</param>
    public void Append(Vehicle vehicle, double positionM, double speedMps, double accelerationMps2 = 0)
    {
        var index = Count;
        var driver = table.Drivers.Of(vehicle);
        if (index == vehicles.Length)
        {
            Array.Resize(ref vehicles, 2 * index);
            Array.Resize(ref vehicleDrivers, 2 * index);
        }

        table.Insert(this);
        Count++;
        Lane?.Stir();
        vehicles[index] = vehicle;
        vehicleDrivers[index] = driver;
        PositionsM[index] = positionM;
        SpeedsMps[index] = speedMps;
        AccelerationsMps2[index] = Lane?.Leftovers?.TakeAccelerationMps2() ?? accelerationMps2;
        this[HardestBrakingMps2][index] = vehicle.HardestBrakingMps2;
        this[LengthM][index] = driver.LengthM;
        this[TopAccelerationMps2][index] = driver.AccelerationMps2;
        this[PerClosingScale][index] = driver.PerClosingScale;
        this[PerFreeSpeed][index] = driver.PerFreeSpeed;
        this[HeadwayS][index] = driver.HeadwayS;
        this[CeilingMps2][index] = double.PositiveInfinity;
        this[Id][index] = vehicle.Id;
        this[IsHeavy][index] = vehicle.IsHeavy ? 1 : 0;
        KeepQuietUntil(index, double.NegativeInfinity, 0, 0);
        if (vehicle.RunsYellow || vehicle.Profile is not null)
        {
            SingleOut(index);
        }

        if (vehicle.RunsYellow)
        {
            RunYellow(index);
        }
    }

    public void RemoveAt(int index)
    {
        Lane?.Leftovers?.Leave(this, Lane);
        knownOverLine -= index < knownOverLine ? 1 : 0;
        table.Remove(this, index);
        Count--;
        Array.Copy(vehicles, index + 1, vehicles, index, Count - index);
        Array.Copy(vehicleDrivers, index + 1, vehicleDrivers, index, Count - index);
    }

    /// <summary>Hands a vehicle over to the end of another stretch.</summary>
    public void MoveTo(LaneTraffic other, int index, double shiftM = 0)
    {
        other.Append(Inspect(index), PositionsM[index] + shiftM, SpeedsMps[index], AccelerationsMps2[index]);
        RemoveAt(index);
    }

    /// <summary>The acceleration that keeps a vehicle behind one on another stretch, whose front is so far ahead of its own.</summary>
    public double BehindMps2(int index, LaneTraffic other, int leader, double aheadM) =>
        DriverOf(index).Follow(SpeedsMps[index], aheadM - other.DriverOf(leader).LengthM, other.SpeedsMps[leader]);

    public void Limit(int index, double accelerationMps2) =>
        AccelerationsMps2[index] = double.MinNative(AccelerationsMps2[index], accelerationMps2);

    /// <summary>Keeps the first vehicle at rest from the next step on, or lets it go again.</summary>
    public void HoldFirst(bool isHeld) => this[CeilingMps2][0] = isHeld ? 0 : double.PositiveInfinity;

    public bool CanStopWithin(int index, double distanceM) =>
        Driver.BrakingToStopMps2(distanceM, SpeedsMps[index]) <= DriverOf(index).BrakingMps2;

    public void RunYellow(int index)
    {
        SingleOut(index).RunsYellow = true;
        LastYellowRunnerId = Math.Max(LastYellowRunnerId, vehicles[index].Id);
    }

    /// <summary>Gives the vehicle, for its advice to be set.</summary>
    public Vehicle SingleOut(int index)
    {
        LastSingledOutId = Math.Max(LastSingledOutId, vehicles[index].Id);
        Lane?.Stir();
        return vehicles[index];
    }

    /// <summary>Gives the vehicle with its hardest braking brought up to date.</summary>
    public Vehicle Inspect(int index)
    {
        vehicles[index].HardestBrakingMps2 = this[HardestBrakingMps2][index];
        return vehicles[index];
    }

    /// <summary>The vehicle has no news until it reaches that mark, or its speed leaves that range.</summary>
    public void KeepQuietUntil(int index, double markM, double leastMps, double mostMps) =>
        (this[NextMarkM][index], this[LeastQuietMps][index], this[MostQuietMps][index]) = (markM, leastMps, mostMps);

    public LaneTrafficState Save() => new([.. Enumerable.Range(0, Count).Select(Inspect)], [.. PositionsM], [.. SpeedsMps]);

    public void Restore(LaneTrafficState state)
    {
        for (var index = 0; index < state.Vehicles.Length; index++)
        {
            Append(state.Vehicles[index], state.PositionsM[index], state.SpeedsMps[index]);
        }
    }

    /// <summary>Becomes a copy of another's foremost vehicles, to try a manoeuvre on.</summary>
    public void CopyFront(LaneTraffic other, int count)
    {
        while (Count > 0)
        {
            RemoveAt(Count - 1);
        }

        for (var index = 0; index < count; index++)
        {
            Append(other.vehicles[index], other.PositionsM[index], other.SpeedsMps[index]);
        }
    }
}
