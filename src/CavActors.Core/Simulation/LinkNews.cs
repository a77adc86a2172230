namespace CavActors.Core.Simulation;

/// <summary>All that takes effect at a neighbour after one tick and up to another.</summary>
/// <param name="Deliveries">Encoded events.</param>
internal readonly record struct Parcel(long AfterTick, long UntilTick, byte[] Deliveries);

/// <summary>From a site to a neighbour. It may be lost, repeated or overtaken.</summary>
/// <param name="Sender">Its group.</param>
/// <param name="StoredTick">The sender has journaled what it was told up to here, and will never ask for it again.</param>
/// <param name="MissesAfterTick">Set where the sender asks to be told again from that tick on.</param>
internal sealed record LinkNews(int Sender, Parcel Parcel, long StoredTick, long? MissesAfterTick);
