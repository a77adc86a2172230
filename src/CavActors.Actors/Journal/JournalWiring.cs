using Akka.Hosting;
using Akka.Persistence.Sql.Hosting;

namespace CavActors.Actors.Journal;

internal static class JournalWiring
{
    private const string Discarding = $$"""
        akka.persistence {
          journal.plugin = akka.persistence.journal.discarding
          journal.discarding.class = "CavActors.Actors.Journal.{{nameof(DiscardingJournal)}}, CavActors.Actors"
          snapshot-store.plugin = akka.persistence.no-snapshot-store
        }
        """;

    // It never blocks, so it needs no thread of its own.
    private const string OnSqlite = $$"""
        akka.persistence {
          journal.plugin = akka.persistence.journal.sql
          journal.sql.class = "CavActors.Actors.Journal.{{nameof(SqliteJournal)}}, CavActors.Actors"
          journal.sql.plugin-dispatcher = akka.actor.default-dispatcher
          snapshot-store.plugin = akka.persistence.snapshot-store.sql
          snapshot-store.sql.class = "CavActors.Actors.Journal.{{nameof(SqliteSnapshotStore)}}, CavActors.Actors"
          snapshot-store.sql.plugin-dispatcher = akka.actor.default-dispatcher
        }
        """;

    // The time-outs outlast a locked SQLite file. The replay filter would drop rows that must be reported as damage.
    private const string SqlSettings = """
        akka.persistence {
          journal.sql {
            circuit-breaker.call-timeout = 90s
            recovery-event-timeout = 120s
            replay-filter.mode = off
            prefer-parameters-on-multirow-insert = true
          }
          snapshot-store.sql.circuit-breaker.call-timeout = 90s
        }
        """;

    public static AkkaConfigurationBuilder AddJournal(this AkkaConfigurationBuilder akka, Store? store) => store switch
    {
        null => akka.AddHocon(Discarding, HoconAddMode.Prepend),
        SqliteStore sqlite => akka
            .AddSetup(new SqliteTables(sqlite.OpenForJournal))
            .AddHocon(OnSqlite, HoconAddMode.Prepend)
            .AddHocon(SqlSettings, HoconAddMode.Prepend),
        _ => akka.AddPostgres((PostgresStore)store).AddHocon(SqlSettings, HoconAddMode.Prepend),
    };

    // Without the provider's name the plugin creates no unique index, and a second writer would go unnoticed.
    private static AkkaConfigurationBuilder AddPostgres(this AkkaConfigurationBuilder akka, PostgresStore store)
    {
        var connection = store.DataOptions;
        return akka.WithSqlPersistence(
            new SqlJournalOptions { DataOptions = connection, ProviderName = PostgresStore.ProviderName, AutoInitialize = true },
            new SqlSnapshotOptions { DataOptions = connection, ProviderName = PostgresStore.ProviderName, AutoInitialize = true });
    }
}
