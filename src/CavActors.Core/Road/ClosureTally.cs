using System.Numerics;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>Gathers who is inside the intersection during one survey, and then says how long each movement is closed by them.</summary>
internal sealed class ClosureTally
{
    // All by movement.
    private readonly Closure[] closures;
    private readonly Closure[][] crossedBy = new Closure[Movement.Count][];
    private readonly double[] clearInS = new double[Movement.Count];

    // By leg: how long until the left turns that have claimed are clear of the opposing lanes.
    private readonly double[] leftsClearInS = new double[Movement.LegCount];
    private readonly double[] lineToMeetingS;

    // A bit for each movement that has someone inside.
    private uint inside;

    public ClosureTally(RoadModel road, Closure[] closures, OpposingGaps gaps)
    {
        this.closures = closures;
        lineToMeetingS = Array.ConvertAll(Enum.GetValues<Leg>(), gaps.LineToMeetingS);

        // Where exits are shared, a right turn meets others only by merging, which is settled lane by lane.
        Movement[] crossing = [.. road.Layout.Movements.Where(movement => !road.SharesExits || movement.Turn != Turn.Right)];
        foreach (var movement in road.Layout.Movements)
        {
            var crossed = crossing.Contains(movement) ? crossing.Where(movement.Crosses) : [];
            crossedBy[movement.Index] = [.. crossed.Select(other => closures[other.Index])];
        }
    }

    /// <summary>A vehicle has begun that movement, and will be out of the intersection in so many seconds.</summary>
    public void NoteInside(Movement movement, double clearS)
    {
        inside |= 1u << movement.Index;
        clearInS[movement.Index] = double.MaxNative(clearInS[movement.Index], clearS);
    }

    /// <summary>A left turn has claimed its way, and will be clear of the opposing lanes in so many seconds.</summary>
    public void NoteLeftTurn(Leg from, double clearS) => leftsClearInS[(int)from] = double.MaxNative(leftsClearInS[(int)from], clearS);

    /// <summary>Ends the survey. A time of 0 or less leaves a movement open.</summary>
    public void Publish(WalkersState walkers, double nowS)
    {
        for (var leg = 0; leg < Movement.LegCount; leg++)
        {
            CloseForWalkers(leg, walkers.ApproachBusyUntilS[leg] + Junction.MarginS - nowS);
        }

        for (var exit = 0; exit < Movement.LegCount; exit++)
        {
            var through = new Movement((Leg)((exit + Movement.LegCount / 2) % Movement.LegCount), Turn.Through);
            var walkersS = walkers.ExitBusyUntilS[exit] + Junction.MarginS - nowS;
            var leftsS = leftsClearInS[exit] - lineToMeetingS[(int)through.From];
            closures[through.Index].Raise(double.MaxNative(walkersS, leftsS));
            leftsClearInS[exit] = 0;
        }

        for (; inside != 0; inside &= inside - 1)
        {
            var movement = BitOperations.TrailingZeroCount(inside);
            foreach (var crossed in crossedBy[movement])
            {
                crossed.Raise(clearInS[movement]);
            }

            clearInS[movement] = 0;
        }
    }

    private void CloseForWalkers(int leg, double forS)
    {
        foreach (var closure in new ReadOnlySpan<Closure>(closures, leg * Movement.TurnCount, Movement.TurnCount))
        {
            closure.ForS = forS;
        }
    }
}
