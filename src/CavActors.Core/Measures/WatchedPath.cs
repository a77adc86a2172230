using CavActors.Core.Scenarios;

namespace CavActors.Core.Measures;

/// <summary>The way of one turn from one lane, as the <see cref="SafetyMonitor"/> knows it.</summary>
internal sealed class WatchedPath(Layout layout, LaneLayout lane, Turn turn)
{
    private const int BitsInSet = 64;

    public Movement Movement { get; } = lane.MovementOf(turn);

    public Leg To { get; } = lane.MovementOf(turn).To;

    public int ExitLane { get; } = layout.Exits.LaneOf(lane, turn);

    public double NearPlaceM { get; } = layout.Exits.PlaceOnNearCrosswalkM(lane);

    public double FarPlaceM { get; } = layout.Exits.PlaceOnFarCrosswalkM(lane, turn);

    /// <summary>Stands for it in a set of paths. Two may share a bit, which costs only a needless look.</summary>
    public ulong Bit { get; private set; }

    /// <summary>The other paths on which a vehicle could hit one on this.</summary>
    public ulong MetBits { get; private set; }

    /// <summary>By lane and then turn; null where the lane does not allow that.</summary>
    public static WatchedPath?[] AllOf(Layout layout)
    {
        WatchedPath? PathOf(LaneLayout lane, Turn turn) => lane.Movements.Contains(lane.MovementOf(turn)) ? new(layout, lane, turn) : null;
        WatchedPath?[] paths = [.. layout.Lanes.SelectMany(lane => Enum.GetValues<Turn>().Select(turn => PathOf(lane, turn)))];
        var used = paths.OfType<WatchedPath>().ToList();
        foreach (var (index, path) in used.Index())
        {
            path.Bit = 1UL << (index % BitsInSet);
        }

        foreach (var path in used)
        {
            path.MetBits = used.Where(other => other != path && path.MayMeet(other)).Aggregate(0UL, (bits, other) => bits | other.Bit);
        }

        return paths;
    }

    private bool MayMeet(WatchedPath other) =>
        Movement.Crosses(other.Movement) || Movement.YieldsTo(other.Movement) || (To == other.To && ExitLane == other.ExitLane);
}
