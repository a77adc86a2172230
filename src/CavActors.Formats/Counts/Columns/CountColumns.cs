using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Recognises the columns that hold counts: by movement, by approach, or whatever the labels of the rows leave open.</summary>
internal static class CountColumns
{
    private const int FewestMovements = 2;
    private const int TurnsOfApproach = 3;

    // Two columns named north and east are coordinates.
    private const int FewestBareApproaches = 3;

    private static readonly string[] Names =
    [
        "volume", "count", "vol", "counts", "vehicles", "numberofvehicles", "numbervehicles", "vehiclecount", "vehiclescount", "vehcount",
        "trafficvolume", "trafficcount", "flow", "quantity", "qty", "nombre", "nombrevehicles",
    ];

    // These read as movements, but are words too.
    private static readonly string[] Words = ["set", "net", "st", "wt", "sr", "nr", "test", "rest"];

    public static bool IsCountName(string cell) => cell is not "" && Column.KeysOf(cell).Any(Names.Contains);

    /// <summary>Columns whose headings give both the approach and the turn. False where there are too few.</summary>
    public static bool ByMovement(ColumnSet columns)
    {
        var whole = columns.Free.Where(column => IsWhole(column.Meaning) && IsNamedItself(column)).ToList();
        whole.RemoveAll(column => IsWord(column) && !whole.Exists(other => !IsWord(other) && IsSibling(column, other)));
        var chosen = columns.With(Role.Count).Where(column => IsWhole(column.Meaning)).ToList();
        if (!chosen.Any(column => column.Meaning.HasTurn) && whole.Count + chosen.Count < FewestMovements)
        {
            return false;
        }

        var hasTurns = whole.Concat(chosen).Any(column => column.Meaning.HasTurn);
        whole.ForEach(column => column.ByHeading(Role.Count));
        AddUnknownClasses(columns);
        if (hasTurns)
        {
            RequireEveryTurn(columns);
            AddBesideTurns(columns);
        }
        else if (!ByApproach(columns) && columns.NearMiss is not null)
        {
            throw columns.NearMiss;
        }

        return true;
    }

    /// <summary>Columns whose headings give only the approach.</summary>
    public static bool ByApproach(ColumnSet columns)
    {
        var under = columns.Free.Where(column => column.Meaning.HasEntry && column.HoldsNumbers && !IsMeasure(column)).ToList();
        var approaches = under.FindAll(column => column.OwnMeaning is not null || IsAlone(column, under));
        if (under.Except(approaches).FirstOrDefault() is { } unknown)
        {
            columns.NearMiss = UnknownTurn(columns, unknown);
            return false;
        }

        List<Column> counted =
            [.. approaches, .. columns.With(Role.Count).Where(column => column.Meaning is { HasEntry: true, IsOnFoot: false })];
        var areBare = counted.TrueForAll(column => column.Meaning is { Wording: SideWording.Bare, FromArm: null });
        var fewest = areBare ? FewestBareApproaches : FewestMovements;
        if (counted.DistinctBy(column => (column.Meaning.From, column.Meaning.FromArm)).Count() < fewest)
        {
            return false;
        }

        approaches.ForEach(column => column.ByHeading(Role.Count));
        return true;
    }

    /// <summary>Columns for the turns, the classes or the times of the approach that a row or a title names, or its one count.</summary>
    public static bool ByLabels(ColumnSet columns)
    {
        var numbers = columns.Free.Where(column => column.HoldsNumbers || column.Values.Length == 0).ToList();
        var parts = numbers.FindAll(column => column.OwnMeaning is { HasEntry: false } own
            && (own.HasTurn || own.IsOnFoot || own.Class is not null));
        foreach (var column in numbers.Where(column => Cells.IsClock(column.Name)))
        {
            column.When = Moment.Parse(column.Name);
        }

        if (columns[Role.Count] is not null && !columns.With(Role.Count).Any(column => column.Meaning != Meaning.None))
        {
            return true;
        }

        if (numbers.FindAll(column => column.When is not null) is [_, ..] times)
        {
            times.ForEach(column => column.ByHeading(Role.Count));
            return true;
        }

        // Where the rows give the turn, a lone "L" or "T" beside a count is something else.
        parts.RemoveAll(column => column.Meaning.HasTurn && (columns[Role.Movement] ?? columns[Role.To]) is not null);
        if (parts.Exists(column => column.HoldsNumbers && column.Meaning.Class?.User is not (RoadUser.All or RoadUser.Derived)))
        {
            parts.ForEach(column => column.ByHeading(Role.Count));
            columns.Named(Names).FirstOrDefault(column => column.HoldsNumbers)?.ByHeading(Role.Count);
            RequireEveryTurn(columns);
            return true;
        }

        return columns[Role.Count] is not null || (columns.IsLong && OnlyCount(columns, parts));
    }

