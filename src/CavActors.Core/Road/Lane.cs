using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

internal sealed record LaneState(PlatoonState[] Platoons, Occupant[] Outside, Light Light, double[] LineClosedForS);

/// <summary>One lane from the start of its approach to beyond the exit, and the queue of vehicles that do not fit on it.</summary>
internal sealed class Lane
{
    private const double OutOfSightM = 200;
    private const double YellowMarginM = 0.25;

    private readonly Queue<Occupant> outside = new();
    private readonly int index;
    private readonly Drivers drivers;
    private readonly Clock clock;
    private readonly double stepS;
    private readonly Platoon trial;
    private Course course;

    public Lane(int index, LaneLayout layout, Course course, Drivers drivers, Clock clock)
    {
        (this.index, Layout, this.course, this.drivers, this.clock, stepS) = (index, layout, course, drivers, clock, clock.StepS);
        Platoons = Array.ConvertAll(layout.Movements, _ => new Platoon(drivers));
        (Platoon, trial) = (Platoons[0], new Platoon(drivers));
        SightM = drivers.Car.FreeSpeedMps * (drivers.Car.FreeSpeedMps / drivers.Car.BrakingMps2 + 2);
    }

    public LaneLayout Layout { get; }

    /// <summary>Everyone up to the far side of the intersection, and beyond it those who make the lane's first movement.</summary>
    public Platoon Platoon { get; }

    /// <summary>That one, and then those on the exits of the lane's other movements.</summary>
    public Platoon[] Platoons { get; }

    public IReadOnlyCollection<Occupant> Outside => outside;

    public Light Light { get; set; }

    /// <summary>By turn: how long others will still be in the way beyond the line.</summary>
    public double[] LineClosedForS { get; } = new double[3];

    /// <summary>From how far before the line a driver reckons with the intersection.</summary>
    public double SightM { get; }

    public void Arrive(Occupant vehicle) => outside.Enqueue(vehicle);

    /// <summary>
    /// Moves lanes from the tick before to this one. Each phase covers all of them before the next, since the processor can
    /// then work on several at once.
    /// </summary>
    public static void Step(ReadOnlySpan<Lane> lanes, long tick, List<Sighting> sightings)
    {
        foreach (var lane in lanes)
        {
            foreach (var platoon in lane.Platoons)
            {
                platoon.FollowLeaders();
            }
        }

        foreach (var lane in lanes)
        {
            lane.ObeySignalAndAdvice(tick - 1);
            lane.ObeyJunction(lane.Platoon);
        }

        foreach (var lane in lanes)
        {
            foreach (var platoon in lane.Platoons)
            {
                platoon.Move(lane.stepS);
            }
        }

        foreach (var lane in lanes)
        {
            lane.Notice(tick, sightings);
            lane.Admit(tick, sightings);
        }
    }

    /// <summary>
    /// Each driver decides once. Those who cannot stop comfortably go on if they will be over the line before red,
    /// which a trial run behind their real leaders tells; the others brake as hard as it takes.
    /// </summary>
    public void StartYellow(long yellowTicks)
    {
        var first = Platoon.FirstBeforeLine;
        var end = first;
        while (end < Platoon.Count && !CanStopComfortably(end))
        {
            end++;
        }

        if (end == first)
        {
            return;
        }

        trial.CopyFront(Platoon, end);
        for (var step = 0; step < yellowTicks; step++)
        {
            trial.FollowLeaders();
            ObeyJunction(trial);
            trial.Move(stepS);
        }

        for (var vehicle = first; vehicle < end; vehicle++)
        {
            Platoon.SingleOut(vehicle).RunsYellow = trial.PositionsM[vehicle] >= YellowMarginM;
        }
    }

    /// <summary>For a course with another detector. Those who have just entered are still to be noticed at every mark.</summary>
    public void ChangeCourse(Course changed)
    {
        course = changed;
        foreach (var platoon in Platoons)
        {
            for (var vehicle = 0; vehicle < platoon.Count; vehicle++)
            {
                var (occupant, positionM) = (platoon.Occupants[vehicle], platoon.PositionsM[vehicle]);
                var isUnseen = occupant.Slot is null && positionM >= course.ZoneStartM;
                occupant.MarksPassed = isUnseen ? 0 : course.Marks.Count(mark => mark.PositionM <= positionM);
                platoon.KeepQuietUntil(vehicle, double.NegativeInfinity, 0, 0);
            }
        }
    }

    public LaneState Save() => new(Array.ConvertAll(Platoons, platoon => platoon.Save()), [.. outside], Light, LineClosedForS);

    public void Restore(LaneState state)
    {
        foreach (var (platoon, saved) in Platoons.Zip(state.Platoons))
        {
            platoon.Restore(saved);
        }

        Array.ForEach(state.Outside, outside.Enqueue);
        state.LineClosedForS.CopyTo(LineClosedForS, 0);
        Light = state.Light;
    }

