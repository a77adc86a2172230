using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Utdf;
using CavActors.Formats.Text;

namespace CavActors.Formats.Import;

/// <summary>A link between two imported sites, with the volumes that the file gives at its two ends.</summary>
internal sealed record ImportedLink(LinkSettings Settings, double SentPerH, double CountedPerH)
{
    // Half of the links of real files differ by a tenth, so only a far greater difference is worth a look.
    private const double LargestUsualShare = 0.5;
    private const double LargestUsualPerH = 200;

    public double DifferencePerH => Math.Abs(SentPerH - CountedPerH);

    public bool IsOutOfBalance => DifferencePerH > Math.Max(LargestUsualPerH, LargestUsualShare * Math.Max(SentPerH, CountedPerH));
}

/// <summary>Links the imported signals of a file that has streets between them.</summary>
internal static class ImportedLinks
{
    // Two signals can lie so near that our estimates of their widths leave nothing between them.
    private const double ShortestM = 15;

    /// <summary>Where streets fork or merge between signals, the busiest gets the link.</summary>
    public static List<ImportedLink> Of(IReadOnlyList<ImportedSite> sites)
    {
        var byId = sites.ToDictionary(site => site.Id);
        var links = sites.SelectMany(site => (site.Counted.Design?.Streets ?? [])
            .Where(street => street.Signal != site.Id && byId.ContainsKey(street.Signal))
            .Select(street => LinkOf(byId[street.Signal], site, street)))
            .OfType<ImportedLink>()
            .ToList();
        var kept = links.OrderByDescending(link => Math.Min(link.SentPerH, link.CountedPerH))
            .DistinctBy(link => (link.Settings.From, link.Settings.Exit))
            .DistinctBy(link => (link.Settings.To, link.Settings.Leg));
        return [.. links.Intersect(kept)];
    }

    /// <summary>Null where all are near enough to balance.</summary>
    public static string? WarningOf(IEnumerable<ImportedLink> links)
    {
        var worst = links.Where(link => link.IsOutOfBalance).OrderByDescending(link => link.DifferencePerH)
            .Select(link => $"{link.Settings.From} to {link.Settings.To} ({link.SentPerH:F0} sent, {link.CountedPerH:F0} counted)")
            .ToList();
        return worst.Count == 0
            ? null
            : $"links are badly out of balance, so many vehicles will leave or join on them: {Spelling.List(worst, Spelling.MostNamed)}";
    }

    /// <summary>Null where no counted movement takes the street, or it is too long for a link.</summary>
    private static ImportedLink? LinkOf(ImportedSite from, ImportedSite to, UpstreamStreet street)
    {
        if (street.Feeder is not var (side, turn))
        {
            return null;
        }

        var exit = new Movement(from.Legs[side], turn).To;
        var leg = to.Legs[street.Side];
        var lengthM = Math.Round(street.DistanceM - (from.Settings.Road.IntersectionM + to.Settings.Road.IntersectionM) / 2);
        var sentPerH = Volumes.AllMovements.Where(movement => movement.To == exit).Sum(movement => from.Volumes[movement]);
        var settings = new LinkSettings { From = from.Id, Exit = exit, To = to.Id, Leg = leg, LengthM = Math.Max(ShortestM, lengthM) };
        return sentPerH > 0 && lengthM <= LinkSettings.LongestM ? new ImportedLink(settings, sentPerH, to.Volumes.From(leg)) : null;
    }
}
