using CavActors.Actors.Journal;

namespace CavActors.Actors.Tests;

/// <summary>A new database that is removed afterwards, with the means to tamper with it.</summary>
internal sealed class ScratchStore : IDisposable
{
    private readonly Action remove;

    private ScratchStore(string location, Action remove) => (Location, Store, this.remove) = (location, Store.Parse(location), remove);

    public string Location { get; }

    public Store Store { get; }

    public static ScratchStore Sqlite()
    {
        var folder = Directory.CreateTempSubdirectory("cavactors-");
        return new ScratchStore(Path.Combine(folder.FullName, "runs.db"), () => folder.Delete(recursive: true));
    }

    public static ScratchStore PostgreSql()
    {
        var database = $"cavactors_{Guid.NewGuid():N}";
        var server = Store.Parse(Workspace.PostgreSqlUrl);
        Execute(server, $"CREATE DATABASE {database}");
        var url = new UriBuilder(Workspace.PostgreSqlUrl) { Path = database }.Uri.AbsoluteUri;
        return new ScratchStore(url, () => Execute(server, $"DROP DATABASE {database} WITH (FORCE)"));
    }

    public object Execute(string sql, byte[] bytes = null) => Execute(Store, sql, bytes);

    /// <summary>Changes a row and gives it a valid checksum, as a different build of the model would have.</summary>
    public void Rewrite(string persistenceId, long sequence, Func<Row, Row> change)
    {
        var where = $"WHERE persistence_id = '{persistenceId}' AND sequence_number = {sequence}";
        var row = RowCodec.Decode(persistenceId, sequence, Execute($"SELECT message FROM journal {where}"));
        Execute($"UPDATE journal SET message = @bytes {where}", RowCodec.Encode(persistenceId, sequence, change(row) with { Stamp = row.Stamp }));
    }

    /// <summary>Leaves the run as a crash before its coordinator stored any outcome would.</summary>
    public void ForgetOutcomes(string run) => Execute($"DELETE FROM journal WHERE persistence_id = 'run/{run}' AND sequence_number > 1");

    public void Dispose()
    {
        Store.Dispose();
        remove();
    }

    private static object Execute(Store store, string sql, byte[] bytes = null)
    {
        using var connection = store.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        if (bytes is not null)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ("@bytes", bytes);
            command.Parameters.Add(parameter);
        }

        return command.ExecuteScalar();
    }
}
