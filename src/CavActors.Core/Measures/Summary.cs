using System.Text.Json.Serialization;

namespace CavActors.Core.Measures;

/// <summary>The figures that users see. In snake case, these names are the keys of `--json`. A mean of nobody is 0.</summary>
internal sealed record Summary(
    long Intersections,
    double SimulatedS,
    long Decisions,
    long SearchesCutShort,
    double MeanPersonDelayS,
    VehicleSummary Vehicles,
    PedestrianSummary Pedestrians,
    QueueSummary Queues,
    SafetySummary Safety)
{
    /// <summary>Over everyone who arrived, with the delay so far of those who remained.</summary>
    [JsonPropertyOrder(1)]
    public double MeanPersonDelayAllS { get; init; }

    /// <summary>Null in a scenario without links.</summary>
    [JsonPropertyOrder(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JourneySummary? Journeys { get; init; }

    public static Summary Of(Totals totals)
    {
        var (vehicles, pedestrians) = (totals.Vehicles, totals.Pedestrians);
        var departed = vehicles.DelaysMs.Count;

        // Eq. 16.
        var personDelayS =
            Per(totals.OccupantDelayMs + pedestrians.DelaysMs.Sum, totals.MilliOccupants + 1000 * pedestrians.DelaysMs.Count);
        return new Summary(
            totals.Sites,
            totals.SimulatedMs / 1000.0,
            totals.Decisions,
            totals.SearchesCutShort,
            personDelayS,
            new VehicleSummary(
                vehicles.Arrived, departed, vehicles.RemainingDelaysMs.Count,
                MeanS(vehicles.DelaysMs), Per(totals.TimeLossMs, 1000 * departed),
                vehicles.DelaysMs.Percentile(95) / 1000, LongestS(vehicles), MeanS(vehicles.RemainingDelaysMs), Per(totals.Stops, departed),
                totals.HardBrakers, totals.HardestBrakingCmps2 / 100.0)
            {
                MeanDelayAllS = vehicles.MeanDelayAllS(),
                MeanTimeLossAllS = vehicles.MeanAllS(totals.TimeLossMs),
                Buses = totals.Buses.Arrived,
                BusDelayAllS = totals.Buses.MeanDelayAllS(),
                Unserved = vehicles.RemainingDelaysMs.CountFrom(LevelOfService.UnservedAfterMs),
            },
            new PedestrianSummary(
                pedestrians.Arrived, pedestrians.DelaysMs.Count, pedestrians.RemainingDelaysMs.Count, MeanS(pedestrians.DelaysMs),
                pedestrians.DelaysMs.Percentile(95) / 1000, LongestS(pedestrians))
            {
                MeanDelayAllS = pedestrians.MeanDelayAllS(),
            },
            new QueueSummary(
                Per(totals.QueuePeaks.Sum, totals.QueuePeaks.Count), totals.QueuePeaks.Max, totals.LongestQueueCm / 100.0,
                totals.LongestStandstillMs / 1000.0),
            new SafetySummary(
                totals.Collisions, totals.RedLightEntries, totals.ConflictingGreens,
                totals.ShortIntervals, totals.PedestrianConflicts, totals.RefusedCommands))
        {
            MeanPersonDelayAllS = PersonDelayAllS(totals),
            Journeys = totals.Journeys is { } journeys ? Of(journeys) : null,
        };
    }

    private static JourneySummary Of(JourneyTotals journeys) => new(
        journeys.Arrived,
        journeys.Finished,
        Per(journeys.DelayMs, 1000 * journeys.Arrived),
        Per(journeys.TravelMs, 1000 * journeys.Arrived),
        Per(journeys.Stops, journeys.Arrived),
        journeys.BlockedLinks);

    private static double PersonDelayAllS(Totals totals)
    {
        var remaining = totals.Vehicles.RemainingDelaysMs;
        double milliOccupants = totals.RemainingMilliOccupants;
        double occupantDelayMs = totals.RemainingOccupantDelayMs;
        if (milliOccupants == 0 && totals.Vehicles.DelaysMs.Count > 0)
        {
            // Totals of model 1 have the occupancy only of the vehicles that got through.
            var occupancy = totals.MilliOccupants / 1000.0 / totals.Vehicles.DelaysMs.Count;
            milliOccupants = remaining.Count * occupancy * 1000;
            occupantDelayMs = remaining.Sum * occupancy;
        }

        var pedestrians = totals.Pedestrians;
        var milliPeople = totals.MilliOccupants + milliOccupants + 1000 * (pedestrians.DelaysMs.Count + pedestrians.RemainingDelaysMs.Count);
        var delayMs = totals.OccupantDelayMs + occupantDelayMs + pedestrians.DelaysMs.Sum + pedestrians.RemainingDelaysMs.Sum;
        return milliPeople == 0 ? 0 : delayMs / milliPeople;
    }

    private static double Per(long sum, long count) => count == 0 ? 0 : (double)sum / count;

    private static double MeanS(Distribution delaysMs) => Per(delaysMs.Sum, 1000 * delaysMs.Count);

    // Includes those still waiting, or a starved approach would look well served.
    private static double LongestS(TravellerTotals travellers) =>
        Math.Max(travellers.DelaysMs.Max, travellers.RemainingDelaysMs.Max) / 1000.0;
}

internal sealed record VehicleSummary(
    long Arrived,
    long Departed,
    long Remaining,
    double MeanDelayS,
    double MeanTimeLossS,
    double P95DelayS,
    double MaxDelayS,
    double RemainingMeanDelayS,
    double MeanStops,
    long BrakedHard,
    double MaxBrakingMps2)
{
    public double MeanDelayAllS { get; init; }

    public double MeanTimeLossAllS { get; init; }

    /// <summary>Those who remained after a very long delay.</summary>
    public long Unserved { get; init; }

    public long Buses { get; init; }

    public double BusDelayAllS { get; init; }
}

internal sealed record PedestrianSummary(long Arrived, long Crossed, long Remaining, double MeanDelayS, double P95DelayS, double MaxDelayS)
{
    public double MeanDelayAllS { get; init; }
}

/// <summary>The means are over all who began a journey, with the figures so far of those who had not finished.</summary>
internal sealed record JourneySummary(long Arrived, long Finished, double MeanDelayAllS, double MeanTravelS, double MeanStops, long BlockedLinks);

internal sealed record QueueSummary(double MeanPeakVehicles, long MaxVehicles, double MaxReachM, double MaxStandstillS);

/// <summary>A refused command is no violation: it shows that a head had to keep a controller safe.</summary>
internal sealed record SafetySummary(
    long Collisions, long RedLightEntries, long ConflictingGreens, long ShortIntervals, long PedestrianConflicts, long RefusedCommands)
{
    public long Violations() => Collisions + RedLightEntries + ConflictingGreens + ShortIntervals + PedestrianConflicts;
}
