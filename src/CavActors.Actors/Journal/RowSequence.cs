using System.Text.Json;
using CavActors.Core;
using MessagePack;

namespace CavActors.Actors.Journal;

/// <summary>Takes the rows of one persistence id in order, and names any that is missing or unreadable.</summary>
/// <param name="persistenceId">Whose rows they are.</param>
/// <param name="owner">The same for people: "Run a, site 1".</param>
internal sealed class RowSequence(string persistenceId, string owner)
{
    public long Count { get; private set; }

    /// <summary>For reading from the middle.</summary>
    public RowSequence Skip(long rows)
    {
        Count += rows;
        return this;
    }

    /// <summary>For a row that has been read already.</summary>
    public void Follow(long sequence)
    {
        if (sequence != Count + 1)
        {
            throw sequence > Count ? Fault(Count + 1, "is missing") : Fault(sequence, "is stored twice");
        }

        Count = sequence;
    }

    public void Take(long sequence, object? payload, Action<Row> use)
    {
        Follow(sequence);
        try
        {
            use(RowCodec.Decode(persistenceId, sequence, payload));
        }
        catch (NewerFormatException newer)
        {
            throw newer.Of(owner);
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or MessagePackSerializationException or EndOfStreamException)
        {
            throw Fault(sequence, $"cannot be read. {error.Message.TrimEnd('.')}");
        }
    }

    public RunFailedException Fault(long sequence, string what) => new($"{owner}: journal row {sequence} {what}.");
}
