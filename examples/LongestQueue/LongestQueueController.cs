using CavActors.Core.Control;

namespace LongestQueue;

/// <summary>Keeps a green until its vehicles near the line have gone, then serves the stage where most people wait.</summary>
/// <param name="reachM">How far from the line vehicles count. Set it with `--set control.parameters.reach_m=40`.</param>
public sealed class LongestQueueController(double reachM = 30) : ISignalController
{
    public ControllerInputs Inputs { get; } = new() { Buttons = true, Detector = new Detector(UpstreamM: reachM, DownstreamM: 0) };

    public ControlDecision Decide(Observation observation)
    {
        var green = observation.Signal.Stage;
        var isInUse = observation.Lanes.Any(lane => lane.Stage == green && lane.Detector.Vehicles > 0);

        // Each second of a pedestrian call counts a little, so that a quiet crosswalk gets its turn in the end.
        var vehicles = observation.Lanes.Select(lane => (lane.Stage, Demand: (double)lane.Detector.Vehicles));
        var people = observation.Crosswalks.Select(walk => (walk.Stage, Demand: 1 + (observation.TimeS - walk.ButtonPressedS) / 10 ?? 0));
        var busiest = vehicles.Concat(people).Where(each => each.Stage != green && each.Demand > 0)
            .GroupBy(each => each.Stage, each => each.Demand).MaxBy(stage => stage.Sum());

        // Without an end, the green holds up to its maximum. An end before the minimum would be refused, and kept until then.
        return new ControlDecision
        {
            EndWalkS = isInUse || busiest is null ? null : Math.Max(observation.TimeS, observation.Signal.EarliestWalkEndS),
            NextStage = busiest?.Key,
        };
    }
}
