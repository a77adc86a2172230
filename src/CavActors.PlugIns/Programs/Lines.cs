using System.Buffers;
using System.Text.Json;

namespace CavActors.PlugIns.Programs;

/// <summary>A pair of streams with one JSON message on each line.</summary>
internal sealed class Lines(Stream input, Stream output) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly StreamReader reader = new(input, bufferSize: BufferBytes);
    private readonly ArrayBufferWriter<byte> buffer = new();

    /// <summary>Null once the other side has closed its stream.</summary>
    public string? Read() => reader.ReadLine();

    public void Write(Action<Utf8JsonWriter> write)
    {
        buffer.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true }))
        {
            write(json);
        }

        buffer.Write("\n"u8);
        output.Write(buffer.WrittenSpan);
        output.Flush();
    }

    public void Dispose() => reader.Dispose();
}
