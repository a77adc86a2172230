using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using CavActors.Core;

namespace CavActors.Actors.Journal;

/// <summary>The numbers are stored.</summary>
internal enum RowKind : byte
{
    Definition = 1,
    Resumption = 2,
    Outcomes = 3,
    Slice = 4,
    Snapshot = 5,
    Cancellation = 6,
}

/// <summary>A row that passed its checksum, with its body unpacked.</summary>
internal readonly record struct Row(RowKind Kind, byte[] Body)
{
    /// <summary>That of its run. Null in journal format 1.</summary>
    public long? Stamp { get; init; }

    public Row Of(RunStamp run) => this with { Stamp = run.InRows };
}

/// <summary>
/// The frame of every payload: checksum (8 bytes), format version, kind, unpacked length (4 bytes), from format 2 on the run's
/// stamp (8 bytes), and Brotli. The checksum also covers the persistence id and the sequence number, so a sound row in the wrong
/// place fails it.
/// </summary>
internal static class RowCodec
{
    public const byte FormatVersion = 2;
    public const int StampAt = 14;

    /// <summary>All that comes before the body.</summary>
    public const int HeadBytes = StampAt + sizeof(long);

    private const byte UnstampedVersion = 1;
    private const int VersionAt = 8;
    private const int KindAt = 9;
    private const int LengthAt = 10;
    private const int BrotliQuality = 0;
    private const int BrotliWindowBits = 22;

    public static byte[] Encode(string persistenceId, long sequence, Row row) => Encode(persistenceId, sequence, row.Kind, row.Stamp, row.Body);

    public static byte[] Encode(string persistenceId, long sequence, RowKind kind, long? stamp, ReadOnlySpan<byte> body)
    {
        var bodyAt = BodyAt(stamp);
        using var room = MemoryPool<byte>.Shared.Rent(bodyAt + BrotliEncoder.GetMaxCompressedLength(body.Length));
        if (!BrotliEncoder.TryCompress(body, room.Memory.Span[bodyAt..], out var packedLength, BrotliQuality, BrotliWindowBits))
        {
            throw new InvalidOperationException($"Row {sequence} of {persistenceId} could not be compressed.");
        }

        var bytes = room.Memory[..(bodyAt + packedLength)].ToArray();
        bytes[VersionAt] = stamp is null ? UnstampedVersion : FormatVersion;
        bytes[KindAt] = (byte)kind;
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(LengthAt), body.Length);
        if (stamp is not null)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(StampAt), stamp.Value);
        }

        BinaryPrimitives.WriteUInt64LittleEndian(bytes, Checksum(persistenceId, sequence, bytes));
        return bytes;
    }

    /// <param name="firstRow">The payload of a run's definition, or its head. It is not checked.</param>
    public static RunStamp StampOf(object? firstRow)
    {
        if (firstRow is not byte[] { Length: >= StampAt } bytes)
        {
            return new RunStamp(0, IsInRows: false);
        }

        return StampIn(bytes) is { } stamp
            ? new RunStamp(stamp, IsInRows: true)
            : new RunStamp(BinaryPrimitives.ReadInt64LittleEndian(bytes), IsInRows: false);
    }

    /// <summary>Whether it is a sound row of another run of the same name. A damaged row is never taken for one.</summary>
    public static bool IsStray(string persistenceId, long sequence, object? payload, RunStamp run) =>
        payload is byte[] { Length: >= StampAt } bytes && StampIn(bytes) != run.InRows && IsSound(persistenceId, sequence, bytes);

    public static bool IsSound(string persistenceId, long sequence, byte[] bytes) =>
        bytes.Length >= StampAt && BinaryPrimitives.ReadUInt64LittleEndian(bytes) == Checksum(persistenceId, sequence, bytes);

    /// <exception cref="InvalidDataException">The payload is not a sound row for this place.</exception>
    public static Row Decode(string persistenceId, long sequence, object? payload)
    {
        if (payload is not byte[] bytes || !IsSound(persistenceId, sequence, bytes))
        {
            throw new InvalidDataException("It is damaged or out of place: its checksum does not match.");
        }

        if (bytes[VersionAt] > FormatVersion)
        {
            throw new NewerFormatException($"journal format {bytes[VersionAt]}");
        }

        if (!Enum.IsDefined((RowKind)bytes[KindAt]))
        {
            throw new NewerFormatException($"a row of kind {bytes[KindAt]}");
        }

        var stamp = StampIn(bytes);
        var body = new byte[BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(LengthAt))];
        return BrotliDecoder.TryDecompress(bytes.AsSpan(BodyAt(stamp)), body, out var length) && length == body.Length
            ? new Row((RowKind)bytes[KindAt], body) { Stamp = stamp }
            : throw new InvalidDataException("It cannot be unpacked.");
    }

    private static int BodyAt(long? stamp) => stamp is null ? StampAt : HeadBytes;

    // Later formats must keep the stamp in this place.
    private static long? StampIn(byte[] bytes) => bytes[VersionAt] > UnstampedVersion && bytes.Length >= HeadBytes
        ? BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(StampAt))
        : null;

    private static ulong Checksum(string persistenceId, long sequence, byte[] bytes)
    {
        var placeHash = XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(persistenceId), sequence);
        return XxHash64.HashToUInt64(bytes.AsSpan(VersionAt), (long)placeHash);
    }
}
