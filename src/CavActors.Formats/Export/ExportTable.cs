namespace CavActors.Formats.Export;

internal enum CellKind
{
    Words,
    Whole,
    Number,
    Flag,
}

/// <summary>Rows that are made as they are read. A cell is null, or a string, long, double or bool as its column says.</summary>
internal sealed record ExportTable(IReadOnlyList<(string Name, CellKind Kind)> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>Gives the number of rows below the header.</summary>
    public long WriteCsv(Stream output)
    {
        using var writer = new StreamWriter(output, leaveOpen: true);
        return CsvExport.Write(writer, Rows.Prepend([.. Columns.Select(column => column.Name)])) - 1;
    }
}
