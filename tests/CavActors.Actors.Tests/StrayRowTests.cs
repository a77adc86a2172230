using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Tests;

/// <summary>Rows that are stored for a run after it was deleted. The deleted run has more sites than the new one, and longer ones.</summary>
public class StrayRowTests
{
    private const string RowsSql = "SELECT count(*) FROM journal";

    // The definition, the outcomes, and six rows for each of two sites.
    private const long RowsOfNewRun = 2 + 2 * 6;

    [Fact]
    public Task Sqlite_gives_a_new_run_none_of_them() => CheckNewRunAsync(ScratchStore.Sqlite);

    [FactNeeding(Need.PostgreSql)]
    public Task PostgreSql_gives_a_new_run_none_of_them() => CheckNewRunAsync(ScratchStore.PostgreSql);

    [Fact]
    public Task Sqlite_clears_those_in_the_way_of_a_run() => CheckRunUnderWayAsync(ScratchStore.Sqlite);

    [FactNeeding(Need.PostgreSql)]
    public Task PostgreSql_clears_those_in_the_way_of_a_run() => CheckRunUnderWayAsync(ScratchStore.PostgreSql);

    [Fact]
    public async Task Readers_pass_over_those_beyond_a_finished_run()
    {
        using var scratch = ScratchStore.Sqlite();
        var late = await DeletedRunAsync(scratch);
        await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));

        StoreAgain(scratch, late);

        var state = JournalReader.ReadRun(scratch.Store, Sample.Run);
        Assert.All(SiteJournal.Find(scratch.Store, Sample.Run, state, siteId: null), site =>
            Assert.Equal((1_200, 6), (site.LastTick(), site.Batches().Count())));
        Assert.Equal(Sample.DirectDigest(copies: 2), new RunReplay(scratch.Store, Sample.Run) { Verify = true }.Execute().Digest);
    }

    [Fact]
    public async Task Clearing_takes_them_alone_and_no_damaged_row()
    {
        using var scratch = ScratchStore.Sqlite();
        var late = await DeletedRunAsync(scratch);
        await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));
        scratch.Execute("UPDATE journal SET message = substr(message, 2) WHERE persistence_id = 'site/a/0' AND sequence_number = 2");
        var rows = scratch.Execute(RowsSql);
        StoreAgain(scratch, late);

        new StrayRows(scratch.Store).Clear(Sample.Run);
        var withSoundDefinition = scratch.Execute(RowsSql);
        scratch.Execute("UPDATE journal SET message = substr(message, 2) WHERE persistence_id = 'run/a' AND sequence_number = 1");
        new StrayRows(scratch.Store).Clear(Sample.Run);
        new StrayRows(scratch.Store).ClearWithoutRun();

        Assert.Equal((rows, rows), (withSoundDefinition, scratch.Execute(RowsSql)));
    }

    [Fact]
    public async Task A_process_whose_run_is_deleted_under_it_says_so_and_leaves_nothing()
    {
        using var scratch = ScratchStore.Sqlite();
        using var gate = new ManualResetEventSlim();
        var options = FaultyController.Inject(Sample.Options, (_, nowS) => nowS > 50 && !gate.Wait(Sample.Patience), out var starts);
        var running = Sample.RunAsync(scratch.Store, Sample.Start(), options);
        await Nodes.UntilAsync(() => !starts.IsEmpty && (long)scratch.Execute(RowsSql) == 3);

        scratch.Execute("DELETE FROM journal");
        gate.Set();

        await Assert.ThrowsAsync<RunDeletedException>(() => running);
        Assert.Equal(0L, scratch.Execute(RowsSql));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_reader_whose_run_is_deleted_under_it_says_so(bool isFinished)
    {
        using var scratch = ScratchStore.Sqlite();
        await Sample.RunAsync(scratch.Store, Sample.Start());
        if (!isFinished)
        {
            scratch.ForgetOutcomes("a");
        }

        var site = SiteJournal.Find(scratch.Store, Sample.Run, JournalReader.ReadRun(scratch.Store, Sample.Run), siteId: null).Single();
        using var batches = site.Batches().GetEnumerator();
        Assert.True(batches.MoveNext());

        RunDeletion.Delete(scratch.Store, Sample.Run, default);
        Assert.Throws<RunDeletedException>(() => site.LastTick());
        await Sample.RunAsync(scratch.Store, Sample.Start());

        Assert.Throws<RunDeletedException>(() =>
        {
            while (batches.MoveNext())
            {
            }
        });
    }

    private static async Task<StoredRows> DeletedRunAsync(ScratchStore scratch)
    {
        var scenario = Sample.Scenario() with { Seed = 99, Groups = [new(null, Sample.Settings with { Copies = 3, DurationS = 160 })] };
        await Sample.RunAsync(scratch.Store, new StartRun(Sample.Run, RunDefinition.Of(scenario)));
        using var connection = scratch.Store.Open();
        var rows = new StoredRows(connection);
        RunDeletion.Delete(scratch.Store, Sample.Run, default);
        return rows;
    }

    private static void StoreAgain(ScratchStore scratch, StoredRows late)
    {
        using var connection = scratch.Store.Open();
        Assert.NotEqual(0, late.StoreAgain(connection));
    }

    private static async Task CheckNewRunAsync(Func<ScratchStore> createStore)
    {
        using var scratch = createStore();
        var late = await DeletedRunAsync(scratch);
        StoreAgain(scratch, late);
        Assert.Empty(RunPage.ReadAll(scratch.Store, default).Runs);
        Assert.NotEqual(0, new StrayRows(scratch.Store).ClearWithoutRun());
        Assert.Equal((0L, 0L), (scratch.Execute(RowsSql), scratch.Execute("SELECT count(*) FROM snapshot")));
        StoreAgain(scratch, late);

        var result = await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));

        Assert.Equal(Sample.DirectDigest(copies: 2), result.Digest);
        Assert.Equal(0L, scratch.Execute($"{RowsSql} WHERE persistence_id = 'site/a/2'"));
    }

    private static async Task CheckRunUnderWayAsync(Func<ScratchStore> createStore)
    {
        using var scratch = createStore();
        var late = await DeletedRunAsync(scratch);
        await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));
        scratch.ForgetOutcomes("a");
        scratch.Execute("DELETE FROM journal WHERE persistence_id = 'site/a/0' OR sequence_number > 2; DELETE FROM snapshot");
        StoreAgain(scratch, late);

        var result = await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run));

        Assert.Equal(Sample.DirectDigest(copies: 2), result.Digest);
        Assert.Equal(result.Digest, new RunReplay(scratch.Store, Sample.Run) { Verify = true }.Execute().Digest);
        Assert.InRange((long)scratch.Execute($"{RowsSql} WHERE persistence_id <> 'site/a/2'"), RowsOfNewRun, RowsOfNewRun + 1);
    }
}
