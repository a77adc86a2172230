using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Messages;

namespace CavActors.Core.Cabinet;

/// <summary>Gathers what the controller is to hear, so that the events of one tick make one decision.</summary>
internal sealed class ControllerFeed
{
    public Triggers Triggers { get; set; }

    public long LastDecisionTick { get; set; } = -1;

    public List<VehicleReport> Reports { get; init; } = [];

    /// <summary>By lane, as they would read if none had failed.</summary>
    public required DetectorReading[] Detectors { get; init; }

    /// <summary>When the controller has asked to be woken.</summary>
    public long? WakeTick { get; set; }

    public void Hear(VehicleReport report)
    {
        Reports.Add(report);
        Triggers |= report.Milestone switch
        {
            Milestone.EnteredZone => Triggers.VehicleEntered,
            Milestone.Stopped => Triggers.VehicleStopped,
            _ => Triggers.VehicleLeft,
        };
    }

    public void EnterDetector(int lane)
    {
        Detectors[lane] = Detectors[lane].AfterEntry();
        Triggers |= Triggers.Detector;
    }

    /// <param name="leftS">Null for a vehicle that has only changed lanes.</param>
    public void LeaveDetector(int lane, double? leftS)
    {
        Detectors[lane] = Detectors[lane].AfterExit(leftS);
        Triggers |= Triggers.Detector;
    }

    /// <summary>The news so far has gone into a decision.</summary>
    public void Clear(long tick)
    {
        Reports.Clear();
        Triggers = Triggers.None;
        LastDecisionTick = tick;
    }
}
