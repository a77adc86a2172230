using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Tests;

public class DeletionTests
{
    private const string RowsSql = "SELECT (SELECT count(*) FROM journal) * 1000 + (SELECT count(*) FROM snapshot)";

    [Fact]
    public Task Sqlite_loses_one_run_and_nothing_else() => CheckDeletionAsync(ScratchStore.Sqlite);

    [FactNeeding(Need.PostgreSql)]
    public Task PostgreSql_loses_one_run_and_nothing_else() => CheckDeletionAsync(ScratchStore.PostgreSql);

    [Fact]
    public Task Sqlite_keeps_a_run_until_it_has_stopped() => CheckRunningAsync(ScratchStore.Sqlite);

    [FactNeeding(Need.PostgreSql)]
    public Task PostgreSql_keeps_a_run_until_it_has_stopped() => CheckRunningAsync(ScratchStore.PostgreSql);

    [FactNeeding(Need.PostgreSql)]
    public async Task Age_is_by_the_stores_clock_however_wrong_ours_is()
    {
        await using var nodes = new Nodes();
        var store = nodes.Scratch.Store;

        // Puts the server ten days ahead of this process.
        nodes.Scratch.Execute($"""
            CREATE FUNCTION public.clock_timestamp() RETURNS timestamptz LANGUAGE sql AS $$SELECT pg_catalog.clock_timestamp() + '10 days'$$;
            ALTER DATABASE {new Uri(nodes.Scratch.Location).Segments[^1]} SET search_path = public, pg_catalog
            """);
        store.Dispose();
        await Nodes.SubmitAsync(await nodes.JoinAsync(), Sample.Start());
        await Sample.RunAsync(store, Sample.Start() with { Run = new RunId("lone") });

        var page = RunPage.ReadAll(store, default);
        Assert.All(page.Runs, run => Assert.InRange((run.CreatedAt.Value - DateTimeOffset.UtcNow).TotalDays, 9.9, 10.1));
        Assert.Equal((0, 2), (RunAge.Parse("1h", "").OlderOf(page).Count, RunAge.Parse("0s", "").OlderOf(page).Count));
    }

    [Fact]
    public async Task A_deletion_that_breaks_off_halfway_leaves_the_run_whole()
    {
        using var scratch = ScratchStore.Sqlite();
        await Sample.RunAsync(scratch.Store, Sample.Start());
        var rows = scratch.Execute(RowsSql);
        scratch.Execute("CREATE TRIGGER stop BEFORE DELETE ON snapshot BEGIN SELECT RAISE(ABORT, 'Broken off.'); END");

        Assert.Contains("Broken off", Record.Exception(() => RunDeletion.Delete(scratch.Store, Sample.Run, default)).Message);

        Assert.Equal(rows, scratch.Execute(RowsSql));
        Assert.Equal(Sample.DirectDigest(), new RunReplay(scratch.Store, Sample.Run).Execute().Digest);
    }

    private static async Task CheckDeletionAsync(Func<ScratchStore> createStore)
    {
        using var scratch = createStore();
        var doomed = new RunId("a_b");
        string[] others = ["a", "axb", "A_B", "a_b2", "a_b.1"];
        foreach (var name in others)
        {
            await Sample.RunAsync(scratch.Store, Sample.Start() with { Run = new RunId(name) });
        }

        var rows = scratch.Execute(RowsSql);
        await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2) with { Run = doomed });

        // Damage must not make a run undeletable.
        scratch.Execute("DELETE FROM journal WHERE persistence_id = 'run/a_b' AND sequence_number = 1");
        RunDeletion.Delete(scratch.Store, doomed, default);

        Assert.Equal(rows, scratch.Execute(RowsSql));
        Assert.Equal(others, RunPage.ReadAll(scratch.Store, default).Runs.Select(run => run.RunId));
        Assert.Throws<UnknownRunException>(() => RunDeletion.Delete(scratch.Store, doomed, default));
        Assert.Equal(Sample.DirectDigest(), (await Sample.RunAsync(scratch.Store, Sample.Start() with { Run = doomed })).Digest);
    }

    private static async Task CheckRunningAsync(Func<ScratchStore> createStore)
    {
        using var scratch = createStore();
        using var gate = new ManualResetEventSlim();
        var options = FaultyController.Inject(Sample.Options, (_, _) => !gate.Wait(Sample.Patience), out var starts);
        Activity? ActivityNow() => Assert.Single(RunPage.ReadAll(scratch.Store, default).Runs).Activity;
        var running = Sample.RunAsync(scratch.Store, Sample.Start(), options);
        await Nodes.UntilAsync(() => !starts.IsEmpty);

        Assert.Equal(Activity.Running, ActivityNow());
        Assert.Throws<RunBusyException>(() => RunDeletion.Delete(scratch.Store, Sample.Run, default));

        gate.Set();
        Assert.Equal(Sample.DirectDigest(), (await running).Digest);
        Assert.Null(ActivityNow());
        scratch.ForgetOutcomes("a");
        await Nodes.UntilAsync(() => ActivityNow() == Activity.Stopped);
        RunDeletion.Delete(scratch.Store, Sample.Run, default);
        Assert.Empty(RunPage.ReadAll(scratch.Store, default).Runs);
    }
}
