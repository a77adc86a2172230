using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>Cuts a sheet into sections by the look of its rows: preambles, titles, rows of words and rows of figures.</summary>
internal sealed class Sections
{
    private const int MostHeadingRows = 5;

    // A row of counts has at most a start and an end.
    private const int MostClocksInRow = 2;

    // A row of a long table may name its movement twice, as NBL and as left.
    private const int FewestTurnsInHeader = 3;

    private const int MostLanes = 9;

    private readonly Vocabulary words;
    private readonly Titles titles;
    private readonly List<Section> sections = [];
    private readonly List<SheetRow> headings = [];
    private Section? open;
    private bool hasTitleAfterHeadings;

    private Sections(Sheet sheet, Vocabulary words)
    {
        this.words = words;
        titles = new(sheet, words);
    }

    public static List<Section> Of(Sheet sheet, Vocabulary words)
    {
        var cutter = new Sections(sheet, words);
        foreach (var (index, row) in sheet.Rows.Index())
        {
            if (index == 0 || row.Tab != sheet.Rows[index - 1].Tab)
            {
                cutter.Close();
                cutter.titles.StartTab(row.Tab);
            }

            cutter.Add(row, sheet.Rows.ElementAtOrDefault(index + 1));
        }

        cutter.Close();
        return cutter.sections;
    }

    private void Add(SheetRow row, SheetRow? next)
    {
        var isComment = row[0].StartsWith('#') && row.Cells.Length <= 2 && !Cells.IsNumber(row[1]);
        var hasFigures = !isComment && HasFigures(row);
        var isLabelled = row.Cells.First(cell => cell is not "").EndsWith(':');
        var fillsTable = hasFigures && !isLabelled && open?.Headings is [.., var names] && row.Cells.Length >= names.Cells.Length;
        if (!fillsTable && !NamesColumns(row) && titles.AddPreamble(row))
        {
            return;
        }

        if (next is not null && (CountsLanes(row, next) || IsNoTitle(row, next) || IsShortRemark(row, next)))
        {
            return;
        }

        if (hasFigures && !isLabelled && !IsHeader(row))
        {
            AddFigures(row);
        }
        else if (row.OnlyCell is { } title)
        {
            titles.AddTitle(title);
            hasTitleAfterHeadings = true;
        }
        else if (!isLabelled && !isComment)
        {
            AddHeading(row);
        }
    }

    // Single digits between the row of approaches and the row of their turns.
    private bool CountsLanes(SheetRow row, SheetRow next) =>
        headings is [.., var above]
        && row.Cells.Skip(1).All(cell => cell is "" || SheetNumbers.Plain(cell) < MostLanes)
        && !Cells.IsClock(row[0])
        && !above.Cells.Any(cell => words.Of(cell)?.Turn is not null)
        && !HasFigures(next)
        && next.Cells.Count(cell => words.Of(cell)?.Turn is not null) > 1;

    // A line such as "camera down" starts no block where the times run on after it, or where it can name neither a site nor a class.
    private bool IsNoTitle(SheetRow row, SheetRow next)
    {
        if (row.OnlyCell is not { } text || open is null || headings.Count > 0 || HasFigures(row) || !HasFigures(next))
        {
            return false;
        }

        if (words.Of(text) is not null || words.ClassOfTitle(text) is not null || Titles.IsSummary(text) || Cells.IsJunction(text))
        {
            return false;
        }

        if (titles.Context.Class is null && open.Start.Cells.Any(ColumnRoles.IsSiteName))
        {
            return true;
        }

        var last = Cells.IsClock(next[0]) ? open.Blocks[^1].Rows.FindLast(above => Cells.IsClock(above[0])) : null;
        return last is not null && Moment.Parse(next[0])?.StartMin > Moment.Parse(last[0])?.StartMin;
    }

