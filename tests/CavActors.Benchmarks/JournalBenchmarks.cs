using System.Buffers;
using BenchmarkDotNet.Attributes;
using CavActors.Actors.Journal;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Benchmarks;

/// <summary>Each figure is for one event of a row of 10,000.</summary>
public class JournalBenchmarks
{
    private const int Events = 10_000;
    private const string Id = "site/a/0";

    private readonly ArrayBufferWriter<byte> batch = new();
    private SiteEvent[] events;
    private byte[] stored;

    [GlobalSetup]
    public void Prepare()
    {
        events = DirectSimulation.Record(Work.Site(new ControlSettings { Solver = Solver.Exact })).Events[..Events];
        stored = WriteEvent();
    }

    [Benchmark(OperationsPerInvoke = Events)]
    public byte[] WriteEvent()
    {
        batch.ResetWrittenCount();
        foreach (var happened in events)
        {
            EventCodec.Write(batch, happened);
        }

        return SliceRow.Encode(Id, 1, new RunStamp(1, IsInRows: true), default, batch.WrittenSpan);
    }

    [Benchmark(OperationsPerInvoke = Events)]
    public int ReadEvent() => EventCodec.Read(SliceRow.From(RowCodec.Decode(Id, 1, stored)).Events).Count();
}
