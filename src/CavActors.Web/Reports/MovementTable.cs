using CavActors.Core.History;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Sweeps;

namespace CavActors.Web.Reports;

/// <summary>One movement of one site, on every seed.</summary>
internal sealed record MovementOverSeeds(IReadOnlyList<MovementResult> Seeds)
{
    public string Grade =>
        LevelOfService.Of(Seeds.Average(seed => seed.TimeLossS), Seeds.Average(seed => seed.VolumeToCapacity));
}

/// <summary>The results of each site and movement, as tables for a page and as rows for CSV.</summary>
internal static class MovementTable
{
    private const string Graded = "time_loss_s";

    private static readonly Column[] Columns =
    [
        new("volume_per_h", "volume veh/h", movement => movement.VolumePerH, 0),
        new("served_per_h", "served veh/h", movement => movement.ServedPerH, 0),
        new("volume_to_capacity", "v/c", movement => movement.VolumeToCapacity, 2),
        new(Graded, "time loss s", movement => movement.TimeLossS, 1),
        new("queue_50_m", "50% queue m", movement => movement.MedianQueueM, 0),
        new("queue_95_m", "95% queue m", movement => movement.Queue95M, 0),
        new("stops", "stops", movement => movement.Stops, 2),
        new("on_green_percent", "on green %", movement => 100 * movement.OnGreenShare, 0),
        new("delay_s", null, movement => movement.DelayS, 1),
        new("unserved", null, movement => movement.Unserved, 0),
    ];

    public static string Explanation { get; } =
        "Time loss is over everyone who arrived. Like control delay it includes slowing and speeding up, and it gives the level of "
        + $"service: {LevelOfService.Describe()}, or F over capacity. A queue is the distance from the stop line to the rear of the "
        + "hindmost vehicle that stopped in a cycle. ± is the 95% interval over seeds.";

    public static Listing OfSite(string name, string site, string note, IReadOnlyList<ReportSubject> subjects)
    {
        Measure<MovementOverSeeds>[] measures = [.. Columns.Where(column => column.Title is not null).Select(MeasureOf)];
        var bay = new Measure<MovementOverSeeds>("bay m", movement => movement.Seeds[0].BayM, 0);
        var bayAt = Array.FindIndex(Columns, column => column.Key == "queue_95_m") + 1;
        var table = new SideBySide<MovementOverSeeds>(name, site, note, "Movement", [.. measures[..bayAt], bay, .. measures[bayAt..]]);
        var bySubject = subjects.Select(subject => subject.Sites.GetValueOrDefault(site)?.Movements ?? []).ToList();
        var rows = bySubject.SelectMany(movements => movements.Keys).Distinct().Order().Select(movement =>
            (Movement.Of(movement).ToString(), bySubject.Select(movements => movements.GetValueOrDefault(movement)).ToArray()));
        return table.Of([.. subjects.Select(subject => subject.Label)], rows);
    }

    /// <summary>The header first.</summary>
    public static IEnumerable<IEnumerable<object?>> CsvRows(IReadOnlyList<ReportSubject> subjects)
    {
        yield return
        [
            "run", "site", "name", "movement", "seeds", "level_of_service", "bay_m", "queue_95_exceeds_bay",
            .. Columns.SelectMany(column => new[] { column.Key, $"{column.Key}_ci95" }),
        ];
        foreach (var subject in subjects)
        {
            foreach (var site in subject.Sites.Values.OrderBy(site => site.Order))
            {
                foreach (var (name, movement) in site.Movements)
                {
                    var bayM = movement.Seeds[0].BayM;
                    yield return
                    [
                        subject.Label, site.Id, site.Name, Movement.Of(name).ToString(), movement.Seeds.Count, movement.Grade, bayM,
                        bayM is null ? null : movement.Seeds.Average(seed => seed.Queue95M) > bayM,
                        .. Columns.Select(column => column.Over(movement)).SelectMany(mean => new object?[] { Short(mean.Mean), Short(mean.HalfWidth) }),
                    ];
                }
            }
        }
    }

    private static double? Short(double? value) => value is { } known ? Math.Round(known, 3) : null;

    private static Measure<MovementOverSeeds> MeasureOf(Column column) =>
        new(column.Title!, movement => column.Over(movement).Mean, column.Decimals)
        {
            HalfWidth = movement => column.Over(movement).HalfWidth,
            Grade = column.Key == Graded ? movement => movement.Grade : null,
        };

    /// <param name="Title">Null for a column that only the CSV file has.</param>
    private sealed record Column(string Key, string? Title, Func<MovementResult, double> Value, int Decimals)
    {
        public Interval Over(MovementOverSeeds movement) => Statistics.MeanOf(movement.Seeds.Select(Value));
    }
}
