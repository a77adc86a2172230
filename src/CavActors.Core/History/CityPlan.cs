using CavActors.Core.Scenarios;

namespace CavActors.Core.History;

/// <summary>Where sites lie, in metres. Those without a location stand in a grid, below the others.</summary>
internal sealed record CityPlan(Point[] Points, int Unplaced)
{
    private const double GridM = 1_000;
    private const double MetresPerDegree = 111_195;

    public static CityPlan Of(IReadOnlyList<LocationSettings?> locations)
    {
        var degrees = locations.Where(location => location is { Latitude: not null, Longitude: not null }).ToList();
        var usesDegrees = degrees.Count > locations.Count(location => location is { EastM: not null, NorthM: not null });
        var (middleLatitude, middleLongitude) =
            (degrees.Average(each => each!.Latitude) ?? 0, degrees.Average(each => each!.Longitude) ?? 0);
        Point?[] known = [.. locations.Select(location => location switch
        {
            { Latitude: { } latitude, Longitude: { } longitude } when usesDegrees => MetresPerDegree
                * new Point((longitude - middleLongitude) * Math.Cos(double.DegreesToRadians(middleLatitude)), latitude - middleLatitude),
            { EastM: { } eastM, NorthM: { } northM } when !usesDegrees => new Point(eastM, northM),
            _ => (Point?)null,
        })];

        var unplaced = known.Count(point => point is null);
        var (columns, taken) = ((int)Math.Ceiling(Math.Sqrt(unplaced)), 0);
        var corner = new Point(known.Min(point => point?.X) ?? 0, known.Min(point => point?.Y) - GridM ?? 0);
        return new CityPlan(
            [.. known.Select(point => point ?? corner + GridM * new Point(taken % columns, -(taken++ / columns)))], unplaced);
    }
}
