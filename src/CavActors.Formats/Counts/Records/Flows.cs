using System.Text.RegularExpressions;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Records;

/// <summary>Works out what each count of a block counts, from its column's headings, its row's labels and the block's titles.</summary>
internal sealed partial class Flows(Reading reading, Source source)
{
    private static readonly Role[] LabelRoles = [Role.From, Role.Direction, Role.To, Role.Movement, Role.Class, Role.Sum];

    private readonly Column[] labels = [.. source.Columns.All.Where(column => LabelRoles.Contains(column.Role))];
    private readonly Dictionary<(string Labels, int Column), Flow?> known = [];
    private readonly TrafficClass? titleClass = TitleClassOf(source);
    private string[] cells = [];
    private string key = "";

    /// <summary>Takes the labels of the next row. False where they say that it sums other rows.</summary>
    public bool Enter(SheetRow row)
    {
        var above = cells;
        cells = Array.ConvertAll(labels, column => row[column.Index]);
        foreach (var (at, column) in labels.Index())
        {
            if (column.Role is Role.From or Role.Direction or Role.Movement && Tables.Cells.IsSum(cells[at]))
            {
                cells = above;
                return false;
            }

            // An empty exit or turn is that of a pedestrian, not a repeat of the one above.
            if (cells[at] is "" && above.Length > 0 && column.Role != Role.To && column.IsMostlyBlank)
            {
                cells[at] = above[at];
            }
        }

        key = string.Join('\n', cells);
        return true;
    }

    /// <summary>Null where the count is of nothing that the model has.</summary>
    public Flow? Of(SheetRow row, Column column, double count)
    {
        if (known.TryGetValue((key, column.Index), out var flow))
        {
            return flow;
        }

        var meaning = column.Meaning;
        var outer = titleClass;
        foreach (var (label, cell) in labels.Zip(cells).Where(pair => pair.First.Role != Role.Sum && !SheetNumbers.IsNoValue(pair.Second)))
        {
            var said = LabelColumns.MeaningOf(source.Columns, label, cell);
            if (label.Role == Role.Class)
            {
                outer = said!.Class;
            }
            else if (said is not null)
            {
                meaning = meaning.Or(said);
            }
            else if (Unassigned().IsMatch(cell) || count == 0)
            {
                reading.WarnIf(count > 0, $"rows of {Spelling.Quote(cell)} are left out");
                return null;
            }
            else if (label.Role != Role.To || !labels.Any(other => other.Role == Role.Movement))
            {
                throw Unknown(row, label, cell);
            }
        }

        return known[(key, column.Index)] = FlowOf(row, meaning.Or(source.Context.Way), outer, column.IsHourlyRate);
    }

    // Where the columns give the cars, a class above the table is a legend or is meant for another table.
    private static TrafficClass? TitleClassOf(Source source)
    {
        var hasCars = source.Columns.With(Role.Count).Any(column => column.Meaning.Class?.HasCars == true);
        return hasCars && source.Context.Class?.User != RoadUser.Derived ? null : source.Context.Class;
    }

    // Pedestrians are often counted on the sheet of the cars, but on that of the bicycles the crosswalk holds bicycles.
    private static TrafficClass CrossingClass(TrafficClass? own, TrafficClass? outer)
    {
        if (own is { HasWalkers: false, User: RoadUser.Other or RoadUser.Derived })
        {
            return own;
        }

        return outer switch
        {
            null => (own is { HasWalkers: true } ? own : TrafficClass.Pedestrians) with { User = RoadUser.Pedestrian },
            { User: RoadUser.All or RoadUser.Derived } => outer,
            { HasWalkers: false } when outer.HasBicycles || outer.User == RoadUser.Other => outer with { User = RoadUser.Other },
            _ => outer with { User = RoadUser.Pedestrian, HasCars = false },
        };
    }

    private static TrafficClass RoadClass(TrafficClass? own, TrafficClass? outer)
    {
        var isOuterFinal = outer is { User: RoadUser.Other or RoadUser.Derived };
        return (own is null or { User: RoadUser.All } || isOuterFinal ? outer : own) ?? TrafficClass.All;
    }

    private Flow? FlowOf(SheetRow row, Meaning meaning, TrafficClass? outer, bool isHourlyRate)
    {
        var isOnWalkersSheet = outer is { HasWalkers: true, User: RoadUser.Pedestrian or RoadUser.Other };
        var isCrossing = meaning.Turn is null && (meaning.IsCrossing || meaning.IsOnFoot || (isOnWalkersSheet && !meaning.HasExit));
        var counted = isCrossing ? CrossingClass(meaning.Class, outer) : RoadClass(meaning.Class, outer);
        var isModelled = counted.User is not (RoadUser.Other or RoadUser.Derived) && (isCrossing || counted.User != RoadUser.Pedestrian);
        if (counted.User == RoadUser.Derived)
        {
            reading.Note("passenger car units and percentages are not read");
            return null;
        }

        var from = SideOf(row, meaning.From, meaning.FromArm, isNeeded: isModelled && !isCrossing);
        if (from is null)
        {
            reading.WarnIf(isModelled, "pedestrians whose leg is not given are left out");
            return null;
        }

        return new(from.Value, isModelled ? counted : counted with { User = RoadUser.Other })
        {
            To = meaning is { Turn: null, HasExit: true } && !isCrossing ? SideOf(row, meaning.To, meaning.ToArm, isModelled) : null,
            Turn = meaning.Turn,
            IsUTurn = meaning.IsUTurn,
            IsCrossing = isCrossing,
            IsHourlyRate = isHourlyRate,
        };
    }

    private Compass? SideOf(SheetRow row, Compass? side, string? arm, bool isNeeded)
    {
        var found = side ?? (arm is null ? null : reading.SideOfArm(arm, source.Context.Preamble));
        if (found is not null || !isNeeded)
        {
            return found;
        }

        throw reading.Sheet.Error(row, arm is null
            ? "the row does not say which approach it counts; fill that in, or name the column that does with --column from=NAME"
            : $"the file does not say on which side arm {arm.ToUpperInvariant()} lies; add an option such as "
                + $"--means {arm.ToUpperInvariant()}=northeast for each arm");
    }

    private Core.BadInputException Unknown(SheetRow row, Column label, string cell)
    {
        var example = label.Role == Role.Movement ? "NBL" : "north";
        var word = Tables.Cells.IsNumber(cell) && label.Name is not "" ? $"{label.Name}:{cell}" : cell;
        return reading.Sheet.Error(row, $"{label.Label}: {Spelling.Quote(cell)} is not a known movement or side; say what it is, "
            + $"as in {TableHints.Option("means", $"{word}={example}")}, or add {TableHints.Option("means", $"{word}=ignore")}");
    }

    [GeneratedRegex("^(unassigned|unknown|undefined)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unassigned();
}
