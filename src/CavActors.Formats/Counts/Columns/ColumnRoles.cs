using System.Text.RegularExpressions;
using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Columns;

/// <summary>Runs the recognisers over a section's columns, the surest first.</summary>
internal static partial class ColumnRoles
{
    /// <summary>False where the section is no table of counts.</summary>
    /// <param name="columns">Of the section.</param>
    /// <param name="followsTimes">A table with times stands above it, so that without times or sites it can only be a summary.</param>
    public static bool Recognise(ColumnSet columns, bool followsTimes)
    {
        if (columns.IsGmns)
        {
            GmnsColumns.Recognise(columns);
        }

        var hasDayAcross = DayColumns.Recognise(columns);
        TimeColumns.Recognise(columns);
        SiteColumns.ByHeading(columns);
        if (followsTimes && !TimeColumns.HasTime(columns) && (columns[Role.Site] ?? columns[Role.Date]) is null)
        {
            return false;
        }

        LabelColumns.RecogniseClass(columns);
        if (!CountColumns.ByMovement(columns) && !RecogniseByRows(columns))
        {
            columns.NearMiss ??= hasDayAcross ? NoMovements(columns) : null;
            return false;
        }

        CountColumns.RemoveRepeats(columns);
        SiteColumns.ByContent(columns);
        SiteColumns.RequireOneSite(columns);
        return true;
    }

    /// <summary>Its heading says that it is about something else, such as the weather, so its cells are not guessed at.</summary>
    public static bool IsAside(Column column) => Aside().IsMatch(Lexicon.English(column.Name));

    public static bool IsUnit(string cell) => Unit().IsMatch(cell);

    public static bool IsHourlyRate(string heading) => heading.Length <= Lexicon.LongestPhraseChars && HourlyRate().IsMatch(heading);

    public static bool IsSiteName(string cell) => Column.KeysOf(cell).Any(SiteColumns.Ids.Contains);

    private static Core.BadInputException NoMovements(ColumnSet columns)
    {
        var name = columns.Free.FirstOrDefault(column => column.Keys[0].Contains("detector", StringComparison.Ordinal))?.Name ?? "NAME";
        return columns.Error("has a day of counts in each row, but does not say which movement a row counts; add "
            + $"{TableHints.Option("column", $"movement={name}")}, and an option such as {TableHints.Option("means", $"{name}:1=NBT")} "
            + "or =ignore for each of its values");
    }

    private static bool RecogniseByRows(ColumnSet columns)
    {
        LabelColumns.RecogniseMovement(columns);
        var rowsGiveEntry = (columns[Role.From] ?? columns[Role.Direction]) is not null || MovementGivesEntry(columns);
        if (rowsGiveEntry)
        {
            // One row without a time or a named count is a line of a preamble, whose initials happen to spell a movement.
            var isTable = columns.Section.Rows.Count() != 1 || TimeColumns.HasTime(columns)
                || columns.All.Any(column => column.IsChosen || CountColumns.IsCountName(column.Name));
            return isTable && CountColumns.ByLabels(columns);
        }

        if (CountColumns.ByApproach(columns))
        {
            return true;
        }

        var titlesGiveEntry = columns.Section.Blocks.Exists(block => block.Context.Way.HasEntry);
        if (titlesGiveEntry && columns.NearMiss is null)
        {
            return CountColumns.ByLabels(columns);
        }

        if (columns.IsGmns)
        {
            columns.NearMiss = columns.Error("GMNS movements need a `mvmt_code` such as NBL, and a `volume`; without codes, "
                + "add --column from=ib_link_id and an option such as --means ib_link_id:12=north for each link");
        }
        else if (columns[Role.Movement] is { } turns)
        {
            columns.NearMiss ??= columns.Error($"{turns.Label} gives turns, but no column gives their approaches; name that column "
                + "with --column from=NAME, and its values with options such as --means \"Main St=north\"");
        }

        return false;
    }

    // A column that the user chose is taken at its word, so that the message can name the first value that is not understood.
    private static bool MovementGivesEntry(ColumnSet columns) => columns[Role.Movement] is { } movement
        && (movement.Values.Any(cell => LabelColumns.MeaningOf(columns, movement, cell)?.HasEntry == true)
            || (movement.IsChosen && !movement.Mostly(cell => LabelColumns.MeaningOf(columns, movement, cell) is not null)));

    [GeneratedRegex(
        @"\b(weather|rain|wind|temp|temperature|lighting|comments?|notes?|remarks?|observer|surveyor|recorder|weekday|dow|day|week|month"
        + @"|year|season|holiday|speed|delay|queue|occupancy|capacity|lanes|phf|factor|percent|pct|rolling|hourly|duration|seconds?|seconde"
        + @"|totals?|tot|updated|created|modified|exported|version|count id)\b")]
    private static partial Regex Aside();

    [GeneratedRegex(@"^[(\[]?(veh(icles)?(/\w+)?|vph|hh:mm(:ss)?|-+)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"(?<!\p{L})(vph|(v[eé]h\p{L}*|kfz|fz)\.?[ _]?(/|per)[ _]?(h|hr|hour))(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex HourlyRate();
}
