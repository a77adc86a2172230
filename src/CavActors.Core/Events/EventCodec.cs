using System.Buffers;
using CavActors.Core.Contract;
using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using MessagePack;

namespace CavActors.Core.Events;

/// <summary>
/// The stored form of an event: a MessagePack array of whole numbers, [kind, tick, fields...]. Stored runs depend on
/// it, so a kind's number and the order of its fields never change; new fields go at the end, and read as 0 where absent.
/// </summary>
internal static class EventCodec
{
    private const int MostFields = 16;
    private const long Absent = -1;

    // A vehicle's class is 0 for a car and 1 for a truck.
    private const long Bus = 2;

    // By kind, counting the kind and the tick: how many fields it had when it was introduced, and how many it has now.
    private static readonly (int AtFirst, int Now)[] FieldCounts =
    [
        default, (6, 8), (7, 7), (7, 8), (9, 9), (5, 5), (6, 6), (3, 3), (5, 5), (5, 5), (4, 4), (3, 3), (8, 10), (4, 4), (3, 3), (3, 3),
        (4, 4), (4, 4), (4, 4), (4, 4), (16, 16), (16, 16), (4, 4), (4, 4), (4, 4),
    ];

    /// <param name="isBrief">Leaves out the next stage of a decision, and the planned time of advice.</param>
    public static void Write(ArrayBufferWriter<byte> output, SiteEvent happened, bool isBrief = false)
    {
        switch (happened)
        {
            case VehicleSent sent:
                WritePassage(output, kind: 20, sent, sent.Id, sent.Passage);
                break;
            case VehicleReceived received:
                WritePassage(output, kind: 21, received, id: 0, received.Passage);
                break;
            default:
                WritePlain(output, happened, isBrief);
                break;
        }
    }

    /// <summary>Each event of a batch with its own bytes, which are what the digest covers.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a batch of events.</exception>
    /// <exception cref="NewerFormatException">An event has a kind or a field that this release does not know.</exception>
    public static IEnumerable<(SiteEvent Event, ReadOnlyMemory<byte> Bytes)> Read(ReadOnlyMemory<byte> batch)
    {
        while (!batch.IsEmpty)
        {
            var happened = ReadFirst(batch, out var length);
            yield return (happened, batch[..length]);
            batch = batch[length..];
        }
    }

    private static void WritePlain(ArrayBufferWriter<byte> output, SiteEvent happened, bool isBrief)
    {
        ReadOnlySpan<long> fields = happened switch
        {
            VehicleArrived e => [1, e.Tick, e.Id, e.Lane, (long)e.Kind, e.TimeMs, (long)e.Turn, ClassOf(e.IsHeavy, e.IsBus)],
            VehicleSeen e => [2, e.Tick, e.Id, e.Lane, (long)e.Milestone, e.DistanceCm, e.SpeedCmps],
            SpeedAdvised { Profile: var p } e =>
                [3, e.Tick, e.Id, e.Lane, p.HoldSpeedCmps, p.WaitAtCm, p.ReleaseTick, Optional(isBrief ? null : e.EntryMs)],
            VehicleDeparted e => [4, e.Tick, e.Id, e.Lane, e.DelayMs, e.TimeLossMs, e.WaitOutsideMs, e.Stops, e.HardestBrakingCmps2],
            VehicleRemained e => [5, e.Tick, e.Id, e.Lane, e.DelayMs],
            PedestrianArrived e => [6, e.Tick, e.Id, e.Crosswalk, e.Kerb, e.TimeMs],
            ButtonPressed e => [7, e.Tick, e.Crosswalk],
            PedestrianCrossed e => [8, e.Tick, e.Id, e.Crosswalk, e.DelayMs],
            PedestrianRemained e => [9, e.Tick, e.Id, e.Crosswalk, e.DelayMs],
            SignalChanged e => [10, e.Tick, e.Stage, (long)e.Interval],
            CommandRefused e => [11, e.Tick, e.Stage],
            Decided e =>
            [
                12, e.Tick, (long)e.Triggers, e.WalkEndsInTicks ?? Absent, e.KnownVehicles,
                e.PredictedVehicleDelayMs, e.PredictedPedestrianDelayMs, e.SearchWasCutShort ? 1 : 0,
                Optional(isBrief ? null : e.NextStage), Optional(e.WakeInTicks),
            ],
            SafetyViolated e => [13, e.Tick, (long)e.Violation, e.Place],
            SiteEnded e => [14, e.Tick, e.TimeMs],
            StageSkipped e => [15, e.Tick, e.NextStage],
            WalkChanged e => [16, e.Tick, e.Crosswalk, e.IsWalk ? 1 : 0],
            GroupChanged e => [17, e.Tick, e.Group, (long)e.Aspect],
            PhaseChanged e => [18, e.Tick, e.Phase, (long)e.Step],
            DetectorChanged e => [19, e.Tick, e.Lane, e.IsOccupied ? 1 : 0],
            RoomReported e => [22, e.Tick, (long)e.Leg, e.FreedCm],
            RoomFelt e => [23, e.Tick, (long)e.Leg, e.FreedCm],
            LinkFilled e => [24, e.Tick, (long)e.Leg, e.IsFull ? 1 : 0],
            _ => throw new ArgumentException($"{happened.GetType().Name} has no stored form.", nameof(happened)),
        };
        WriteFields(output, WithoutEmptyAdditions(fields));
    }

