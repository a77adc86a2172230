using System.Text.RegularExpressions;

namespace CavActors.Formats.Text;

/// <summary>
/// Cuts text whose columns are lined up with spaces, as `pdftotext -layout` writes it, into cells.
/// A piece is a cell's text and its place in the line. A grid is the pieces of a table's fullest line, one for each column.
/// </summary>
internal static partial class FixedWidth
{
    private const int MostLinesSampled = 1_000;

    // Street names, approaches and turns, of which each may wrap once.
    private const int MostHeadingLines = 6;

    /// <summary>Whether more lines end in a figure that only spaces set apart than have a separator and a figure.</summary>
    public static bool Is(string text)
    {
        var lines = text.Split('\n', MostLinesSampled + 1).Take(MostLinesSampled).Select(line => Plain(line).Trim());
        var figures = lines.Where(line => line is [.., (>= '0' and <= '9') or ',']).ToList();
        return 2 * figures.Count(line => !Separator().IsMatch(line) && IsOfFigures(PiecesOf(line))) > figures.Count;
    }

    public static IEnumerable<SheetRow> Rows(string text)
    {
        List<Line> words = [];
        List<Line> figures = [];
        List<Piece> grid = [];
        foreach (var (at, written) in Plain(text).Split('\n').Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)))
        {
            var line = new Line(at + 1, written, PiecesOf(written));
            var isOfFigures = IsOfFigures(line.Pieces) && !Fact().IsMatch(written);
            if (!isOfFigures && figures.Count > 0)
            {
                foreach (var row in RowsOfTable(words, figures, ref grid))
                {
                    yield return row;
                }

                words = [];
                figures = [];
            }

            (isOfFigures ? figures : words).Add(line);
        }

        foreach (var row in RowsOfTable(words, figures, ref grid))
        {
            yield return row;
        }
    }

    // A page ends with a form feed, and some PDFs have only spaces that do not break.
    private static string Plain(string text) => text.Replace("\f", "").Replace('\u00A0', ' ');

    // Rows that go on after a mere remark keep the grid from above it, since they may have no full line of their own.
    private static List<SheetRow> RowsOfTable(List<Line> words, List<Line> figures, ref List<Piece> grid)
    {
        figures = WithNumberedLabels(figures);
        var fullest = figures.MaxBy(line => line.Pieces.Count)?.Pieces ?? [];
        var hasHeadings = words.Exists(line => line.Pieces.Count > 1);
        grid = hasHeadings || fullest.Count >= grid.Count ? fullest : grid;
        List<SheetRow> rows = [];
        foreach (var (at, line) in words.Index())
        {
            var mayHead = grid.Count > 0 && at >= words.Count - MostHeadingLines && !Fact().IsMatch(line.Text);
            rows.AddRange(mayHead ? [HeadingOf(line, grid)] : line.Pieces.Select(piece => new SheetRow(line.Number, [Spaces().Replace(piece.Text, " ")])));
        }

        foreach (var line in figures)
        {
            rows.Add(new(line.Number, Placed(line.Pieces, grid, piece => piece.End)));
        }

        return rows;
    }

    // The 1 of "Bank 1" is no count where it gives its line more cells than the others have.
    private static List<Line> WithNumberedLabels(List<Line> figures)
    {
        var columns = figures.Where(line => !line.MayHaveNumberedLabel).Max(line => (int?)line.Pieces.Count);
        return figures.ConvertAll(line => line.MayHaveNumberedLabel && line.Pieces.Count > columns ? line.WithNumberedLabel() : line);
    }

    // Narrow columns have only one space between their names.
    private static SheetRow HeadingOf(Line line, List<Piece> grid)
    {
        var names = Name().Matches(line.Text).Select(Piece.Of).ToList();
        var areNames = line.Pieces.Count < grid.Count && 2 * names.Count(name => ColumnName().IsMatch(name.Text)) > names.Count;
        var pieces = areNames && names.Count > 2 ? names : line.Pieces;
        return new(line.Number, pieces.Count == 1 ? [pieces[0].Text] : Placed(pieces, grid, piece => piece.Middle));
    }

    /// <summary>A line with a piece for each column is taken in order, since its places drift. Others go to the nearest column.</summary>
    private static string[] Placed(List<Piece> pieces, List<Piece> grid, Func<Piece, double> placeOf)
    {
        if (pieces.Count >= grid.Count)
        {
            return [.. pieces.Select(piece => piece.Text)];
        }

        var cells = new string[grid.Count];
        Array.Fill(cells, "");
        var column = -1;
        foreach (var (nth, piece) in pieces.Index())
        {
            // Each piece lies right of the one before, and leaves room for those after it.
            var choices = Enumerable.Range(column + 1, grid.Count - (pieces.Count - nth) - column);
            column = choices.MinBy(choice => Math.Abs(placeOf(grid[choice]) - placeOf(piece)));
            cells[column] = piece.Text;
        }

        return cells;
    }

    // Two spaces part cells. Of the figures that end a line, one space does.
    private static List<Piece> PiecesOf(string line)
    {
        var last = Word().Matches(line).Reverse().TakeWhile(word => Figure().IsMatch(word.Value)).Reverse().Select(Piece.Of).ToList();
        var lead = last.Count > 1 ? line[..last[0].Start] : line;
        return [.. Phrase().Matches(lead).Select(Piece.Of), .. last.Count > 1 ? last : []];
    }

    private static bool IsOfFigures(List<Piece> pieces) => pieces.Count > 1 && Figure().IsMatch(pieces[^1].Text);

    // A comma before three digits marks thousands.
    [GeneratedRegex(@"[;\t|]|,(?![0-9]{3}\b)")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^([0-9][0-9.,]*%?|\.[0-9]+|-|\*)$")]
    private static partial Regex Figure();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();

    // The colon of "Site Code   : 12" is lined up too, as is the value of "Location:   12".
    [GeneratedRegex(@"\S+(( +: *|(?<=\p{L}:) +| )\S+)*")]
    private static partial Regex Phrase();

    [GeneratedRegex(@"\p{L} +: |^\s*[\p{L} ]+: +\S+( \S+)*\s*$")]
    private static partial Regex Fact();

    [GeneratedRegex(@"((\S+\.|start|end|app|int|hard|bear|u) )?\S+( (on red|turns?|c?cw)\b)?", RegexOptions.IgnoreCase)]
    private static partial Regex Name();

    [GeneratedRegex(@"\b(left|thru|through|right|peds?|total|time|u.?turns?|([nsew]b?)?[ltru])$", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnName();

    private sealed record Line(int Number, string Text, List<Piece> Pieces)
    {
        public bool MayHaveNumberedLabel => Pieces is [var label, var next, ..] && char.IsLetter(label.Text[^1]) && next.Start == label.End + 1;

        public Line WithNumberedLabel() => this with { Pieces = [new(Text[Pieces[0].Start..Pieces[1].End], Pieces[0].Start), .. Pieces[2..]] };
    }

    private sealed record Piece(string Text, int Start)
    {
        public int End => Start + Text.Length;

        public double Middle => (Start + End) / 2.0;

        public static Piece Of(Match match) => new(match.Value, match.Index);
    }
}
