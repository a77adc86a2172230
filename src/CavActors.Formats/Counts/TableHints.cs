using CavActors.Formats.Text;

namespace CavActors.Formats.Counts;

/// <summary>What the user said about a table that cannot be read by itself.</summary>
internal sealed record TableHints
{
    /// <summary>Such as `site=Knoten` or `NBL=4`.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Such as `A=north`.</summary>
    public IReadOnlyList<string> Means { get; init; } = [];

    /// <summary>Names of worksheets, or lines of header rows. With none, every table.</summary>
    public IReadOnlyList<string> Tables { get; init; } = [];

    /// <summary>Rows that repeat a time and a movement are parts of one count.</summary>
    public bool AddsRepeats { get; init; }

    /// <summary>Counts are imported even where the file's totals, or what an intersection can carry, speak against them.</summary>
    public bool TrustsCounts { get; init; }

    /// <summary>Null where the file is to decide.</summary>
    public bool? KeepsLeft { get; init; }

    /// <summary>An option as the user would type it in a shell.</summary>
    public static string Option(string name, string value)
    {
        var isPlain = value.All(letter => char.IsLetterOrDigit(letter) || "=_-.:".Contains(letter));
        var quote = value.Contains('\'') ? '"' : '\'';
        return isPlain ? $"--{name} {Spelling.Brief(value)}" : $"--{name} {quote}{Spelling.Brief(value)}{quote}";
    }
}
