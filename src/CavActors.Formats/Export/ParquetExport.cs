using Parquet;
using Parquet.Schema;

namespace CavActors.Formats.Export;

internal static class ParquetExport
{
    private const int RowsInGroup = 50_000;

    /// <summary>Holds one row group at a time. Gives the number of rows.</summary>
    public static async Task<long> WriteAsync(Stream output, ExportTable table)
    {
        Column[] columns = [.. table.Columns.Select(column => column.Kind switch
        {
            CellKind.Words => Of<string>(column.Name, (group, field, cells) => group.WriteAsync(field, cells)),
            CellKind.Whole => Of<long?>(column.Name, (group, field, cells) => group.WriteAsync<long>(field, cells.AsMemory())),
            CellKind.Number => Of<double?>(column.Name, (group, field, cells) => group.WriteAsync<double>(field, cells.AsMemory())),
            _ => Of<bool?>(column.Name, (group, field, cells) => group.WriteAsync<bool>(field, cells.AsMemory())),
        })];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(column => column.Field)), output);
        using var rows = table.Rows.GetEnumerator();
        var count = 0L;
        while (Fill(columns, rows) is > 0 and var filled)
        {
            using var group = writer.CreateRowGroup();
            foreach (var column in columns)
            {
                await column.WriteAsync(group, filled);
            }

            count += filled;
        }

        return count;
    }

    private static int Fill(Column[] columns, IEnumerator<object?[]> rows)
    {
        var row = 0;
        for (; row < RowsInGroup && rows.MoveNext(); row++)
        {
            for (var index = 0; index < columns.Length; index++)
            {
                columns[index].Set(row, rows.Current[index]);
            }
        }

        return row;
    }

    private static Column Of<T>(string name, Func<ParquetRowGroupWriter, DataField, ArraySegment<T>, Task> write)
    {
        var (field, cells) = (new DataField<T>(name), new T[RowsInGroup]);
        return new Column(field, (row, cell) => cells[row] = (T)cell!, (group, count) => write(group, field, new(cells, 0, count)));
    }

    private sealed record Column(DataField Field, Action<int, object?> Set, Func<ParquetRowGroupWriter, int, Task> WriteAsync);
}
