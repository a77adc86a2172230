using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Recognises the columns whose cells say what a row counts: its approach, its turn or exit, and its class.</summary>
internal static class LabelColumns
{
    private static readonly string[] Classes =
    [
        "class", "vehicleclass", "vehicletype", "classification", "mode", "vehicleclassification", "vehiclesclass", "vehiclestype",
        "vehclass", "vehtype", "roaduser", "usertype", "descriptioncodebanque",
    ];

    private static readonly string[] Flags = ["heavyvehicle", "isheavy"];
    private static readonly string[] EntryWords = ["entry", "from", "leg", "arm", "approach", "in", "inbound", "ib"];
    private static readonly string[] ExitWords = ["exit", "to", "out", "outbound", "ob"];
    private static readonly string[] TravelWords = ["direction", "bound", "heading", "travel"];
    private static readonly string[] MovementWords = ["movement", "turn", "turning"];

    /// <summary>What one cell of a label column means. Null where it is not understood.</summary>
    public static Meaning? MeaningOf(ColumnSet columns, Column column, string cell)
    {
        var meaning = columns.Words.Given(cell, column.Name) ?? ArmOf(column, cell) ?? FlagOf(column, cell) ?? columns.Words.Of(cell);
        return column.Role switch
        {
            Role.Class => new() { Class = meaning?.Class ?? columns.Words.ClassOfTitle(cell) ?? TrafficClass.Unknown(cell) },
            Role.Direction => meaning?.AsBound(),
            Role.Movement when cell is "S" or "s" && meaning is { Wording: SideWording.Bare, HasTurn: false } && HasBareTurns(column) =>
                Meaning.Through,
            Role.To when meaning is { HasEntry: true } => meaning.AsExit(),
            _ => meaning,
        };
    }

    public static void RecogniseClass(ColumnSet columns)
    {
        columns.ByHeading(Role.Sum, columns.Named("lane", "lanenumber", "laneno", "laneid"));

        // Of a class's code and its name, the name says more.
        var named = columns.Named(Classes).Concat(columns.Named(Flags).Where(column => column.Mostly(cell => bool.TryParse(cell, out _))));
        columns.ByHeading(Role.Class, named.Where(column => !column.HoldsNumbers));
        columns.ByContent(Role.Class, Holding(columns, meaning => meaning.IsOnlyClass).Where(column => NamesClasses(columns, column)));
        columns.ByHeading(Role.Class, named);
    }

    public static void RecogniseMovement(ColumnSet columns)
    {
        var ways = Holding(columns, meaning => meaning.HasEntry && (meaning.HasTurn || meaning.IsOnFoot));
        var turns = Holding(columns, meaning => meaning.HasTurn || meaning.IsCrossing);
        columns.ByContent(Role.Movement, ways.Concat(turns.OrderByDescending(column => Says(column, MovementWords))));
        columns.ByContent(Role.Movement, Holding(columns, meaning => meaning.HasTurn || meaning.IsOnFoot));
        var named = columns.Named("movement", "turn");
        columns.ByHeading(Role.Movement, named.Where(column => IsCoded(columns, column) || HasBareTurns(column)));
        if (columns[Role.Movement] is { } movement && movement.Mostly(cell => MeaningOf(columns, movement, cell)?.HasEntry == true))
        {
            return;
        }

        var sides = columns.Free
            .Where(column => !ColumnRoles.IsAside(column) && HoldsSides(columns, column))
            .OrderBy(column => column.Mostly(cell => columns.Words.Of(cell)?.IsInText == true))
            .ToList();
        columns.ByHeading(Role.To, sides.Where(IsExit));
        if ((columns[Role.From] ?? columns[Role.Direction]) is null)
        {
            RecogniseEntry(columns, sides.FindAll(column => column.IsFree && !IsExit(column)));
        }
    }

    private static void RecogniseEntry(ColumnSet columns, List<Column> sides)
    {
        var entry = sides.Find(column => Says(column, EntryWords) || Says(column, TravelWords)) ?? sides.FirstOrDefault();
        if (entry is null)
        {
            return;
        }

        // Of two unnamed columns of sides, with no turn beside them, the second can only be the way out.
        var other = sides.Find(column => column != entry && !Says(column, EntryWords) && !Says(column, TravelWords));
        if (columns[Role.Movement] is null && columns[Role.To] is null && other is not null)
        {
            other.ByContent(Role.To);
            columns.Warnings.Add($"{entry.Label} is read as the entry and {other.Label} as the exit; "
                + "--column from= and --column to= say otherwise");
        }

        entry = IsBare(columns, entry) ? sides.Find(column => column.IsFree && IsBound(columns, column)) ?? entry : entry;
        var agreement = IsBare(columns, entry) ? AgreementAsLeg(columns, entry) : 0;
        var isTravel = agreement == 0 ? Says(entry, TravelWords) && !Says(entry, EntryWords) : agreement < 0;
        entry.ByContent(isTravel ? Role.Direction : Role.From);
        var isPlain = Says(entry, ["entry", "from", "leg", "arm"]) && !Says(entry, TravelWords);
        if (IsBare(columns, entry) && agreement == 0 && !isPlain)
        {
            var reading = isTravel ? "northbound" : "traffic from the north leg";
            var option = TableHints.Option("column", $"{(isTravel ? "from" : "direction")}={entry.Handle}");
            columns.Warnings.Add($"in {entry.Label}, north is read as {reading}; {option} says otherwise");
        }
    }

