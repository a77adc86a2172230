using Akka.Actor;
using Akka.Hosting;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Cluster;

/// <summary>A member of a cluster: it hosts its share of the sites and coordinators, from its start until it has to stop.</summary>
internal sealed class ClusterNode : IAsyncDisposable
{
    private readonly ActorHost host;
    private readonly PostgresStore store;
    private readonly DefinitionCache definitions;
    private readonly NodeLease lease;
    private readonly TaskCompletionSource<Exception> stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private ClusterNode(ActorHost host, PostgresStore store, DefinitionCache definitions, NodeSettings settings, EngineOptions options)
    {
        this.host = host;
        this.store = store;
        this.definitions = definitions;
        var cluster = Akka.Cluster.Cluster.Get(System);
        Address = cluster.SelfAddress;
        var uid = cluster.SelfUniqueAddress.Uid;
        var card = new NodeCard(
            $"{Address.Host}:{Address.Port}", uid, NodeFit.Release, SiteModel.Version, settings.Fit.Text, options.Threads);
        Action<Exception> giveUp = reason => stopped.TrySetResult(reason);
        lease = new NodeLease(store, cluster, card, options.Presence!, giveUp);
        Runs = new ClusterRuns(cluster, store, lease.Contact, settings.MostRuns, options.MemoryBytes);

        var coordinators = ActorRegistry.For(System).Get<RunCoordinator>();
        cluster.RegisterOnMemberUp(() =>
            System.ActorOf(Props.Create<RunKeeper>(new OpenRuns(store), coordinators, settings.MostRuns), RunKeeper.Name));
        System.ActorOf(Props.Create<StoreWatch>(lease.Contact, giveUp), "store-watch");
        var removal = new NodeOustedException("This node was removed from the cluster, which lost touch with it.");
        _ = System.WhenTerminated.ContinueWith(_ => giveUp(removal), TaskScheduler.Default);
        lease.Start();
    }

    public ActorSystem System => host.System;

    public Address Address { get; }

    public IRunService Runs { get; }

    /// <summary>Gives the reason once the node cannot go on, and should be disposed of. Only a new process can join again.</summary>
    public Task<Exception> Stopped => stopped.Task;

    /// <summary>Returns once the node listens. It goes on trying to join, and is ready when it has.</summary>
    /// <exception cref="BadInputException">The options, the store or the port cannot be used.</exception>
    public static async Task<ClusterNode> StartAsync(Store store, EngineOptions options, NodeOptions node, CancellationToken cancel)
    {
        var settings = new NodeSettings(node, options.Threads);
        var shared = (store as PostgresStore)?.ForNode()
            ?? throw new BadInputException("Nodes share one store: give --store a postgres:// URL.");
        shared.PrepareForWriting();
        Instruments.StartAtZero();
        var membership = new Membership();
        var definitions = new DefinitionCache(shared);
        var strays = new StrayRows(shared);
        options = options with { ClusterThreads = () => membership.Threads, Presence = new RunPresence() };
        ActorHost host;
        try
        {
            host = await ActorHost.StartAsync(
                akka => settings.AddTo(akka
                    .AddJournal(shared)
                    .AddSites(ShardedRegion.Start, definitions, strays, options)
                    .AddRunCoordinators(ShardedRegion.Start, definitions, strays, options)),
                settings.Fit.SystemName);
        }
        catch (Exception error)
        {
            throw new BadInputException($"The node cannot start on {node.Host}:{node.Port}. {Causes.Describe(error)}");
        }

        try
        {
            await Schema.CreateAsync(host.System, shared, cancel);
            membership.Follow(host.System);
            return new ClusterNode(host, shared, definitions, settings, options);
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Hands the shards over, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        await lease.DisposeAsync();
        if (lease.Contact.IsInTouch)
        {
            new StrayRows(store).ClearAfter(definitions.Keys());
        }

        store.Dispose();
    }
}
