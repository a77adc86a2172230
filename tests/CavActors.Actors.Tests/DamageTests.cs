using System.Buffers;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Events;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Tests;

public sealed class DamageTests : IAsyncLifetime, IDisposable
{
    private const string Site = "persistence_id = 'site/a/1'";
    private const string Mismatch = "cannot be read. It is damaged or out of place";

    private readonly ScratchStore scratch = ScratchStore.Sqlite();

    public static TheoryData<string, string> DamagedSiteRows => new()
    {
        { $"UPDATE journal SET message = substr(message, 1, 100) WHERE {Site} AND sequence_number = 2", $"row 2 {Mismatch}" },
        { $"DELETE FROM journal WHERE {Site} AND sequence_number = 3", "row 3 is missing" },
        {
            $"UPDATE journal SET sequence_number = 100 + sequence_number WHERE {Site} AND sequence_number IN (2, 3);"
                + "UPDATE journal SET sequence_number = 105 - sequence_number WHERE sequence_number > 100",
            $"row 2 {Mismatch}"
        },
        {
            "UPDATE journal SET message = (SELECT message FROM journal WHERE persistence_id = 'site/a/0' AND sequence_number = 1)"
                + $" WHERE {Site} AND sequence_number = 1",
            $"row 1 {Mismatch}"
        },
    };

    public Task InitializeAsync() => Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(DamagedSiteRows))]
    public async Task Replay_and_resume_name_the_run_site_and_row(string damage, string complaint)
    {
        scratch.Execute(damage);
        Assert.StartsWith($"Run a, site 2: journal {complaint}", ReplayError());

        scratch.ForgetOutcomes("a");
        var resumed = await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run));
        Assert.StartsWith($"Run a, site 2: journal {complaint}", Assert.Single(resumed.Failures).Cause);
    }

    [Fact]
    public void A_missing_last_row_is_named_and_the_other_site_can_still_be_replayed()
    {
        scratch.Execute($"DELETE FROM journal WHERE {Site} AND sequence_number = 6");

        Assert.Equal("Run a, site 2: journal row 6 is missing.", ReplayError());
        Assert.Equal(Sample.DirectDigest(), new RunReplay(scratch.Store, Sample.Run) { SiteId = "1" }.Execute().Digest);
    }

    [Fact]
    public void Any_flipped_byte_fails_the_checksum()
    {
        var payload = (byte[])scratch.Execute($"SELECT message FROM journal WHERE {Site} AND sequence_number = 1");
        for (var at = 0; at < payload.Length; at++)
        {
            payload[at] ^= 1;
            Assert.Throws<InvalidDataException>(() => RowCodec.Decode("site/a/1", 1, payload));
            payload[at] ^= 1;
        }
    }

    [Fact]
    public async Task A_damaged_or_missing_definition_is_named()
    {
        scratch.Execute("UPDATE journal SET message = substr(message, 2) WHERE persistence_id = 'run/a' AND sequence_number = 1");
        Assert.StartsWith($"Run a: journal row 1 {Mismatch}", ReplayError());
        var error = await Assert.ThrowsAsync<RunFailedException>(() => Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run)));
        Assert.StartsWith($"Run a: journal row 1 {Mismatch}", error.Message);

        scratch.Execute("DELETE FROM journal WHERE persistence_id = 'run/a'");
        Assert.Contains("journal row 1 is missing", Assert.Throws<UnknownRunException>(() => JournalReader.ReadRun(scratch.Store, Sample.Run)).Message);
    }

    [Fact]
    public void Verify_names_the_first_event_that_differs()
    {
        string expected = null;
        scratch.Rewrite("site/a/1", 3, row =>
        {
            var slice = SliceRow.From(row);
            var events = EventCodec.Read(slice.Events).Select(read => read.Event).ToList();
            var at = events.FindIndex(happened => happened is VehicleDeparted);
            var original = (VehicleDeparted)events[at];
            events[at] = original with { DelayMs = original.DelayMs + 1 };
            events.RemoveAt(events.Count - 1);
            expected = $"Run a, site 2: journal row 3 differs from a new run, first at event {slice.Mark.EventCount - events.Count + at}"
                + $" ({original.Tick / 10.0} s).\n  stored:  {events[at]}\n  new run: {original}.";
            var batch = new ArrayBufferWriter<byte>();
            events.ForEach(happened => EventCodec.Write(batch, happened));
            return RowCodec.Decode("", 0, SliceRow.Encode("", 0, RunStamp.New(), slice.Mark, batch.WrittenSpan));
        });

        Assert.Equal(expected, ReplayError(verify: true));
        Assert.Equal("Run a, site 2: journal row 3 does not follow from the rows before it.", ReplayError());
    }

    [Fact]
    public async Task Recovery_stops_where_the_model_no_longer_gives_the_stored_rows()
    {
        scratch.Execute("DELETE FROM snapshot");
        scratch.ForgetOutcomes("a");
        RewriteDefinition(definition => definition with { Seeds = [6] });

        var result = await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run));

        Assert.Equal(2, result.Failures.Count);
        Assert.All(result.Failures, failure => Assert.Contains("journal row 1 differs from a new run", failure.Cause));
    }

    [Fact]
    public async Task A_run_of_a_newer_model_version_replays_but_is_neither_verified_nor_resumed()
    {
        RewriteDefinition(definition => definition with { ModelVersion = SiteModel.Version + 1 });
        scratch.ForgetOutcomes("a");
        var explanation = $"made by model version {SiteModel.Version + 1}; this is version {SiteModel.Version}";

        var replay = new RunReplay(scratch.Store, Sample.Run);
        Assert.Equal(Sample.DirectDigest(copies: 2), replay.Execute().Digest);
        Assert.Contains(explanation, Assert.Throws<BadInputException>(() => (replay with { Verify = true }).Execute()).Message);
        var refusal = await Assert.ThrowsAsync<RunFailedException>(() => Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run)));
        Assert.Contains(explanation, refusal.Message);
    }

    private void RewriteDefinition(Func<DefinitionRow, DefinitionRow> change) =>
        scratch.Rewrite("run/a", 1, row => change((DefinitionRow)RunRow.From(row)).ToRow());

    private string ReplayError(bool verify = false) =>
        Assert.Throws<RunFailedException>(() => new RunReplay(scratch.Store, Sample.Run) { Verify = verify }.Execute()).Message;
}
