using System.Buffers;
using CavActors.Core;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Simulation;
using MessagePack;

namespace CavActors.Actors.Journal;

/// <summary>How far a site had come at the end of a row.</summary>
internal readonly record struct SiteMark(long Tick, long EventCount, Digest Digest)
{
    public static SiteMark Of(long tick, Ledger ledger) => new(tick, ledger.EventCount, ledger.Digest);
}

/// <summary>The events of a stretch of simulated time: MessagePack [tick, event count, digest high, digest low, events].</summary>
internal sealed record SliceRow(SiteMark Mark, byte[] Events)
{
    private const int FieldCount = 5;

    public static SliceRow From(Row row)
    {
        var reader = new MessagePackReader(row.Body);
        if (row.Kind != RowKind.Slice || reader.ReadArrayHeader() < FieldCount)
        {
            throw new InvalidDataException("It is not a slice of events.");
        }

        var mark = new SiteMark(reader.ReadInt64(), reader.ReadInt64(), new Digest(reader.ReadUInt64(), reader.ReadUInt64()));
        return new SliceRow(mark, reader.ReadBytes()?.ToArray() ?? []);
    }

    /// <summary>The stored payload. A slice is large, and each copy of it on the heap would bring a full collection nearer.</summary>
    public static byte[] Encode(string persistenceId, long sequence, RunStamp run, SiteMark mark, ReadOnlySpan<byte> events)
    {
        var head = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(head);
        writer.WriteArrayHeader(FieldCount);
        writer.Write(mark.Tick);
        writer.Write(mark.EventCount);
        writer.Write(mark.Digest.High);
        writer.Write(mark.Digest.Low);
        writer.WriteBinHeader(events.Length);
        writer.Flush();
        using var room = MemoryPool<byte>.Shared.Rent(head.WrittenCount + events.Length);
        var body = room.Memory.Span[..(head.WrittenCount + events.Length)];
        head.WrittenSpan.CopyTo(body);
        events.CopyTo(body[head.WrittenCount..]);
        return RowCodec.Encode(persistenceId, sequence, RowKind.Slice, run.InRows, body);
    }
}

/// <summary>A site's state at the end of a row: MessagePack [checkpoint version, checkpoint].</summary>
internal sealed record SnapshotRow(int Version, byte[] State)
{
    /// <summary>Null where the snapshot is of no use. It is only a cache, so that is no error.</summary>
    public static byte[]? UsableCheckpoint(string persistenceId, long sequence, object payload, RunStamp run)
    {
        try
        {
            var row = RowCodec.Decode(persistenceId, sequence, payload);
            var reader = new MessagePackReader(row.Body);
            var isOurs = row.Kind == RowKind.Snapshot && row.Stamp == run.InRows;
            return isOurs && reader.ReadArrayHeader() == 2 && reader.ReadInt32() == Checkpoint.Version
                ? reader.ReadBytes()?.ToArray()
                : null;
        }
        catch (Exception error) when (error is InvalidDataException or NewerFormatException)
        {
            return null;
        }
    }

    public Row ToRow()
    {
        var body = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(body);
        writer.WriteArrayHeader(2);
        writer.Write(Version);
        writer.Write(State);
        writer.Flush();
        return new Row(RowKind.Snapshot, body.WrittenSpan.ToArray());
    }
}
