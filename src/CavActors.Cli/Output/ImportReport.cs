using CavActors.Core.Scenarios;
using CavActors.Formats.Import;
using CavActors.Formats.Text;

namespace CavActors.Cli.Output;

/// <summary>Tells what an import took and what it left.</summary>
internal static class ImportReport
{
    private const int MostLines = 20;
    private const int MostIdsInLine = 5;

    public static void Print(CountImport import, Terminal terminal, bool asJson, bool explains)
    {
        if (asJson)
        {
            var sites = import.Sites.Select(ToJson);
            var links = import.Links.Select(ToJson);
            var totals = explains ? CountTotals.Of(import.File) : null;
            terminal.PrintJson(explains
                ? new { import.Layout, Sites = sites, import.Skipped, import.Warnings, import.Notes, Links = links, import.File.Tables, Totals = totals }
                : (object)new { import.Layout, Sites = sites, import.Skipped, import.Warnings, import.Notes, Links = links });
            import.Warnings.ToList().ForEach(terminal.Warn);
            Write(BySite(import, site => site.Warnings).Select(same => $"on {same}"), terminal.Warn);
            return;
        }

        Write(import.Warnings.Select(warning => $"Warning: {warning}."), terminal.Out.WriteLine);
        Write(BySite(import, site => site.Warnings).Select(same => $"Warning on {same}."), terminal.Out.WriteLine);
        if (explains)
        {
            ImportExplanation.Print(import.File, terminal.Out);
        }

        var lines = import.Sites.Select(site => $"  {site.Id}: {site.VehiclesPerH:N0} veh/h, {site.PedestriansPerH:N0} ped/h"
            + $"{(site.Start is null ? "" : $" from {$"{site.Date:O} {site.Start}".Trim()}")}"
            + $"{(site.Settings.Name is { } name && name != site.Id ? $", {name}" : "")}");
        terminal.Out.WriteLine($"Read as {import.Layout}. Sites imported: {import.Sites.Count:N0}, skipped: {import.Skipped.Count:N0}."
            + (import.Links.Count > 0 ? $" Links: {import.Links.Count:N0}." : ""));
        Write(lines, terminal.Out.WriteLine);
        var skipped = import.Skipped.GroupBy(site => site.Reason, site => site.Id);
        Write(skipped.Select(same => $"Skipped {Ids([.. same])}: {same.Key}."), terminal.Out.WriteLine);
        Write(import.Notes.Select(note => $"Note: {note}."), terminal.Out.WriteLine);
        Write(BySite(import, site => site.Notes).Select(same => $"Note on {same}."), terminal.Out.WriteLine);
    }

    /// <summary>Each remark once, after the sites that have it.</summary>
    private static IEnumerable<string> BySite(CountImport import, Func<ImportedSite, IEnumerable<string>> remarksOf) => import.Sites
        .SelectMany(site => remarksOf(site).Select(remark => (Remark: remark, site.Id)))
        .GroupBy(pair => pair.Remark, pair => pair.Id)
        .Select(same => $"{Ids([.. same])}: {same.Key}");

    private static object ToJson(ImportedLink link) => new
    {
        link.Settings.From,
        Exit = Setting.NameOf(link.Settings.Exit),
        link.Settings.To,
        Leg = Setting.NameOf(link.Settings.Leg),
        link.Settings.LengthM,
        link.SentPerH,
        link.CountedPerH,
        OutOfBalance = link.IsOutOfBalance,
    };

    private static object ToJson(ImportedSite site) => new
    {
        site.Id,
        site.Settings.Name,
        site.VehiclesPerH,
        site.PedestriansPerH,
        site.Date,
        site.Start,
        site.Settings.DurationS,
        ApproachesPerH =
            new { Nb = From(site, Leg.South), Sb = From(site, Leg.North), Eb = From(site, Leg.West), Wb = From(site, Leg.East) },
        DayVehicles = site.Start is null ? (double?)null : site.Span.DayVehicles,
        Signalised = site.Counted.Label.IsSignalised,
        Assumed = site.Settings.Assumed.Select(assumption => Setting.NameOf(assumption)),
        site.Warnings,
        site.Notes,
    };

    private static double From(ImportedSite site, Leg leg) => Math.Round(site.Volumes.From(leg), 2);

    private static string Ids(List<string> ids) => Spelling.List(ids, MostIdsInLine);

    private static void Write(IEnumerable<string> lines, Action<string> write)
    {
        var all = lines.ToList();
        all.Take(MostLines).ToList().ForEach(write);
        if (all.Count > MostLines)
        {
            write($"  and {all.Count - MostLines:N0} more, which --json lists");
        }
    }
}