    private void Notice(long tick, List<Sighting> sightings)
    {
        foreach (var platoon in Platoons)
        {
            if (platoon.News.End > 0)
            {
                Spotter.Watch(platoon, index, course, clock, tick, sightings);
            }

            DropLeaderNobodyFollows(platoon);
        }

        if (Platoons.Length > 1)
        {
            TurnOff();
        }
    }

    /// <summary>Lets the first vehicle outside onto the lane if there is room: at full speed, or else at its leader's.</summary>
    private void Admit(long tick, List<Sighting> sightings)
    {
        if (!outside.TryPeek(out var vehicle))
        {
            return;
        }

        var waitedMs = clock.Ms(tick) - vehicle.ArrivalMs;
        var speedMps = drivers.Car.FreeSpeedMps;
        var positionM = course.StartM + (waitedMs < clock.StepMs ? speedMps * waitedMs / 1000 : 0);
        if (Platoon.Count > 0)
        {
            var gapM = Platoon.PositionsM[^1] - Platoon.DriverOf(Platoon.Count - 1).LengthM - positionM;
            var leaderSpeedMps = Platoon.SpeedsMps[^1];
            speedMps = drivers.Of(vehicle).FastestEntryMps(gapM, leaderSpeedMps);
            if (speedMps < leaderSpeedMps)
            {
                return;
            }
        }

        Platoon.Append(outside.Dequeue(), positionM, speedMps);
        sightings.Add(new Sighting(vehicle, index, Milestone.EnteredRoad, clock.Ms(tick), -positionM, speedMps));
    }

    private bool CanStopComfortably(int vehicle) =>
        Driver.BrakingToStopMps2(-Platoon.PositionsM[vehicle], Platoon.SpeedsMps[vehicle]) <= Platoon.DriverOf(vehicle).BrakingMps2;

    private void ObeyJunction(Platoon platoon)
    {
        if (course.Junction is { } shape)
        {
            Turning.Restrain(platoon, shape, LineClosedForS, SightM, stepS);
        }
    }

    private void ObeySignalAndAdvice(long tick)
    {
        Span<double> positions = Platoon.PositionsM, speeds = Platoon.SpeedsMps, accelerations = Platoon.AccelerationsMps2;
        var occupants = Platoon.Occupants;
        var untilGreenS = Light.GreenFromTick is { } green ? (green - tick) * stepS : double.PositiveInfinity;

        // Once one vehicle stops for the line, those behind it only need to follow.
        var lineIsHeeded = Light.IsGreen;
        for (var vehicle = Platoon.FirstBeforeLine; vehicle < positions.Length; vehicle++)
        {
            if (lineIsHeeded && (occupants[vehicle].Id > Platoon.LastSingledOutId || positions[vehicle] < course.ZoneStartM))
            {
                return;
            }

            // One who meant to go, and has since had to slow for someone ahead, stops after all.
            var (occupant, driver, distanceM, speedMps) =
                (occupants[vehicle], Platoon.DriverOf(vehicle), -positions[vehicle], speeds[vehicle]);
            occupant.RunsYellow = occupant.RunsYellow && (course.Junction is null || !CanStopComfortably(vehicle));
            if (occupant.RunsYellow)
            {
                continue;
            }

            ref var acceleration = ref accelerations[vehicle];
            if (occupant.Profile is { } profile)
            {
                var limitMps2 = profile.AccelerationLimitMps2(tick, distanceM, speedMps, driver.BrakingMps2, stepS);
                acceleration = double.MinNative(acceleration, limitMps2);
                acceleration = Light.IsGreen ? acceleration : driver.KeepStopInHand(acceleration, distanceM, speedMps, untilGreenS, stepS);
            }
            else if (!lineIsHeeded)
            {
                acceleration = double.MinNative(acceleration, driver.StopAtLine(distanceM, speedMps));
                lineIsHeeded = true;
            }
        }
    }

    private void TurnOff()
    {
        for (var vehicle = 0; vehicle < Platoon.Count && Platoon.PositionsM[vehicle] > 0; vehicle++)
        {
            var turn = Platoon.Occupants[vehicle].Turn;
            if (turn != Layout.Movements[0].Turn
                && Platoon.PositionsM[vehicle] >= course.Junction!.EndM(turn) + Platoon.DriverOf(vehicle).LengthM)
            {
                var exit = Platoons[Array.IndexOf(Layout.Movements, new Movement(Layout.Leg, turn))];
                exit.Append(Platoon.Inspect(vehicle), Platoon.PositionsM[vehicle], Platoon.SpeedsMps[vehicle]);
                Platoon.RemoveAt(vehicle--);
            }
        }
    }

    // A leader that vanished at the exit would let its follower speed up while that is still being measured.
    private void DropLeaderNobodyFollows(Platoon platoon)
    {
        var positions = platoon.PositionsM;
        if (positions.Length > 0 && (positions[0] >= course.ExitM + OutOfSightM || (positions.Length > 1 && positions[1] >= course.ExitM)))
        {
            platoon.RemoveAt(0);
        }
    }
}
