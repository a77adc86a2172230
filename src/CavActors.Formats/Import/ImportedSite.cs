using CavActors.Core.Scenarios;
using CavActors.Formats.Counts;

namespace CavActors.Formats.Import;

/// <summary>A site that passes the rules of a scenario, and the counts that it came from.</summary>
internal sealed record ImportedSite(
    CountedSite Counted, CountSpan Span, Volumes Volumes, SiteSettings Settings, IReadOnlyList<string> Notes)
{
    private const double MostUsualHeavyShare = 0.5;

    /// <summary>Guesses that change its numbers.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public required LegMap Legs { get; init; }

    public string Id => Counted.Id;

    public DateOnly? Date => Span.Bins[0].Date;

    public string? Start => Span.Bins[0].StartMin is { } startMin ? Bin.Clock(startMin) : null;

    public double VehiclesPerH => Math.Round(Volumes.Movements.InOrder().Sum(), 2);

    public double PedestriansPerH => Math.Round(Volumes.Crosswalks.InOrder().Sum(), 2);

    /// <summary>The site, or else why it is skipped.</summary>
    public static (ImportedSite? Site, string? Fault) From(CountedSite counted, ImportOptions options)
    {
        var (span, fault) = counted.Fault is null ? CountSpan.Choose(counted, options) : (null, counted.Fault);
        if (span is null)
        {
            return (null, fault);
        }

        var builder = new SiteBuilder(counted, span);
        if (builder.Mean.Movements.InOrder().Sum() == 0)
        {
            return (null, "has no vehicles in the chosen time");
        }

        var settings = builder.Build();
        if (options.Window is not null)
        {
            settings = settings with { Demand = settings.Demand with { Profile = [.. builder.Profile()] } };
        }

        if (ScenarioRules.Check(new Scenario(0, [new(counted.Id, settings)])) is [var problem, ..])
        {
            return (null, $"the model cannot take it: {problem}");
        }

        // Synchro's columns are fixed, so odd volumes there are the modeller's own.
        var findings = new Findings(options.Hints.TrustsCounts || counted.Design is not null);
        foreach (var doubt in Plausibility.DoubtsOf(counted, span, builder.Mean, Layout.Of(settings)))
        {
            findings.Doubt(doubt);
        }

        findings.WarnIf(settings.Fleet.Heavy > MostUsualHeavyShare, "most of its vehicles are read as heavy");
        var site = new ImportedSite(counted, span, builder.Mean, settings, builder.Notes)
        {
            Legs = builder.Legs,
            Warnings = [.. findings.Warnings, .. counted.Warnings, .. span.Warnings],
        };
        return findings.Fault is null ? (site, null) : (null, findings.Fault);
    }
}
