using Akka.Actor;
using Akka.Hosting;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Tests;

public class ProtocolTests
{
    [Fact]
    public async Task A_repeated_start_is_harmless_and_a_new_one_is_refused()
    {
        using var scratch = ScratchStore.Sqlite();
        await using var engine = await Engine.StartAsync(scratch.Store, Sample.Options);
        var (runs, probe, start) = (ActorRegistry.For(engine.System).Get<RunCoordinator>(), ProbeOf(engine), Sample.Start());

        runs.Tell(start, probe);
        runs.Tell(start, probe);
        await probe.FishForMessageAsync<RunStatus>(status => status.Phase == RunPhase.Finished, Sample.Patience);
        runs.Tell(new GetRunResult(Sample.Run), probe);
        var result = await probe.FishForMessageAsync<RunResult>(_ => true, Sample.Patience);
        runs.Tell(Sample.Start(copies: 2), probe);

        Assert.Contains("exists already", (await probe.FishForMessageAsync<RunRefused>(_ => true, Sample.Patience)).Reason);
        Assert.Equal(Sample.DirectDigest(), result.Digest);
        Assert.Equal(2L, scratch.Execute("SELECT count(*) FROM journal WHERE persistence_id = 'run/a'"));
    }

    [Fact]
    public async Task A_run_outlives_its_coordinator_and_counts_no_site_twice()
    {
        using var scratch = ScratchStore.Sqlite();
        using var gate = new ManualResetEventSlim();
        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var options = FaultyController.Inject(
            Sample.Options, (site, _) => site == "6" && reached.TrySetResult() && !gate.Wait(Sample.Patience), out _);
        await using var engine = await Engine.StartAsync(scratch.Store, options);
        var probe = ProbeOf(engine);
        var running = engine.RunAsync(Sample.Start(copies: 6));

        await reached.Task.WaitAsync(Sample.Patience);
        var coordinator = await engine.System.ActorSelection("/user/runs/a").ResolveOne(Sample.Patience);
        await probe.WatchAsync(coordinator);
        engine.System.Stop(coordinator);
        await probe.ExpectTerminatedAsync(coordinator, Sample.Patience);
        gate.Set();

        var result = await running.WaitAsync(Sample.Patience);
        Assert.Equal((Sample.DirectDigest(copies: 6), 6), (result.Digest.Value, result.SumOfCases().Sites));
    }

    [Fact]
    public async Task A_site_finds_its_definition_in_the_store_and_has_a_child_for_each_participant()
    {
        using var scratch = ScratchStore.Sqlite();
        await Sample.RunAsync(scratch.Store, Sample.Start());
        scratch.Execute("DELETE FROM journal WHERE persistence_id LIKE 'site/%'");
        using var gate = new ManualResetEventSlim();
        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var options = FaultyController.Inject(
            Sample.Options with { Threads = 2 }, (_, nowS) => nowS > 60 && reached.TrySetResult() && !gate.Wait(Sample.Patience), out _);
        await using var engine = await Engine.StartAsync(scratch.Store, options);
        var probe = ProbeOf(engine);

        using var reader = new JournalReader(scratch.Store);
        ActorRegistry.For(engine.System).Get<SiteActor>().Tell(new RunSite(new SiteKey(Sample.Run, 0), reader.StampOf(Sample.Run)));
        await reached.Task.WaitAsync(Sample.Patience);
        var site = await engine.System.ActorSelection("/user/sites/a~0").ResolveOne(Sample.Patience);
        var childTypes = ((ActorRefWithCell)site)
            .Children.Select(child => ((ActorRefWithCell)child).Underlying.Props.Type).ToLookup(type => type);
        await probe.WatchAsync(site);
        gate.Set();

        Type[] fixtures = [typeof(CrosswalkActor), typeof(SignalHeadActor), typeof(ControllerActor)];

        // Eight groups of vehicles and two crosswalks have a head each.
        Assert.Equal([2, 10, 1], fixtures.Select(type => childTypes[type].Count()));
        Assert.NotEmpty(childTypes[typeof(VehicleActor)]);
        await probe.ExpectTerminatedAsync(site, Sample.Patience);
        Assert.Equal(Sample.DirectDigest(), new RunReplay(scratch.Store, Sample.Run).Execute().Digest);
    }

    [Fact]
    public void The_window_admits_a_site_only_when_one_leaves()
    {
        var window = new SiteWindow(new RunState(RunDefinition.Of(Sample.Scenario(copies: 4)), Guid.Empty, RunStamp.New()));

        Assert.Equal([0, 1, 2], window.Admit(mostSites: 3));
        Assert.Empty(window.Admit(mostSites: 3));
        window.RemoveSetOf(1);
        Assert.Equal([3], window.Admit(mostSites: 3));
    }

    private static TestProbe ProbeOf(Engine engine) => new TestKit(engine.System).CreateTestProbe();
}