    /// <summary>Leaves out percentages and totals of totals, and refuses two columns of one name.</summary>
    public static void RemoveRepeats(ColumnSet columns)
    {
        foreach (var shares in columns.With(Role.Count).Where(column => !column.IsChosen && column.Mostly(cell => cell.EndsWith('%'))))
        {
            shares.LeaveOut("it holds percentages");
        }

        var counts = columns.With(Role.Count).Where(column => !column.IsChosen).ToList();
        static Meaning Counted(Column column) => column.Meaning with { Class = column.Meaning.Class ?? TrafficClass.All };
        foreach (var same in counts.GroupBy(column => (column.When, Counted(column))))
        {
            foreach (var total in same.Skip(1).Where(column => column.OwnMeaning is { IsOnlyClass: true, IsTotal: true }))
            {
                total.LeaveOut("it sums other columns");
            }

            var twice = same.Where(column => column.Role == Role.Count)
                .GroupBy(column => Spelling.Fold(column.Name))
                .FirstOrDefault(named => named.Count() > 1);
            if (twice is not null)
            {
                throw columns.Error($"more than one column is named {Spelling.Quote(twice.First().Heading)}; remove or rename the others, "
                    + $"or add {TableHints.Option("column", $"ignore={twice.Last().Number}")}");
            }
        }
    }

    private static bool OnlyCount(ColumnSet columns, List<Column> totals)
    {
        var named = columns.Named(Names).Where(column => column.HoldsNumbers || !column.IsNamed("vehicles", "nombre")).ToList();
        named = named.Count > 0 ? named : totals.FindAll(column => column.Meaning.IsTotal);
        var numbers = columns.Free.Where(column => column.HoldsNumbers && !ColumnRoles.IsAside(column) && !columns.IsGmns).ToList();
        var varied = numbers.FindAll(column => column.Values.Length > 1 && !IsSerial(column) && !IsSteady(columns, column));
        var candidates = named.Count > 0 ? named : varied;
        if (candidates is not [var count])
        {
            var names = string.Join(" or ", candidates.Select(column => column.Label));
            columns.NearMiss = columns.Error(candidates.Count == 0
                ? "the rows name movements, but no column holds their counts; name one `volume`, or add --column count=NAME"
                : $"the count may be {names}; choose with {TableHints.Option("column", $"count={candidates[0].Handle}")}");
            return false;
        }

        count.Meaning = Meaning.None;
        if (named.Count > 0)
        {
            count.ByHeading(Role.Count);
            return true;
        }

        count.ByContent(Role.Count);
        columns.Warnings.Add($"{count.Label} is read as the count, since no other column could be; --column count= says otherwise");
        return true;
    }

    private static bool IsSerial(Column column) =>
        column.Values.Length > Movement.LegCount * TurnsOfApproach
        && column.Values.Zip(column.Values.Skip(1)).All(pair => SheetNumbers.Plain(pair.First) < SheetNumbers.Plain(pair.Second));

    // An id stays the same for many rows on end, and a count does not.
    private static bool IsSteady(ColumnSet columns, Column column)
    {
        var changes = column.Values.Zip(column.Values.Skip(1)).Count(pair => pair.First != pair.Second);
        return columns.Free.Count(other => other.HoldsNumbers) > 1 && changes * Movement.LegCount < column.Values.Length;
    }

    private static bool IsWhole(Meaning meaning) => meaning.HasEntry && (meaning.HasTurn || meaning.IsOnFoot);

    // A movement's heading reaches to the right only over columns of classes.
    private static bool IsNamedItself(Column column) => column.OwnMeaning is not null || (column.StartsGroup && !IsMeasure(column));

