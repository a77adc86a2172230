using CavActors.Core.Control;
using CavActors.Core.Driving;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>The places along a lane where something is noticed. Positions count from the stop line, negative before it.</summary>
internal sealed class Course
{
    /// <summary>Time loss is measured to here, beyond the far end of the intersection.</summary>
    public const double ExitLengthM = 100;

    private readonly double freeSpeedMps;

    public Course(RoadSettings road, Detector? detector)
    {
        freeSpeedMps = road.SpeedKmh / 3.6;
        StartM = -road.ApproachM;
        ZoneStartM = Math.Max(StartM, -road.ZoneM);
        FarEndM = road.IntersectionM;
        List<(double PositionM, Milestone)> marks =
        [
            (ZoneStartM, Milestone.EnteredZone),
            (0, Milestone.CrossedLine),
            (FarEndM, Milestone.ClearedIntersection),
            (ExitM, Milestone.Exited),
            (double.PositiveInfinity, Milestone.Exited),
        ];
        if (detector is not null)
        {
            marks.Add((Math.Max(StartM, -detector.UpstreamM), Milestone.EnteredDetector));
            marks.Add((Math.Max(StartM, -detector.DownstreamM), Milestone.LeftDetector));
        }

        Marks = [.. marks.OrderBy(mark => mark.PositionM)];
    }

    public double StartM { get; }

    public double ZoneStartM { get; }

    public double FarEndM { get; }

    public double ExitM => FarEndM + ExitLengthM;

    /// <summary>In order along the lane, ending with one that is never reached.</summary>
    public (double PositionM, Milestone Milestone)[] Marks { get; }

    /// <summary>When a vehicle would reach a position if nothing held it up.</summary>
    public long FreeFlowMs(long arrivalMs, double positionM) => arrivalMs + Clock.ToMs((positionM - StartM) / freeSpeedMps);
}
