using System.Buffers;
using System.Text.Json;
using Akka.Persistence;
using CavActors.Actors.Journal;
using CavActors.Core.Simulation;
using Simulated = CavActors.Core.Simulation.Intersection;

namespace CavActors.Actors.Intersection;

internal static class Snapshots
{
    /// <summary>Null unless the snapshot is sound, of this checkpoint version, and agrees with the row that it follows.</summary>
    public static Simulated? Restore(
        SiteModel model, string persistenceId, RunStamp run, SelectedSnapshot snapshot,
        IReadOnlyList<SiteMark> marks, ArrayBufferWriter<byte> batch)
    {
        var row = snapshot.Metadata.SequenceNr;
        if (row < 1 || row > marks.Count || SnapshotRow.UsableCheckpoint(persistenceId, row, snapshot.Snapshot, run) is not { } checkpoint)
        {
            return null;
        }

        try
        {
            var intersection = new Simulated(model, checkpoint, batch);
            return SiteMark.Of(intersection.Tick, intersection.Ledger) == marks[(int)row - 1] ? intersection : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