    // A few unknown words between two rows of a far wider table head nothing.
    private bool IsShortRemark(SheetRow row, SheetRow next)
    {
        if (open?.Headings is not [.., var names] || headings.Count > 0 || row.OnlyCell is not null || HasFigures(row))
        {
            return false;
        }

        var cells = Array.FindAll(row.Cells, cell => cell is not "");
        var isKnown = cells.Any(cell => words.Of(cell) is not null || TimeColumns.IsTimeName(cell) || CountColumns.IsCountName(cell));
        return !isKnown && 2 * cells.Length <= Math.Min(names.Cells.Length, next.Cells.Length) && HasFigures(next);
    }

    private static bool HasFigures(SheetRow row)
    {
        if (row.Cells.Any(cell => Cells.IsNumber(cell) || cell is "*"))
        {
            return true;
        }

        var isTitle = row.OnlyCell is { } only && Moment.Parse(only) is null;
        return !isTitle && row.Cells.Count(Cells.IsClock) is > 0 and <= MostClocksInRow;
    }

    // Such as "site,volume", which would otherwise name the site "volume".
    private bool NamesColumns(SheetRow row) =>
        row.OnlyCell is null && ColumnRoles.IsSiteName(row[0]) && (CountColumns.IsCountName(row[1]) || words.Of(row[1])?.Turn is not null);

    // Numbers may stand in a header too, as a year in its corner or as the numbers of the movements.
    private bool IsHeader(SheetRow row)
    {
        if (open is not null && headings.Count == 0 && row.Cells.Count(Cells.IsNumber) > 1)
        {
            return TimeColumns.IsTimeName(row[0]);
        }

        // Such as "Movement,07:00,07:30".
        if (open is null && headings.Count == 0 && !row.Cells.Any(Cells.IsNumber) && row.Cells.Count(Cells.IsClock) > 1)
        {
            return true;
        }

        var turns = row.Cells.Where(cell => cell is not "" && char.IsLetter(cell[0]))
            .Select(name => words.Of(name))
            .OfType<Meaning>()
            .Where(meaning => meaning.Turn is not null)
            .ToList();
        var sides = turns.Select(turn => turn.From).OfType<Compass>().Distinct();
        var areSeveral = turns.DistinctBy(turn => turn.Turn).Count() > 1 || sides.Count() > 1;
        return (turns.Count >= FewestTurnsInHeader && areSeveral)
            || (row.Cells.Length > 2 && TimeColumns.IsTimeName(row[0]));
    }

    private void AddHeading(SheetRow row)
    {
        // A class may stand in the corner, beside the approaches.
        if (words.ClassOfTitle(row[0]) is { User: not RoadUser.All } && !row.Cells.Skip(1).Any(cell => words.Of(cell)?.Class is not null))
        {
            titles.AddClass(row[0]);
        }

        // Turns that a title cuts off from these headings were those of a diagram or of an empty table.
        if (hasTitleAfterHeadings && headings.Exists(above => above.Cells.Any(cell => words.Of(cell)?.Turn is not null)))
        {
            headings.Clear();
        }

        hasTitleAfterHeadings = false;
        headings.Add(row);
        if (headings.Count > MostHeadingRows)
        {
            headings.RemoveAt(0);
        }
    }

    private void AddFigures(SheetRow row)
    {
        // Joined files and printed pages repeat their header.
        var isRepeat = open is not null && headings.Count == open.Headings.Count
            && headings.Zip(open.Headings).All(pair => pair.First.Cells.SequenceEqual(pair.Second.Cells));
        if (open is null || (headings.Count > 0 && !isRepeat))
        {
            open = new([.. headings], []);
            sections.Add(open);
        }

        if (open.Blocks.Count == 0 || !ReferenceEquals(open.Blocks[^1].Context, titles.Context))
        {
            open.Blocks.Add(new(titles.Context, []));
        }

        open.Blocks[^1].Rows.Add(row);
        headings.Clear();
        titles.PassFigures();
    }

    // A header without rows is kept, so that the file is not said to lack one.
    private void Close()
    {
        if (headings.Count > 0)
        {
            sections.Add(new([.. headings], []));
        }

        headings.Clear();
        open = null;
    }
}
