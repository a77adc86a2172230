using System.Data.Common;

namespace CavActors.Actors.Journal;

/// <summary>Statements whose values travel as the parameters @0, @1 and so on, and never as text.</summary>
internal static class Sql
{
    public static DbCommand Command(this DbConnection connection, string sql, params object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@{index}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

    /// <summary>Gives the number of rows that it changed.</summary>
    public static int Execute(this DbConnection connection, string sql, params object[] values)
    {
        using var command = connection.Command(sql, values);
        return command.ExecuteNonQuery();
    }

    /// <summary>The first value of the first row, or null.</summary>
    public static object? Scalar(this DbConnection connection, string sql, params object[] values)
    {
        using var command = connection.Command(sql, values);
        return command.ExecuteScalar();
    }

    public static List<T> Query<T>(this DbConnection connection, Func<DbDataReader, T> read, string sql, params object[] values)
    {
        using var command = connection.Command(sql, values);
        using var rows = command.ExecuteReader();
        List<T> items = [];
        while (rows.Read())
        {
            items.Add(read(rows));
        }

        return items;
    }
}
