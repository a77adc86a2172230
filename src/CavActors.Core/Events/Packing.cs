using System.Buffers.Binary;
using MessagePack;

namespace CavActors.Core.Events;

/// <summary>Writes an array of whole numbers as <see cref="MessagePackWriter"/> does, which takes twice as long for so few bytes.</summary>
internal static class Packing
{
    // A code and a number.
    private const int MostBytesOfNumber = 1 + sizeof(long);

    public static int MostBytesOf(int count) => (1 + count) * MostBytesOfNumber;

    /// <summary>Gives the number of bytes.</summary>
    public static int WriteArray(Span<byte> bytes, ReadOnlySpan<long> numbers)
    {
        var length = 1;
        if (numbers.Length <= MessagePackRange.MaxFixArrayCount)
        {
            bytes[0] = (byte)(MessagePackCode.MinFixArray | numbers.Length);
        }
        else
        {
            length = Write(bytes, MessagePackCode.Array16, numbers.Length, sizeof(short));
        }

        foreach (var number in numbers)
        {
            if (number is >= MessagePackRange.MinFixNegativeInt and <= MessagePackRange.MaxFixPositiveInt)
            {
                bytes[length++] = (byte)number;
            }
            else
            {
                var (code, size) = FormOf(number);
                length += Write(bytes[length..], code, number, size);
            }
        }

        return length;
    }

    private static (byte Code, int Size) FormOf(long number) => number switch
    {
        > uint.MaxValue => (MessagePackCode.UInt64, sizeof(ulong)),
        > ushort.MaxValue => (MessagePackCode.UInt32, sizeof(uint)),
        > byte.MaxValue => (MessagePackCode.UInt16, sizeof(ushort)),
        >= 0 => (MessagePackCode.UInt8, sizeof(byte)),
        >= sbyte.MinValue => (MessagePackCode.Int8, sizeof(sbyte)),
        >= short.MinValue => (MessagePackCode.Int16, sizeof(short)),
        >= int.MinValue => (MessagePackCode.Int32, sizeof(int)),
        _ => (MessagePackCode.Int64, sizeof(long)),
    };

    // All eight bytes are written, the number's own first, and the next write covers the rest.
    private static int Write(Span<byte> bytes, byte code, long number, int size)
    {
        bytes[0] = code;
        BinaryPrimitives.WriteInt64BigEndian(bytes[1..], number << (8 * (sizeof(long) - size)));
        return 1 + size;
    }
}
