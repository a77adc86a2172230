using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>The time that slowing for a turn takes on an empty road, to the far end and to the exit. It is not delay.</summary>
internal readonly record struct TurnLoss(long ToFarEndMs, long ToExitMs)
{
    /// <summary>Drives one vehicle alone through a green.</summary>
    public static TurnLoss Measure(Turn turn, bool isHeavy, Course course, Drivers drivers, Clock clock)
    {
        var lane = new Lane(0, new LaneLayout([new(Leg.North, turn)], 1, 0), course, drivers, clock) { Light = new(IsGreen: true, null) };
        List<Sighting> sightings = [];
        lane.Arrive(new Occupant(0, VehicleKind.Conventional, 0) { Turn = turn, IsHeavy = isHeavy, HasClaim = true });
        for (var tick = 0L; sightings is not [.., { Milestone: Milestone.Exited }]; tick++)
        {
            Lane.Step([lane], tick, sightings);
        }

        var farEndMs = sightings.Find(sighting => sighting.Milestone == Milestone.ClearedIntersection).TimeMs;
        return new TurnLoss(farEndMs - course.FreeFlowMs(0, course.FarEndM), sightings[^1].TimeMs - course.FreeFlowMs(0, course.ExitM));
    }
}
