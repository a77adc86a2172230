using System.Buffers;
using CavActors.Core.Contract;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Signals;

namespace CavActors.Core.Tests;

public class EventTests
{
    private static readonly Passage Bus = new(
        new(3, 4, 5, IsMeasured: true, new(long.MaxValue)), new(VehicleKind.Connected, IsHeavy: true, IsBus: true, 6), 7, 80, 900, 10);

    private static readonly SiteEvent[] OneOfEach =
    [
        new VehicleArrived(1, 2, 3, VehicleKind.Connected, 5_000_000_000, Scenarios.Turn.Right, IsHeavy: true),
        new VehicleSeen(1, 2, 3, Milestone.Stopped, 5, 6),
        new SpeedAdvised(1, 2, 3, new SpeedProfile(4, 5, 6), EntryMs: 0),
        new VehicleDeparted(1, 2, 3, 4, 5, 6, 7, 8),
        new VehicleRemained(1, 2, 3, 4),
        new PedestrianArrived(1, 2, 3, 1, 5),
        new ButtonPressed(1, 2),
        new PedestrianCrossed(1, 2, 3, 4),
        new PedestrianRemained(1, 2, 3, 4),
        new SignalChanged(1, 0, SignalInterval.Yellow),
        new CommandRefused(1, 2),
        new Decided(1, Triggers.Button | Triggers.Signal, null, 4, -5, 6, true) { NextStage = 0, WakeInTicks = 7 },
        new SafetyViolated(1, Violation.ConflictingGreens, 3),
        new SiteEnded(1, 2),
        new StageSkipped(1, 2),
        new WalkChanged(1, 2, true),
        new GroupChanged(1, 2, Aspect.Permitted),
        new PhaseChanged(1, 2, PhaseStep.ForceOff),
        new DetectorChanged(1, 2, true),
        new VehicleSent(1, Scenarios.Leg.West, 2, Bus),
        new VehicleReceived(1, Scenarios.Leg.East, Bus),
        new RoomReported(1, Scenarios.Leg.South, -700),
        new RoomFelt(1, Scenarios.Leg.West, 700),
        new LinkFilled(1, Scenarios.Leg.East, IsFull: true),
    ];

    [Fact]
    public void Every_kind_of_event_reads_back_as_it_was_written()
    {
        // An indication is derived from the journal's events, and is never stored.
        var stored = typeof(SiteEvent).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(SiteEvent)) && !type.IsAbstract)
            .Except([typeof(Indication)]);
        Assert.Equal(stored.Count(), OneOfEach.Length);
        Assert.Equal(OneOfEach, EventCodec.Read(Encode(OneOfEach)).Select(read => read.Event));
    }

    [Fact]
    public void An_event_is_a_MessagePack_array_of_kind_tick_and_fields() =>
        Assert.Equal("9307CD012C02", Convert.ToHexString(Encode(new ButtonPressed(300, 2))));

    [Theory]
    [InlineData("9307")]
    [InlineData("920001")]
    [InlineData("A141")]
    public void Bytes_that_are_no_event_are_refused(string hex) =>
        Assert.Throws<InvalidDataException>(() => EventCodec.Read(Convert.FromHexString(hex)).ToArray());

    [Theory]
    [InlineData("926301", "kind 99")]
    [InlineData("9407010203", "kind 7 with 4 fields")]
    public void An_unknown_kind_or_field_is_named_as_newer(string hex, string part) =>
        Assert.Contains(part, Assert.Throws<NewerFormatException>(() => EventCodec.Read(Convert.FromHexString(hex)).ToArray()).Message);

    [Fact]
    public void The_digest_follows_content_and_order_but_not_batching()
    {
        static Digest Of(params SiteEvent[][] batches)
        {
            var ledger = new Ledger(Sites.Paper.Model().MeasuredSite);
            Array.ForEach(batches, batch => ledger.AddBatch(Encode(batch)));
            return ledger.Digest;
        }

        Assert.Equal(Of(OneOfEach), Of(OneOfEach[..5], [], OneOfEach[5..]));
        Assert.NotEqual(Of(OneOfEach), Of(OneOfEach[5..], OneOfEach[..5]));
        Assert.NotEqual(Of(OneOfEach), Of([OneOfEach[0] with { Tick = 2 }], OneOfEach[1..]));
    }

    [Fact]
    public void Merged_percentiles_are_within_one_percent_of_those_of_the_sorted_values()
    {
        var random = new Random(5);
        long[] values = [.. Enumerable.Range(0, 2_000).Select(_ => (long)(-20_000 * Math.Log(random.NextDouble())))];
        Distribution first = new(), second = new();
        Array.ForEach(values[..700], first.Add);
        Array.ForEach(values[700..], second.Add);
        first.Add(second);
        Array.Sort(values);
        Assert.Equal((2_000, values.Sum(), values[^1]), (first.Count, first.Sum, first.Max));
        Assert.All(new[] { 5, 50, 95, 100 }, percent =>
            Assert.Equal(values[20 * percent - 1], first.Percentile(percent), values[20 * percent - 1] / 100.0));
    }

    private static byte[] Encode(params SiteEvent[] events)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Array.ForEach(events, happened => EventCodec.Write(bytes, happened));
        return bytes.WrittenSpan.ToArray();
    }
}
