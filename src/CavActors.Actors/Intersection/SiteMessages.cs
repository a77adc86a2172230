using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Simulation;

namespace CavActors.Actors.Intersection;

internal abstract record SiteCommand(SiteKey Site) : IEntityMessage
{
    public string EntityId => Site.EntityId;

    public string Placement => Site.Placement;
}

/// <summary>Sets a site to work if it is not, and is answered by its progress or its outcome. The stamp is its run's.</summary>
internal sealed record RunSite(SiteKey Site, RunStamp Stamp) : SiteCommand(Site)
{
    /// <summary>The coordinator has the outcome, and keeps the site only for its neighbours' sake.</summary>
    public bool IsOutcomeKnown { get; init; }
}

/// <summary>From a linked site to another. It never sets one to work, or a network would outlive its cancellation.</summary>
internal sealed record NeighbourNews(SiteKey Site, RunStamp Stamp, LinkNews News) : SiteCommand(Site);

/// <summary>The coordinator has the outcome and will not ask again.</summary>
internal sealed record ReleaseSite(SiteKey Site) : SiteCommand(Site);

/// <summary>From a site to the coordinator of its run.</summary>
internal abstract record SiteReport(SiteKey Site) : IEntityMessage
{
    /// <summary>Of the run that the site works for. Null if it failed before it was told.</summary>
    public RunStamp? Stamp { get; init; }

    public string EntityId => Site.Run.Name;
}

internal sealed record SiteProgress(SiteKey Site, double ShareDone) : SiteReport(Site);

/// <summary>Sent only once the site's last row is stored.</summary>
internal sealed record SiteFinished(SiteKey Site, Digest Digest, long Rows, Totals Totals, MessageCounts Messages) : SiteReport(Site);

internal enum FailureKind
{
    /// <summary>The site or one of its children threw.</summary>
    Own,

    /// <summary>Not worth another try, such as a damaged row.</summary>
    Permanent,

    /// <summary>The store was away, or another incarnation of the site wrote the row first.</summary>
    Store,
}

/// <summary>The site has stopped.</summary>
internal sealed record SiteFailed(SiteKey Site, long StoredTick, string Cause, FailureKind Kind) : SiteReport(Site);
