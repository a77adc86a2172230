using System.Numerics;
using System.Runtime.CompilerServices;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Driving;

/// <summary>
/// How a vehicle accelerates: the Intelligent Driver Model (Treiber et al., 2000) or IDM+ (Schakel et al., 2010), and how it
/// stops at a line and slows for a turn.
/// </summary>
/// <param name="reactionS">How long the first driver of a queue takes to start at green.</param>
internal sealed class Driver(DriverSettings settings, double freeSpeedMps, double reactionS = 0)
{
    /// <summary>What tyres allow on a dry road.</summary>
    public const double EmergencyBrakingMps2 = 9;

    /// <summary>Where the first vehicle of a queue stands, before the stop line.</summary>
    public const double StandingDistanceM = 1;

    private const double LeastClearanceM = 0.5;
    private const double LeastGapM = 0.01;

    // Keeps a quick test on the safe side of the full one, whose division it saves.
    private const double RoundingM = 1e-6;

    private const double TurnShareOfBraking = 0.6;

    // Its power needs no loop.
    private const int UsualDelta = 4;

    private readonly int delta = settings.Delta;
    private readonly double headwayGrowth = settings.HeadwayGrowth;
    private readonly double twiceGentleBrakingMps2 = 2 * TurnShareOfBraking * settings.BrakingMps2;
    private readonly bool isPlus = settings.Following == Following.IdmPlus;

    public double PerFreeSpeed { get; } = 1 / freeSpeedMps;

    public double ReactionS { get; } = reactionS;

    public double CriticalGapS { get; } = settings.CriticalGapS;

    public double FollowUpS { get; } = settings.FollowUpS;

    public double MergeGapS { get; } = settings.MergeGapS;

    public double FreeSpeedMps { get; } = freeSpeedMps;

    public double AccelerationMps2 { get; } = settings.AccelerationMps2;

    public double BrakingMps2 { get; } = settings.BrakingMps2;

    public double HeadwayS { get; } = settings.HeadwayS;

    public double MinGapM { get; } = settings.MinGapM;

    public double LengthM { get; } = settings.LengthM;

    /// <summary>Whoever would be at the line within this time of the start of yellow goes on, even if a stop is possible.</summary>
    public double YellowGoS { get; } = settings.YellowGoS;

    public double PerClosingScale { get; } = 1 / (2 * Math.Sqrt(settings.AccelerationMps2 * settings.BrakingMps2));

    /// <summary>From one front bumper to the next in a standing queue.</summary>
    public double SpacingM => LengthM + MinGapM;

