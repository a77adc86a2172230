using System.Collections.Concurrent;
using CavActors.Core.Driving;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;

namespace CavActors.Core.Road;

/// <summary>
/// Measures each kind of <see cref="TurnLoss"/> when it is first needed, by driving one vehicle alone through a green. A faster
/// exit counts too, as a negative loss. Sites with one road share these, on any thread.
/// </summary>
internal sealed class TurnLosses(RoadModel road)
{
    private readonly ConcurrentDictionary<(int Movement, Driver Driver), TurnLoss> known = [];
    private readonly Lock measuring = new();
    private readonly List<Sighting> sightings = [];
    private Roadway? empty;

    public TurnLoss Of(Vehicle vehicle)
    {
        var movement = road.Layout.Lanes[vehicle.Lane].MovementOf(vehicle.Turn);
        var driver = road.Drivers.Of(vehicle);
        if (vehicle.Turn == Turn.Through && !(road.SharesExits && road.Drivers.CarOn(movement.To).FreeSpeedMps > driver.FreeSpeedMps))
        {
            return default;
        }

        if (known.TryGetValue((movement.Index, driver), out var loss))
        {
            return loss;
        }

        lock (measuring)
        {
            return known[(movement.Index, driver)] = Measure(vehicle);
        }
    }

    private TurnLoss Measure(Vehicle like)
    {
        empty ??= new Roadway(road, _ => new Light { Aspect = Aspect.Protected });
        empty.Lanes[like.Lane].Arrive(new Vehicle(0, VehicleKind.Conventional, 0)
        {
            Lane = like.Lane,
            Leg = like.Leg,
            Turn = like.Turn,
            IsHeavy = like.IsHeavy,
            Temper = like.Temper,
            HasClaim = true,
        });
        sightings.Clear();
        for (var tick = 0L; sightings is not [.., { Milestone: Milestone.Exited }]; tick++)
        {
            empty.Step(tick, sightings);
        }

        Array.Find(empty.Stretches, stretch => stretch.Count > 0)!.RemoveAt(0);
        var course = road.CourseOf(like.Leg);
        var farEndMs = sightings.Find(sighting => sighting.Milestone == Milestone.ClearedIntersection).TimeMs;
        return new TurnLoss(farEndMs - course.FreeFlowMs(0, course.FarEndM), sightings[^1].TimeMs - course.FreeFlowMs(0, course.ExitM));
    }
}
