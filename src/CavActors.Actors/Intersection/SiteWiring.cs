using Akka.Actor;
using Akka.Hosting;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Intersection;

internal static class SiteWiring
{
    public const string Dispatcher = "cavactors.site-dispatcher";

    /// <summary>Registers the region of the sites under <see cref="SiteActor"/>.</summary>
    public static AkkaConfigurationBuilder AddSites(
        this AkkaConfigurationBuilder akka, StartRegion startRegion, DefinitionCache definitions, StrayRows? strays, EngineOptions options) => akka
        .AddSiteDispatcher(options.Threads)
        .WithActors((system, registry) =>
        {
            var region = startRegion(system, "sites", entityId => Props
                .Create<SiteActor>(SiteKey.OfEntity(entityId), registry, definitions, strays, options)
                .WithDispatcher(Dispatcher));
            registry.Register<SiteActor>(region);
        });

    public static AkkaConfigurationBuilder AddSiteDispatcher(this AkkaConfigurationBuilder akka, int threads) =>
        akka.AddHocon(DispatcherHocon(threads), HoconAddMode.Prepend);

    // Sites never rest, so on the shared pool they would starve the journal, the timers and each other.
    private static string DispatcherHocon(int threads) => $$"""
        {{Dispatcher}} {
          type = Dispatcher
          executor = "{{typeof(SiteExecutorConfigurator).FullName}}, CavActors.Actors"
          threads = {{threads}}
          throughput = 30
        }
        """;
}
