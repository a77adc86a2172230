using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Event;
using Akka.TestKit.Xunit2;
using CavActors.Actors.Cluster;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Measures;

namespace CavActors.Actors.Tests;

[Collection(nameof(Nodes))]
public class ClusterGuardTests
{
    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("node.invalid")]
    public void Binding_beyond_loopback_needs_tls_or_the_insecure_flag(string host)
    {
        using var authority = new Authority();
        var node = new NodeOptions { Host = host, AdvertisedHost = "node.invalid", SeedNodes = ["seed.invalid:8110"] };

        Assert.Contains("--insecure", Assert.Throws<BadInputException>(() => new NodeSettings(node, threads: 1)).Message);
        Assert.Null(Record.Exception(() => new NodeSettings(node with { Insecure = true }, threads: 1)));
        var withTls = authority.Node with { Host = host, AdvertisedHost = "node.invalid" };
        Assert.Null(Record.Exception(() => new NodeSettings(withTls, threads: 1)));
    }

    [Fact]
    public async Task Wrong_options_are_named_before_anything_starts()
    {
        using Authority ours = new(), theirs = new();
        using var scratch = ScratchStore.Sqlite();
        (NodeOptions Node, string Complaint)[] cases =
        [
            (ours.Node with { TlsCaPath = null }, "needs all of"),
            (ours.Node with { TlsCaPath = theirs.Node.TlsCaPath }, "not signed by"),
            (ours.Node with { TlsKeyPath = theirs.Node.TlsKeyPath }, "cannot be used"),
            (new() { Host = "0.0.0.0", Insecure = true }, "--advertise"),
            (new() { Host = "a\" b" }, "neither a host name"),
            (new() { SeedNodes = ["localhost"] }, "host:port"),
            (new() { ConfigPath = ours.Write("bad.conf", "akka = ${nowhere}") }, "bad.conf"),
            (new() { ConfigPath = ours.Write("none.conf", "cavactors.max-runs = 0") }, "cavactors.max-runs must be"),
            (new(), "postgres://"),
        ];

        foreach (var (node, complaint) in cases)
        {
            var error = await Assert.ThrowsAsync<BadInputException>(() =>
                ClusterNode.StartAsync(scratch.Store, Sample.Options, node, default));
            Assert.Contains(complaint, error.Message);
        }
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_port_that_is_taken_is_bad_input()
    {
        await using var nodes = new Nodes();
        var taken = new NodeOptions { Port = (await nodes.StartAsync()).Address.Port.Value };

        var error = await Assert.ThrowsAsync<BadInputException>(
            () => ClusterNode.StartAsync(nodes.Scratch.Store, Sample.Options, taken, default).WaitAsync(Sample.Patience));

        Assert.Contains($"127.0.0.1:{taken.Port}", error.Message);
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task Only_a_node_with_a_certificate_of_the_same_authority_joins()
    {
        using Authority ours = new(), theirs = new();
        await using var nodes = new Nodes();
        var weakening = ours.Write("weak.conf", "akka.remote.dot-netty.tcp.enable-ssl = off");
        var seed = await nodes.JoinAsync(node: ours.Node with { ConfigPath = weakening });

        // The stranger trusts both authorities, so it is the seed that must refuse.
        var both = theirs.Write("both.pem", File.ReadAllText(ours.Node.TlsCaPath) + "\n" + File.ReadAllText(theirs.Node.TlsCaPath));
        foreach (var options in new[] { theirs.Node with { TlsCaPath = both }, new NodeOptions() })
        {
            var stranger = await nodes.StartAsync(node: options);
            var probe = new TestKit(stranger.System).CreateTestProbe();
            stranger.System.EventStream.Subscribe<Warning>(probe);
            await probe.FishForMessageAsync<Warning>(warning => $"{warning.Message}".Contains("gated"), Sample.Patience);
            Assert.False(stranger.Runs.IsReady);
        }

        var friend = await nodes.StartAsync(node: ours.Node);
        await Nodes.UntilAsync(() => friend.Runs.IsReady);
        Assert.Equal(2, Akka.Cluster.Cluster.Get(seed.System).State.Members.Count);
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_type_outside_the_list_is_dropped_even_inside_one_that_is_listed()
    {
        await using var nodes = new Nodes();
        var (sender, receiver) = (await nodes.StartAsync(), await nodes.StartAsync());
        var probe = new TestKit(receiver.System).CreateTestProbe();
        var remote = await sender.System.ActorSelection(probe.Ref.Path.ToStringWithAddress(receiver.Address)).ResolveOne(Sample.Patience);
        var site = new SiteKey(Sample.Run, 3);
        object[] listed =
        [
            new SiteFailed(site, 7, "Why.", FailureKind.Store) { Stamp = RunStamp.New() },
            new RunBroken(Sample.Run, "Why."),
            new CancelRun(Sample.Run),
        ];

        remote.Tell(new Label("not", "listed"));
        remote.Tell(new SiteFinished(site, default, 1, new Totals { QueuePeaks = new() { Bins = new UnlistedBins() } }, new()));
        Array.ForEach(listed, message => remote.Tell(message));

        // Messages between two actors keep their order, so the first two would have come first.
        foreach (var message in listed)
        {
            Assert.Equal(message, await probe.ExpectMsgAsync<object>(Sample.Patience));
        }

        foreach (var serializerId in new[] { 1, 3 })
        {
            Assert.Contains("not used between nodes", Assert.Throws<SerializationException>(
                () => receiver.System.Serialization.Deserialize("{}"u8.ToArray(), serializerId, typeof(object))).ToString());
        }
    }

    private sealed class UnlistedBins : Dictionary<long, long>;
}
