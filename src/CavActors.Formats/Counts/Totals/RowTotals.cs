using System.Text.RegularExpressions;
using CavActors.Core;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Totals;

/// <summary>
/// Holds the rows that were read against the asides: the rows of figures that were not, such as totals, averages and remarks.
/// A mark is the running sum of each column at an aside or a break in the rows, so two marks give the sum of the rows between them.
/// </summary>
internal sealed partial class RowTotals(Reading reading, ColumnSet table, Column[] counts)
{
    // A day's total has the totals of 24 hours above it, each perhaps with a few rows of percentages.
    private const int MostMarksBack = 100;

    // An hour has at most twelve rows. Chance does not make so many columns add up over three of them.
    private const int MostRowsOfHour = 12;
    private const int FewestRowsOfHour = 3;
    private const int FewestColumnsOfProof = 4;
    private const int FewestVehiclesOfHour = 50;

    private static readonly Role[] KeyRoles =
        [Role.Site, Role.Date, Role.Time, Role.From, Role.Direction, Role.To, Role.Movement, Role.Class];

    private readonly Column[] keys = [.. table.All.Where(column => KeyRoles.Contains(column.Role))];
    private readonly double[] running = new double[counts.Length];
    private readonly List<double[]> marks = [];
    private readonly List<double[]> recent = [];
    private readonly List<SheetRow> read = [];
    private readonly List<Aside> asides = [];
    private readonly List<Aside> unexplained = [];
    private readonly Dictionary<string, Dictionary<string, double[]>> sumsByKeys = [];
    private HashSet<string>[]? labels;
    private int blockMark;

    public void StartBlock()
    {
        blockMark = marks.Count;
        Mark();
    }

    public void AddRead(SheetRow row)
    {
        // A repeated header may start another table.
        if (read is [.., var last] && row.Line > last.Line + 1)
        {
            marks.Add([.. running]);
        }

        var figures = FiguresOf(row);
        AddTo(running, figures);
        read.Add(row);
        recent.Add(figures);
        if (recent.Count > MostRowsOfHour)
        {
            recent.RemoveAt(0);
        }
    }

    /// <param name="row">With figures in the columns of counts.</param>
    /// <param name="refusal">Why the file cannot be read, unless the row turns out to be a total.</param>
    public void AddAside(SheetRow row, BadInputException? refusal = null)
    {
        asides.Add(new(row, marks.Count, blockMark, read.Count, refusal));
        Mark();
    }

    /// <summary>Whether a row that looks like any other is surely the sum of those just above it. It warns of any that may be.</summary>
    public bool SumsRowsAbove(SheetRow row)
    {
        var figures = FiguresOf(row);
        if (recent.Count < FewestRowsOfHour || Figures.CountTraffic(figures) < 2)
        {
            return false;
        }

        var parts = Enumerable.Range(FewestRowsOfHour, recent.Count - FewestRowsOfHour + 1)
            .Select(count => recent.GetRange(recent.Count - count, count))
            .FirstOrDefault(above => Figures.Misses(figures, above, most: 0) == 0);
        if (parts is null || figures.Sum(Figures.OrZero) < FewestVehiclesOfHour)
        {
            return false;
        }

        var isProven = Figures.CountTraffic(figures) >= FewestColumnsOfProof && Figures.IsProof(figures, parts);
        var outcome = isProven ? "so it is taken as a total and is not read" : "but is read as a count; take it out if it is a total";
        reading.Warn($"{reading.Sheet.PlaceOf(row)}: the row is the sum of the {parts.Count} above it, {outcome}");
        return isProven;
    }

    /// <param name="isAllAlike">Every row that was read counts the same road users, so that a total can leave none of them out.</param>
    public void Check(bool isAllAlike)
    {
        Mark();
        foreach (var aside in asides)
        {
            Check(aside, isAllAlike);
        }

        foreach (var together in unexplained.GroupBy(aside => aside.RowsReadAbove))
        {
            WarnOf([.. together]);
        }
    }

    private static void AddTo(double[] sums, double[] figures)
    {
        for (var at = 0; at < sums.Length; at++)
        {
            sums[at] += Figures.OrZero(figures[at]);
        }
    }

    private static string KeyOf(SheetRow row, Column[] columns) => string.Join('\n', columns.Select(column => row[column.Index]));

    private static string LabelOf(Aside aside) => aside.Row.Cells.FirstOrDefault(cell => cell.Any(char.IsLetter), "");

    private static string NameOf(Aside aside) => LabelOf(aside) is not "" and var label ? Spelling.Quote(label) : "without a label";

    // Under its total, a report may give a row for each class.
    private void WarnOf(Aside[] together)
    {
        var sums = new double[counts.Length];
        Array.ForEach(together, aside => AddTo(sums, FiguresOf(aside.Row)));
        if (together.Length > 1 && Closest(together[0], sums).Misses == 0)
        {
            var names = string.Join(", ", together.Take(Spelling.MostNamed).Select(NameOf));
            reading.Warn($"the rows {names} divide the total among them, and are not read, so the counts hold them all alike");
            return;
        }

        Array.ForEach(together, aside => reading.Warn($"the row {NameOf(aside)} is not read, and is no sum of rows that are"));
    }

