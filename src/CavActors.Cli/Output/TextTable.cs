namespace CavActors.Cli.Output;

internal static class TextTable
{
    /// <summary>Pads the columns to one width each. The labels come first and stand to the left, and all else to the right.</summary>
    public static void Print(TextWriter output, string[][] rows, int labelColumns = 0)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (var row in rows)
        {
            var cells = row.Select((cell, column) => column < labelColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }
}
