using CavActors.Core.Control;
using CavActors.Core.Messages;
using CavActors.Core.Signals;

namespace CavActors.Core.Cabinet;

/// <summary>The traffic around a <see cref="SignalCabinet"/>: that of our own road, or of another simulator.</summary>
internal interface IStreet : IStageCalls
{
    /// <summary>What the radio hears of the equipped vehicles in the zone. Along each lane, their ids rise.</summary>
    Beacon[] Beacons(Radio radio, long tick);

    /// <summary>By lane.</summary>
    LaneCensus[] Census(long tick);

    /// <summary>By crosswalk: when its button was pressed.</summary>
    double?[] ButtonCalls();

    /// <summary>The vehicle may have crossed the line since the advice was sent.</summary>
    void Advise(PlannedEntry entry, long tick);
}
