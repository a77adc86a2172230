using System.Globalization;

namespace CavActors.Formats.Tests.Import;

/// <summary>Adds to a file of counts what surveyors add to theirs. It knows nothing of what the figures count.</summary>
internal sealed class Clutter(int seed)
{
    private static readonly string[] TotalNames = ["Inclu. Total", "Zwsm", "Overall", "Razem", "Yhteensa", "Celkem", "Totaal", "Total"];
    private static readonly string[] ShareNames = ["Anteil", "Share", "Quota", "% of day"];
    private static readonly string[] Legends = ["HGV: Heavy Goods Vehicle", "PCL = Pedal Cycle", "PSV - Buses", "Peds: people on foot"];
    private static readonly string[][] Strays = [["camera wiped"], ["rain", "from here"], ["*** BREAK ***"], ["checked by", "JT"]];

    // Columns of numbers that are no counts, or that already repeat others.
    private static readonly string[] NotSummed =
    [
        "site", "Id_Carrefour", "Intersection ID", "study_id", "Knoten-Nr.", "Intersección", "row", "qa", "mvmt_id", "node_id",
        "Kfz", "Total",
    ];

    private readonly Random random = new(seed);

    /// <summary>The cluttered text, and the names of what was added.</summary>
    public (string Text, string Added) AddTo(string text, char separator)
    {
        var rows = text.Split('\n').Select(line => line.Split(separator).ToList()).ToList();
        (string Name, Action<List<List<string>>> Add)[] kinds =
        [
            ("total column", AddTotalColumn),
            ("share column", AddShareColumn),
            ("total row", AddTotalRow),
            ("summary", AddSummary),
            ("legend", all => all.Insert(0, [Pick(Legends)])),
            ("stray row", AddStrayRow),
        ];
        var chosen = kinds.Where(_ => random.Next(2) == 0).ToList();
        chosen.ForEach(kind => kind.Add(rows));
        return (string.Join('\n', rows.Select(row => string.Join(separator, row))), string.Join(", ", chosen.Select(kind => kind.Name)));
    }

    private static bool IsOfFigures(List<string> row) => row.Count > 2 && row.Exists(cell => int.TryParse(cell, out _));

    private static List<Grid> GridsOf(List<List<string>> rows) =>
    [
        .. Enumerable.Range(1, rows.Count - 1)
            .Where(at => IsOfFigures(rows[at]) && !IsOfFigures(rows[at - 1]))
            .Select(at => new Grid(rows[at - 1], [.. rows.Skip(at).TakeWhile(IsOfFigures)])),
    ];

    private void AddTotalColumn(List<List<string>> rows)
    {
        var name = Pick(TotalNames);
        foreach (var grid in GridsOf(rows))
        {
            grid.AddColumn(name, row => $"{grid.SumOf(row)}");
        }
    }

    private void AddShareColumn(List<List<string>> rows)
    {
        var name = Pick(ShareNames);
        var sign = Pick(["", "%"]);
        foreach (var grid in GridsOf(rows))
        {
            var whole = Math.Max(1, grid.Rows.Sum(grid.SumOf));
            grid.AddColumn(name, row => (100.0 * grid.SumOf(row) / whole).ToString("F2", CultureInfo.InvariantCulture) + sign);
        }
    }

    private void AddTotalRow(List<List<string>> rows)
    {
        var name = Pick(TotalNames);
        foreach (var grid in GridsOf(rows))
        {
            rows.Insert(rows.IndexOf(grid.Rows[^1]) + 1, grid.TotalRow(name));
        }
    }

    // The whole survey by approach and turn, as on a report's first page.
    private void AddSummary(List<List<string>> rows)
    {
        List<string> RowOf(string approach) => [approach, .. Enumerable.Range(0, 3).Select(_ => $"{random.Next(100, 900)}")];
        List<List<string>> summary = [["Summary"], ["", "Left", "Thru", "Right"], RowOf("Northbound"), RowOf("Southbound")];
        rows.InsertRange(Pick([0, rows.Count]), summary);
    }

    private void AddStrayRow(List<List<string>> rows)
    {
        var grid = GridsOf(rows).MaxBy(grid => grid.Rows.Count);
        rows.Insert(rows.IndexOf(Pick([.. grid.Rows])) + 1, [.. Pick(Strays)]);
    }

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    private sealed class Grid(List<string> names, List<List<string>> rows)
    {
        private readonly int[] numbers =
            [.. Enumerable.Range(0, names.Count).Where(at => rows.TrueForAll(row => row[at] is "" || int.TryParse(row[at], out _)))];

        public List<List<string>> Rows => rows;

        public int SumOf(List<string> row) =>
            numbers.Where(at => IsCount(at) && !TotalNames.Contains(names[at])).Sum(at => NumberOf(row[at]));

        public void AddColumn(string name, Func<List<string>, string> cellOf)
        {
            rows.ForEach(row => row.Add(cellOf(row)));
            names.Add(name);
        }

        public List<string> TotalRow(string name)
        {
            var cells = names.Select((_, at) => IsSummed(at) ? $"{rows.Sum(row => NumberOf(row[at]))}" : "").ToList();
            cells[cells.IndexOf("")] = name;
            return cells;
        }

        private static int NumberOf(string cell) => cell is "" ? 0 : int.Parse(cell, CultureInfo.InvariantCulture);

        // A column such as "NBL trucks" is a part of the one beside it.
        private bool IsCount(int at) => !NotSummed.Contains(names[at]) && !names[at].EndsWith(" trucks", StringComparison.Ordinal);

        private bool IsSummed(int at) => numbers.Contains(at) && (!NotSummed.Contains(names[at]) || names[at] is "Kfz" or "Total");
    }
}
