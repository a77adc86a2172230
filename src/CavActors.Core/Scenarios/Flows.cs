namespace CavActors.Core.Scenarios;

/// <summary>The demand on a set of places, which are either the movements or the crosswalks of a site.</summary>
internal sealed class Flows
{
    private const double ShortestListS = 60;
    private const double DefaultTurnsPerThrough = 1 / 8.0;

    private readonly double[] startsS;
    private readonly double[][] perHByPeriod;

    private Flows(double[] shares, double totalPerH, IEnumerable<(double FromS, double Factor, double[]? Shares)> profile)
    {
        var sum = shares.Sum();
        double[] Scaled(double[] counts, double factor) =>
            Array.ConvertAll(counts, count => sum > 0 ? totalPerH * count / sum * factor : count * factor);
        (double FromS, double Factor, double[]? Shares)[] periods = [(0, 1, null), .. profile];
        startsS = Array.ConvertAll(periods, period => period.FromS);
        perHByPeriod = Array.ConvertAll(periods, period => Scaled(period.Shares ?? shares, period.Factor));
    }

    private Flows(int placeCount, IEnumerable<(long TimeMs, int Place)> arrivals)
    {
        (long TimeMs, int Place)[] listed = [.. arrivals];
        var spanS = Math.Max(ShortestListS, listed.Length == 0 ? 0 : listed[^1].TimeMs / 1000.0);
        (Listed, startsS) = (listed, [0]);
        perHByPeriod =
            [[.. Enumerable.Range(0, placeCount).Select(place => listed.Count(arrival => arrival.Place == place) * 3600 / spanS)]];
    }

    private Flows(double[] startsS, double[][] perHByPeriod)
    {
        this.startsS = startsS;
        this.perHByPeriod = perHByPeriod;
    }

    /// <summary>The arrivals, where a file gave them.</summary>
    public IReadOnlyList<(long TimeMs, int Place)>? Listed { get; }

    /// <summary>By place, where platoons come. Empty where no place has any.</summary>
    public ArrivalPattern?[] Patterns { get; private init; } = [];

    /// <summary>By place, for those with patterns: from the start of the approach to the stop line.</summary>
    public double[] ApproachesS { get; private init; } = [];

    /// <summary>By place, before the profile changes them.</summary>
    public IReadOnlyList<double> BasePerH => perHByPeriod[0];

    public IReadOnlyList<double[]> PerHByPeriod => perHByPeriod;

    /// <summary>The time before the profile, and then each of its periods.</summary>
    public IEnumerable<(double FromS, double TotalPerH)> Periods => startsS.Zip(perHByPeriod, (fromS, perH) => (fromS, perH.Sum()));

    public static Flows OfVehicles(DemandSettings demand, Layout layout)
    {
        var movements = layout.Movements;
        if (demand.Arrivals is { } listed)
        {
            int PlaceOf(ListedArrival arrival) => Array.IndexOf(movements, Movement.Of(arrival.Leg, arrival.Turn, layout.Side));
            return new(movements.Length, listed.Select(arrival => (arrival.TimeMs, PlaceOf(arrival))));
        }

        double DefaultShare(Movement movement) =>
            (movement.IsEastWest ? demand.VehicleRatio : 1) * DefaultWeightOf(movement) / movements.Where(other => other.From == movement.From)
                .Sum(DefaultWeightOf);
        double[]? Counts(TurningFlows? flows) => flows is null ? null : Array.ConvertAll(movements, flows.Of);
        var patterns = demand.Platoons.GroupBy(platoon => platoon.Leg).ToDictionary(leg => leg.Key, leg => new ArrivalPattern([.. leg]));
        return new(
            Counts(demand.Movements) ?? Array.ConvertAll(movements, DefaultShare),
            demand.VehiclesPerH ?? Counts(demand.Movements)?.Sum() ?? DemandSettings.PaperVehiclesPerH,
            demand.Profile.Select(period => (period.FromS, period.VehicleFactor, Counts(period.Movements))))
        {
            Patterns = patterns.Count == 0 ? [] : Array.ConvertAll(movements, movement => patterns.GetValueOrDefault(movement.From)),
            ApproachesS = [.. movements.Select(movement => layout.RoadOf(movement.From)).Select(road => road.ApproachM * 3.6 / road.SpeedKmh)],
        };
    }

    public static Flows OfPedestrians(DemandSettings demand, Layout layout)
    {
        var legs = Array.ConvertAll(layout.Crosswalks, crosswalk => crosswalk.Leg);
        if (demand.PedestrianArrivals is { } listed)
        {
            return new(legs.Length, listed.Select(arrival => (arrival.TimeMs, Array.IndexOf(legs, arrival.Leg))));
        }

        double[]? Counts(CrosswalkFlows? flows) => flows is null ? null : Array.ConvertAll(legs, flows.Of);
        return new(
            Counts(demand.Crosswalks) ?? Array.ConvertAll(legs, leg => leg is Leg.North or Leg.South ? demand.PedestrianRatio : 1),
            demand.PedestriansPerH ?? Counts(demand.Crosswalks)?.Sum() ?? DemandSettings.PaperPedestriansPerH,
            demand.Profile.Select(period => (period.FromS, period.PedestrianFactor, Counts(period.Crosswalks))));
    }

    /// <summary>Of a movement among those of its leg, where nothing was counted.</summary>
    public static double DefaultWeightOf(Movement movement) => movement.Turn == Turn.Through ? 1 : DefaultTurnsPerThrough;

    /// <summary>The same, except that some places have only a share of their flow, and no platoons.</summary>
    /// <param name="sharesAt">By place, as a function of time; null where nothing changes.</param>
    /// <param name="changesS">The times, besides those of the profile, at which a share can change.</param>
    public Flows Thinned(Func<double, double>?[] sharesAt, IEnumerable<double> changesS)
    {
        double[] PerH(double timeS) => [.. sharesAt.Select((shareAt, place) => MeanPerH(place, timeS) * (shareAt?.Invoke(timeS) ?? 1))];
        double[] allStartsS = [.. startsS.Union(changesS).Order()];
        return new Flows(allStartsS, Array.ConvertAll(allStartsS, PerH))
        {
            Patterns = [.. Patterns.Select((pattern, place) => sharesAt[place] is null ? pattern : null)],
            ApproachesS = ApproachesS,
        };
    }

    public double MeanPerH(int place, double timeS) => perHByPeriod[PeriodAt(timeS)][place];

    /// <summary>When the mean flows next change.</summary>
    public double PeriodEndS(double timeS) =>
        PeriodAt(timeS) + 1 is var next && next < startsS.Length ? startsS[next] : double.PositiveInfinity;

    /// <summary>An index into <see cref="PerHByPeriod"/>.</summary>
    public int PeriodAt(double timeS)
    {
        if (startsS.Length == 1)
        {
            return 0;
        }

        // The first start is left out of the search, since the profile may start at 0 too.
        var found = startsS.AsSpan(1).BinarySearch(timeS);
        return found >= 0 ? found + 1 : ~found;
    }
}
