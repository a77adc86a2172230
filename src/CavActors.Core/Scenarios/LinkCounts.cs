namespace CavActors.Core.Scenarios;

/// <summary>
/// What the counts at both ends say of a link: how its vehicles turn, and how many must leave or join on the way so that the
/// approach gets its counted volume. Nobody does where either site lists its arrivals, or while the approach has no count.
/// </summary>
internal sealed class LinkCounts
{
    private readonly Flows sent;
    private readonly Flows counted;
    private readonly int[] sentPlaces;
    private readonly (int Place, Movement Movement)[] turns;
    private readonly bool isBalanced;

    // In order of time, the first from 0. Every vehicle asks, and the answer changes only with the profiles.
    private readonly Period[] periods;

    public LinkCounts(LinkSettings link, LinkEnd from, LinkEnd to)
    {
        sent = from.Counted;
        counted = to.Counted;
        sentPlaces = [.. from.Layout.Movements.Index().Where(each => each.Item.To == link.Exit).Select(each => each.Index)];
        turns = [.. to.Layout.Movements.Index().Where(each => each.Item.From == link.Leg)];
        isBalanced = from.Settings.Demand.Arrivals is null && to.Settings.Demand.Arrivals is null;
        periods = [.. SentChangesS.Union(counted.Periods.Select(period => period.FromS)).Order().Select(PeriodFrom)];
    }

    /// <summary>The times at which the volume that is sent changes.</summary>
    public IEnumerable<double> SentChangesS => sent.Periods.Select(period => period.FromS);

    public double SentPerH(double timeS) => sentPlaces.Sum(place => sent.MeanPerH(place, timeS));

    public double CountedPerH(double timeS) => turns.Sum(turn => counted.MeanPerH(turn.Place, timeS));

    /// <summary>Of the vehicles that are sent.</summary>
    public double LeavingShare(double timeS) => PeriodAt(timeS).LeavingShare;

    /// <summary>Of the vehicles that were counted on the approach.</summary>
    public double JoiningShare(double timeS) => isBalanced ? Excess(CountedPerH(timeS), SentPerH(timeS)) : 0;

    /// <summary>The movements of the approach, with shares that add up to 1.</summary>
    public (Movement Movement, double Share)[] SharesAt(double timeS)
    {
        var hasCount = CountedPerH(timeS) > 0;
        var weights = Array.ConvertAll(turns, turn => hasCount ? counted.MeanPerH(turn.Place, timeS) : Flows.DefaultWeightOf(turn.Movement));
        var sum = weights.Sum();
        return [.. turns.Zip(weights, (turn, weight) => (turn.Movement, weight / sum))];
    }

    /// <param name="uniform">A random number from 0 to below 1.</param>
    public Movement DrawMovement(double uniform, double timeS)
    {
        var shares = PeriodAt(timeS).Shares;
        foreach (var (movement, share) in shares)
        {
            uniform -= share;
            if (uniform < 0)
            {
                return movement;
            }
        }

        // The shares can add up to a hair below 1.
        return shares.MaxBy(each => each.Share).Movement;
    }

    private static double Excess(double perH, double overPerH) => perH > overPerH ? 1 - overPerH / perH : 0;

    private Period PeriodFrom(double timeS)
    {
        var countedPerH = CountedPerH(timeS);
        return new Period(timeS, isBalanced && countedPerH > 0 ? Excess(SentPerH(timeS), countedPerH) : 0, SharesAt(timeS));
    }

    private Period PeriodAt(double timeS)
    {
        var index = periods.Length - 1;
        while (periods[index].FromS > timeS)
        {
            index--;
        }

        return periods[index];
    }

    private readonly record struct Period(double FromS, double LeavingShare, (Movement Movement, double Share)[] Shares);
}
