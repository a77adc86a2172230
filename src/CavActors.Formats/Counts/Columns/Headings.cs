using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Makes the columns of a section, and gives each the meaning of the headings that stand above it or are merged over it.</summary>
internal static class Headings
{
    private const int MostRowsSampled = 1_000;

    // Steps of this share of the rows fall evenly over them, and never in step with rows that repeat.
    private const double GoldenRatio = 0.6180339887498949;

    public static ColumnSet ColumnsOf(Sheet sheet, Section section, Vocabulary words)
    {
        var sample = SampleOf([.. section.Rows]);
        var width = section.Headings.Concat(sample).Max(row => row.Cells.Length);
        var headings = section.Headings.Select(SpelledOut).ToList();
        var above = headings.SkipLast(1).Reverse().Where(row => IsHeadingRow(row, words)).ToList();
        List<SheetRow> rows = [.. headings.TakeLast(1), .. above];
        var columns = Enumerable.Range(0, width).Select(index => new Column(index, NameOf(rows, index), sample)).ToList();
        foreach (var column in columns.Where(column => rows.Count > 0))
        {
            column.OwnMeaning = IsStraight(rows[0], column.Index, words) ? Meaning.Through : words.Of(rows[0][column.Index]);
            column.IsHourlyRate = rows.Exists(row => ColumnRoles.IsHourlyRate(row[column.Index]));
            column.Meaning = column.OwnMeaning ?? Meaning.None;
            column.StartsGroup = column.Meaning.HasEntry;
        }

        // "Southbound" says more than "North", which some files mean as the leg and some as the direction.
        var approaches = above.MaxBy(row => row.Cells.Select(cell => MeaningAbove(cell, words)).Sum(SideWeight));
        foreach (var row in above)
        {
            var givesSides = row == approaches && TakesSides(columns, row, words);
            var givesArms = row.Cells.Any(cell => MeaningAbove(cell, words)?.FromArm is not null);
            Spread(givesSides || givesArms ? Aligned(sheet, row, columns, words) : row, columns, words, givesSides);
        }

        return new(sheet, section, words, columns);
    }

    // Beside a turn, S is straight on and not south.
    private static bool IsStraight(SheetRow names, int index, Vocabulary words) =>
        names[index] is "S" or "s" && words.Given(names[index]) is null
        && new[] { names[index - 1], names[index + 1] }.Any(name => words.Of(name) is { Turn: not null, HasEntry: false });

    // In a row that starts with "To" or "From / To" and goes on with arms, "B" means "to B".
    private static SheetRow SpelledOut(SheetRow row)
    {
        var lead = Lexicon.English(row[0]) switch
        {
            "to" or "to arm" or "from to" or "exit" => "to",
            "from" or "from arm" => "from",
            _ => null,
        };
        static bool IsPlace(string cell) => cell.Length == 1 || Phrases.Parse(cell) is { HasEntry: true, HasTurn: false };
        var places = row.Cells.Skip(1).Where(cell => cell is not "" && !Cells.IsSum(cell)).ToList();
        if (lead is null || places.Count < 2 || !places.TrueForAll(IsPlace))
        {
            return row;
        }

        return row with { Cells = [row[0], .. row.Cells.Skip(1).Select(cell => places.Contains(cell) ? $"{lead} {cell}" : cell)] };
    }

    // Above the names, two letters such as LS or TE are a surveyor's initials, not a turn and a side.
    private static Meaning? MeaningAbove(string text, Vocabulary words) =>
        text is ['L' or 'T' or 'R' or 'U', 'N' or 'E' or 'S' or 'W'] ? words.Given(text) : words.Of(text);

    private static int SideWeight(Meaning? meaning) => meaning switch
    {
        null or { From: null } => 0,
        { Wording: SideWording.Bound } => 3,
        { Wording: SideWording.Leg } => 2,
        _ => 1,
    };

    private static List<SheetRow> SampleOf(List<SheetRow> rows)
    {
        var picks = Enumerable.Range(0, MostRowsSampled).Select(step => (int)(step * GoldenRatio % 1 * rows.Count));
        return rows.Count <= MostRowsSampled ? rows : [.. picks.Distinct().Order().Select(at => rows[at])];
    }

    private static bool IsHeadingRow(SheetRow row, Vocabulary words)
    {
        var meanings = row.Cells.Select(cell => MeaningAbove(cell, words)).OfType<Meaning>().ToList();
        return meanings.Count > 1 || meanings.Exists(meaning => meaning is { HasEntry: true, Turn: null })
            || row.Cells.Any(CountColumns.IsCountName);
    }

