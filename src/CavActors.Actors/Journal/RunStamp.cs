namespace CavActors.Actors.Journal;

/// <summary>
/// Tells a run from every other that has had its name. It is drawn when the run is stored, and every row of the run carries it.
/// A run of journal format 1 has none in its rows, so the checksum of its first row stands in.
/// </summary>
internal sealed record RunStamp(long Value, bool IsInRows)
{
    /// <summary>What a row of this run carries.</summary>
    public long? InRows => IsInRows ? Value : null;

    public static RunStamp New() => new(Random.Shared.NextInt64(), IsInRows: true);
}
