using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;

namespace CavActors.Actors.Tests;

[Collection(nameof(Nodes))]
public sealed class NetworkTests : IDisposable
{
    private static readonly string[] Ids = ["a", "b", "c", "d"];

    // A loop of two-way streets, one of them short enough to fill.
    private static readonly Scenario Loop = Sample.Scenario() with
    {
        Groups = [.. Ids.Select(id => new SiteGroup(id, id == "b" ? Sample.Settings : Sample.UnderRings(RingMode.Free)))],
        Links =
        [
            .. Ids.Zip([.. Ids[1..], Ids[0]], new[] { 30.0, 120, 400, 900 }).SelectMany(street => new LinkSettings[]
            {
                new() { From = street.First, Exit = Leg.East, To = street.Second, Leg = Leg.West, LengthM = street.Third },
                new() { From = street.Second, Exit = Leg.West, To = street.First, Leg = Leg.East, LengthM = street.Third },
            }),
        ],
    };

    private static readonly Lazy<DirectNetwork> Direct = new(() => new DirectNetwork(Loop));

    private readonly ScratchStore scratch = ScratchStore.Sqlite();

    private static StartRun Start => new(Sample.Run, RunDefinition.Of(Loop));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, 20)]
    [InlineData(2, 7)]
    [InlineData(2, 900)]
    public async Task Threads_and_slices_change_nothing(int threads, double sliceS)
    {
        var result = await Sample.RunAsync(scratch.Store, Start, Sample.Options with { Threads = threads, SliceS = sliceS });

        Assert.Equal(Direct.Value.Digest, result.Digest);
        Assert.Equivalent(Direct.Value.Summary, Summary.Of(result.SumOfCases()));
        var replayed = new RunReplay(scratch.Store, Sample.Run) { Verify = true }.Execute();
        Assert.Equivalent(Direct.Value.Summary, Summary.Of(replayed.SumOfCases()));
    }

    [Fact]
    public async Task Copies_are_networks_of_their_own_and_leave_the_first_as_it_is()
    {
        var copied = Loop with { Groups = [.. Loop.Groups.Select(group => group with { Settings = group.Settings with { Copies = 3 } })] };

        var result = await Sample.RunAsync(scratch.Store, new StartRun(Sample.Run, RunDefinition.Of(copied)));

        var finished = JournalReader.ReadRun(scratch.Store, Sample.Run).FinishedSites;
        Assert.Equal(Direct.Value.Sites.Select(site => site.Intersection.Ledger.Digest), finished.Where(site => site.Index % 3 == 0).Select(site => site.Digest));
        Assert.Equal(result.Digest, new RunReplay(scratch.Store, Sample.Run) { Verify = true }.Execute().Digest);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1_000)]
    public async Task Sites_that_start_again_ask_their_neighbours(double snapshotIntervalS)
    {
        var options = Sample.Options with { LeastSnapshotInterval = TimeSpan.FromSeconds(snapshotIntervalS) };
        options = FaultyController.Inject(options, FaultyController.OnceAfter(10, 30, 50, 75, 110), out var starts);

        var result = await Sample.RunAsync(scratch.Store, Start, options);

        Assert.Equal((Direct.Value.Digest, Ids.Length + 5), (result.Digest.Value, starts.Count));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_site_that_fails_for_good_stops_its_network_with_the_cause(bool hasStore)
    {
        var options = FaultyController.Inject(Sample.Options, (site, nowS) => site == "c" && nowS > 50, out _);

        var failed = await Sample.RunAsync(hasStore ? scratch.Store : null, Start, options);

        Assert.Equal(Ids, failed.Failures.Select(failure => failure.Site));
        Assert.All(failed.Failures, failure => Assert.Contains(FaultyController.Complaint, failure.Cause));
        Assert.Contains("stopped at site c", failed.Failures[0].Cause);
        if (hasStore)
        {
            Assert.Equal(Direct.Value.Digest, (await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run))).Digest);
        }
    }

    [Fact]
    public async Task Neighbours_answer_from_their_rows_a_site_that_has_none()
    {
        await Sample.RunAsync(scratch.Store, Start);
        scratch.Execute("DELETE FROM journal WHERE persistence_id = 'site/a/1' OR (persistence_id = 'run/a' AND sequence_number > 1)");

        var result = await Sample.RunAsync(scratch.Store, new ResumeRun(Sample.Run));

        Assert.Equal(Direct.Value.Digest, result.Digest);
    }

    [Fact]
    public void The_audit_finds_a_vehicle_that_a_link_has_lost()
    {
        LinkAudit AuditOf(string id, Core.Events.SiteEvent without = null)
        {
            var audit = new LinkAudit(Direct.Value[id].Model.Links, Direct.Value[id].LastTick());
            Direct.Value[id].Events().Where(happened => happened != without).ToList().ForEach(audit.Follow);
            return audit;
        }

        var lost = Direct.Value["b"].Events().OfType<Core.Events.VehicleReceived>().First(received => received.Leg == Leg.West);

        Assert.True(AuditOf("b").HasAllFrom(AuditOf("a")));
        Assert.False(AuditOf("b", without: lost).HasAllFrom(AuditOf("a")));
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task Two_nodes_give_the_same_digest()
    {
        await using var nodes = new Nodes();
        var first = await nodes.StartAsync(options: FaultyController.Inject(Sample.Options, (_, _) => false, out var startsOnFirst));
        var second = await nodes.StartAsync(FaultyController.Inject(Sample.Options, (_, _) => false, out var startsOnSecond));
        await Nodes.UntilAsync(() => Nodes.MembersSeenBy(first) == 2 && Nodes.MembersSeenBy(second) == 2);

        await Nodes.SubmitAsync(first, Start);
        var result = await nodes.ResultAsync();

        Assert.Equal(Direct.Value.Digest, result.Digest);
        Assert.Equivalent(Direct.Value.Summary, Summary.Of(result.SumOfCases()));
        Assert.All([startsOnFirst, startsOnSecond], Assert.NotEmpty);
    }
}
