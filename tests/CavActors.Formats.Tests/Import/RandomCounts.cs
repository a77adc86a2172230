using CavActors.Core.Scenarios;

namespace CavActors.Formats.Tests.Import;

/// <summary>Two hours of random counts at a few sites, and every layout in which a file may hold them.</summary>
internal sealed class RandomCounts
{
    private const int FirstMin = 7 * 60;
    private const int SpanMin = 120;
    private const string Date = "2024-05-14";

    private static readonly Movement[] Movements =
        [.. Enum.GetValues<Leg>().SelectMany(leg => new[] { Turn.Left, Turn.Through, Turn.Right }.Select(turn => new Movement(leg, turn)))];

    private static readonly int[] BinLengthsMin = [1, 2, 4, 5, 10, 15, 20, 30, 60];
    private static readonly string[] Bounds = ["Southbound", "Westbound", "Northbound", "Eastbound"];
    private static readonly string[] FrenchLegs = ["Nord", "Est", "Sud", "Ouest"];
    private static readonly string[] GermanLegs = ["Nord", "Ost", "Süd", "West"];
    private static readonly string[] SpanishLegs = ["Norte", "Este", "Sur", "Oeste"];

    private readonly Random random;
    private readonly int binMin;

    public RandomCounts(int seed)
    {
        random = new(seed);
        binMin = BinLengthsMin[seed % BinLengthsMin.Length];
        Separator = ",;\t"[random.Next(3)];
        Cells =
        [
            .. from site in Enumerable.Range(11, random.Next(1, 3))
               from bin in Enumerable.Range(0, SpanMin / binMin)
               from movement in Movements
               select new Cell($"{site}", FirstMin + bin * binMin, movement, random.Next(3 * binMin), random.Next(4) / 3),
        ];
    }

    public IReadOnlyList<Cell> Cells { get; }

    public char Separator { get; }

    private IEnumerable<Cell[]> Bins => Cells.GroupBy(cell => (cell.Site, cell.StartMin)).Select(bin => bin.ToArray());

    private IEnumerable<(Cell Cell, bool IsHeavy, int Count)> ByClass =>
        Cells.SelectMany(cell => new[] { (cell, false, cell.Cars), (cell, true, cell.Trucks) });

    /// <summary>The cells of a site's busiest hour, worked out apart from the importer.</summary>
    public List<Cell> PeakOf(string site) => Enumerable.Range(0, (SpanMin - 60) / binMin + 1)
        .Select(bin => FirstMin + bin * binMin)
        .Select(fromMin => Cells.Where(cell => cell.Site == site && cell.StartMin >= fromMin && cell.StartMin < fromMin + 60).ToList())
        .MaxBy(hour => hour.Sum(cell => cell.All));

    /// <summary>Layouts that have turns, classes and times.</summary>
    public IEnumerable<(string Name, string Text)> FullLayouts()
    {
        yield return ("wide", Shuffled(Bins.Select(bin => Keys(bin[0], "site", "date", "time").Concat(bin.SelectMany(cell =>
            new[] { ($"{cell.Movement}", $"{cell.All}"), ($"{cell.Movement} trucks", $"{cell.Trucks}") })))));
        yield return ("French, a row for each class", Shuffled(Bins.SelectMany(bin => new[] { false, true }.Select(isHeavy =>
            Keys(bin[0], "Id_Carrefour", "Date", "Heure").Append(("Catégorie", isHeavy ? "Camions" : "Autos")).Concat(bin.Select(cell =>
                ($"Approche {FrenchLegs[(int)cell.Movement.From]} {Word(cell, "tout droit", "gauche", "droite")}",
                    $"{(isHeavy ? cell.Trucks : cell.Cars)}")))))));
        yield return ("long by direction", Shuffled(ByClass.Select(each => Keys(each.Cell, "Intersection ID", "day", "dt_bin").Concat(
        [
            ("Direction", Bounds[(int)each.Cell.Movement.From]),
            ("Movement Type", Word(each.Cell, "THRU", "LT", "RT")),
            ("Vehicle Classification", each.IsHeavy ? "SingleUnitTruck" : "Car"),
            ("Number of Vehicles", $"{each.Count}"),
        ]))));
        yield return ("long by entry and exit, without zeros", Shuffled(ByClass.Where(each => each.Count > 0).Select(each => new[]
        {
            ("study_id", each.Cell.Site),
            ("timestamp", $"{Date}T{each.Cell.Clock}:00.000-04:00"),
            ("entry", $"{each.Cell.Movement.From}"[..1]),
            ("exit", $"{each.Cell.Movement.To}"[..1]),
            ("kind", each.IsHeavy ? "Bus" : "Light"),
            ("volume", $"{each.Count}"),
        })));
        yield return ("German, a column for each class", Shuffled(Cells.Select(cell => Keys(cell, "Knoten-Nr.", "Datum", "Uhrzeit").Concat(
        [
            ("Von", GermanLegs[(int)cell.Movement.From]),
            ("Nach", GermanLegs[(int)cell.Movement.To]),
            ("Pkw", $"{cell.Cars}"),
            ("Lkw", cell.Trucks == 0 ? "" : $"{cell.Trucks}"),
            ("Kfz", $"{cell.All}"),
        ]))));
        yield return ("Spanish, a column for each turn", Shuffled(ByClass
            .GroupBy(each => (each.Cell.Site, each.Cell.StartMin, each.Cell.Movement.From, each.IsHeavy))
            .Select(row => Keys(row.First().Cell, "Intersección", "Fecha", "Hora")
                .Concat([("Acceso", SpanishLegs[(int)row.Key.From]), ("Tipo de vehículo", row.Key.IsHeavy ? "Pesados" : "Ligeros")])
                .Concat(row.Select(each => (Word(each.Cell, "Recto", "Izquierda", "Derecha"), $"{each.Count}"))))));
        yield return ("arm to arm", BySite(ArmToArm));
        yield return ("blocks", BySite(Blocks));
        yield return ("blocks and a long table", BySite(site => [.. Blocks(site), .. Long(site)]));
    }

