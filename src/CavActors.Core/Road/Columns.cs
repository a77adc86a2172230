using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CavActors.Core.Road;

/// <summary>The numbers that are kept for each vehicle.</summary>
internal enum Column
{
    PositionM,
    SpeedMps,
    AccelerationMps2,
    HardestBrakingMps2,

    /// <summary>0 for a vehicle that is held at rest, and otherwise infinite.</summary>
    CeilingMps2,
    LengthM,
    TopAccelerationMps2,
    PerClosingScale,
    PerFreeSpeed,
    HeadwayS,
    NextMarkM,
    LeastQuietMps,
    MostQuietMps,

    Id,

    /// <summary>1 or 0.</summary>
    IsHeavy,

    /// <summary>Counts from 1, so that the spare cell before the first row belongs to none.</summary>
    StretchNumber,
}

/// <summary>One column, as the vector that starts at each row.</summary>
internal readonly ref struct Vectors(ref double first)
{
    private readonly ref double first = ref first;

    public Vector<double> this[nint row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.LoadUnsafe(ref Unsafe.Add(ref first, row));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.StoreUnsafe(ref Unsafe.Add(ref first, row));
    }

    /// <summary>The same, one row further up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Before(nint row) => Vector.LoadUnsafe(ref Unsafe.Add(ref Unsafe.Subtract(ref first, 1), row));
}

/// <summary>
/// Rows of numbers, stored column by column in one array. A vector may start at any row from -1 to one past the last: each column
/// has a spare cell before its first row and a vector's width after its last, whose values mean nothing.
/// </summary>
internal readonly struct Columns
{
    private const int ColumnCount = (int)Column.StretchNumber + 1;

    private readonly double[] cells;
    private readonly nint stride;

    public Columns(int capacity)
    {
        stride = 1 + capacity + Vector<double>.Count;
        cells = new double[ColumnCount * stride];
    }

    public int Capacity => (int)stride - 1 - Vector<double>.Count;

    public Vectors this[Column column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref Cell(column, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Cell(Column column, nint row) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(cells), (nint)column * stride + row + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Slice(Column column, int firstRow, int count) => MemoryMarshal.CreateSpan(ref Cell(column, firstRow), count);

    /// <summary>A copy with twice the room.</summary>
    public Columns Doubled()
    {
        var doubled = new Columns(2 * Capacity);
        for (var column = Column.PositionM; (int)column < ColumnCount; column++)
        {
            Slice(column, 0, Capacity).CopyTo(doubled.Slice(column, 0, Capacity));
        }

        return doubled;
    }

    /// <summary>Moves each row from that one up to the end one further, the last first.</summary>
    public void OpenRow(int opened, int end)
    {
        var width = Vector<double>.Count;
        for (var row = opened + (end - opened - 1) / width * width; row >= opened; row -= width)
        {
            CopyVector(row, row + 1);
        }
    }

    /// <summary>Moves each row after that one, up to the end, one back.</summary>
    public void CloseRow(int closed, int end)
    {
        for (var row = closed + 1; row < end; row += Vector<double>.Count)
        {
            CopyVector(row, row - 1);
        }
    }

    // Overlapping spans are copied by a native call, which costs more than these few rows do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyVector(nint fromRow, nint toRow)
    {
        ref var first = ref Cell(Column.PositionM, 0);
        var (step, end) = (stride, ColumnCount * stride);
        for (nint start = 0; start < end; start += step)
        {
            Vector.LoadUnsafe(ref Unsafe.Add(ref first, start + fromRow)).StoreUnsafe(ref Unsafe.Add(ref first, start + toRow));
        }
    }
}