    // A row of units under the names is no name.
    private static string NameOf(List<SheetRow> rows, int index)
    {
        var names = rows.Select(row => row[index]).Where(cell => cell is not "").ToList();
        return names.Find(name => !ColumnRoles.IsUnit(name)) ?? names.FirstOrDefault("");
    }

    // One stray "NB" in a title must not turn the names of four approaches into one.
    private static bool TakesSides(List<Column> columns, SheetRow row, Vocabulary words)
    {
        var sides = row.Cells.Count(cell => MeaningAbove(cell, words)?.From is not null);
        var named = columns.Select(column => column.Meaning).Where(meaning => meaning is { From: not null, IsOnFoot: false }).ToList();
        var areAllCertain = named.Count > 1 && named.TrueForAll(meaning => meaning.Wording != SideWording.Bare);
        return sides > 0 && !areAllCertain && (sides > 1 || named.DistinctBy(meaning => meaning.From).Count() <= 1);
    }

    // A merged cell has its text in the first of its columns.
    private static void Spread(SheetRow row, List<Column> columns, Vocabulary words, bool givesSides)
    {
        var text = "";
        foreach (var column in columns)
        {
            text = row[column.Index] is "" ? text : row[column.Index];
            if (MeaningAbove(text, words) is not { } meaning)
            {
                continue;
            }

            var own = column.Meaning;
            if (!givesSides)
            {
                meaning = meaning with { From = null };
            }

            // Under a leg, "Peds EB" is the way that people walk over it.
            var isWalk = own.IsOnFoot && meaning.HasEntry && column.Heading == column.Name;
            if (isWalk || (meaning.From is not null && own.Wording == SideWording.Bare))
            {
                own = own with { From = null };
            }

            column.Meaning = own.Or(meaning);
            column.StartsGroup |= meaning.HasEntry && row[column.Index] is not "";
            if (column.Meaning != own && text != column.Heading)
            {
                column.Heading = Header.OneLine($"{text} {column.Heading}");
            }
        }
    }

    // A heading that is centred over its turns moves to the first of them. Each approach then starts where the turns start again.
    private static SheetRow Aligned(Sheet sheet, SheetRow approaches, List<Column> columns, Vocabulary words)
    {
        static Meaning? Kind(Column column) => column.OwnMeaning is { } own ? own with { From = null } : null;
        var first = columns.Find(column => column.OwnMeaning is { } own && (own.HasTurn || own.Class is not null));
        var headings = columns.Select(column => column.Index).Where(index => approaches[index] is not "").ToList();
        var sides = headings.FindAll(index => MeaningAbove(approaches[index], words)?.HasEntry == true);
        if (first is null || sides.Count == 0 || sides[0] <= first.Index || (first.Index > 0 && approaches[first.Index] is not ""))
        {
            return approaches;
        }

        var starts = columns.Where(column => Kind(column) == Kind(first)).Select(column => column.Index).ToList();
        starts = starts.Count == sides.Count ? starts : StartsAfterTotals(columns, first) ?? starts;
        headings = starts.Count == sides.Count ? sides : headings.FindAll(index => index > first.Index);
        if (starts.Count != headings.Count || headings.Where((index, nth) => starts.Count(start => start <= index) != nth + 1).Any())
        {
            return first.Meaning.HasTurn ? throw Unclear(sheet, approaches, first) : approaches;
        }

        var cells = new string[columns.Count];
        Array.Fill(cells, "");
        foreach (var (start, heading) in starts.Zip(headings))
        {
            cells[start] = approaches[heading];
        }

        return approaches with { Cells = cells };
    }

    // The approaches of a T-junction start with different turns, but each may end with its total.
    private static List<int>? StartsAfterTotals(List<Column> columns, Column first)
    {
        var next = columns.Skip(first.Index).Zip(columns.Skip(first.Index + 1))
            .Where(pair => pair.First.OwnMeaning is { IsTotal: true } || Cells.IsSum(pair.First.Name))
            .Where(pair => pair.Second.OwnMeaning is { HasTurn: true })
            .Select(pair => pair.Second.Index)
            .ToList();
        return next.Count == 0 ? null : [first.Index, .. next];
    }

    private static Core.BadInputException Unclear(Sheet sheet, SheetRow approaches, Column first) => sheet.Error(
        approaches,
        "it is unclear which columns each approach has; put its name above the first of them, "
        + $"or name each column by its number, as in {TableHints.Option("column", $"NBL={first.Number}")}");
}
