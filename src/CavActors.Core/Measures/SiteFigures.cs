using System.Text.Json.Serialization;

namespace CavActors.Core.Measures;

/// <summary>The few figures by which sites are ranked and mapped. The journal keeps them under these names, in snake case.</summary>
internal sealed record SiteFigures(
    double PersonDelayS, double VehicleDelayS, double TimeLossS, double PedestrianDelayS, double Stops, double MaxQueueM,
    long Vehicles, long VehiclesRemaining, long Pedestrians, long Violations)
{
    [JsonIgnore]
    public string? LevelOfService => Vehicles == 0 ? null : LevelOfServiceAt(TimeLossS);

    public static SiteFigures Of(Totals totals)
    {
        var summary = Summary.Of(totals);
        var (vehicles, pedestrians) = (summary.Vehicles, summary.Pedestrians);
        static double Short(double value) => Math.Round(value, 3);
        return new SiteFigures(
            Short(summary.MeanPersonDelayS), Short(vehicles.MeanDelayS), Short(vehicles.MeanTimeLossS), Short(pedestrians.MeanDelayS),
            Short(vehicles.MeanStops), summary.Queues.MaxReachM, vehicles.Departed, vehicles.Remaining, pedestrians.Crossed,
            summary.Safety.Violations());
    }

    /// <summary>
    /// The Highway Capacity Manual's grades for signals. Its control delay includes speeding up again, as time loss does.
    /// </summary>
    public static string LevelOfServiceAt(double timeLossS) =>
        timeLossS switch { <= 10 => "A", <= 20 => "B", <= 35 => "C", <= 55 => "D", <= 80 => "E", _ => "F" };
}
