using CavActors.Core;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Totals;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Records;

/// <summary>Turns the rows of a table into records. Once its columns have their roles, every layout is read alike.</summary>
internal sealed class TableReader(Reading reading, ColumnSet columns)
{
    private const double WholePercent = 100;

    private readonly Column[] counts = [.. columns.With(Role.Count)];
    private readonly RowSites sites = new(columns);
    private readonly bool isLong = columns.IsLong;
    private readonly Column? heavyPercent = columns[Role.HeavyPercent];
    private readonly RowTotals totals = new(reading, columns, [.. columns.With(Role.Count)]);

    // Where "Total" marks a row of sums. A class may be called so too, and its rows are needed.
    private readonly int[] margin =
    [
        .. columns.All
            .Where(column => column.Role is not (Role.Class or Role.Count or Role.Movement))
            .Where(column => column.Index < columns[Role.Count]!.Index || column.Role is Role.Site or Role.Date or Role.Time)
            .Select(column => column.Index),
    ];

    public void Read()
    {
        var rows = columns.Section.Rows.Where(HasCounts).ToList();
        RequireFit(rows);
        var hasZeros = rows.Exists(row => counts.Any(column => row[column.Index] is ['0', ..]));

        // Only a table that writes no zeros at all can mean them by its blanks.
        var filled = hasZeros ? [] : counts.Where(column => rows.Exists(row => Cells.IsNumber(row[column.Index]))).ToHashSet();
        var hasBlanks = rows.Exists(row => filled.Any(column => row[column.Index] is ""));
        var firstRecord = reading.Records.Count;
        foreach (var block in columns.Section.Blocks)
        {
            ReadBlock(block, new(columns, block) { OmitsZeros = isLong && !hasZeros }, hasBlanks ? filled : []);
        }

        var flows = reading.Records.Skip(firstRecord).Select(record => record.Flow);
        totals.Check(isAllAlike: !isLong || (columns[Role.Class] is null && flows.All(flow => flow.IsTurning)));
    }

    // Unlike a title or a remark, the row has a number in a column of counts.
    private bool HasCounts(SheetRow row) => counts.Any(column => row[column.Index] is [>= '0' and <= '9', ..] or ['-' or '+', _, ..] or "*");

    // A comma in an unquoted value pushes the rest of its row to the right, unless that is an unnamed column that all rows have.
    private void RequireFit(List<SheetRow> rows)
    {
        if (reading.Sheet.Separator != ',' || columns.Section is not { Start.Tab: null, Headings: [_, ..] headings })
        {
            return;
        }

        var named = headings.Max(row => row.Cells.Length);
        var longer = rows.FindAll(row => row.Cells.Length > named);
        var isColumn = 2 * longer.Count > rows.Count && longer.TrueForAll(row => row.Width <= headings[^1].Width);
        if (longer.Count > 0 && !isColumn)
        {
            throw reading.Sheet.Error(
                longer[0], $"{longer[0].Cells.Length} cells under a header of {named}; quote any value that holds a comma");
        }
    }

    private void ReadBlock(Block block, Source source, HashSet<Column> blankIsZero)
    {
        var times = new RowTimes(reading, columns, block.Context);
        var flows = new Flows(reading, source);
        var first = block.Rows.FindIndex(HasCounts);
        var last = block.Rows.FindLastIndex(row => HasCounts(row) && !IsSum(row));
        totals.StartBlock();
        foreach (var (at, row) in block.Rows.Index())
        {
            var isBlank = !HasCounts(row);
            var isEmptyInterval = blankIsZero.Count > 0 && at > first && at < last && counts.All(column => row[column.Index] is "");
            if (isBlank && !isEmptyInterval && !isLong)
            {
                continue;
            }

            if (IsSum(row) || !flows.Enter(row))
            {
                SetAside(row, source, "rows of totals and percentages are not read");
                continue;
            }

            try
            {
                ReadRow(row, source, times, flows, blankIsZero);
            }
            catch (BadInputException refusal) when (!isBlank)
            {
                // A row whose labels are missing or unknown may yet prove to be a total.
                totals.AddAside(row, refusal);
            }
        }
    }

    // A summary's totals may be of rows that it does not show.
    private void SetAside(SheetRow row, Source source, string note)
    {
        if (!HasCounts(row))
        {
            return;
        }

        reading.Note(note);
        if (!source.Context.IsSummary)
        {
            totals.AddAside(row);
        }
    }

    private bool IsSum(SheetRow row) =>
        margin.Any(column => Cells.IsSum(row[column])) || counts.All(column => row[column.Index].EndsWith('%'));

    private void ReadRow(SheetRow row, Source source, RowTimes times, Flows flows, HashSet<Column> blankIsZero)
    {
        var rowTime = times.IsRemark(row) ? null : times.Read(row);
        var peak = times.PeakOf(row);
        if (rowTime is null || (times.HasTimes && rowTime is { StartMin: null, EndMin: null } && peak is null))
        {
            SetAside(row, source, "rows without a time are not read");
            return;
        }

        if (!isLong && totals.SumsRowsAbove(row))
        {
            SetAside(row, source, "rows of totals and percentages are not read");
            return;
        }

        // Every cell is read before any is kept, since one of them may refuse the row.
        var cells = CellsOf(row, flows, blankIsZero).ToList();
        var occasion = new Occasion(source, row, sites.Read(row), rowTime, peak);
        reading.Occasions.Add(occasion);
        reading.WarnIf(blankIsZero.Any(column => row[column.Index] is ""), "the table has no zeros, so its blank cells are read as zero");
        totals.AddRead(row);
        foreach (var (column, count, flow) in cells)
        {
            if (count is not null)
            {
                reading.Sums[column] = reading.Sums.GetValueOrDefault(column) + count.Value;
            }

            if (flow is not null)
            {
                Add(AtTimeOf(column, occasion), flow, count);
            }
        }
    }

    private static Occasion AtTimeOf(Column column, Occasion occasion) =>
        column.When is { } when ? occasion with { When = when with { Date = when.Date ?? occasion.When.Date } } : occasion;

    private void Add(Occasion occasion, Flow flow, double? written)
    {
        if (written is not { } count)
        {
            reading.Missing.Add(new(occasion, flow, 0));
            return;
        }

        reading.Records.Add(new(occasion, flow, count));
        if (heavyPercent is not null && flow.Class.User == RoadUser.All
            && reading.Numbers.ReadCount(occasion.Row, heavyPercent.Index, heavyPercent.Label) is { } percent)
        {
            reading.Records.Add(new(occasion, flow.Heavy, count * Math.Min(percent, WholePercent) / WholePercent));
        }
    }

    /// <summary>The count is null where the cell says that none was made.</summary>
    private IEnumerable<(Column Column, double? Count, Flow? Flow)> CellsOf(SheetRow row, Flows flows, HashSet<Column> blankIsZero)
    {
        foreach (var column in counts)
        {
            var cell = row[column.Index];

            // SCATS writes a negative code for a detector that has failed.
            var isFailed = column.When is not null && SheetNumbers.Peek(cell) < 0;
            var count = isFailed ? null : reading.Numbers.ReadCount(row, column.Index, column.Label);
            count ??= cell is "" && blankIsZero.Contains(column) ? 0 : null;

            // A dash or a blank more often stands for a movement that does not exist.
            if (count is not null || (isLong && (isFailed || cell is "*" || cell.Any(char.IsLetter))))
            {
                yield return (column, count, flows.Of(row, column, count ?? 0));
            }
        }
    }
}
