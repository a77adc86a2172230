using CavActors.Core.Measures;

namespace CavActors.Web.Reports;

/// <summary>A chart or a table of a report. Its name also names its CSV file.</summary>
internal abstract record Exhibit(string Name, string Title, string Note)
{
    /// <summary>Its data, the header first; nothing where it holds words rather than numbers.</summary>
    public virtual IEnumerable<IEnumerable<object?>> CsvRows() => [];
}

/// <summary>A drawing that is ready as an svg element.</summary>
internal sealed record Picture(string Name, string Title, string Note, string Svg) : Exhibit(Name, Title, Note);

internal sealed record Series(string Name, IReadOnlyList<(double X, Interval Y)> Points);

/// <summary>Lines through means, with their 95% intervals as bars. A scatter has no lines, and the diagonal for reference.</summary>
internal sealed record Chart(string Name, string Title, string Note, string XLabel, string YLabel, IReadOnlyList<Series> Series)
    : Exhibit(Name, Title, Note)
{
    public bool IsScatter { get; init; }

    /// <summary>On both axes.</summary>
    public bool IsLogarithmic { get; init; }

    public bool StartsAtZero { get; init; }

    public double? ReferenceY { get; init; }

    public override IEnumerable<IEnumerable<object?>> CsvRows() =>
    [
        ["series", XLabel, YLabel, "ci95"],
        .. Series.SelectMany(series =>
            series.Points.Select(point => new object?[] { series.Name, point.X, point.Y.Mean, point.Y.HalfWidth })),
    ];
}

/// <summary>Each row has a label and then an interval for each column after the first.</summary>
internal sealed record Table(
    string Name, string Title, string Note, IReadOnlyList<string> Columns, IReadOnlyList<(string Label, Interval[] Cells)> Rows)
    : Exhibit(Name, Title, Note)
{
    public int Decimals { get; init; } = 2;

    public override IEnumerable<IEnumerable<object?>> CsvRows() =>
    [
        [Columns[0], "column", "mean", "ci95"],
        .. Rows.SelectMany(row =>
            row.Cells.Select((cell, index) => new object?[] { row.Label, Columns[index + 1], cell.Mean, cell.HalfWidth })),
    ];
}

/// <summary>A value, with its level of service and its difference from another where it has them.</summary>
internal sealed record Cell(string Text, string? Grade = null, string? Difference = null);

/// <summary>Worded cells, under groups of columns. A group without a title has no heading.</summary>
internal sealed record Listing(
    string Name, string Title, string Note, string RowHeader, IReadOnlyList<(string Title, string[] Columns)> Groups,
    IReadOnlyList<(string Label, Cell[] Cells)> Rows) : Exhibit(Name, Title, Note);