    // Where rows give their turn and their exit, these show whether "north" is the leg (above 0) or the direction of travel (below).
    private static int AgreementAsLeg(ColumnSet columns, Column entry)
    {
        if (columns[Role.To] is not { } exit || columns[Role.Movement] is not { } movement)
        {
            return 0;
        }

        int Vote((string Entry, string Exit, string Turn) cells)
        {
            var turn = MeaningOf(columns, movement, cells.Turn);
            if (columns.Words.Of(cells.Entry)?.From is not { } from || MeaningOf(columns, exit, cells.Exit)?.To is not { } to
                || turn is not { Turn: not null, IsUTurn: false })
            {
                return 0;
            }

            return (Sides.TurnBetween(from, to) == turn.Turn ? 1 : 0) - (Sides.TurnBetween(from.Opposite(), to) == turn.Turn ? 1 : 0);
        }

        return columns.Section.Rows.Select(row => (row[entry.Index], row[exit.Index], row[movement.Index])).Distinct().Sum(Vote);
    }

    private static IEnumerable<Column> Holding(ColumnSet columns, Func<Meaning, bool> test) => columns.Free
        .Where(column => !ColumnRoles.IsAside(column) && (!column.HoldsNumbers || IsCoded(columns, column)))
        .Where(column => column.Mostly(cell => columns.Words.Of(cell, column.Name) is { } meaning && test(meaning)))
        .OrderByDescending(column => column.Values.Distinct().Count(cell => columns.Words.Of(cell, column.Name) is not null));

    // "Light" or "Other" alone may as well be about the rain.
    private static bool NamesClasses(ColumnSet columns, Column column) => column.Values.Distinct().Count() > 1
        || columns.Words.Of(column.Values[0])?.Class
            is { Key: not ("light" or "heavy" or "medium" or "other"), User: not RoadUser.Derived };

    private static bool HoldsSides(ColumnSet columns, Column column)
    {
        var isNamed = Says(column, [.. EntryWords, .. ExitWords]);
        if (column.HoldsNumbers && !IsCoded(columns, column))
        {
            return column.IsNamed("fromarm", "toarm", "entryarm", "exitarm") && column.Values.All(cell => cell.Length == 1);
        }

        // A column of only N may be one of yes and no.
        var isVaried = isNamed || Says(column, TravelWords)
            || column.Values.Distinct().Count(cell => columns.Words.Of(cell) is not null) > 1;
        return isVaried && column.Mostly(cell =>
            columns.Words.Of(cell, column.Name) is { HasEntry: true } || (isNamed && ArmOf(column, cell) is not null));
    }

    // Numbers are labels only under a heading that says so, and once the user has given their meanings.
    private static bool IsCoded(ColumnSet columns, Column column) =>
        Says(column, [.. MovementWords, .. EntryWords, .. ExitWords, .. TravelWords])
        && column.Mostly(cell => columns.Words.Given(cell, column.Name) is not null);

    private static bool IsBare(ColumnSet columns, Column column) =>
        column.Mostly(cell => columns.Words.Of(cell, column.Name) is { From: not null, Wording: SideWording.Bare });

    private static bool IsBound(ColumnSet columns, Column column) =>
        column.Mostly(cell => columns.Words.Of(cell, column.Name) is { From: not null, Wording: SideWording.Bound });

    // "From / To" heads the entries of a matrix.
    private static bool IsExit(Column column) => Says(column, ExitWords) && !Says(column, ["from"]);

    private static bool Says(Column column, string[] words) => Lexicon.English(column.Name).Split(' ').Any(words.Contains);

    // Among L and R, S is straight on and not south.
    private static bool HasBareTurns(Column column) => column.Values.Any(cell => cell is "L" or "l" or "R" or "r");

    // E is an arm beside A to D, and east elsewhere.
    private static Meaning? ArmOf(Column column, string cell)
    {
        static bool IsArm(string text) => text is [(>= 'A' and <= 'H') or (>= 'a' and <= 'h') or (>= '1' and <= '9')];
        var isEast = cell is "E" or "e" && !column.Values.Any(other => other is not ("E" or "e") && IsArm(other));
        var isSide = column.Role is not (Role.Class or Role.Movement);
        return isSide && IsArm(cell) && !isEast ? new() { FromArm = cell.ToLowerInvariant() } : null;
    }

    private static Meaning? FlagOf(Column column, string cell) =>
        column.IsNamed(Flags) && bool.TryParse(cell, out var isHeavy) ? Phrases.Parse(isHeavy ? "heavy" : "light") : null;
}
