using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Totals;

/// <summary>
/// Finds the columns of a table that sum other columns, whatever they are called, and holds the counts against them.
/// A family is a list of columns that a total may sum, such as those of motor vehicles. A run is a stretch of a family.
/// </summary>
internal sealed class ColumnTotals
{
    private const int MostRowsSampled = 200;

    // The search grows with the cube of the width. A day in steps of five minutes still fits.
    private const int MostColumns = 320;

    // A total of an hour beside quarters is four times their sum.
    private const double LeastRatioOfLongerSpan = 2.5;

    private readonly Reading reading;
    private readonly ColumnSet table;
    private readonly List<SheetRow> rows;
    private readonly Dictionary<Column, double[]> samples;
    private readonly HashSet<Column> totals;

    private ColumnTotals(Reading reading, ColumnSet table, List<Column> numbers)
    {
        this.reading = reading;
        this.table = table;
        rows = [.. table.Section.Blocks.Where(block => !block.Context.IsSummary).SelectMany(block => block.Rows).Where(IsOfCounts)];
        var stride = (rows.Count / MostRowsSampled) + 1;
        var sample = rows.Where((_, at) => at % stride == 0).ToList();
        samples = numbers.ToDictionary(column => column, column => sample.Select(row => FigureOf(row, column)).ToArray());
        totals = [.. numbers.Where(IsNamedTotal)];
    }

    /// <summary>Before the table is read, since a column may turn out to be a total, or a class that a total includes.</summary>
    public static void Check(Reading reading, ColumnSet table)
    {
        // Small shares would pass for the sums of small counts.
        static bool MayBeSum(Column column) =>
            column is { IsUnused: true, HoldsNumbers: true } && (!column.HoldsFractions || IsNamedTotal(column));
        var numbers = table.All.Where(column => column.Role == Role.Count || MayBeSum(column)).ToList();
        if (!table.IsGmns && numbers.Count is > 1 and <= MostColumns)
        {
            new ColumnTotals(reading, table, numbers).CheckAll();
        }
    }

    private static double FigureOf(SheetRow row, Column column) => SheetNumbers.Peek(row[column.Index]);

    private static double SumOf(SheetRow row, List<Column> columns) => columns.Sum(column => Figures.OrZero(FigureOf(row, column)));

    private static bool IsNamedTotal(Column column) =>
        column.Meaning.IsTotal || Lexicon.English(column.Name).Split(' ').Any(word => word is "total" or "totals" or "tot" or "sum");

    private static bool IsMotor(Column column) =>
        !column.Meaning.IsOnFoot && column.Meaning.Class?.User is not (RoadUser.Other or RoadUser.Derived);

    private static string Names(IEnumerable<Column> columns) => Spelling.List([.. columns.Select(column => column.Label)], most: 4);

    // Averages and percentages under a table do not add up across it.
    private bool IsOfCounts(SheetRow row)
    {
        var time = row[table[Role.Time]?.Index ?? -1];
        var hasTime = table[Role.Time] is null || (time is "" ? table.IsLong : reading.MomentOf(time) is not null || Cells.IsPeak(time));
        return hasTime && !Cells.IsSum(row[0]);
    }

    private void CheckAll()
    {
        // Named totals come first: they show which of the unknown columns are counts.
        foreach (var total in table.With(Role.Count).Where(column => column.Meaning.IsTotal).ToList())
        {
            if (samples.Keys.Any(IsUnknown) && BestRun(total) is ({ } parts, 0))
            {
                LostAmong(parts).ForEach(part => Recover(part, total));
            }
        }

        var unused = samples.Keys.Where(column => column.IsUnused).OrderByDescending(IsNamedTotal).ToList();
        foreach (var column in unused.Where(column => column.IsUnused && Figures.HasTraffic(samples[column])))
        {
            CheckUnused(column);
        }

        var turns = table.With(Role.Count)
            .Where(column => column is { IsChosen: false, When: null, Meaning: { HasTurn: true, Class: null } });
        foreach (var column in turns.ToList())
        {
            if (RunsThatMaySum(column, ReadFamilies()).FirstOrDefault(run => IsProvenSum(column, run)) is { } parts)
            {
                reading.Warn($"{column.Label} is the sum of {Names(parts)} in every row, so it is taken as a total and not as a movement; "
                    + $"{TableHints.Option("column", $"count={column.Handle}")} says otherwise");
                Accept(column, parts);
            }
        }
    }

