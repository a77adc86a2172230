using CavActors.Core.Control;

namespace CavActors.Core.Scenarios;

/// <summary>A scenario with every default filled in and every file read, as the journal keeps it.</summary>
internal sealed record Scenario(long Seed, IReadOnlyList<SiteGroup> Groups)
{
    /// <summary>Where its defaults came from.</summary>
    public int Format { get; init; } = ScenarioFormats.Paper;

    public IReadOnlyList<LinkSettings> Links { get; init; } = [];

    /// <summary>The same sites, each with random arrivals on every leg.</summary>
    public Scenario Isolated() => this with { Links = [] };
}

/// <summary>A site and its copies. The id is null in a scenario that has no list of sites.</summary>
internal sealed record SiteGroup(string? Id, SiteSettings Settings)
{
    public PlugInStamp? PlugIn { get; init; }

    /// <summary>In a fork, what was in charge before the control of the settings, in order of time.</summary>
    public IReadOnlyList<EarlierControl> Earlier { get; init; } = [];

    // The id keys the random streams, so adding copies must not rename the first one.
    public string IdOfCopy(int copy) => Id is null ? $"{copy}" : copy == 1 ? Id : $"{Id}-{copy}";

    public Site Copy(int copy, long seed) => new(IdOfCopy(copy), seed, Settings) { PlugIn = PlugIn, Earlier = Earlier };

    public ControlSettings ControlAfter(double timeS) =>
        Earlier.FirstOrDefault(earlier => earlier.UntilS > timeS)?.Control ?? Settings.Control;

    /// <summary>The same up to that time, and under other control from then on.</summary>
    public SiteGroup ForkAt(double timeS, ControlSettings control, PlugInStamp? plugIn)
    {
        EarlierControl[] periods = [.. Earlier, new(double.PositiveInfinity, Settings.Control, PlugIn)];
        var current = Array.FindIndex(periods, period => period.UntilS >= timeS);
        var goesOn = current == Earlier.Count && control == Settings.Control && plugIn == PlugIn;
        return goesOn ? this : this with
        {
            Settings = Settings with { Control = control },
            PlugIn = plugIn,
            Earlier = [.. periods[..current], periods[current] with { UntilS = timeS }],
        };
    }
}

/// <summary>Everything that decides the events of one intersection, apart from what its neighbours send.</summary>
internal sealed record Site(string Id, long Seed, SiteSettings Settings)
{
    public PlugInStamp? PlugIn { get; init; }

    public IReadOnlyList<EarlierControl> Earlier { get; init; } = [];

    /// <summary>Null in a scenario without links. In one with links, a site that has none still has a place.</summary>
    public NetworkPlace? Place { get; init; }

    public bool IsLinked => Place?.Network.IsLinked(Place.Group) == true;

    /// <summary>What its controller is told. This follows from what a run stores, so that playback needs no controller.</summary>
    public ControllerInputs Inputs => PlugIn?.Inputs ?? BuiltInInputs.Of(Settings);
}

/// <summary>What a run keeps of a user's controller: enough to know it again, and to play the run back without it.</summary>
internal sealed record PlugInStamp(string Name, string Sha256, ControllerInputs Inputs)
{
    /// <summary>In place of a hash, since a program is more than one file.</summary>
    public const string OfProgram = "";
}

internal sealed record EarlierControl(double UntilS, ControlSettings Control, PlugInStamp? PlugIn);