    /// <summary>One step at constant acceleration. A vehicle that reaches zero speed within the step stays there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Move(ref double positionM, ref double speedMps, double accelerationMps2, double stepS)
    {
        var nextSpeedMps = speedMps + accelerationMps2 * stepS;
        if (nextSpeedMps >= 0)
        {
            positionM += (speedMps + nextSpeedMps) * 0.5 * stepS;
            speedMps = nextSpeedMps;
        }
        else
        {
            positionM -= speedMps * speedMps / (2 * accelerationMps2);
            speedMps = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> PositionsM, Vector<double> SpeedsMps) Move(
        Vector<double> positionsM, Vector<double> speedsMps, Vector<double> accelerationsMps2, Vector<double> stepsS)
    {
        var nextMps = speedsMps + accelerationsMps2 * stepsS;
        var rolls = Vector.GreaterThanOrEqual(nextMps, Vector<double>.Zero);
        var rolledM = positionsM + (speedsMps + nextMps) * 0.5 * stepsS;
        var stoppedM = positionsM - speedsMps * speedsMps / (2 * accelerationsMps2);
        return (Vector.ConditionalSelect(rolls, rolledM, stoppedM), nextMps & Vector.AsVectorDouble(rolls));
    }

    /// <summary>The steady braking that ends short of the line.</summary>
    public static double BrakingToStopMps2(double distanceM, double speedMps) =>
        speedMps * speedMps / (2 * double.MaxNative(distanceM - LeastClearanceM, distanceM / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Free(double speedMps) => AccelerationMps2 * FreeShare(speedMps);

    /// <summary>The share of its top acceleration that is left at that speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FreeShare(double speedMps)
    {
        var ratio = speedMps * PerFreeSpeed;
        if (delta == UsualDelta)
        {
            return 1 - ratio * ratio * ratio * ratio;
        }

        var power = ratio;
        for (var exponent = 1; exponent < delta; exponent++)
        {
            power *= ratio;
        }

        return 1 - power;
    }

    /// <summary>For several vehicles, which may differ from this driver in their top acceleration and speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Free(Vector<double> speedsMps, Vector<double> topsMps2, Vector<double> perFreeSpeeds)
    {
        var ratios = speedsMps * perFreeSpeeds;
        if (delta == UsualDelta)
        {
            return topsMps2 * (Vector<double>.One - ratios * ratios * ratios * ratios);
        }

        var powers = ratios;
        for (var exponent = 1; exponent < delta; exponent++)
        {
            powers *= ratios;
        }

        return topsMps2 * (Vector<double>.One - powers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DesiredGapM(double speedMps, double leaderSpeedMps) =>
        MinGapM + double.MaxNative(0, speedMps * (HeadwayS * (1 + headwayGrowth * speedMps) + (speedMps - leaderSpeedMps) * PerClosingScale));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Follow(double speedMps, double gapM, double leaderSpeedMps)
    {
        var crowding = DesiredGapM(speedMps, leaderSpeedMps) / double.MaxNative(gapM, LeastGapM);
        var keepingBackMps2 = AccelerationMps2 * crowding * crowding;
        var wantedMps2 = isPlus ? double.MinNative(Free(speedMps), AccelerationMps2 - keepingBackMps2) : Free(speedMps) - keepingBackMps2;
        return double.MaxNative(wantedMps2, -EmergencyBrakingMps2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Follow(
        Vector<double> freeMps2, Vector<double> speedsMps, Vector<double> gapsM, Vector<double> leadersMps,
        Vector<double> topsMps2, Vector<double> perClosingScales, Vector<double> headwaysS)
    {
        var timeGapsS = headwaysS * (Vector<double>.One + headwayGrowth * speedsMps);
        var dynamicGapsM = speedsMps * (timeGapsS + (speedsMps - leadersMps) * perClosingScales);
        var desiredM = new Vector<double>(MinGapM) + Vector.MaxNative(Vector<double>.Zero, dynamicGapsM);
        var crowding = desiredM / Vector.MaxNative(gapsM, new Vector<double>(LeastGapM));
        var keepingBackMps2 = topsMps2 * crowding * crowding;
        var wantedMps2 = isPlus ? Vector.MinNative(freeMps2, topsMps2 - keepingBackMps2) : freeMps2 - keepingBackMps2;
        return Vector.MaxNative(wantedMps2, new Vector<double>(-EmergencyBrakingMps2));
    }

    /// <summary>
    /// Follows the line as a standing leader. IDM overreacts to an obstacle that appears at once, as a yellow does,
    /// so braking goes beyond the comfortable only as far as stopping takes.
    /// </summary>
    public double StopAtLine(double distanceM, double speedMps)
    {
        var neededMps2 = BrakingToStopMps2(distanceM, speedMps);
        return neededMps2 >= BrakingMps2
            ? -Math.Min(neededMps2, EmergencyBrakingMps2)
            : double.MaxNative(Follow(speedMps, distanceM + MinGapM - StandingDistanceM, 0), -BrakingMps2);
    }

    /// <summary>Limits an acceleration so that comfortable braking would still keep the vehicle behind the line until green.</summary>
    public double KeepStopInHand(double accelerationMps2, double distanceM, double speedMps, double untilGreenS, double stepS)
    {
        var (nextPositionM, nextSpeedMps) = (-distanceM, speedMps);
        Move(ref nextPositionM, ref nextSpeedMps, accelerationMps2, stepS);
        var isFarFromLine = nextSpeedMps * nextSpeedMps < 2 * BrakingMps2 * (-nextPositionM - StandingDistanceM - RoundingM);
        if (isFarFromLine || nextPositionM + BrakingDistanceM(nextSpeedMps, untilGreenS - stepS) <= -StandingDistanceM)
        {
            return accelerationMps2;
        }

        var comfortSuffices = BrakingDistanceM(speedMps, untilGreenS) <= distanceM - LeastClearanceM;
        var brakingMps2 = comfortSuffices
            ? BrakingMps2
            : Math.Clamp(BrakingToStopMps2(distanceM, speedMps), BrakingMps2, EmergencyBrakingMps2);
        return double.MinNative(accelerationMps2, -brakingMps2);
    }

    /// <summary>Keeps under the curve of speeds from which gentle braking reaches the turning speed at the line.</summary>
    public double KeepTurningSpeed(double turnMps, double distanceM, double speedMps, double stepS)
    {
        var leftM = double.MaxNative(0, distanceM - speedMps * stepS);
        var allowedMps = Math.Sqrt(turnMps * turnMps + twiceGentleBrakingMps2 * leftM);
        return double.MaxNative((allowedMps - speedMps) / stepS, -BrakingMps2);
    }

    /// <summary>
    /// Whether, even after a step at full acceleration, gentle braking would end well before a point so far ahead. All drivers of a
    /// site brake alike.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> AreFarFrom(Vector<double> distancesM, Vector<double> speedsMps, Vector<double> topsMps2, Vector<double> stepsS)
    {
        var fastestMps = speedsMps + topsMps2 * stepsS;
        var roomsM = distancesM - fastestMps * stepsS - new Vector<double>(2 * StandingDistanceM);
        return Vector.LessThan(fastestMps * fastestMps, twiceGentleBrakingMps2 * roomsM);
    }

    /// <summary>
    /// The speed at which to enter the road behind a leader. Negative where even the leader's would be too fast for the gap.
    /// </summary>
    public double FastestEntryMps(double gapM, double leaderSpeedMps)
    {
        const int Trials = 4;
        for (var trial = Trials; trial >= 0; trial--)
        {
            var speedMps = leaderSpeedMps + Math.Max(0, FreeSpeedMps - leaderSpeedMps) * trial / Trials;
            if (DesiredGapM(speedMps, leaderSpeedMps) <= gapM)
            {
                return speedMps;
            }
        }

        return -1;
    }

    private double BrakingDistanceM(double speedMps, double withinS)
    {
        var timeS = double.MinNative(withinS, speedMps / BrakingMps2);
        return (speedMps - BrakingMps2 * timeS / 2) * timeS;
    }
}