    private bool IsProvenSum(Column total, List<Column> run) =>
        Figures.Misses(samples[total], SamplesOf(run), most: 0) == 0 && Figures.IsProof(samples[total], SamplesOf(run));

    private void CheckUnused(Column column)
    {
        var (parts, misses) = BestRun(column);
        var isSure = parts is not null && (totals.Contains(column) || Figures.IsProof(samples[column], SamplesOf(parts)));
        var lost = LostAmong(parts ?? []);
        if (parts is null || (!isSure && (misses > 0 || lost.Count > 0)))
        {
            CheckUnexplained(column);
            return;
        }

        lost.ForEach(part => Recover(part, column));
        if (parts.Find(part => IsHeavyOfApproach(part, parts)) is { } heavy)
        {
            reading.Doubt(table, table.Section.Start, $"{column.Label} adds {heavy.Label} to the turns, and they have no turn");
        }

        if (isSure)
        {
            CheckEveryRow(column, parts);
        }

        Accept(column, parts);
    }

    private List<Column> LostAmong(List<Column> parts) => parts.FindAll(part => IsUnknown(part) && Figures.HasTraffic(samples[part]));

    private bool IsUnknown(Column column) => column.IsFree && !totals.Contains(column) && !ColumnRoles.IsAside(column);

    private bool IsHeavyOfApproach(Column part, List<Column> parts) =>
        part.Meaning is { HasTurn: false, Class.User: RoadUser.Heavy } && Figures.HasTraffic(samples[part])
        && parts.Exists(other => other.Meaning is { HasTurn: true, Class: null });

    // Among classes, whatever else their total includes is a class. Among turns there is no such default.
    private void Recover(Column part, Column total)
    {
        var counts = table.With(Role.Count).ToList();
        var isAmongClasses = counts.Exists(column => column.OwnMeaning is { IsOnlyClass: true, Class.User: RoadUser.Light });
        if (isAmongClasses && part.Name is not "" && (part.Meaning.HasEntry || !counts.Exists(column => column.Meaning.HasEntry)))
        {
            part.Meaning = part.Meaning with { Class = TrafficClass.Unknown(part.Name) };
            part.ByContent(Role.Count);
            return;
        }

        reading.Doubt(table, table.Section.Start, $"{total.Label} includes {part.Label}, which is not read; say what it counts, as in "
            + $"{TableHints.Option("column", $"NBT={part.Number}")}");
    }

    private void CheckEveryRow(Column total, List<Column> parts)
    {
        var pairs = rows.Select(row => (Row: row, Written: FigureOf(row, total), Sum: SumOf(row, parts)))
            .Where(pair => !double.IsNaN(pair.Written))
            .ToList();
        var off = pairs.FindAll(pair => !Figures.AreEqual(pair.Written, pair.Sum));
        if (off is [var (row, written, sum), ..])
        {
            var motors = ReadFamilies().First();
            var vehicles = rows.Sum(each => SumOf(each, motors));
            var isMaterial = Figures.IsMaterial(off.Sum(pair => Math.Abs(pair.Written - pair.Sum)), vehicles);
            reading.Doubt(table, row, $"{total.Label} is {written}, but {Names(parts)} sum to {sum}", isMaterial);
        }
    }

    private void Accept(Column total, List<Column> parts)
    {
        total.LeaveOutAsTotal($"it is the sum of {Names(parts)}");
        totals.Add(total);
        reading.Agree("columns of totals");
    }

