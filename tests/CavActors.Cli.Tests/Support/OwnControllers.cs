using CavActors.Core.Control;

namespace CavActors.Cli.Tests;

/// <summary>Fixed time, as a user would write it. The tests load this assembly as a plug-in.</summary>
public sealed class Metronome(double greenS = 26, int detectorM = 0) : ISignalController
{
    public ControllerInputs Inputs { get; } = new() { Detector = detectorM == 0 ? null : new Detector(detectorM, 0) };

    public ControlDecision Decide(Observation observation) =>
        new() { EndWalkS = observation.Signal.GreenStartS + greenS - observation.Signal.FlashingS };
}

/// <summary>Ends every green at once, skips to stages that do not exist, and sends everyone over the line now.</summary>
public sealed class Reckless : ISignalController
{
    public ControllerInputs Inputs { get; } = new() { VehicleReports = true, Buttons = true };

    public ControlDecision Decide(Observation observation) => new()
    {
        EndWalkS = (observation.DecisionNumber % 3) switch { 0 => double.NaN, 1 => double.NegativeInfinity, _ => observation.TimeS },
        NextStage = (int)(observation.DecisionNumber % 5) - 2,
        Entries = [.. observation.Lanes.SelectMany(lane => lane.Vehicles)
            .Select(vehicle => new PlannedEntry(vehicle.Id ?? -1, observation.TimeS))],
        PredictedVehicleDelayS = double.NaN,
    };
}

public sealed class Speechless : ISignalController
{
    public ControllerInputs Inputs { get; } = new();

    public ControlDecision Decide(Observation observation) => null;
}
