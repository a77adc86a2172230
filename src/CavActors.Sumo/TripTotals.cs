using System.Globalization;
using System.Xml;

namespace CavActors.Sumo;

/// <summary>SUMO's own verdict, from its tripinfo file. Unfinished trips count with their delay so far.</summary>
/// <param name="MeanDelayS">Of `timeLoss + departDelay`.</param>
internal sealed record TripTotals(int Trips, int Unfinished, double MeanDelayS, double MeanWaitingS, double MaxDelayS)
{
    public static TripTotals Read(string path)
    {
        List<(double DelayS, double WaitingS, bool IsUnfinished)> trips = [];
        using var xml = XmlReader.Create(path);
        while (xml.ReadToFollowing("tripinfo"))
        {
            double Number(string name) => double.Parse(xml.GetAttribute(name) ?? "0", CultureInfo.InvariantCulture);
            trips.Add((Number("timeLoss") + Number("departDelay"), Number("waitingTime"), Number("arrival") < 0));
        }

        return trips.Count == 0 ? new TripTotals(0, 0, 0, 0, 0) : new TripTotals(
            trips.Count,
            trips.Count(trip => trip.IsUnfinished),
            trips.Average(trip => trip.DelayS),
            trips.Average(trip => trip.WaitingS),
            trips.Max(trip => trip.DelayS));
    }
}
