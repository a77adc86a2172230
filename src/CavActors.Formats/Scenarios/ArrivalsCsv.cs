using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Text;

namespace CavActors.Formats.Scenarios;

/// <summary>Reads a table of arrivals into a list sorted by time.</summary>
internal static class ArrivalsCsv
{
    private const int TimeColumn = 0;
    private const int LegColumn = 1;
    private const string TurnHeading = "turn";
    private const string RouteHeading = "next_turns";
    private const string EmptyRoute = "end";

    public static ListedArrival[] ReadVehicles(string path) => Read(
        path,
        "approach",
        name => LegNamed(name) ?? LegOfTrafficBound(name) ?? MovementNamed(name)?.From,
        "is neither a leg (N, E, S, W, north, ...) nor a direction of travel (NB, EB, SB, WB, northbound, ...)",
        TurnHeading,
        RouteHeading);

    // A direction of travel fits two crosswalks, so it cannot name one.
    public static ListedArrival[] ReadPedestrians(string path) =>
        Read(path, "crosswalk", LegNamed, "is not the leg that is crossed (N, E, S, W, north, ...)");

    private static ListedArrival[] Read(
        string path, string legColumn, Func<string, Leg?> legOf, string unknownLeg, params string[] optional)
    {
        var table = Table.Read(path, ["time_s", legColumn], ScenarioRules.MostListedArrivals, optional);
        var timesS = NumberColumn.Read(table, TimeColumn);
        var arrivals = new ListedArrival[timesS.Length];
        foreach (var (index, row) in table.Rows.Index())
        {
            if (timesS[index] is < 0 or > SiteSettings.LongestRunS)
            {
                throw table.Error(
                    row, TimeColumn, $"must be from 0 to {SiteSettings.LongestRunS} seconds after the start of the run");
            }

            var leg = legOf(Spelling.Fold(row.Cells[LegColumn])) ?? throw table.Error(row, LegColumn, unknownLeg);
            arrivals[index] = new(Clock.ToMs(timesS[index]), leg, TurnOf(table, row), RouteOf(table, row));
        }

        // Ties go by leg, turn and route, so that the order of the rows cannot change a run.
        Array.Sort(arrivals, (one, other) => Order(one).CompareTo(Order(other)));
        return arrivals;
    }

    private static (long, int, int, long) Order(ListedArrival arrival) => (arrival.TimeMs, (int)arrival.Leg, (int)arrival.Turn, arrival.Route.Packed);

    /// <summary>Past the last where the file lacks it.</summary>
    private static int ColumnOf(Table table, string heading) => table.Columns.TakeWhile(name => name != heading).Count();

    private static ListedRoute RouteOf(Table table, TableRow row)
    {
        var column = ColumnOf(table, RouteHeading);
        var words = (row.Cells.ElementAtOrDefault(column) ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Spelling.Fold).ToList();
        if (words.Count > ListedRoute.MostTurns)
        {
            throw table.Error(row, column, $"has {words.Count:N0} turns; the limit is {ListedRoute.MostTurns}");
        }

        Turn Named(string word) =>
            TurnNamed(word) ?? throw table.Error(row, column, $"is neither a list of turns, such as T T L, nor the word {EmptyRoute}");
        return words switch
        {
            [] => default,
            [EmptyRoute] => ListedRoute.Of([]),
            _ => ListedRoute.Of(words.ConvertAll(Named)),
        };
    }

    private static Turn TurnOf(Table table, TableRow row)
    {
        var implied = MovementNamed(Spelling.Fold(row.Cells[LegColumn]))?.Turn;
        var column = ColumnOf(table, TurnHeading);
        if (row.Cells.ElementAtOrDefault(column) is null or "")
        {
            return implied ?? Turn.Through;
        }

        var turn = TurnNamed(Spelling.Fold(row.Cells[column]))
            ?? throw table.Error(row, column, "is not a turn (L, T, R, U, left, through, right)");
        return (implied ?? turn) == turn ? turn : throw table.Error(row, column, "is not the turn that the approach names");
    }

    private static Movement? MovementNamed(string name) =>
        name.Length > 2 && (LegOfTrafficBound(name[..2]), TurnNamed(name[2..])) is ({ } leg, { } turn) ? new(leg, turn) : null;

    private static Turn? TurnNamed(string name) => name switch
    {
        "l" or "lt" or "left" => Turn.Left,
        "t" or "th" or "thru" or "through" or "straight" => Turn.Through,
        "r" or "rt" or "right" => Turn.Right,
        "u" or "ut" or "uturn" => Turn.U,
        _ => null,
    };

    private static Leg? LegNamed(string name) => name switch
    {
        "n" or "north" => Leg.North,
        "e" or "east" => Leg.East,
        "s" or "south" => Leg.South,
        "w" or "west" => Leg.West,
        _ => null,
    };

    private static Leg? LegOfTrafficBound(string name) => name switch
    {
        "sb" or "southbound" => Leg.North,
        "wb" or "westbound" => Leg.East,
        "nb" or "northbound" => Leg.South,
        "eb" or "eastbound" => Leg.West,
        _ => null,
    };
}
