using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Measures;

namespace CavActors.Actors.Tests;

public class DeterminismTests
{
    [Theory]
    [InlineData(1, 1, 300)]
    [InlineData(2, 2, 20)]
    [InlineData(2, 3, 0.1)]
    [InlineData(1, 10, 7)]
    [InlineData(2, 50, 300)]
    public async Task Threads_ant_actors_and_slices_do_not_change_the_events(int threads, int antActors, double sliceS)
    {
        var options = Sample.Options with { Threads = threads, AntActors = antActors, SliceS = sliceS };

        var result = await Sample.RunAsync(store: null, Sample.Start(copies: 2), options);

        Assert.Equal(Sample.DirectDigest(copies: 2), result.Digest);
        Assert.Equal(0, result.Messages.Ant % (Math.Min(antActors, 10) * Sample.Settings.Control.Acs.Iterations));
        Assert.DoesNotContain(
            0, new[] { result.Messages.Ant, result.Messages.Vehicle, result.Messages.Crosswalk, result.Messages.SignalHead });
        Assert.Equal(result.SumOfCases().Decisions, result.Messages.Controller);
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 7)]
    public async Task Nor_do_they_under_rings_or_over_a_bad_radio(int threads, double sliceS)
    {
        var town = Sample.Town(copies: 2);
        var options = Sample.Options with { Threads = threads, SliceS = sliceS };

        var result = await Sample.RunAsync(store: null, new StartRun(Sample.Run, RunDefinition.Of(town)), options);

        Assert.Equal(Sample.DirectDigest(town), result.Digest);
    }

    [Fact]
    public Task Sqlite_gives_the_same_results_when_run_replayed_verified_and_resumed() => CheckStoreAsync(ScratchStore.Sqlite);

    [FactNeeding(Need.PostgreSql)]
    public Task PostgreSql_gives_the_same_results_when_run_replayed_verified_and_resumed() => CheckStoreAsync(ScratchStore.PostgreSql);

    [Fact]
    public async Task Each_case_keeps_its_own_totals()
    {
        using var scratch = ScratchStore.Sqlite();
        Variant[] variants = [new([new Label("copies", "1")], Sample.Scenario(1)), new([new Label("copies", "2")], Sample.Scenario(2))];
        long[] seeds = [3, 4];

        var result = await Sample.RunAsync(scratch.Store, new StartRun(Sample.Run, new RunDefinition(variants, seeds)));

        var expected = variants.SelectMany(variant => seeds.Select(seed => Sample.DirectSummary(variant.Scenario with { Seed = seed })))
            .ToList();
        Assert.Equal(expected, result.TotalsByCase.Select(Summary.Of));
        Assert.Equal(expected, new RunReplay(scratch.Store, Sample.Run).Execute().TotalsByCase.Select(Summary.Of));
    }

    private static async Task CheckStoreAsync(Func<ScratchStore> createStore)
    {
        // More sites than the window holds.
        const int Copies = 6;
        using var scratch = createStore();
        List<RunResult> results = [await Sample.RunAsync(scratch.Store, Sample.Start(Copies))];
        results.Add(new RunReplay(scratch.Store, Sample.Run).Execute());
        results.Add(new RunReplay(scratch.Store, Sample.Run) { Verify = true }.Execute());
        scratch.ForgetOutcomes("a");
        results.Add(await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run)));

        var expected = (Sample.DirectDigest(Copies), Sample.DirectSummary(Sample.Scenario(Copies)));
        Assert.All(results, result => Assert.Equal(expected, (result.Digest.Value, Summary.Of(result.SumOfCases()))));
        Assert.Equal(Copies * 6L, scratch.Execute("SELECT count(*) FROM journal WHERE persistence_id LIKE 'site/%'"));
        using var reader = new JournalReader(scratch.Store);
        Assert.Equal(["a"], reader.RunIds());
    }
}
