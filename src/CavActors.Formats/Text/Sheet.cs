using CavActors.Core;

namespace CavActors.Formats.Text;

/// <summary>The trimmed cells of a row that is not empty.</summary>
/// <param name="Line">In its file, or on its worksheet.</param>
/// <param name="Cells">Without the empty ones at the end.</param>
/// <param name="Tab">The name of its worksheet, in a workbook.</param>
internal sealed record SheetRow(int Line, string[] Cells, string? Tab = null)
{
    /// <summary>Its cells as written, the empty ones at the end included.</summary>
    public int Width { get; init; }

    /// <summary>The text of a row that has one cell, as a title does. Null for any other row.</summary>
    public string? OnlyCell => Cells.Length > 0 && Array.FindIndex(Cells, cell => cell is not "") == Cells.Length - 1 ? Cells[^1] : null;

    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>Every row of a text file or of a workbook, for layouts that are more than one table.</summary>
internal sealed record Sheet(string Path, char Separator, IReadOnlyList<SheetRow> Rows, bool IsEncodingGuessed = false)
{
    public const int MostRows = 2_000_000;
    public const int MostCells = 50_000_000;

    private const char Space = ' ';
    private const int SampleChars = 1 << 16;
    private const int MostSharedCells = 1 << 18;

    /// <summary>It is the text of a printed report, whose columns are lined up with spaces.</summary>
    public bool IsFixedWidth => Separator == Space;

    public static Sheet Read(string path) => Of(path, TextFile.ReadBytes(path, Table.LargestFileMib));

    public static Sheet Of(string path, byte[] bytes)
    {
        if (Workbook.Is(bytes))
        {
            return new(path, ',', Kept(path, Workbook.Rows(path, bytes)));
        }

        var file = TextFile.Decode(path, bytes);
        if (FixedWidth.Is(file.Text))
        {
            return new(path, Space, Kept(path, FixedWidth.Rows(file.Text)), file.IsEncodingGuessed);
        }

        var separator = SeparatorOf(file.Text);
        var records = Table.Records(path, file.Text, new TableHeader(0, 1, separator, []));
        return new(path, separator, Kept(path, records.Select(record => new SheetRow(record.Line, record.Cells))), file.IsEncodingGuessed);
    }

    public string PlaceOf(SheetRow row) =>
        row.Tab is null ? $"{Path}:{row.Line}" : $"{Path}, sheet {Spelling.Quote(row.Tab)}, row {row.Line}";

    public BadInputException Error(SheetRow row, string cause) => new($"{PlaceOf(row)}: {cause}");

    // Decimal commas can be as many as the separators between them, so a comma wins only by a wide margin.
    private static char SeparatorOf(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4 && text[4] is not ('\n' or '"'))
        {
            return text[4];
        }

        var unquoted = string.Concat(text[..Math.Min(text.Length, SampleChars)].Split('"').Where((_, index) => index % 2 == 0));
        return ",;\t|".MaxBy(mark => unquoted.AsSpan().Count(mark) * (mark == ',' ? 1 : 2));
    }

    private static List<SheetRow> Kept(string path, IEnumerable<SheetRow> rows)
    {
        List<SheetRow> kept = [];
        var cellCount = 0L;

        // Counts, times and labels repeat all through a file, so each is kept once.
        Dictionary<string, string> shared = [];
        string Shared(string cell)
        {
            if (!shared.TryGetValue(cell, out var plain))
            {
                plain = Plain(cell);
                if (shared.Count < MostSharedCells)
                {
                    shared[cell] = plain;
                }
            }

            return plain;
        }

        foreach (var row in rows)
        {
            cellCount += row.Cells.Length;
            if (kept.Count == MostRows || cellCount > MostCells)
            {
                throw new BadInputException($"{path}: is over the limit of {MostRows:N0} rows or {MostCells:N0} cells");
            }

            var cells = Array.ConvertAll(row.Cells, Shared);
            if (Array.FindLastIndex(cells, cell => cell is not "") is var last and >= 0)
            {
                kept.Add(row with { Cells = cells[..(last + 1)], Width = cells.Length });
            }
        }

        return kept;
    }

    // Both ="0015" and '0015 keep a spreadsheet from dropping the zeros. East Asian keyboards type full-width digits.
    private static string Plain(string cell) => cell.Trim().Trim('\uFEFF', '\u200B') switch
    {
        ['=', '"', .. var text, '"'] => text,
        ['\'', >= '0' and <= '9', ..] text => text[1..],
        var text when text.AsSpan().ContainsAnyInRange('\uFF10', '\uFF19') && !text.Any(char.IsLetter) =>
            string.Concat(text.Select(wide => wide is >= '\uFF01' and <= '\uFF5E' ? (char)(wide - '\uFF01' + '!') : wide)),
        var text => text,
    };
}