    private static void WriteFields(ArrayBufferWriter<byte> output, ReadOnlySpan<long> fields)
    {
        var bytes = output.GetSpan(Packing.MostBytesOf(fields.Length));
        output.Advance(Packing.WriteArray(bytes, fields));
    }

    private static long ClassOf(bool isHeavy, bool isBus) => isBus ? Bus : Convert.ToInt64(isHeavy);

    // Two of the times are stored as differences, which take fewer bytes.
    private static void WritePassage(ArrayBufferWriter<byte> output, long kind, LinkEvent happened, int id, Passage passage)
    {
        var (journey, traits, leftMs, dueMs, entryMs, entryCmps) = passage;
        ReadOnlySpan<long> fields =
        [
            kind, happened.Tick, (long)happened.Leg, id,
            journey.Origin, journey.Number, journey.Hop, journey.IsMeasured ? 1 : 0, journey.Route.Packed,
            (long)traits.Kind, ClassOf(traits.IsHeavy, traits.IsBus), traits.Temper,
            dueMs, dueMs - leftMs, entryMs - dueMs, entryCmps,
        ];
        WriteFields(output, fields);
    }

    private static Passage PassageOf(ReadOnlySpan<long> f) => new(
        new Itinerary((int)f[4], (int)f[5], (int)f[6], f[7] != 0, new ListedRoute(f[8])),
        new Traits((VehicleKind)f[9], f[10] != 0, f[10] == Bus, (int)f[11]),
        LeftMs: f[12] - f[13],
        DueMs: f[12],
        EntryMs: f[12] + f[14],
        (int)f[15]);

    private static long Optional(long? value) => value + 1 ?? 0;

    private static long? FromOptional(long stored) => stored == 0 ? null : stored - 1;

    /// <summary>Fields that were added to a kind are stored only if one of them is set, so that older runs keep their digests.</summary>
    private static ReadOnlySpan<long> WithoutEmptyAdditions(ReadOnlySpan<long> fields)
    {
        var firstCount = FieldCounts[(int)fields[0]].AtFirst;
        return firstCount < fields.Length && fields[firstCount..].ContainsAnyExcept(0) ? fields : fields[..firstCount];
    }

    private static SiteEvent ReadFirst(ReadOnlyMemory<byte> bytes, out int length)
    {
        Span<long> f = stackalloc long[MostFields];
        var reader = new MessagePackReader(bytes);
        int count;
        try
        {
            count = reader.ReadArrayHeader();
            for (var field = 0; field < Math.Min(count, MostFields); field++)
            {
                f[field] = reader.ReadInt64();
            }
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException("An event is not a short array of whole numbers.", error);
        }

        if (f[0] >= FieldCounts.Length || (f[0] > 0 && count > FieldCounts[f[0]].Now))
        {
            throw new NewerFormatException($"an event of kind {f[0]} with {count} fields");
        }

        length = (int)reader.Consumed;
        var (tick, first, second) = (f[1], (int)f[2], (int)f[3]);
        return f[0] switch
        {
            1 => new VehicleArrived(tick, first, second, (VehicleKind)f[4], f[5], (Turn)f[6], f[7] != 0) { IsBus = f[7] == Bus },
            2 => new VehicleSeen(tick, first, second, (Milestone)f[4], (int)f[5], (int)f[6]),
            3 => new SpeedAdvised(tick, first, second, new SpeedProfile((int)f[4], (int)f[5], f[6]), FromOptional(f[7])),
            4 => new VehicleDeparted(tick, first, second, f[4], f[5], f[6], (int)f[7], (int)f[8]),
            5 => new VehicleRemained(tick, first, second, f[4]),
            6 => new PedestrianArrived(tick, first, second, (int)f[4], f[5]),
            7 => new ButtonPressed(tick, first),
            8 => new PedestrianCrossed(tick, first, second, f[4]),
            9 => new PedestrianRemained(tick, first, second, f[4]),
            10 => new SignalChanged(tick, first, (SignalInterval)second),
            11 => new CommandRefused(tick, first),
            12 => new Decided(tick, (Triggers)first, f[3] == Absent ? null : f[3], (int)f[4], f[5], f[6], f[7] != 0)
            {
                NextStage = (int?)FromOptional(f[8]),
                WakeInTicks = FromOptional(f[9]),
            },
            13 => new SafetyViolated(tick, (Violation)first, second),
            14 => new SiteEnded(tick, f[2]),
            15 => new StageSkipped(tick, first),
            16 => new WalkChanged(tick, first, second != 0),
            17 => new GroupChanged(tick, first, (Aspect)second),
            18 => new PhaseChanged(tick, first, (PhaseStep)second),
            19 => new DetectorChanged(tick, first, second != 0),
            20 => new VehicleSent(tick, (Leg)first, second, PassageOf(f)),
            21 => new VehicleReceived(tick, (Leg)first, PassageOf(f)),
            22 => new RoomReported(tick, (Leg)first, second),
            23 => new RoomFelt(tick, (Leg)first, second),
            24 => new LinkFilled(tick, (Leg)first, second != 0),
            _ => throw new InvalidDataException($"No event is of kind {f[0]}."),
        };
    }
}
