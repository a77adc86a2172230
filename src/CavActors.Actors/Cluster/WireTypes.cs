using System.Collections;
using System.Collections.Frozen;
using System.Text.RegularExpressions;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Simulation;
using Hyperion;

namespace CavActors.Actors.Cluster;

/// <summary>The only types that Hyperion may build from what another node sends. It asks by name, before it loads one.</summary>
internal sealed partial class WireTypes : ITypeFilter
{
    public static readonly Type[] Listed =
    [
        typeof(KeepRun), typeof(ResumeRun), typeof(CancelRun), typeof(GetRunStatus),
        typeof(RunStatus), typeof(RunRefused), typeof(RunBroken), typeof(RunPhase), typeof(RunProgress), typeof(RunId),
        typeof(RunStamp),
        typeof(RunSite), typeof(ReleaseSite), typeof(SiteProgress), typeof(SiteFinished), typeof(SiteFailed),
        typeof(NeighbourNews), typeof(LinkNews), typeof(Parcel), typeof(long?), typeof(byte[]), typeof(JourneyTotals), typeof(string[]),
        typeof(AskStoreContact), typeof(StoreContactSteady),
        typeof(SiteKey), typeof(FailureKind), typeof(MessageCounts), typeof(Digest),
        typeof(Totals), typeof(TravellerTotals), typeof(Distribution), typeof(Dictionary<long, long>), typeof(DictionaryEntry),
    ];

    private static readonly FrozenSet<string> Names = Listed.Select(type => Shorten(type.AssemblyQualifiedName!)).ToFrozenSet();

    public bool IsAllowed(string typeName) => Names.Contains(Shorten(typeName));

    private static string Shorten(string typeName) => AssemblyDetails().Replace(typeName, "");

    // Hyperion writes %core% in place of the details of the runtime's own assembly.
    [GeneratedRegex(@",%core%|, (Version|Culture|PublicKeyToken)=[\w.]+")]
    private static partial Regex AssemblyDetails();
}