    public string ApproachTotals() => Shuffled(Bins.Select(bin => Keys(bin[0], "site", "date", "time").Concat(
        bin.GroupBy(cell => cell.Movement.From).Select(leg => (Bounds[(int)leg.Key], $"{leg.Sum(cell => cell.All)}")))));

    /// <summary>Null where the bins have a length that such files never have.</summary>
    public string DayAcross()
    {
        var binsInDay = Enumerable.Range(0, 24 * 60 / binMin).ToList();
        string[] RowOf(IGrouping<(string Site, Movement Movement), Cell> same) =>
        [
            same.Key.Site, Date, $"{same.Key.Movement}",
            .. binsInDay.Select(bin => $"{same.Where(cell => cell.StartMin == bin * binMin).Sum(cell => cell.All)}"),
        ];
        string[] header = ["site", "date", "movement", .. binsInDay.Select(bin => $"V{bin:00}")];
        return binMin is 5 or 10 or 15 or 30 or 60 ? Text([header, .. Cells.GroupBy(cell => (cell.Site, cell.Movement)).Select(RowOf)]) : null;
    }

    /// <summary>The same text with its columns lined up by spaces.</summary>
    public string Printed(string text) =>
        string.Join('\n', text.Split('\n').Select(line => string.Concat(line.Split(Separator).Select(cell => $"  {cell,12}"))));

    public string Gmns() => Shuffled(Cells.Select(cell => cell.Site).Distinct()
        .SelectMany(site => PeakOf(site).GroupBy(cell => cell.Movement))
        .Select((same, at) => new[]
        {
            ("mvmt_id", $"{at}"),
            ("node_id", same.First().Site),
            ("type", Word(same.First(), "thru", "left", "right")),
            ("mvmt_code", $"{same.Key}"),
            ("volume", $"{same.Sum(cell => cell.All)}"),
        }));

    private static (string, string)[] Keys(Cell cell, string site, string date, string time) =>
        [(site, cell.Site), (date, Date), (time, cell.Clock)];

    private static string Word(Cell cell, params string[] throughLeftRight) => throughLeftRight[(int)cell.Movement.Turn];

    private static IEnumerable<string[]> ArmToArm(Cell[][] bins) =>
    [
        .. Enum.GetValues<Leg>().Select(leg => new[] { $"Arm {ArmOf(leg)}:", $"Mill Road ({$"{leg}"[0]})" }),
        ["", .. bins[0].SelectMany(cell => new[] { $"{ArmOf(cell.Movement.From)} to {ArmOf(cell.Movement.To)}", "", "" })],
        ["Time", .. bins[0].SelectMany(_ => new[] { "Cars", "HGV", "Total" })],
        .. bins.Select(bin =>
            (string[])[bin[0].Clock, .. bin.SelectMany(cell => new[] { $"{cell.Cars}", $"{cell.Trucks}", $"{cell.All}" })]),
    ];

    private static char ArmOf(Leg leg) => "CDAB"[(int)leg];

    private static IEnumerable<string[]> Blocks(Cell[][] bins)
    {
        IEnumerable<string[]> Block(string title, Func<Cell, int> countOf) =>
        [
            [title],
            ["Direction", .. bins[0].Select((cell, at) => at % 3 == 0 ? Bounds[(int)cell.Movement.From] : "")],
            ["Start Time", .. bins[0].Select(cell => Word(cell, "Thru", "Left", "Right"))],
            .. bins.Select(bin => (string[])[bin[0].Clock, .. bin.Select(cell => $"{countOf(cell)}")]),
        ];
        return [.. Block("Lights", cell => cell.Cars), .. Block("Buses", cell => cell.Trucks), .. Block("Totals", cell => cell.All)];
    }

    private static IEnumerable<string[]> Long(Cell[][] bins) =>
    [
        ["Time", "Movement", "Class", "Volume"],
        .. bins.SelectMany(bin => bin).Select(cell => new[] { cell.Clock, $"{cell.Movement}", "Cars", $"{cell.Cars}" }),
    ];

    private string BySite(Func<Cell[][], IEnumerable<string[]>> tables) => Text(Bins.GroupBy(bin => bin[0].Site)
        .SelectMany(site => (string[][])[["Location:", site.Key], ["Date:", Date], .. tables([.. site])]));

    // Columns and rows in any order, under a title, with columns that are no business of the importer.
    private string Shuffled(IEnumerable<IEnumerable<(string Name, string Value)>> table)
    {
        var rows = table.Select((row, at) => (ValueTuple<string, string>[])
            [.. row, ("row", $"{at}"), ("weather", random.Next(2) == 0 ? "Light" : "dry"), ("qa", $"{random.Next(100)}")]).ToArray();
        var order = Enumerable.Range(0, rows[0].Length).ToArray();
        random.Shuffle(order);
        random.Shuffle(rows);
        var header = Array.ConvertAll(order, column => rows[0][column].Item1);
        return Text([["Traffic survey"], header, .. rows.Select(row => Array.ConvertAll(order, column => row[column].Item2))]);
    }

    private string Text(IEnumerable<string[]> rows) => string.Join('\n', rows.Select(row => string.Join(Separator, row)));

    internal sealed record Cell(string Site, int StartMin, Movement Movement, int Cars, int Trucks)
    {
        public int All => Cars + Trucks;

        public string Clock => $"{StartMin / 60:00}:{StartMin % 60:00}";
    }
}
