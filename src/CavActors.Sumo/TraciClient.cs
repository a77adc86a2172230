using System.Buffers.Binary;
using System.Net.Sockets;
using System.Text;

namespace CavActors.Sumo;

/// <summary>A vehicle after a step. The signal is null where its route has none ahead.</summary>
internal readonly record struct SumoVehicle(string Id, double SpeedMps, string? Signal, int Link, double DistanceM);

/// <summary>The few commands of SUMO's TraCI protocol that control needs. Changes are sent along with the next step.</summary>
internal sealed class TraciClient(TcpClient socket) : IDisposable
{
    private const byte StepCommand = 0x02;
    private const byte CloseCommand = 0x7f;
    private const byte GetSimulation = 0xab;
    private const byte SetSignal = 0xc2;
    private const byte SetVehicle = 0xc4;
    private const byte SubscribeVehicle = 0xd4;

    private const byte EndTime = 0x1d;
    private const byte SignalState = 0x20;
    private const byte Speed = 0x40;
    private const byte Time = 0x66;
    private const byte NextSignals = 0x70;
    private const byte DepartedIds = 0x74;
    private const byte StepLength = 0x7b;
    private const byte VehiclesToCome = 0x7d;
    private const byte PendingIds = 0x94;

    private const byte ByteType = 0x08;
    private const byte IntType = 0x09;
    private const byte DoubleType = 0x0b;
    private const byte StringType = 0x0c;
    private const byte StringsType = 0x0e;
    private const byte CompoundType = 0x0f;

    // A subscription with these times lasts for as long as its vehicle.
    private const double NoTime = -1_073_741_824;

    private readonly List<byte> commands = [];
    private int commandCount;
    private byte[] reply = [];
    private int position;

    public double TimeS => (double)Get(Time);

    public double StepS => (double)Get(StepLength);

    /// <summary>Negative where the scenario runs until its last vehicle has arrived.</summary>
    public double EndS => (double)Get(EndTime);

    public bool HasVehiclesToCome => (int)Get(VehiclesToCome) > 0;

    /// <summary>Those that are due, and have found no room to enter.</summary>
    public int Waiting => ((object[])Get(PendingIds)).Length;

    public void Show(string signal, string state) => Add(SetSignal, [SignalState, .. Bytes(signal), StringType, .. Bytes(state)]);

    /// <param name="speedMps">Null leaves it to the driver again.</param>
    public void Limit(string vehicle, double? speedMps) => Add(SetVehicle, [Speed, .. Bytes(vehicle), DoubleType, .. Bytes(speedMps ?? -1)]);

    public List<SumoVehicle> Step()
    {
        Add(StepCommand, Bytes(0.0));
        var statuses = Send();
        for (var index = 0; index < statuses; index++)
        {
            ReadStatus();
        }

        List<SumoVehicle> vehicles = [.. Enumerable.Range(0, ReadInt()).Select(_ => ReadVehicle())];
        foreach (var id in (object[])Get(DepartedIds))
        {
            Add(SubscribeVehicle, [.. Bytes(NoTime), .. Bytes(NoTime), .. Bytes((string)id), 2, Speed, NextSignals]);
        }

        for (var left = commandCount == 0 ? 0 : Send(); left > 0; left--)
        {
            ReadStatus();
            vehicles.Add(ReadVehicle());
        }

        return vehicles;
    }

    /// <summary>SUMO then writes its outputs, and ends.</summary>
    public void Close()
    {
        Add(CloseCommand, []);
        Send();
    }

    public void Dispose() => socket.Dispose();

    private static byte[] Bytes(string text) => [.. Bytes(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];

    private static byte[] Bytes(int number)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, number);
        return bytes;
    }

    private static byte[] Bytes(double number)
    {
        var bytes = new byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, number);
        return bytes;
    }

    private object Get(byte variable)
    {
        Add(GetSimulation, [variable, .. Bytes("")]);
        for (var left = Send(); left > 0; left--)
        {
            ReadStatus();
        }

        // The answer repeats the command, the variable and the empty id.
        SkipLength();
        Take(2);
        ReadString();
        return ReadValue();
    }

    // A length byte of 0 says that the length follows as a whole number, which any command may use.
    private void Add(byte command, byte[] body)
    {
        commands.AddRange([0, .. Bytes(body.Length + 2 + sizeof(int)), command, .. body]);
        commandCount++;
    }

    /// <summary>Gives the number of commands that the reply answers.</summary>
    private int Send()
    {
        var stream = socket.GetStream();
        stream.Write([.. Bytes(commands.Count + sizeof(int)), .. commands]);
        var sent = commandCount;
        commands.Clear();
        commandCount = 0;
        Span<byte> length = stackalloc byte[sizeof(int)];
        stream.ReadExactly(length);
        reply = new byte[BinaryPrimitives.ReadInt32BigEndian(length) - sizeof(int)];
        stream.ReadExactly(reply);
        position = 0;
        return sent;
    }

    private void ReadStatus()
    {
        SkipLength();
        var hasFailed = Take(2)[1] != 0;
        var description = ReadString();
        if (hasFailed)
        {
            throw new IOException(description);
        }
    }

    private SumoVehicle ReadVehicle()
    {
        SkipLength();
        Take(1);
        var id = ReadString();
        var values = new object[Take(1)[0]];
        for (var index = 0; index < values.Length; index++)
        {
            // Each comes after its variable and a status.
            Take(2);
            values[index] = ReadValue();
        }

        return values is [double speedMps, object[] and [_, string signal, int link, double distanceM, ..]]
            ? new SumoVehicle(id, speedMps, signal, link, distanceM)
            : new SumoVehicle(id, 0, null, 0, 0);
    }

    private object ReadValue() => Take(1)[0] switch
    {
        ByteType => Take(1)[0],
        IntType => ReadInt(),
        DoubleType => BinaryPrimitives.ReadDoubleBigEndian(Take(sizeof(double))),
        StringType => ReadString(),
        StringsType => Enumerable.Range(0, ReadInt()).Select(_ => (object)ReadString()).ToArray(),
        CompoundType => Enumerable.Range(0, ReadInt()).Select(_ => ReadValue()).ToArray(),
        var type => throw new IOException($"SUMO sent a value of the unknown type {type}."),
    };

    private void SkipLength() => Take(Take(1)[0] == 0 ? sizeof(int) : 0);

    private int ReadInt() => BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)));

    private string ReadString() => Encoding.UTF8.GetString(Take(ReadInt()));

    private ReadOnlySpan<byte> Take(int count)
    {
        position += count;
        return reply.AsSpan(position - count, count);
    }
}
