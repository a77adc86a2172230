using CavActors.Core.Cabinet;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Messages;
using CavActors.Core.Road;

namespace CavActors.Core.Simulation;

/// <summary>Lets another controller take over between two ticks. It decides at once, on what its inputs show at that moment.</summary>
internal static class Handover
{
    public static void Perform(SiteModel from, SiteModel to, Roadway roadway, ControllerFeed feed, double nowS)
    {
        feed.Triggers |= Triggers.Signal;
        if (!from.Detectors.SequenceEqual(to.Detectors))
        {
            roadway.ChangeCourses(to.Road);
            Array.Clear(feed.Detectors);
            foreach (var (traffic, place) in Between(roadway, to.Road, Milestone.EnteredDetector, Milestone.LeftDetector))
            {
                ref var reading = ref feed.Detectors[traffic.Vehicles[place].Lane];
                reading = reading.AfterEntry();
            }
        }

        if (to.Inputs.VehicleReports && !from.Inputs.VehicleReports)
        {
            foreach (var (traffic, place) in Between(roadway, to.Road, Milestone.EnteredZone, Milestone.CrossedLine))
            {
                Introduce(traffic, place, to.Road, feed, nowS);
            }
        }
    }

    /// <summary>The vehicles of signalled lanes that have been noticed at one mark and not yet at another, in order on each lane.</summary>
    private static IEnumerable<(LaneTraffic Traffic, int Place)> Between(Roadway roadway, RoadModel road, Milestone passed, Milestone ahead)
    {
        bool IsBetween(Vehicle vehicle)
        {
            var marks = road.CourseOfLane(vehicle.Lane).Marks;
            int IndexOf(Milestone milestone) => Array.FindIndex(marks, mark => mark.Milestone == milestone);
            return !road.Layout.Lanes[vehicle.Lane].IsFree && vehicle.MarksPassed > IndexOf(passed) && vehicle.MarksPassed <= IndexOf(ahead);
        }

        return roadway.Stretches.SelectMany(traffic => Enumerable.Range(0, traffic.Count).Select(place => (Traffic: traffic, Place: place)))
            .Where(each => IsBetween(each.Traffic.Vehicles[each.Place]))
            .OrderBy(each => (each.Traffic.Vehicles[each.Place].Lane, each.Traffic.Vehicles[each.Place].Id));
    }

    private static void Introduce(LaneTraffic traffic, int place, RoadModel road, ControllerFeed feed, double nowS)
    {
        var vehicle = traffic.Vehicles[place];
        if (vehicle.Kind == VehicleKind.Conventional)
        {
            return;
        }

        var entry = new VehicleReport(
            vehicle.Id, vehicle.Lane, vehicle.Kind == VehicleKind.Automated, Milestone.EnteredZone, nowS, -traffic.PositionsM[place],
            traffic.SpeedsMps[place], IsQueued: false, road.CourseOfLane(vehicle.Lane).FreeFlowMs(vehicle.ArrivalMs, 0) / 1000.0);
        feed.Hear(entry);
        if (vehicle.IsHalted)
        {
            feed.Hear(entry with { Milestone = Milestone.Stopped, IsQueued = true });
        }
    }
}
