using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Tests;

public sealed class RecoveryTests : IDisposable
{
    private const string Site = "site/a/0";
    private const long WarmUpTicks = 400;

    private readonly ScratchStore scratch = ScratchStore.Sqlite();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(SignalInterval.Yellow)]
    [InlineData(SignalInterval.Flashing)]
    public async Task A_site_recovers_from_a_snapshot_taken_during(SignalInterval interval)
    {
        var start = DirectEvents().OfType<SignalChanged>().First(change => change.Interval == interval && change.Tick > WarmUpTicks);

        var before = await CrashJustAfterSnapshotAsync(start.Tick + 5);

        Assert.Equal(interval, before.OfType<SignalChanged>().Last().Interval);
    }

    [Fact]
    public async Task A_site_recovers_from_a_snapshot_taken_during_an_advised_slow_down()
    {
        var events = DirectEvents();
        var snapshotTick = events.OfType<SpeedAdvised>().Select(advice => advice.Tick + 5)
            .First(tick => tick > WarmUpTicks && IsAnyoneSlowed(events.FindAll(happened => happened.Tick <= tick), tick));

        var before = await CrashJustAfterSnapshotAsync(snapshotTick);

        Assert.True(IsAnyoneSlowed(before, snapshotTick));
    }

    [Theory]
    [InlineData(RingMode.Free)]
    [InlineData(RingMode.Coordinated)]
    [InlineData(RingMode.Pretimed)]
    internal async Task Rings_go_on_from_each_snapshot_to_the_same_digest(RingMode mode)
    {
        var scenario = Sample.Scenario() with { Groups = [new SiteGroup(null, Sample.UnderRings(mode))] };
        var options = FaultyController.Inject(Sample.Options, FaultyController.OnceAfter(20, 40, 60, 80), out var starts);

        var result = await Sample.RunAsync(scratch.Store, new StartRun(Sample.Run, RunDefinition.Of(scenario)), options);

        Assert.Equal((Sample.DirectDigest(scenario), 5), (result.Digest.Value, starts.Count));
        Assert.All(starts.Skip(1), start => Assert.True(start.FirstDecisionS > 20));
    }

    [Fact]
    public async Task A_child_that_throws_once_changes_nothing_even_without_a_store()
    {
        var options = FaultyController.Inject(Sample.Options, FaultyController.OnceAfter(50), out var starts);

        var result = await Sample.RunAsync(store: null, Sample.Start(), options);

        Assert.Equal(Sample.DirectDigest(), result.Digest);
        Assert.Equal([0, 0], starts.Select(start => start.FirstDecisionS));
    }

    [Fact]
    public async Task Failures_with_progress_between_them_do_not_add_up()
    {
        var options = FaultyController.Inject(Sample.Options, FaultyController.OnceAfter(20, 40, 60, 80, 100), out var starts);

        var result = await Sample.RunAsync(scratch.Store, Sample.Start(), options);

        Assert.Equal((Sample.DirectDigest(), 6), (result.Digest.Value, starts.Count));
        Assert.Equal(6L, scratch.Execute($"SELECT count(*) FROM journal WHERE persistence_id = '{Site}'"));
    }

    [Fact]
    public async Task A_child_that_keeps_throwing_fails_its_site_alone_and_resume_tries_it_again()
    {
        var options = FaultyController.Inject(Sample.Options, (site, nowS) => site == "2" && nowS > 50, out var starts);

        var failed = await Sample.RunAsync(scratch.Store, Sample.Start(copies: 3), options);

        Assert.Equal(new SiteFailure("2", $"InvalidOperationException: {FaultyController.Complaint}"), Assert.Single(failed.Failures));
        Assert.Equal(2, failed.SitesFinished);

        // A repeated command that crosses the last failure starts the site once more.
        Assert.InRange(starts.Count - failed.SitesFinished, SiteWindow.MostFailuresWithoutProgress, SiteWindow.MostFailuresWithoutProgress + 1);
        Assert.Null(failed.Digest);

        var partial = new RunReplay(scratch.Store, Sample.Run) { Verify = true }.Execute();
        Assert.Equal((false, 1, 280_000L), (partial.IsFinished, partial.Failures.Count, partial.SumOfCases().SimulatedMs));

        var resumed = await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run));
        Assert.Equal(Sample.DirectDigest(copies: 3), resumed.Digest);
        Assert.Empty(resumed.Failures);
    }

    [Fact]
    public async Task A_site_that_cannot_even_start_fails_with_its_cause()
    {
        var options = Sample.Options with { CreateController = _ => throw new NotSupportedException("No controller today.") };

        var result = await Sample.RunAsync(store: null, Sample.Start(), options);

        Assert.Equal("NotSupportedException: No controller today.", Assert.Single(result.Failures).Cause);
    }

    [Theory]
    [InlineData("damaged")]
    [InlineData("of another version")]
    [InlineData("of a deleted run")]
    [InlineData("ahead of the rows")]
    public async Task The_site_starts_from_the_beginning_where_its_snapshot_is(string flaw)
    {
        await Sample.RunAsync(scratch.Store, Sample.Start());
        scratch.ForgetOutcomes("a");
        scratch.Execute("DELETE FROM snapshot WHERE sequence_number < 5");
        var stamp = JournalReader.ReadRun(scratch.Store, Sample.Run).Stamp;
        var checkpoint = SnapshotRow.UsableCheckpoint(Site, 5, scratch.Execute("SELECT snapshot FROM snapshot"), stamp);
        Assert.NotNull(checkpoint);
        _ = flaw switch
        {
            "damaged" => scratch.Execute("UPDATE snapshot SET snapshot = substr(snapshot, 2)"),
            "of another version" => scratch.Execute(
                "UPDATE snapshot SET snapshot = @bytes",
                RowCodec.Encode(Site, 5, new SnapshotRow(Checkpoint.Version - 1, checkpoint).ToRow().Of(stamp))),
            "of a deleted run" => scratch.Execute(
                "UPDATE snapshot SET snapshot = @bytes",
                RowCodec.Encode(Site, 5, new SnapshotRow(Checkpoint.Version, checkpoint).ToRow().Of(RunStamp.New()))),
            _ => scratch.Execute("DELETE FROM journal WHERE sequence_number >= 5"),
        };

        var options = FaultyController.Inject(Sample.Options, (_, _) => false, out var starts);
        var result = await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run), options);

        Assert.Equal(0, Assert.Single(starts).FirstDecisionS);
        Assert.Equal(Sample.DirectDigest(), result.Digest);
        Assert.Equal(result.Digest, new RunReplay(scratch.Store, Sample.Run).Execute().Digest);
    }

    [Fact]
    public async Task Old_snapshots_go_and_events_stay()
    {
        await Sample.RunAsync(scratch.Store, Sample.Start());

        Assert.InRange((long)scratch.Execute("SELECT count(*) FROM snapshot"), 1, 4);
        Assert.Equal(6L, scratch.Execute($"SELECT count(*) FROM journal WHERE persistence_id = '{Site}' AND NOT deleted"));
    }

    private static List<SiteEvent> DirectEvents() => Decode(Sample.Simulate(Sample.Scenario().Sites().Single()).TakeEvents());

    private static List<SiteEvent> Decode(byte[] batch) => [.. EventCodec.Read(batch).Select(read => read.Event)];

    // The latest advice of some vehicle short of the line holds it well under the free-flow speed, and is still in force.
    private static bool IsAnyoneSlowed(List<SiteEvent> events, long tick) => events.OfType<SpeedAdvised>()
        .GroupBy(advice => advice.Id, (_, all) => all.Last())
        .Where(advice => !events.OfType<VehicleSeen>().Any(seen => seen.Id == advice.Id && seen.Milestone == Milestone.CrossedLine))
        .Any(advice => advice.Profile.ReleaseTick > tick + 10 && advice.Profile.HoldSpeedCmps is > 0 and < 1_200);

    /// <summary>Checks that the site went on from the snapshot to the right digest. Gives the stored events before the snapshot.</summary>
    private async Task<List<SiteEvent>> CrashJustAfterSnapshotAsync(long tick)
    {
        var snapshotS = tick / 10.0;
        var options = FaultyController.Inject(
            Sample.Options with { SliceS = snapshotS }, FaultyController.OnceAfter(snapshotS), out var starts);

        var result = await Sample.RunAsync(scratch.Store, Sample.Start(), options);

        var nextDecisionS = DirectEvents().OfType<Decided>().First(decided => decided.Tick > tick).Tick / 10.0;
        Assert.Equal([0, nextDecisionS], starts.Select(start => start.FirstDecisionS));
        Assert.Equal(Sample.DirectDigest(), result.Digest);
        using var reader = new JournalReader(scratch.Store);
        var firstRow = SliceRow.From(RowCodec.Decode(Site, 1, reader.Payloads(Site).First().Payload));
        Assert.Equal(tick, firstRow.Mark.Tick);
        return Decode(firstRow.Events);
    }
}
