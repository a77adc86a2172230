using Parquet;
using Parquet.Schema;

namespace CavActors.Formats.Export;

internal static class ParquetExport
{
    private const int RowsInGroup = 50_000;

    /// <summary>Holds one row group at a time. Gives the number of rows.</summary>
    public static async Task<long> WriteAsync(Stream output, ExportTable table)
    {
        DataField[] fields = [.. table.Columns.Select(column => column.Kind switch
        {
            CellKind.Words => new DataField<string>(column.Name),
            CellKind.Whole => new DataField<long?>(column.Name),
            CellKind.Number => new DataField<double?>(column.Name),
            _ => (DataField)new DataField<bool?>(column.Name),
        })];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), output);
        var count = 0L;
        foreach (var rows in table.Rows.Chunk(RowsInGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (index, field) in fields.Index())
            {
                T[] Cells<T>() => Array.ConvertAll(rows, row => (T)row[index]!);
                await (table.Columns[index].Kind switch
                {
                    CellKind.Words => group.WriteAsync(field, Cells<string>()),
                    CellKind.Whole => group.WriteAsync<long>(field, Cells<long?>()),
                    CellKind.Number => group.WriteAsync<double>(field, Cells<double?>()),
                    _ => group.WriteAsync<bool>(field, Cells<bool?>()),
                });
            }

            count += rows.Length;
        }

        return count;
    }
}
