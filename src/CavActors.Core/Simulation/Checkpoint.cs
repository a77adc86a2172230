using CavActors.Core.Cabinet;
using CavActors.Core.Measures;
using CavActors.Core.Messages;
using CavActors.Core.Signals;

namespace CavActors.Core.Simulation;

/// <summary>A site between two ticks: enough to go on from there with the same events.</summary>
internal sealed record Checkpoint(
    long Tick,
    TrafficState Traffic,
    CrossingsState Crossings,
    VehiclePoolState Pool,
    HeadStatus[] Heads,
    CabinetState Cabinet,
    MonitorState Monitor,
    LedgerState Ledger,
    SavedParticipant[] Participants)
{
    /// <summary>Raise this with any change to what a checkpoint holds. Older ones are then ignored.</summary>
    public const int Version = 8;
}

internal sealed record SavedParticipant(Address Address, byte[] State);