    private void Check(Aside aside, bool isAllAlike)
    {
        var written = FiguresOf(aside.Row);
        var (sums, misses) = Closest(aside, written);
        var label = LabelOf(aside);
        var isFactorOfOne = Array.TrueForAll(written, figure => figure == 1);
        var isPlainTotal = aside.Row.Cells.Any(PlainTotal().IsMatch) && !counts[0].IsHourlyRate;
        var isMostlyRight = 2 * misses < Figures.CountTraffic(written);

        // A row that would otherwise be refused must be a total in every cell.
        var isLegible = aside.Refusal is null
            || counts.Zip(written).All(cell => !double.IsNaN(cell.Second) || SheetNumbers.IsNoValue(aside.Row[cell.First.Index]));
        if (misses == 0 && isLegible && Figures.HasTraffic(written))
        {
            reading.Agree("rows of totals");
            reading.WarnIf(aside.Refusal is not null, $"the row {NameOf(aside)} is the sum of others, so it is taken as a total and is not read");
        }
        else if (aside.Refusal is not null)
        {
            throw aside.Refusal;
        }
        else if (!Figures.HasTraffic(written) || (isFactorOfOne && !isPlainTotal))
        {
            return;
        }
        else if (isPlainTotal && (isMostlyRight || isAllAlike))
        {
            var at = Enumerable.Range(0, counts.Length)
                .First(at => !double.IsNaN(written[at]) && !Figures.AreEqual(written[at], sums[at]));
            var differences = written.Zip(sums, (total, sum) => Figures.OrZero(Math.Abs(total - sum))).Sum();
            var cause = $"{counts[at].Label}: the total is {written[at]}, but the rows that were read sum to {sums[at]}";
            reading.Doubt(table, aside.Row, cause, Figures.IsMaterial(differences, sums.Sum()));
        }
        else if (isPlainTotal || !(aside.Row.Cells.Any(Cells.IsSum) || Titles.IsSummary(label) || reading.HasBlockOf(label)))
        {
            unexplained.Add(aside);
        }
    }

    private (double[] Sums, int Misses) Closest(Aside aside, double[] written)
    {
        (double[] Sums, int Misses) best = (running, int.MaxValue);
        foreach (var sums in Candidates(aside))
        {
            var misses = Figures.Misses(written, [sums], best.Misses);
            best = misses < best.Misses ? (sums, misses) : best;
            if (misses == 0)
            {
                break;
            }
        }

        return best;
    }

    // A total stands under its rows or above them, or shares a time or a label with them.
    private IEnumerable<double[]> Candidates(Aside aside)
    {
        for (var from = aside.Mark - 1; from >= Math.Max(0, aside.Mark - MostMarksBack); from--)
        {
            yield return Between(from, aside.Mark);
        }

        yield return Between(aside.BlockMark, aside.Mark);
        yield return Between(aside.Mark, aside.Mark + 1);
        yield return running;
        labels ??= Array.ConvertAll(keys, key => read.Select(row => row[key.Index]).ToHashSet());
        Column[] shared = [.. keys.Where((key, at) => aside.Row[key.Index] is not "" && labels[at].Contains(aside.Row[key.Index]))];
        if (shared.Length > 0 && SumsBy(shared).TryGetValue(KeyOf(aside.Row, shared), out var sums))
        {
            yield return sums;
        }
    }

    private Dictionary<string, double[]> SumsBy(Column[] shared)
    {
        var name = string.Join(' ', shared.Select(column => column.Index));
        if (sumsByKeys.TryGetValue(name, out var known))
        {
            return known;
        }

        Dictionary<string, double[]> sums = [];
        foreach (var same in read.GroupBy(row => KeyOf(row, shared)))
        {
            sums[same.Key] = new double[counts.Length];
            same.ToList().ForEach(row => AddTo(sums[same.Key], FiguresOf(row)));
        }

        sumsByKeys[name] = sums;
        return sums;
    }

    private double[] Between(int from, int to) => [.. marks[to].Zip(marks[from], (later, earlier) => later - earlier)];

    private double[] FiguresOf(SheetRow row) => Array.ConvertAll(counts, column => SheetNumbers.Peek(row[column.Index]));

    private void Mark()
    {
        marks.Add([.. running]);
        recent.Clear();
    }

    [GeneratedRegex("^((grand|sub|hourly|hour|hr)[- .]*)?(totals?|sum|summe|gesamt|totaux|suma):?$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainTotal();

    private sealed record Aside(SheetRow Row, int Mark, int BlockMark, int RowsReadAbove, BadInputException? Refusal);
}