    // A plain "Total" that sums nothing that was read shows that something was misread, unless it covers a longer time.
    private void CheckUnexplained(Column column)
    {
        var isPlain = Cells.IsSum(column.Name) && column.OwnMeaning is { IsTotal: true } && !column.Meaning.HasExit;
        var counts = ReadFamilies().First();
        var isSparse = 2 * Figures.CountTraffic(samples[column]) <= samples[column].Length;
        if (!isPlain || isSparse || counts.Count < 2)
        {
            return;
        }

        var written = samples[column].Sum(Figures.OrZero);
        if (written < LeastRatioOfLongerSpan * counts.Sum(count => samples[count].Sum(Figures.OrZero)))
        {
            reading.Doubt(table, table.Section.Start, $"{column.Label} is not the sum of the columns that were read; "
                + $"if it is no such total, add {TableHints.Option("column", $"ignore={column.Number}")}");
        }
    }

    /// <summary>The run that the column sums in most rows, if that is more than half of them. The first of equals wins.</summary>
    private (List<Column>? Parts, int Misses) BestRun(Column total)
    {
        List<Column>? best = null;
        var fewest = (Figures.CountTraffic(samples[total]) + 1) / 2;
        foreach (var run in RunsThatMaySum(total, ReadFamilies().Concat(OtherFamilies())))
        {
            var misses = Figures.Misses(samples[total], SamplesOf(run), fewest);
            if (misses < fewest)
            {
                best = run;
                fewest = misses;
            }

            if (fewest == 0)
            {
                break;
            }
        }

        return (best, fewest);
    }

    // Totals differ in whether they include people and bicycles.
    private IEnumerable<List<Column>> ReadFamilies()
    {
        var read = table.With(Role.Count).Where(column => !totals.Contains(column)).ToList();
        yield return read.FindAll(IsMotor);
        yield return read.FindAll(column => !column.Meaning.IsOnFoot);
        yield return read;
        yield return read.FindAll(column => !IsMotor(column));
    }

    private IEnumerable<List<Column>> OtherFamilies()
    {
        var known = samples.Keys.Where(column => column.Role == Role.Count || totals.Contains(column)).ToList();
        var withUnknown = samples.Keys.Except(totals).Where(column => column.Role == Role.Count || IsUnknown(column)).ToList();
        return
        [
            known.FindAll(totals.Contains),
            .. known.GroupBy(column => column.Keys[0]).Select(Enumerable.ToList),
            .. known.GroupBy(column => column.Meaning.Class).Select(Enumerable.ToList),
            .. known.GroupBy(column => (column.Meaning.Class, column.Meaning.To, column.Meaning.ToArm)).Select(Enumerable.ToList),
            withUnknown.FindAll(IsMotor),
            withUnknown,
        ];
    }

    /// <summary>The runs that sum to the column in one of a few rows, which is quick to tell.</summary>
    private IEnumerable<List<Column>> RunsThatMaySum(Column total, IEnumerable<List<Column>> families)
    {
        var probes = Figures.Probes(samples[total]);
        foreach (var family in families.Select(family => family.FindAll(column => column != total)))
        {
            foreach (var probe in probes)
            {
                var figures = family.ConvertAll(column => Figures.OrZero(samples[column][probe]));
                foreach (var (first, count) in StretchesThatSum(figures, samples[total][probe]))
                {
                    yield return family.GetRange(first, count);
                }
            }
        }
    }

    private static IEnumerable<(int First, int Count)> StretchesThatSum(List<double> figures, double wanted)
    {
        for (var first = 0; first < figures.Count; first++)
        {
            var sum = 0.0;
            for (var last = first; last < figures.Count && sum < wanted + 1; last++)
            {
                sum += figures[last];
                if (Figures.AreEqual(sum, wanted))
                {
                    yield return (first, last - first + 1);
                }
            }
        }
    }

    private List<double[]> SamplesOf(List<Column> run) => run.ConvertAll(column => samples[column]);
}
