using CavActors.Core.Scenarios;
using static CavActors.Core.Scenarios.LaneUse;

namespace CavActors.Core.Tests;

/// <summary>
/// Valid sites of every shape: missing and one-way legs, shared and exclusive lanes, protected, split and pedestrian stages.
/// </summary>
internal static class RandomSites
{
    private static readonly LaneUse[][] Approaches =
        [[Ltr], [Ltr], [Lt, Tr], [L, Tr], [L, T, Tr], [L, T, R], [L, L, T, T, R], [L, R], [Lr], [T, T], [L, Lt, R], []];

    public static SiteSettings Draw(Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        LegSettings Leg() => new() { Lanes = Pick(Approaches), CrosswalkM = Pick(0, 8, 15, 28) };
        var legs = new LayoutSettings { North = Leg() with { Lanes = Pick(Approaches[..^1]) }, East = Leg(), South = Leg(), West = Leg() };
        var site = new SiteSettings
        {
            StepS = Pick(0.025, 0.05, 0.1, 0.1, 0.1),
            DurationS = 600,
            Layout = legs,
            Road = new() { SpeedKmh = Pick(30, 50, 60, 80), IntersectionM = Pick(10, 14, 22, 40) },
            Fleet = new() { Connected = Pick(0, 0.5, 1), Automated = Pick(0, 0.5, 1), Heavy = Pick(0, 0.05, 0.4) },
            Signal = Pick(
                new SignalSettings { YellowS = 3 },
                new SignalSettings { Pedestrians = WalkMode.Called, WalkS = 7, FlashingS = 0, YellowS = Pick(3, 4.5), AllRedS = Pick(1, 2), MinGreenS = 5 }),
        };
        var layout = Layout.Of(site);
        return site with
        {
            Layout = legs with { Stages = Stages(layout, random) },
            Demand = new() { VehiclesPerH = layout.Lanes.Length * Pick(30, 150, 400), PedestriansPerH = Pick(0, 100, 3_000) },
        };
    }

    /// <summary>A real street, with bays, turns on red, slip lanes, U-turns, a speed for each leg, and either side of the road.</summary>
    public static SiteSettings DrawStreet(Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var side = Pick(Side.Right, Side.Right, Side.Left);
        LegSettings Real(LegSettings leg)
        {
            var lanes = leg.Lanes.ToArray();
            if (lanes is [L or Ltr, ..] && random.Next(3) == 0)
            {
                lanes[0] = lanes[0] == L ? Ul : Ultr;
            }

            var hasFullLane = lanes.Any(lane => lane is not (L or Ul or R));
            double? acrossM = hasFullLane && lanes[0] is (L or Ul) ? Pick<double?>(null, 15, 47, 145) : null;
            double? kerbM = hasFullLane && lanes[^1] is R ? Pick<double?>(null, 12, 60) : null;
            return leg with
            {
                Lanes = side == Side.Right ? lanes : [.. Enumerable.Reverse(lanes).Select(Mirrored)],
                LeftBayM = side == Side.Right ? acrossM : kerbM,
                RightBayM = side == Side.Right ? kerbM : acrossM,
                KerbTurn = Pick(KerbTurn.Signal, KerbTurn.OnRed, KerbTurn.OnRed, KerbTurn.Yield, KerbTurn.Free),
                SpeedKmh = Pick<double?>(null, null, 40, 72),
                ApproachM = Pick<double?>(null, null, 150),
                ExitLanes = Pick(0, 0, 3),
            };
        }

        var plain = Draw(random);
        var legs = plain.Layout;
        var site = plain with
        {
            StepS = Pick(0.1, 0.1, 0.25, 0.5),
            Journal = Sites.Street.Journal,
            Driver = Sites.Street.Driver,
            Road = Sites.Street.Road with { SpeedKmh = plain.Road.SpeedKmh, IntersectionM = plain.Road.IntersectionM, DriveOn = side },
            Signal = plain.Signal with { YellowS = Math.Max(4, plain.Signal.YellowS) },
            Layout = new() { North = Real(legs.North), East = Real(legs.East), South = Real(legs.South), West = Real(legs.West) },
        };
        return site with { Layout = site.Layout with { Stages = Stages(Layout.Of(site), random) } };
    }

    private static LaneUse Mirrored(LaneUse lane) =>
        lane switch { L => R, R => L, Lt => Tr, Tr => Lt, Ul => Ru, Ultr => Ltru, _ => lane };

    private static List<StageSettings> Stages(Layout layout, Random random)
    {
        List<StageSettings> stages = [];
        var hasPedestrianStage = random.Next(5) == 0 && layout.Crosswalks.Length > 0;
        foreach (var street in layout.Stages)
        {
            StageSettings Only(Func<Movement, bool> test) => new() { Serves = [.. street.Serves.Where(name => test(layout.MovementOf(name)))] };
            bool IsOwnLeft(Movement movement) =>
                movement.IsAcross && layout.Lanes.Where(lane => lane.Leg == movement.From && lane.Movements.Any(each => each.IsAcross))
                    .All(lane => lane.Movements.All(each => each.IsAcross));
            static bool IsFirstLeg(Movement movement) => movement.From < Leg.South;
            StageSettings[] ofStreet = random.Next(5) switch
            {
                0 => [Only(IsOwnLeft), Only(_ => true)],
                1 => [Only(IsOwnLeft), Only(movement => !IsOwnLeft(movement))],
                2 => [Only(IsFirstLeg), Only(movement => !IsFirstLeg(movement))],
                3 => [Only(IsFirstLeg), Only(_ => true), Only(movement => !IsFirstLeg(movement))],
                _ => [Only(_ => true)],
            };
            var main = Math.Min(1, ofStreet.Length - 1);
            ofStreet[main] = ofStreet[main] with { Walks = hasPedestrianStage ? [] : street.Walks };
            stages.AddRange(ofStreet.Where((stage, index) => index == main || stage.Serves.Count > 0));
        }

        return hasPedestrianStage ? [.. stages, new() { Walks = [.. layout.Crosswalks.Select(crosswalk => crosswalk.Leg)] }] : stages;
    }
}
