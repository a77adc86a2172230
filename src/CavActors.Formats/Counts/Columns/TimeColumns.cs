using CavActors.Formats.Counts.Tables;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Recognises the columns that say when a row was counted: one cell, a date and a time, or a cell for each part.</summary>
internal static class TimeColumns
{
    private const int FewestSteps = 2;

    private static readonly string[] Starts =
    [
        "starttime", "timestart", "time", "datetime", "timestamp", "intervalstart", "periodstart", "binstart", "startdatetime",
        "begintime", "timebegin", "timefrom", "counttime", "timeperiod", "timeinterval", "timeofday", "datehour",
    ];

    private static readonly string[] Ends =
        ["endtime", "timeend", "intervalend", "periodend", "periodending", "timeending", "intervalending", "timeto"];

    // These also head legs, lengths and serial numbers, so their cells must be times.
    private static readonly string[] VagueStarts = ["start", "begin", "from", "interval", "period"];
    private static readonly string[] VagueEnds = ["end", "to"];
    private static readonly string[] Hours = ["timestarthour", "starthour", "hour", "hh"];
    private static readonly string[] EndHours = ["timeendhour", "endhour"];

    public static bool IsTimeName(string cell) =>
        cell is not "" && char.IsLetter(cell[0]) && Column.KeysOf(cell).Any(key => Starts.Contains(key) || Hours.Contains(key));

    public static void Recognise(ColumnSet columns)
    {
        if (columns[Role.Hour] is null)
        {
            columns.ByHeading(Role.Time, columns.Named(Starts).Concat(columns.Named([.. VagueStarts, .. Hours]).Where(HoldsTimes)));
        }

        columns.ByHeading(Role.End, columns.Named(Ends).Concat(columns.Named([.. VagueEnds, .. EndHours]).Where(HoldsTimes)));
        RecogniseDate(columns);
        RecogniseParts(columns);

        // Beside a named end, a second column of times is rarely the start, and the end serves as well.
        if (!HasTime(columns))
        {
            var clocks = Unknown(columns).Where(column => column.HoldsClocks && !HoldsOnlyDates(column)).ToList();
            columns.ByContent(Role.Time, clocks is [var first, var second, ..] && Precedes(second, first) ? [second] : clocks);
            columns.ByContent(Role.Time, Unknown(columns).Where(column => column.OwnMeaning is null && RisesLikeClock(column)));
            columns.ByHeading(Role.Time, columns.Named([.. VagueStarts, "peak", "peakhour"]).Where(column => column.Mostly(Cells.IsPeak)));
        }

        if (columns[Role.Year] is null && columns[Role.Time]?.Mostly(HasDate) != true)
        {
            columns.ByContent(Role.Date, Unknown(columns).Where(HoldsOnlyDates));
        }
    }

    public static bool HasTime(ColumnSet columns) => (columns[Role.Time] ?? columns[Role.End] ?? columns[Role.Hour]) is not null;

    private static void RecogniseDate(ColumnSet columns)
    {
        if (columns[Role.Date] is null && columns.Named("year", "yr").Any() && columns.Named("month").Any() && columns.Named("day").Any())
        {
            columns.ByHeading(Role.Year, columns.Named("year", "yr"));
            columns.ByHeading(Role.Month, columns.Named("month"));
            columns.ByHeading(Role.Day, columns.Named("day"));
        }

        var days = columns.Named("day").Where(column => column.Mostly(HasDate));
        columns.ByHeading(Role.Date, columns.Named("date", "countdate", "startdate", "surveydate", "studydate").Concat(days));
    }

    private static void RecogniseParts(ColumnSet columns)
    {
        // Times of 7, 8, 9 are hours. As hhmm they would be the first minutes of the day.
        if (columns[Role.Time] is { } time && time.Values.Distinct().Count() > 1 && time.Values.All(value => value.Length <= 2)
            && Steps(time).Contains(1) && time.Values.All(value => int.TryParse(value, out var hour) && hour <= Bin.DayMin / Bin.HourMin))
        {
            time.ByContent(Role.Hour);
        }

        if (columns[Role.Time] is null)
        {
            columns.ByHeading(Role.Hour, columns.Named(Hours));
        }

        columns.ByHeading(Role.EndHour, columns.Named(EndHours));
        if (columns[Role.Hour] is not null)
        {
            columns.ByHeading(Role.Minute, columns.Named("timestartmin", "startmin", "startminute", "minute", "minutes", "min", "mm"));
        }

        if (columns[Role.EndHour] is not null)
        {
            columns.ByHeading(Role.EndMinute, columns.Named("timeendmin", "endmin", "endminute"));
        }
    }

    private static IEnumerable<Column> Unknown(ColumnSet columns) => columns.Free.Where(column => !ColumnRoles.IsAside(column));

    private static bool Precedes(Column start, Column end) =>
        Moment.Parse(end.Values[0])?.StartMin - Moment.Parse(start.Values[0])?.StartMin is > 0 and <= Bin.HourMin;

    private static bool HasDate(string cell) => Moment.Parse(cell)?.Date is not null;

    private static bool HoldsTimes(Column column) =>
        column.HoldsClocks || (column.Values.Any(cell => cell.Length > 2) && column.Mostly(cell => Moment.Parse(cell) is not null));

    // A workbook gives every date the time 00:00. A bare number may be an id that only looks like a date.
    private static bool HoldsOnlyDates(Column column) =>
        column.Mostly(cell => !cell.All(char.IsAsciiDigit) && cell.Count(char.IsAsciiDigit) > 2 && !IsDecimal(cell) && HasDate(cell))
        && column.Values.Distinct().All(cell => Moment.Parse(cell)?.StartMin is null or 0);

    private static bool IsDecimal(string cell) => Text.SheetNumbers.Plain(cell) is not null;

    // Such as 0745, 0800, 0815: even steps only if read as hours and minutes.
    private static bool RisesLikeClock(Column column)
    {
        var steps = Steps(column);
        var isHhmm = column.Values.All(cell => (cell.Length > 2 || cell is "0") && Moment.Parse(cell)?.StartMin is not null);
        var usual = steps.CountBy(step => step).OrderByDescending(same => same.Value).FirstOrDefault();
        return isHhmm && usual.Key is >= 5 and <= Bin.HourMin && Bin.HourMin % usual.Key == 0
            && usual.Value >= FewestSteps && usual.Value > steps.Count - FewestSteps - (steps.Count / 10)
            && column.Values.All(cell => Moment.Parse(cell)!.StartMin % usual.Key == 0);
    }

    private static List<int> Steps(Column column)
    {
        var times = column.Values.Distinct().Select(cell => Moment.Parse(cell)?.StartMin).OfType<int>().Distinct().Order().ToList();
        return [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
    }
}
