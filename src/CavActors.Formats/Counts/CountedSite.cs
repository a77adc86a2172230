using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Utdf;

namespace CavActors.Formats.Counts;

/// <summary>What a count file says of one site, whatever its layout.</summary>
internal sealed record CountedSite(string Id)
{
    public SiteLabel Label { get; init; } = new();

    /// <summary>Why it cannot be imported.</summary>
    public string? Fault { get; init; }

    public IReadOnlyList<Bin> Bins { get; init; } = [];

    /// <summary>Where the bins are only a part of what was counted.</summary>
    public double? DayVehicles { get; init; }

    public SiteDesign? Design { get; init; }

    /// <summary>Traffic drives on the left, so that it is the right turn that crosses opposing traffic.</summary>
    public bool KeepsLeft { get; init; }

    public IReadOnlyList<Assumption> Assumed { get; init; } = [];

    /// <summary>Why some times that the file has are gaps. It is also among the warnings.</summary>
    public string? GapCause { get; init; }

    /// <summary>Guesses that change its numbers.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}

internal sealed record SiteLabel(string? Name = null, LocationSettings? Location = null, bool? IsSignalised = null)
{
    /// <summary>The file has coordinates for it, whether or not they make a <see cref="Location"/>.</summary>
    public bool HasCoordinates { get; init; }

    public SiteLabel Or(SiteLabel other) => new(Name ?? other.Name, Location ?? other.Location, IsSignalised ?? other.IsSignalised)
    {
        HasCoordinates = HasCoordinates || other.HasCoordinates,
    };
}

/// <param name="Layout">Its name, for people.</param>
/// <param name="Sites">In the order of the file.</param>
/// <param name="Notes">Routine remarks on the whole file.</param>
/// <param name="IdColumn">The folded name of the column that gave the ids.</param>
internal sealed record CountFile(string Layout, IReadOnlyList<CountedSite> Sites, IReadOnlyList<string> Notes, string? IdColumn = null)
{
    /// <summary>Guesses that change the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Empty for a layout whose columns are fixed.</summary>
    public IReadOnlyList<TableAccount> Tables { get; init; } = [];

    /// <summary>Of every cell that was read as a count.</summary>
    public double CellSum { get; init; }

    /// <summary>The bicycles and the like among those cells.</summary>
    public double OtherUsers { get; init; }
}
