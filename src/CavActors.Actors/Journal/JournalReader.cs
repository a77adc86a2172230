using System.Data.Common;
using System.Globalization;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Actors.Journal;

/// <summary>Streams rows straight from the journal's table, with no actor system. One reader serves one thread.</summary>
internal sealed class JournalReader(Store store) : IDisposable
{
    private readonly DbConnection connection = store.Open();

    /// <summary>Oldest first.</summary>
    public List<string> RunIds()
    {
        List<string> ids = [];
        if (HasJournal())
        {
            using var command = Command(
                "SELECT persistence_id FROM journal WHERE persistence_id LIKE @id GROUP BY persistence_id ORDER BY min(ordering)",
                RunId.PersistenceIdPrefix + "%");
            using var rows = command.ExecuteReader();
            while (rows.Read())
            {
                ids.Add(rows.GetString(0)[RunId.PersistenceIdPrefix.Length..]);
            }
        }

        return ids;
    }

    /// <exception cref="BadInputException">There is no such run.</exception>
    public static RunState ReadRun(Store store, RunId run)
    {
        using var reader = new JournalReader(store);
        return reader.ReadRun(run);
    }

    /// <param name="run">Its name.</param>
    /// <param name="state">From an earlier call. Only newer rows are then read, and added to it.</param>
    public RunState ReadRun(RunId run, RunState? state = null)
    {
        var sequence = run.NewRowSequence().Skip(state?.Rows ?? 0);
        if (HasJournal())
        {
            foreach (var (number, payload) in Payloads(run.PersistenceId, sequence.Count))
            {
                sequence.Take(number, payload, row => state = RunState.Apply(state, RunRow.From(row)));
            }

            // Site rows without a definition are a damaged run, not an unknown one.
            if (state is null && Payloads(new SiteKey(run, 0).PersistenceId).Any())
            {
                throw sequence.Fault(1, "is missing");
            }
        }

        return state ?? throw new BadInputException($"The store {store.Name} has no run named {run}. `cavactors runs` lists those it has.");
    }

    public IEnumerable<(long Sequence, object Payload)> Payloads(string persistenceId, long after = 0, int most = int.MaxValue) =>
        Rows(persistenceId, $"AND sequence_number > {after} ORDER BY sequence_number LIMIT {most}");

    /// <summary>One row, or none.</summary>
    public IEnumerable<(long Sequence, object Payload)> LastPayload(string persistenceId) =>
        Rows(persistenceId, "ORDER BY sequence_number DESC LIMIT 1");

    public void Dispose() => connection.Dispose();

    private IEnumerable<(long Sequence, object Payload)> Rows(string persistenceId, string selection)
    {
        using var command = Command($"SELECT sequence_number, message FROM journal WHERE persistence_id = @id {selection}", persistenceId);
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            yield return (rows.GetInt64(0), rows.GetValue(1));
        }
    }

    private bool HasJournal()
    {
        using var command = connection.CreateCommand();
        command.CommandText = store.JournalCountSql;
        return Convert.ToInt64(command.ExecuteScalar(), CultureInfo.InvariantCulture) > 0;
    }

    private DbCommand Command(string sql, string id)
    {
        var command = connection.CreateCommand();
        var parameter = command.CreateParameter();
        (command.CommandText, parameter.ParameterName, parameter.Value) = (sql, "@id", id);
        command.Parameters.Add(parameter);
        return command;
    }
}
