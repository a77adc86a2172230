using System.Text;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Counts;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Utdf;
using CavActors.Formats.Scenarios;
using CavActors.Formats.Text;

namespace CavActors.Formats.Import;

internal sealed record ImportOptions
{
    public string? LocationsPath { get; init; }

    public DateOnly? Date { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Minutes after midnight. Without it, the peak hour.</summary>
    public (int FromMin, int ToMin)? Window { get; init; }

    /// <summary>Ids or names. With none, every site.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>For a combined UTDF file.</summary>
    public bool UsesPeakHourFactor { get; init; }

    /// <summary>Leaves the signals of a combined UTDF file without links.</summary>
    public bool IsIsolated { get; init; }

    public TableHints Hints { get; init; } = new();
}

internal sealed record SkippedSite(string Id, string Reason);

/// <summary>A count file turned into a scenario, with an account of every site in it.</summary>
internal sealed record CountImport(CountFile File, IReadOnlyList<ImportedSite> Sites, IReadOnlyList<SkippedSite> Skipped)
{
    public string Layout => File.Layout;

    /// <summary>Guesses about the whole file that change the numbers.</summary>
    public IReadOnlyList<string> Warnings => ImportedLinks.WarningOf(Links) is { } ofLinks ? [.. File.Warnings, ofLinks] : File.Warnings;

    public IReadOnlyList<ImportedLink> Links { get; init; } = [];

    public IReadOnlyList<string> Notes => File.Notes;

    /// <exception cref="BadInputException">The file cannot be read, or lacks a site that was asked for.</exception>
    public static CountImport Of(string path, ImportOptions options)
    {
        var file = Read(path, options);
        List<ImportedSite> sites = [];
        List<SkippedSite> skipped = [];
        foreach (var counted in Chosen(file, path, options.Sites))
        {
            var (site, fault) = ImportedSite.From(counted, options);
            sites.AddRange(site is null ? [] : [site]);
            skipped.AddRange(fault is null ? [] : [new(counted.Id, fault)]);
        }

        return new(file, sites, skipped) { Links = options.IsIsolated ? [] : ImportedLinks.Of(sites) };
    }

    /// <summary>The text of the scenario file.</summary>
    public string Yaml(string sourceName)
    {
        var text = ScenarioText.Of(this, sourceName);
        return Encoding.UTF8.GetByteCount(text) > ScenarioFile.LargestFileMib * TextFile.BytesPerMib
            || Sites.Count > ScenarioRules.MostSites
            ? throw new BadInputException(
                $"The scenario would be over the limit of {ScenarioFile.LargestFileMib} MiB. "
                + "Choose sites with --site, or a shorter window.")
            : text;
    }

    private static CountFile Read(string path, ImportOptions options)
    {
        var bytes = TextFile.ReadBytes(path, Table.LargestFileMib);
        OtherFiles.RefuseBinary(path, bytes);
        var sheet = Sheet.Of(path, bytes);
        if (sheet.Rows.Count == 0)
        {
            throw new BadInputException($"{path}: is empty");
        }

        if (options.Hints.Columns.Count == 0)
        {
            OtherFiles.RefuseEventLog(sheet);
        }

        var dates = new DateHints(options.DateOrder, options.Date);
        var fixedLayout = options.Hints.Columns.Count == 0 ? UtdfFile.Read(sheet, options.UsesPeakHourFactor) ?? TorontoSummary.Read(sheet, dates) : null;
        if (fixedLayout is not null && options.Hints is not { Means: [], Tables: [], AddsRepeats: false, KeepsLeft: not true })
        {
            throw new BadInputException(
                $"{path}: is {fixedLayout.Layout}, which is read in one way; leave out --means, --table, --add-repeats and --drive-on");
        }

        var file = fixedLayout ?? CountTables.Read(sheet, dates, options.Hints);
        if (file.Sites.Count == 0)
        {
            throw new BadInputException($"{path}: has no counts under its header");
        }

        var locations = options.LocationsPath is null ? null : Sheet.Read(options.LocationsPath);
        var guesses = new[] { sheet, locations }.Where(read => read?.IsEncodingGuessed == true)
            .Select(read => $"{read!.Path} is not UTF-8, so it was read as Windows-1252; save it as UTF-8 if a name looks wrong");
        return (locations is null ? file : LocationsFile.Join(file, locations)) with { Notes = [.. file.Notes, .. guesses] };
    }

    private static IEnumerable<CountedSite> Chosen(CountFile file, string path, IReadOnlyList<string> wanted)
    {
        // An id is never taken for the name of another site.
        var chosen = wanted.SelectMany(word => file.Sites.Where(site => site.Id == word).ToList() is [_, ..] byId ? byId
            : file.Sites.Where(site => word.Equals(site.Label.Name, StringComparison.OrdinalIgnoreCase)).ToList() is [_, ..] byName ? byName
            : throw new BadInputException($"{path} has no site {Spelling.Quote(word)}. Its first is {Spelling.Quote(file.Sites[0].Id)}."));
        return wanted.Count == 0 ? file.Sites : file.Sites.IntersectBy([.. chosen.Select(site => site.Id)], site => site.Id);
    }
}
