using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Recognises the columns of a GMNS `movement.csv`. Tools add a hundred of their own, so no other column is guessed at.</summary>
internal static class GmnsColumns
{
    public static void Recognise(ColumnSet columns)
    {
        columns.ByHeading(Role.Site, columns.Named("nodeid"));

        // A node may have two movements of one code.
        columns.ByHeading(Role.Sum, columns.Named("mvmtid", "oblinkid"));
        columns.ByHeading(Role.Control, columns.Named("ctrltype"));
        bool IsCode(string cell) => columns.Words.Of(cell) is { HasEntry: true, HasTurn: true };
        columns.ByHeading(Role.Movement, columns.Named("mvmtcode", "mvmttxtid").Where(column => HasAny(columns, column, IsCode)));
        columns.ByContent(Role.Movement, columns.Free.Where(column => column.Mostly(IsCode)));

        // A file that was joined with Synchro's has an empty `volume` beside a full `Volume`, and its heavy vehicles in percent.
        var volumes = columns.Named("volume").ToList();
        columns.ByHeading(Role.Count, volumes.OrderByDescending(column => HasAny(columns, column, cell => SheetNumbers.Peek(cell) > 0)));
        if (columns[Role.Count] is null || columns[Role.Movement] is null)
        {
            columns.Named("name").FirstOrDefault()?.LeaveOut("it names a movement");
            return;
        }

        columns.ByHeading(Role.HeavyPercent, columns.Named("heavyvehicles"));
        foreach (var column in columns.Free.Where(column => column.HoldsNumbers && CountsVehicles(column)))
        {
            column.ByHeading(Role.Count);
        }

        foreach (var column in columns.Free.Where(column => !IsUseful(column)))
        {
            column.LeaveOut("it is not needed of a GMNS file");
        }
    }

    private static bool CountsVehicles(Column column) =>
        column.OwnMeaning is { IsOnlyClass: true, Class.User: RoadUser.Light or RoadUser.Heavy };

    // In GMNS, `name` is that of a movement.
    private static bool IsUseful(Column column) => TimeColumns.IsTimeName(column.Name)
        || column.IsNamed("date", "class", "vehicleclass", "latitude", "longitude")
        || (column.IsNamed(Header.NameNames) && !column.IsNamed("name"));

    // A network's few counted movements may all lie outside the sample.
    private static bool HasAny(ColumnSet columns, Column column, Func<string, bool> test) =>
        columns.Section.Rows.Any(row => test(row[column.Index]));
}
