using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CavActors.Core.Driving;
using static CavActors.Core.Road.Column;

namespace CavActors.Core.Road;

/// <summary>
/// The vehicles of a site, with a row for each: stretch after stretch, and on each the foremost first. They are stepped a vector
/// at a time, by the same operations in the same order as <see cref="Driver"/> uses for one, so the results are equal to the last
/// bit on any processor. A pass may <em>pick</em> rows for a closer look: those are in order, and valid until the next pass.
/// </summary>
/// <remarks>Code with vectors cannot be precompiled, so the passes are optimised at their first call.</remarks>
internal sealed class VehicleTable(Drivers drivers)
{
    private const int InitialCapacity = 64;

    private LaneTraffic[] stretches = [];
    private Columns columns = new(InitialCapacity);

    // The rows that the latest pass has picked. A pass may write a vector's width past the last of them.
    private int[] picked = new int[InitialCapacity + Vector<double>.Count];
    private int rows;

    public Drivers Drivers => drivers;

    public LaneTraffic[] Stretches => stretches;

    public LaneTraffic AddStretch()
    {
        stretches = [.. stretches, new LaneTraffic(this, number: stretches.Length + 1) { FirstRow = rows, Columns = columns }];
        return stretches[^1];
    }

    public LaneTraffic StretchAt(int row) => stretches[double.ConvertToIntegerNative<int>(columns.Cell(StretchNumber, row)) - 1];

    /// <summary>-1 if the vehicle is not on the road.</summary>
    public int RowOf(int vehicleId) => MemoryMarshal.Cast<double, long>(columns.Slice(Id, 0, rows)).IndexOf(BitConverter.DoubleToInt64Bits(vehicleId));

    /// <summary>Makes a row at the end of a stretch, which must then fill it.</summary>
    public void Insert(LaneTraffic stretch)
    {
        if (rows == columns.Capacity)
        {
            Grow();
        }

        var row = stretch.FirstRow + stretch.Count;
        columns.OpenRow(row, rows);
        columns.Cell(StretchNumber, row) = stretch.Number;
        Resize(stretch, 1);
    }

    public void Remove(LaneTraffic stretch, int place)
    {
        columns.CloseRow(stretch.FirstRow + place, rows);
        Resize(stretch, -1);
    }

    /// <summary>Sets every acceleration to what the vehicle's leader on its stretch allows. All other rules can only lower it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowLeaders()
    {
        var car = drivers.Car;
        var positions = columns[PositionM];
        var speeds = columns[SpeedMps];
        var accelerations = columns[AccelerationMps2];
        var ceilings = columns[CeilingMps2];
        var lengths = columns[LengthM];
        var tops = columns[TopAccelerationMps2];
        var perFreeSpeeds = columns[PerFreeSpeed];
        var perClosingScales = columns[PerClosingScale];
        var headways = columns[HeadwayS];
        var numbers = columns[StretchNumber];
        for (nint row = 0, end = rows; row < end; row += Vector<double>.Count)
        {
            var speedsMps = speeds[row];
            var topsMps2 = tops[row];
            var gapsM = positions.Before(row) - positions[row] - lengths.Before(row);
            var free = car.Free(speedsMps, topsMps2, perFreeSpeeds[row]);
            var following = car.Follow(free, speedsMps, gapsM, speeds.Before(row), topsMps2, perClosingScales[row], headways[row]);
            var haveLeaders = Vector.Equals(numbers[row], numbers.Before(row));
            accelerations[row] = Vector.MinNative(Vector.ConditionalSelect(haveLeaders, following, free), ceilings[row]);
        }
    }

