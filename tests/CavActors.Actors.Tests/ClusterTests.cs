using CavActors.Actors.Cluster;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Actors.Tests;

[Collection(nameof(Nodes))]
public class ClusterTests
{
    [FactNeeding(Need.PostgreSql)]
    public async Task Two_nodes_share_a_run_and_a_name_is_given_once()
    {
        await using var nodes = new Nodes();
        var first = await nodes.StartAsync(options: FaultyController.Inject(Sample.Options, (_, _) => false, out var startsOnFirst));
        var second = await nodes.StartAsync(FaultyController.Inject(Sample.Options, (_, _) => false, out var startsOnSecond));
        await Nodes.UntilAsync(() => Nodes.MembersSeenBy(first) == 2 && Nodes.MembersSeenBy(second) == 2);
        var start = Sample.Start(copies: 40);

        Assert.Null(await Nodes.StatusAsync(second, Sample.Run));
        await Assert.ThrowsAsync<UnknownRunException>(() => Nodes.CallAsync(() => first.Runs.CancelAsync(Sample.Run, default)));
        await Assert.ThrowsAsync<UnknownRunException>(() => first.Runs.ResumeAsync(Sample.Run, Guid.NewGuid(), default));
        await Task.WhenAll(Nodes.SubmitAsync(first, start), Nodes.SubmitAsync(second, start));
        await Assert.ThrowsAsync<RunExistsException>(() => Nodes.SubmitAsync(second, Sample.Start()));
        var result = await nodes.ResultAsync();

        Assert.Equal(Sample.DirectDigest(copies: 40), result.Digest);
        Assert.Equivalent(Sample.DirectSummary(Sample.Scenario(copies: 40)), Core.Measures.Summary.Of(result.SumOfCases()));
        Assert.All([startsOnFirst, startsOnSecond], Assert.NotEmpty);
        foreach (var node in new[] { first, second })
        {
            var status = await Nodes.StatusAsync(node, Sample.Run);
            Assert.Equal((RunPhase.Finished, new RunProgress(40, 40, 1)), (status.Phase, status.Progress));
        }
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_cancellation_outlasts_the_cluster_until_the_run_is_resumed()
    {
        await using var nodes = new Nodes();
        using var gate = new ManualResetEventSlim();
        var first = await nodes.StartAsync(options: FaultyController.Inject(Sample.Options, (_, _) => !gate.Wait(Sample.Patience), out _));
        await Nodes.SubmitAsync(first, Sample.Start(copies: 6));

        await Nodes.CallAsync(() => first.Runs.CancelAsync(Sample.Run, default));
        gate.Set();
        await nodes.StopAsync(first);
        var second = await nodes.StartAsync();

        Assert.Equal(RunPhase.Cancelled, (await Nodes.StatusAsync(second, Sample.Run)).Phase);
        await Nodes.CallAsync(() => second.Runs.ResumeAsync(Sample.Run, Guid.NewGuid(), default));
        var result = await nodes.ResultAsync();
        Assert.Equal((Sample.DirectDigest(copies: 6), 6), (result.Digest.Value, result.SumOfCases().Sites));
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task Refused_writes_never_fail_a_site_but_its_own_faults_do()
    {
        await using var nodes = new Nodes();
        var options = FaultyController.Inject(Sample.Options, (site, _) => site == "2", out var starts);
        var node = await nodes.StartAsync(options: options);
        nodes.Scratch.Execute("ALTER TABLE journal ADD CONSTRAINT refusal CHECK (persistence_id <> 'site/a/0')");

        await Nodes.SubmitAsync(node, Sample.Start(copies: 2));
        await Nodes.UntilAsync(() => starts.Count > 3 * SiteWindow.MostFailuresWithoutProgress);
        nodes.Scratch.Execute("ALTER TABLE journal DROP CONSTRAINT refusal");
        var result = await nodes.ResultAsync();

        Assert.Equal((1, "2"), (result.SitesFinished, Assert.Single(result.Failures).Site));
        Assert.Equal(RunPhase.Failed, (await Nodes.StatusAsync(node, Sample.Run)).Phase);
    }

    // The worst that a partition can do: sides that know nothing of each other both go on, with one store.
    [FactNeeding(Need.PostgreSql)]
    public async Task Two_clusters_on_one_store_count_each_site_once_and_the_younger_stops()
    {
        await using var nodes = new Nodes();
        var older = await nodes.JoinAsync();
        nodes.Scratch.Execute($"""
            CREATE FUNCTION hide() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.seen_at = now() - interval ''1 min''; RETURN NEW; END';
            CREATE TRIGGER hide BEFORE UPDATE ON cluster_nodes FOR EACH ROW WHEN (NEW.address = '127.0.0.1:{older.Address.Port}')
            EXECUTE FUNCTION hide();
            UPDATE cluster_nodes SET threads = threads
            """);
        var younger = await nodes.JoinAsync();
        Assert.Equal(1, Nodes.MembersSeenBy(younger));
        var town = Sample.Town(copies: 4);
        var start = new StartRun(Sample.Run, RunDefinition.Of(town));

        await Task.WhenAll(Nodes.SubmitAsync(older, start), Nodes.SubmitAsync(younger, start));
        nodes.Scratch.Execute("DROP TRIGGER hide ON cluster_nodes");
        var result = await nodes.ResultAsync();

        Assert.Equal((Sample.DirectDigest(town), 12), (result.Digest.Value, result.SumOfCases().Sites));
        Assert.Equal(result.Digest, new RunReplay(nodes.Scratch.Store, Sample.Run) { Verify = true }.Execute().Digest);
        Assert.Equal(12L * 6, nodes.Scratch.Execute("SELECT count(*) FROM journal WHERE persistence_id LIKE 'site/%'"));
        var reason = await younger.Stopped.WaitAsync(Sample.Patience);
        Assert.Contains($"an older cluster, with the node 127.0.0.1:{older.Address.Port}", reason.Message);
        Assert.False(older.Stopped.IsCompleted);
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_run_that_has_ended_leaves_the_list_and_the_memory_and_its_damage_is_named()
    {
        await using var nodes = new Nodes();
        using var files = new Authority();
        var config = files.Write("idle.conf", "akka.cluster.sharding.passivate-idle-entity-after = 2s");
        var node = await nodes.StartAsync(node: new NodeOptions { ConfigPath = config });
        await Nodes.SubmitAsync(node, Sample.Start());
        await nodes.ResultAsync();
        var coordinator = await node.System.ActorSelection("/system/sharding/runs/*/a").ResolveOne(Sample.Patience);
        var probe = new Akka.TestKit.Xunit2.TestKit(node.System).CreateTestProbe();
        await probe.WatchAsync(coordinator);

        nodes.Scratch.Execute("UPDATE open_runs SET opened_at = now() - interval '1 hour'");
        await Nodes.UntilAsync(() => (long)nodes.Scratch.Execute("SELECT count(*) FROM open_runs") == 0);
        await probe.ExpectTerminatedAsync(coordinator, Sample.Patience);
        nodes.Scratch.Execute("UPDATE journal SET message = substr(message, 2) WHERE persistence_id = 'run/a' AND sequence_number = 2");

        var error = await Assert.ThrowsAsync<RunFailedException>(() => Nodes.StatusAsync(node, Sample.Run));
        Assert.StartsWith("Run a: journal row 2 cannot be read.", error.Message);
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_node_that_is_asked_again_and_again_sees_the_run_of_a_lone_process_end()
    {
        await using var nodes = new Nodes();
        var node = await nodes.JoinAsync();
        using var gate = new ManualResetEventSlim();
        var options = FaultyController.Inject(Sample.Options, (_, _) => !gate.Wait(Sample.Patience), out var starts);
        var lone = Sample.RunAsync(nodes.Scratch.Store, Sample.Start(), options);
        await Nodes.UntilAsync(() => !starts.IsEmpty);
        var before = await Nodes.StatusAsync(node, Sample.Run);

        gate.Set();
        await lone;

        Assert.Equal((RunPhase.Running, RunPhase.Finished), (before.Phase, (await Nodes.StatusAsync(node, Sample.Run)).Phase));
    }

    [Fact]
    public async Task The_cache_drops_the_definition_that_was_used_longest_ago()
    {
        using var scratch = ScratchStore.Sqlite();
        await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));
        using var reader = new JournalReader(scratch.Store);
        var stamp = reader.StampOf(Sample.Run);
        var (cache, other) = (new DefinitionCache(scratch.Store), Sample.Start().Definition);
        cache.Add(Sample.Run, stamp, other);
        Assert.Same(other, await cache.GetAsync(Sample.Run, stamp));

        for (var index = 0; index < DefinitionCache.MostDefinitions; index++)
        {
            cache.Add(new RunId($"other-{index}"), stamp, other);
        }

        Assert.Equal(2, (await cache.GetAsync(Sample.Run, stamp)).SiteCount);
        await Assert.ThrowsAsync<UnknownRunException>(() => cache.GetAsync(Sample.Run, RunStamp.New()));
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_miss_of_the_cache_does_not_hold_its_caller()
    {
        using var scratch = ScratchStore.PostgreSql();
        await Sample.RunAsync(scratch.Store, Sample.Start(copies: 2));
        using var reader = new JournalReader(scratch.Store);
        var stamp = reader.StampOf(Sample.Run);
        using var blocker = scratch.Store.Open();
        blocker.Execute("BEGIN; LOCK TABLE journal");

        var loading = new DefinitionCache(scratch.Store).GetAsync(Sample.Run, stamp);

        Assert.False(loading.IsCompleted);
        blocker.Execute("COMMIT");
        Assert.Equal(2, (await loading).SiteCount);
    }
}
