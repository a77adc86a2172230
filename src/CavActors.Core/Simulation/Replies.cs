using CavActors.Core.Control;
using CavActors.Core.Control.Estimation;
using CavActors.Core.Events;

namespace CavActors.Core.Simulation;

/// <summary>A participant's answer to one <see cref="Request"/>.</summary>
internal abstract record Reply
{
    public static Reply Nothing { get; } = new SeveralHappened([]);
}

internal sealed record Happened(SiteEvent Event) : Reply;

internal sealed record SeveralHappened(SiteEvent[] Events) : Reply;

internal sealed record Reported(VehicleSeen Seen, VehicleReport Report) : Reply;

internal sealed record Showing(SignalChanged Change, long? DueTick) : Reply;

/// <summary>The retry tick is the first at which the same command would be safe.</summary>
internal sealed record Refused(CommandRefused Refusal, long? RetryTick) : Reply;

internal sealed record Commanded(Decided Decided, int NextStage, IReadOnlyList<PlannedEntry> ChangedEntries) : Reply;

internal sealed record Saved(byte[] State) : Reply;
