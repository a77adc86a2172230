using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace CavActors.Core.Scenarios;

internal sealed record RadioSettings
{
    [Description("Share of the reports, beacons and advice that never arrive."), Range(0, 1.0)]
    public double Loss { get; init; }

    [Description("Time that each of them takes."), Range(0, 5.0)]
    public double LatencyS { get; init; }

    [Description("With latency: what a beacon takes a vehicle's acceleration to be in the step in which it has come onto a lane. `left-over` is an arbitrary one.")]
    public NewLaneAcceleration NewLaneAcceleration { get; init; } = NewLaneAcceleration.LeftOver;

    [Description("A reported position is off by up to so much, either way."), Range(0, 20.0)]
    public double PositionNoiseM { get; init; }

    [Description("Share of the lanes whose detector has failed, and so calls all the time."), Range(0, 1.0)]
    public double FailedDetectors { get; init; }
}

internal enum NewLaneAcceleration
{
    LeftOver,
    Own,
}