    private static bool IsMeasure(Column column) =>
        (column.OwnMeaning is { IsInText: true } && !Phrases.NamesStreet(column.Name))
            || (column.OwnMeaning is null && ColumnRoles.IsAside(column));

    private static bool IsAlone(Column column, List<Column> under) =>
        column.StartsGroup && !under.Exists(next => next.Index == column.Index + 1 && !next.StartsGroup && !next.Meaning.IsTotal);

    private static bool IsWord(Column column) => column.Heading == column.Name && Words.Contains(column.Keys[0]);

    private static bool IsSibling(Column one, Column other) =>
        one.Meaning.From == other.Meaning.From && one.Meaning.Wording == other.Meaning.Wording;

    // Among the classes under a movement, any other name that every movement has is a class too.
    private static void AddUnknownClasses(ColumnSet columns)
    {
        if (!columns.With(Role.Count).Any(column => column.OwnMeaning is { IsOnlyClass: true, IsOnFoot: false }))
        {
            return;
        }

        var unknown = columns.All
            .Where(column => column is { OwnMeaning: null, IsChosen: false, Name: not "", Role: Role.Unread or Role.Count })
            .Where(column => IsWhole(column.Meaning) && !ColumnRoles.IsAside(column) && !column.HoldsFractions);
        foreach (var column in unknown.GroupBy(column => column.Keys[0]).Where(same => same.Count() > 1).SelectMany(same => same))
        {
            column.Meaning = column.Meaning with { Class = TrafficClass.Unknown(column.Name) };
            column.ByHeading(Role.Count);
        }
    }

    // A column of only a side may count its crosswalk, its bicycles, or an approach whose turns were not counted.
    private static void AddBesideTurns(ColumnSet columns)
    {
        var turning = columns.With(Role.Count).Select(column => column.Meaning).Where(meaning => meaning.HasTurn).ToList();
        var sides = columns.Free.Where(column => column is { OwnMeaning: not null, Meaning.HasEntry: true } && !IsMeasure(column));
        foreach (var column in sides)
        {
            var hasTurns = turning.Exists(turn => turn.From == column.Meaning.From && turn.FromArm == column.Meaning.FromArm);
            if (column.Meaning.IsTotal && (hasTurns || !column.StartsGroup))
            {
                column.LeaveOut("it sums other columns");
            }
            else if (column.HoldsNumbers && (column.Meaning.Wording != SideWording.Bare || column.Meaning.Class is not null))
            {
                column.ByHeading(Role.Count);
            }
        }
    }

    // A missing turn beside columns with unknown names, such as the G of L, G, R, is most likely among them.
    private static void RequireEveryTurn(ColumnSet columns)
    {
        var counts = columns.With(Role.Count).Where(column => column.Meaning.Turn is not null).ToDictionary(column => column.Index);
        bool IsBetweenTurns(Column column) =>
            counts.GetValueOrDefault(column.Index - 1)?.Meaning is { Turn: not Turn.Through } before
            && counts.GetValueOrDefault(column.Index + 1)?.Meaning is { Turn: not Turn.Through } after
            && before.From == after.From;

        var turns = counts.Values.Select(column => column.Meaning.Turn).Distinct().Count();
        var unknown = columns.Free
            .Where(column => column.OwnMeaning is null && column.HoldsNumbers && !ColumnRoles.IsAside(column))
            .Where(column => (column.Meaning.HasEntry && column.Name is not "") || IsBetweenTurns(column))
            .ToList();
        if (turns is > 0 and < TurnsOfApproach && unknown.Exists(column => IsBetweenTurns(column) || unknown.Count > 1))
        {
            throw UnknownTurn(columns, unknown[0]);
        }
    }

    private static Core.BadInputException UnknownTurn(ColumnSet columns, Column column)
    {
        var option = column.OwnMeaning is null && column.Name is not "" && Phrases.Parse(column.Name) is null
            ? TableHints.Option("means", $"{Header.OneLine(column.Name)}=thru")
            : TableHints.Option("column", $"NBT={column.Number}");
        return columns.Error($"{column.Label} holds numbers of an approach, but names no turn or class; say what it counts, "
            + $"as in {option}, or add {TableHints.Option("column", $"ignore={column.Handle}")}");
    }
}