    /// <summary>
    /// Picks those who are not far from the line, by <see cref="Driver.AreFarFrom"/>, and not yet past that position. Those who
    /// stay at rest anyway are left out, unless they are asked for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> PickNearLine(double untilM, double stepS, bool picksResting = false)
    {
        var car = drivers.Car;
        var positions = columns[PositionM];
        var speeds = columns[SpeedMps];
        var accelerations = columns[AccelerationMps2];
        var tops = columns[TopAccelerationMps2];
        var endsM = new Vector<double>(untilM);
        var stepsS = new Vector<double>(stepS);
        var restsMps = new Vector<double>(picksResting ? -1 : 0);
        var count = 0;
        for (nint row = 0, end = rows; row < end; row += Vector<double>.Count)
        {
            var positionsM = positions[row];
            var speedsMps = speeds[row];
            var areFar = car.AreFarFrom(-positionsM, speedsMps, tops[row], stepsS);
            var areMoving = Vector.GreaterThan(Vector.MaxNative(speedsMps, accelerations[row]), restsMps);
            count = Pick(Vector.AndNot(areMoving & Vector.LessThan(positionsM, endsM), areFar), row, count);
        }

        return Picked(count);
    }

    /// <summary>Moves everyone, and picks those who have news.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Move(double stepS)
    {
        var positions = columns[PositionM];
        var speeds = columns[SpeedMps];
        var accelerations = columns[AccelerationMps2];
        var hardest = columns[HardestBrakingMps2];
        var marks = columns[NextMarkM];
        var leastQuiet = columns[LeastQuietMps];
        var mostQuiet = columns[MostQuietMps];
        var stepsS = new Vector<double>(stepS);
        var count = 0;
        for (nint row = 0, end = rows; row < end; row += Vector<double>.Count)
        {
            var accelerationsMps2 = accelerations[row];
            var (positionsM, speedsMps) = Driver.Move(positions[row], speeds[row], accelerationsMps2, stepsS);
            positions[row] = positionsM;
            speeds[row] = speedsMps;

            var brakingsMps2 = -accelerationsMps2 & Vector.AsVectorDouble(Vector.GreaterThan(speedsMps, Vector<double>.Zero));
            hardest[row] = Vector.MaxNative(brakingsMps2, hardest[row]);

            var hasNews = Vector.GreaterThanOrEqual(positionsM, marks[row])
                | Vector.LessThan(speedsMps, leastQuiet[row])
                | Vector.GreaterThan(speedsMps, mostQuiet[row]);
            count = Pick(hasNews, row, count);
        }

        return Picked(count);
    }

    /// <summary>Picks all who are between the line and that position, or touch their leader if vehicles are as long as the asker says.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> PickAtRisk(double untilM, double carM, double heavyM)
    {
        var positions = columns[PositionM];
        var heavy = columns[IsHeavy];
        var numbers = columns[StretchNumber];
        var endsM = new Vector<double>(untilM);
        var carsM = new Vector<double>(carM);
        var extrasM = new Vector<double>(heavyM - carM);
        var count = 0;
        for (nint row = 0, end = rows; row < end; row += Vector<double>.Count)
        {
            var frontsM = positions[row];
            var rearsAheadM = positions.Before(row) - carsM - heavy.Before(row) * extrasM;
            var touch = Vector.GreaterThan(frontsM, rearsAheadM) & Vector.Equals(numbers[row], numbers.Before(row));
            var areInside = Vector.GreaterThanOrEqual(frontsM, Vector<double>.Zero) & Vector.LessThan(frontsM, endsM);
            count = Pick(areInside | touch, row, count);
        }

        return Picked(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint BitsOf(Vector<long> mask) => Vector<long>.Count switch
    {
        2 => mask.AsVector128().ExtractMostSignificantBits(),
        4 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(Vector<long> areChosen, nint firstRow, int count)
    {
        for (var bits = BitsOf(areChosen); bits != 0; bits &= bits - 1)
        {
            picked[count++] = (int)firstRow + BitOperations.TrailingZeroCount(bits);
        }

        return count;
    }

    // The last vector can reach past the last vehicle.
    private ReadOnlySpan<int> Picked(int count)
    {
        while (count > 0 && picked[count - 1] >= rows)
        {
            count--;
        }

        return picked.AsSpan(0, count);
    }

    private void Grow()
    {
        columns = columns.Doubled();
        picked = new int[columns.Capacity + Vector<double>.Count];
        foreach (var stretch in stretches)
        {
            stretch.Columns = columns;
        }
    }

    private void Resize(LaneTraffic stretch, int change)
    {
        rows += change;
        foreach (var later in stretches.AsSpan(stretch.Number))
        {
            later.FirstRow += change;
        }
    }
}
