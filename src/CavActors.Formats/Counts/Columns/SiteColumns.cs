using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Recognises the columns that say which site a row is about.</summary>
internal static class SiteColumns
{
    /// <summary>Most telling first. A study is one count, so its id is the last resort.</summary>
    public static readonly string[] Ids =
    [
        .. Header.IdNames, "junctionid", "junctionno", "junctionnumber", "intersectioncode", "stationnumber", "nodenumber",
        "scatsnumber", "scatssite", "nbscatssite",
        .. Header.NameNames.Except(["studyname"]), "junctionname", "stationname", "studyid", "studyname",
    ];

    private static readonly string[] Names = [.. Header.NameNames, "junctionname", "stationname", "intersectionnombre", "nombre"];

    public static void ByHeading(ColumnSet columns)
    {
        columns.ByHeading(Role.Site, columns.Named(Ids));
        columns.ByHeading(Role.Name, columns.Named(Names).Where(column => !column.IsNamed("nombre") || !column.HoldsNumbers));
        columns.ByHeading(Role.Latitude, columns.Named("latitude", "lat", "nblatitude"));
        columns.ByHeading(Role.Longitude, columns.Named("longitude", "lng", "lon", "long", "nblongitude"));
        columns.ByHeading(Role.Signal, columns.Named("px"));
    }

    /// <summary>After the counts and their labels are known, among the columns that are left.</summary>
    public static void ByContent(ColumnSet columns)
    {
        if (columns[Role.Site] is not null)
        {
            return;
        }

        columns.ByHeading(Role.Site, columns.Named("id").Where(column => column.Name != "_id" && !NumbersRows(columns, column)));
        var unknown = columns.Free.Where(column => !ColumnRoles.IsAside(column)).ToList();
        if (columns[Role.Site] is null && columns[Role.Name] is null)
        {
            columns.ByContent(Role.Name, unknown.Where(column => column.Mostly(Cells.IsJunction) && column.Values.Distinct().Count() > 1));
        }

        if (columns[Role.Name] is { } name)
        {
            columns.ByContent(Role.Site, unknown.Where(column => column.IsFree && HoldsCodes(column) && GoesWith(columns, column, name)));
            columns.ByContent(Role.Site, [name]);
        }
    }

    /// <summary>Sites that were counted on different dates never clash, so without this they would pass for one.</summary>
    public static void RequireOneSite(ColumnSet columns)
    {
        if (columns[Role.Site] is not null || !TimeColumns.HasTime(columns))
        {
            return;
        }

        var suspects = columns.Free.Where(column => !ColumnRoles.IsAside(column))
            .Concat(columns.With(Role.Latitude))
            .Where(column => ChangesOnlyWithDate(columns, column))
            .ToList();
        if (suspects.Find(HoldsCodes) is { } coded)
        {
            throw columns.Error($"{Suspicion(coded)}, or else {TableHints.Option("column", $"ignore={coded.Handle}")}");
        }

        columns.Warnings.AddRange(suspects.Select(Suspicion));
    }

    private static string Suspicion(Column column) =>
        $"{column.Label} changes with the date ({string.Join(", ", column.Values.Distinct().Take(3).Select(Spelling.Quote))}); "
        + $"if it names the site, add {TableHints.Option("column", $"site={column.Handle}")}";

    private static bool HoldsCodes(Column column) =>
        column.Mostly(cell => cell.Any(char.IsAsciiDigit) && !Cells.IsClock(cell) && (Cells.IsNumber(cell) || Moment.Parse(cell) is null));

    // An `id` that differs in every row of a table by time or by movement only numbers the rows.
    private static bool NumbersRows(ColumnSet columns, Column id)
    {
        var isUnique = id.Values.Length > 2 && id.Values.Distinct().Count() == id.Values.Length;
        var hasClocks = columns[Role.Time] is { } time && time.Values.Distinct().Count() == time.Values.Length && id.Values.Length > 3;
        return isUnique && (columns.IsLong || hasClocks);
    }

    private static bool GoesWith(ColumnSet columns, Column code, Column name)
    {
        var pairs = columns.Section.Rows.Select(row => (Code: row[code.Index], Name: row[name.Index])).Distinct().ToList();
        return pairs.Count > 1
            && code.Values.Length > pairs.Count
            && pairs.DistinctBy(pair => pair.Code).Count() == pairs.Count
            && pairs.DistinctBy(pair => pair.Name).Count() == pairs.Count;
    }

    private static bool ChangesOnlyWithDate(ColumnSet columns, Column column)
    {
        var values = column.Values.Distinct().Count();
        var isCategory = values > 1 && 2 * values <= column.Values.Length;
        if (!isCategory || column.Mostly(cell => !Cells.IsNumber(cell) && Moment.Parse(cell) is not null))
        {
            return false;
        }

        Role[] dateRoles = [Role.Date, Role.Year, Role.Month, Role.Day];
        var dates = columns.All.Where(other => dateRoles.Contains(other.Role)).ToList();
        var time = columns[Role.Time]?.Index ?? -1;
        string DateOf(SheetRow row) =>
            dates.Count > 0 ? string.Join('|', dates.Select(date => row[date.Index])) : $"{Moment.Parse(row[time])?.Date}";

        Dictionary<string, string> byDate = [];
        return columns.Section.Rows
            .Where(row => row[column.Index] is not "")
            .All(row => byDate.TryAdd(DateOf(row), row[column.Index]) || byDate[DateOf(row)] == row[column.Index]);
    }
}
