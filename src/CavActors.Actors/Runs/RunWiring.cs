using Akka.Actor;
using Akka.Hosting;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;

namespace CavActors.Actors.Runs;

internal static class RunWiring
{
    /// <summary>Registers the region of the coordinators under <see cref="RunCoordinator"/>. Add the sites first.</summary>
    public static AkkaConfigurationBuilder AddRunCoordinators(
        this AkkaConfigurationBuilder akka, StartRegion startRegion, DefinitionCache definitions, StrayRows? strays, EngineOptions options) =>
        akka.WithActors((system, registry) =>
        {
            var sites = registry.Get<SiteActor>();
            Props PropsOf(string name) => Props.Create(() => new RunCoordinator(new RunId(name), sites, definitions, strays, options));
            registry.Register<RunCoordinator>(startRegion(system, "runs", PropsOf));
        });
}
