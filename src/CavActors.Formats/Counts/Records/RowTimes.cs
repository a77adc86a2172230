using CavActors.Core;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Records;

/// <summary>Reads when each row of a block was counted, from the top down.</summary>
internal sealed class RowTimes(Reading reading, ColumnSet columns, Context context)
{
    private const int NoonMin = Bin.DayMin / 2;

    private readonly Column? date = columns[Role.Date];
    private readonly Column? start = columns[Role.Time];
    private readonly Column? end = columns[Role.End];
    private readonly Column? hour = columns[Role.Hour];
    private readonly Column? minute = columns[Role.Minute];
    private readonly Column? endHour = columns[Role.EndHour];
    private readonly Column? endMinute = columns[Role.EndMinute];
    private readonly Column? year = columns[Role.Year];
    private readonly Column? month = columns[Role.Month];
    private readonly Column? day = columns[Role.Day];
    private readonly bool fillsDown = columns.IsLong && columns[Role.Time]?.IsMostlyBlank == true;
    private readonly bool prefersClocks = columns[Role.Time]?.PrefersClocks == true;
    private Moment above = new(context.Preamble.Date, null, null);
    private bool isAfternoon;

    public bool HasTimes { get; } = TimeColumns.HasTime(columns);

    /// <summary>The name of the hour whose volumes the row holds, such as "PM peak".</summary>
    public string? PeakOf(SheetRow row)
    {
        var name = HasTimes ? row[start?.Index ?? -1] : context.Title ?? "";
        return name is not "" && char.IsLetter(name[0]) && Cells.IsPeak(name) ? Spelling.Fold(name) : null;
    }

    /// <summary>Whether words stand where the row's time should, as in "Cars" or "11 hr. tot." under a table.</summary>
    public bool IsRemark(SheetRow row)
    {
        var cell = row[(start ?? end ?? hour)?.Index ?? -1];

        // Among times such as 07:15, a bare 552 is a stray figure, as from the diagram of a report.
        if (prefersClocks && cell is not "" && cell.All(char.IsAsciiDigit))
        {
            return true;
        }

        if (cell is "" || reading.MomentOf(cell) is not null || PeakOf(row) is not null)
        {
            return false;
        }

        return Titles.IsSummary(cell) || cell.Contains("tot", StringComparison.OrdinalIgnoreCase)
            || (cell.Any(char.IsLetter) && !Cells.IsClock(cell) && !char.IsAsciiDigit(cell[0]));
    }

    public Moment Read(SheetRow row)
    {
        var from = PeakOf(row) is null ? Cell(row, start) : null;
        var to = Cell(row, end);
        var dated = year is null || month is null || day is null ? Cell(row, date) : new(DateFromParts(row), null, null);

        // A spreadsheet shows midnight as only its date.
        var startMin = TimeFromParts(row, hour, minute) ?? from?.StartMin ?? (from is { Date: not null } ? 0 : null);
        var endMin = from?.EndMin ?? TimeFromParts(row, endHour, endMinute) ?? to?.StartMin;

        // A date is often typed only on its first row, and in a long table so is a time.
        var when = new Moment(from?.Date ?? dated?.Date ?? to?.Date ?? above.Date, HasTimes ? startMin : dated?.StartMin, endMin)
        {
            OffsetMin = (from ?? to ?? dated)?.OffsetMin,
        };
        if (fillsDown && when is { StartMin: null, EndMin: null })
        {
            return above;
        }

        above = PastNoon(when, isPlain: from is { Date: null } && !row[start!.Index].Any(char.IsLetter));
        return above;
    }

    // On a 12-hour clock without am and pm, 12:45 is followed by 1:00.
    private Moment PastNoon(Moment when, bool isPlain)
    {
        var follows = isPlain && when.Date == above.Date && when.StartMin < NoonMin && when.StartMin + NoonMin >= above.StartMin;
        var leavesNoon = above.StartMin is >= NoonMin and < NoonMin + Bin.HourMin && when.StartMin is >= Bin.HourMin and < 2 * Bin.HourMin;
        isAfternoon = follows && (isAfternoon || leavesNoon);
        if (isAfternoon)
        {
            reading.Warn("times after 12:59 that start again at 1:00 are read as afternoon");
            return when with { StartMin = when.StartMin + NoonMin, EndMin = when.EndMin + (when.EndMin <= NoonMin ? NoonMin : 0) };
        }

        var endsAfterNoon = isPlain && when.StartMin >= NoonMin && when.EndMin + NoonMin - when.StartMin is > 0 and <= Bin.HourMin;
        return endsAfterNoon ? when with { EndMin = when.EndMin + NoonMin } : when;
    }

    private Moment? Cell(SheetRow row, Column? column)
    {
        if (column is null || row[column.Index] is "")
        {
            return null;
        }

        var moment = reading.MomentOf(row[column.Index]);
        return moment is not null && (column != date || moment.Date is not null)
            ? moment
            : throw Unreadable(row, column, column == date ? "a date such as 2024-09-05" : "a time such as 16:45 or 2024-09-05 16:45");
    }

    private WrittenDate DateFromParts(SheetRow row)
    {
        var latest = DateOnly.MaxValue;
        return new(Part(row, year!, latest.Year), Part(row, month!, latest.Month), Part(row, day!, latest.Day), DateOrder.Mdy);
    }

    private int? TimeFromParts(SheetRow row, Column? hours, Column? minutes)
    {
        if (hours is null || row[hours.Index] is "")
        {
            return null;
        }

        var wholeHoursMin = Part(row, hours, Bin.DayMin / Bin.HourMin) * Bin.HourMin;
        return wholeHoursMin + (minutes is null ? 0 : Part(row, minutes, Bin.HourMin - 1));
    }

    private int Part(SheetRow row, Column column, int most) =>
        SheetNumbers.Plain(row[column.Index]) is { } number and >= 0 && number <= most && double.IsInteger(number)
            ? (int)number
            : throw Unreadable(row, column, $"a whole number up to {most}");

    private BadInputException Unreadable(SheetRow row, Column column, string expected) => reading.Sheet.Error(
        row,
        $"{column.Label}: {Spelling.Quote(row[column.Index])} is not {expected}; correct it, "
        + $"or add {TableHints.Option("column", $"ignore={column.Handle}")}");
}
