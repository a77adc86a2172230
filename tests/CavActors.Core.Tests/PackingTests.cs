using System.Buffers;
using CavActors.Core.Events;
using MessagePack;

namespace CavActors.Core.Tests;

public class PackingTests
{
    [Fact]
    public void Numbers_on_both_sides_of_every_power_of_two_are_written_as_the_library_writes_them()
    {
        var powers = Enumerable.Range(0, 64).Select(exponent => 1L << exponent);
        long[] edges = [.. powers.SelectMany(power => new[] { power - 1, power, -power, -power - 1 })];
        var random = new Random(1);
        for (var round = 0; round < 1_000; round++)
        {
            var numbers = random.GetItems(edges, round % 20);
            var expected = new ArrayBufferWriter<byte>();
            var writer = new MessagePackWriter(expected);
            writer.WriteArrayHeader(numbers.Length);
            foreach (var number in numbers)
            {
                writer.Write(number);
            }

            writer.Flush();
            var bytes = new byte[Packing.MostBytesOf(numbers.Length)];

            Assert.Equal(expected.WrittenSpan, bytes.AsSpan(0, Packing.WriteArray(bytes, numbers)));
        }
    }
}
