using System.Data.Common;
using CavActors.Actors.Runs;

namespace CavActors.Actors.Journal;

/// <summary>Which run has a name now, and the number of its last row.</summary>
internal sealed record RunHead(RunStamp Stamp, long LastRow);

/// <summary>
/// Streams rows straight from the journal's table, with no actor system. A run exists while its first row does, and it has only
/// the rows with its stamp. One reader serves one thread.
/// </summary>
internal sealed class JournalReader(Store store) : IDisposable
{
    private readonly DbConnection connection = store.Open();
    private bool hasJournal;

    /// <summary>Oldest first.</summary>
    public List<string> RunIds() => RunsAfter(place: 0, int.MaxValue).ConvertAll(found => found.Run.Name);

    /// <summary>Oldest first. A run keeps its place whatever is added or deleted.</summary>
    public List<(RunId Run, long Place)> RunsAfter(long place, int most) => !HasJournal() ? [] : connection.Query(
        row => (new RunId(row.GetString(0)[RunId.PersistenceIdPrefix.Length..]), row.GetInt64(1)),
        """
        SELECT persistence_id, ordering FROM journal WHERE persistence_id LIKE @0 AND sequence_number = 1 AND ordering > @1
        ORDER BY ordering LIMIT @2
        """,
        RunId.PersistenceIdPrefix + "%",
        place,
        most);

    /// <summary>Null if there is no such run.</summary>
    public RunHead? HeadOf(RunId run) => !HasJournal() ? null : connection.Query(
        row => new RunHead(RowCodec.StampOf(row.GetValue(0)), row.GetInt64(1)),
        $"""
        SELECT substr(message, 1, {RowCodec.HeadBytes}), (SELECT max(sequence_number) FROM journal WHERE persistence_id = @0)
        FROM journal WHERE persistence_id = @0 AND sequence_number = 1
        """,
        run.PersistenceId).FirstOrDefault();

    /// <summary>Null if there is no such run.</summary>
    public RunStamp? StampOf(RunId run) => HeadOf(run)?.Stamp;

    /// <summary>Rows that end, or are missing, mean nothing until this has passed.</summary>
    public void RequireNotDeleted(RunId run, RunStamp stamp)
    {
        if (StampOf(run) != stamp)
        {
            throw new RunDeletedException(run);
        }
    }

    /// <exception cref="UnknownRunException">There is no such run.</exception>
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
        foreach (var (number, payload) in HasJournal() ? Payloads(run.PersistenceId, sequence.Count) : [])
        {
            if (state is null && number > 1)
            {
                break;
            }

            if (state is null || !RowCodec.IsStray(run.PersistenceId, number, payload, state.Stamp))
            {
                sequence.Take(number, payload, row => state = RunState.Apply(state, RunRow.From(row), payload));
            }
        }

        return state ?? throw new UnknownRunException(run, store.Name, hasLeftRows: HasLeftRows(run));
    }

    /// <summary>Strays too.</summary>
    public IEnumerable<(long Sequence, object Payload)> Payloads(string persistenceId, long after = 0, int most = int.MaxValue) =>
        Rows(persistenceId, $"AND sequence_number > {after} ORDER BY sequence_number LIMIT {most}");

    /// <summary>The last row of that run there; null if it has none.</summary>
    public (long Sequence, object Payload)? LastPayload(string persistenceId, RunStamp run)
    {
        var before = long.MaxValue;
        while (Rows(persistenceId, $"AND sequence_number < {before} ORDER BY sequence_number DESC LIMIT 1").ToList() is [var last])
        {
            if (!RowCodec.IsStray(persistenceId, last.Sequence, last.Payload, run))
            {
                return last;
            }

            before = last.Sequence;
        }

        return null;
    }

    public void Dispose() => connection.Dispose();

    private bool HasLeftRows(RunId run) =>
        HasJournal() && new[] { run.PersistenceId, new SiteKey(run, 0).PersistenceId }.Any(id => Payloads(id, most: 1).Any());

    private IEnumerable<(long Sequence, object Payload)> Rows(string persistenceId, string selection)
    {
        var sql = $"SELECT sequence_number, message FROM journal WHERE persistence_id = @0 {selection}";
        using var command = connection.Command(sql, persistenceId);
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            yield return (rows.GetInt64(0), rows.GetValue(1));
        }
    }

    private bool HasJournal()
    {
        hasJournal = hasJournal || store.HasTable(connection, "journal");
        return hasJournal;
    }
}
