using System.Data.Common;

namespace CavActors.Tests.Support;

/// <summary>A copy of the rows and snapshots of a store, to be stored again as a process that wakes late would store them.</summary>
internal sealed class StoredRows
{
    private readonly List<(string Table, Dictionary<string, object> Cells)> rows = [];

    /// <summary>All but the definitions, which no late process writes.</summary>
    public StoredRows(DbConnection connection)
    {
        foreach (var table in new[] { "journal", "snapshot" })
        {
            using var command = connection.CreateCommand();
            command.CommandText = $"SELECT * FROM {table} WHERE NOT (persistence_id LIKE 'run/%' AND sequence_number = 1) ORDER BY persistence_id, sequence_number";
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                var columns = Enumerable.Range(0, reader.FieldCount).Where(column => reader.GetName(column) != "ordering" && !reader.IsDBNull(column));
                rows.Add((table, columns.ToDictionary(reader.GetName, reader.GetValue)));
            }
        }
    }

    /// <summary>Gives how many found their place free.</summary>
    /// <param name="takes">Whether to store the next one.</param>
    public int StoreAgain(DbConnection connection, Func<bool> takes = null)
    {
        var stored = 0;
        foreach (var (table, cells) in rows.Where(_ => takes?.Invoke() ?? true))
        {
            using var command = connection.CreateCommand();
            command.CommandText =
                $"INSERT INTO {table} ({string.Join(", ", cells.Keys)}) VALUES (@{string.Join(", @", cells.Keys)}) ON CONFLICT DO NOTHING";
            foreach (var (column, value) in cells)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@{column}";
                parameter.Value = value;
                command.Parameters.Add(parameter);
            }

            stored += command.ExecuteNonQuery();
        }

        return stored;
    }
}
