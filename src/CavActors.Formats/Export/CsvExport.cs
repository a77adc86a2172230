using System.Globalization;
using CsvHelper;

namespace CavActors.Formats.Export;

/// <summary>Writes CSV in which numbers are numbers and text stays text, even where a spreadsheet would take it for a formula.</summary>
internal static class CsvExport
{
    /// <summary>Gives the number of rows.</summary>
    public static long Write(TextWriter output, IEnumerable<IEnumerable<object?>> rows)
    {
        using var csv = new CsvWriter(output, CultureInfo.InvariantCulture, leaveOpen: true);
        var count = 0L;
        foreach (var row in rows)
        {
            foreach (var cell in row)
            {
                csv.WriteField(cell switch
                {
                    string text => Defused(text),
                    bool flag => flag ? "true" : "false",
                    _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                });
            }

            csv.NextRecord();
            count++;
        }

        return count;
    }

    private static string Defused(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? $"'{text}"
            : text;
}
