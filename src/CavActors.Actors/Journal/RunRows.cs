using System.Text.Json;
using System.Text.Json.Serialization;
using CavActors.Core.Events;
using CavActors.Core.Measures;

namespace CavActors.Actors.Journal;

/// <summary>A row of a run's coordinator, stored as JSON in snake case. Renaming a property breaks stored runs.</summary>
internal abstract record RunRow
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static RunRow From(Row row) => (RunRow)JsonSerializer.Deserialize(row.Body, row.Kind switch
    {
        RowKind.Definition => typeof(DefinitionRow),
        RowKind.Resumption => typeof(ResumptionRow),
        RowKind.Cancellation => typeof(CancellationRow),
        RowKind.Outcomes => typeof(OutcomesRow),
        _ => throw new InvalidDataException($"A run has no rows of kind {row.Kind}."),
    }, Json)!;

    public Row ToRow() => new(
        this switch
        {
            DefinitionRow => RowKind.Definition,
            ResumptionRow => RowKind.Resumption,
            CancellationRow => RowKind.Cancellation,
            _ => RowKind.Outcomes,
        },
        JsonSerializer.SerializeToUtf8Bytes(this, GetType(), Json));
}

/// <summary>Someone took the run up again: failed sites get new tries.</summary>
internal sealed record ResumptionRow(Guid Attempt) : RunRow;

/// <summary>No site works until the run is resumed.</summary>
internal sealed record CancellationRow : RunRow;

/// <summary>The sites that ended since the last row, with the totals of the finished ones merged by case.</summary>
internal sealed record OutcomesRow(List<FinishedSite> Finished, Dictionary<int, Totals> TotalsByCase, List<FailedSite> Failed) : RunRow;

/// <summary>The count of rows is what shows that a site's last row is missing.</summary>
internal sealed record FinishedSite(int Index, Digest Digest, long Rows, SiteFigures? Figures = null);

internal sealed record FailedSite(int Index, string Cause);
