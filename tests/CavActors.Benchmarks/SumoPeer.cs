using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using static CavActors.Tests.Support.SumoFolder;

namespace CavActors.Benchmarks;

/// <summary>SUMO at its best on our work: one actuated site with our arrivals and drivers, no pedestrians, and no output.</summary>
internal sealed class SumoPeer : IDisposable
{
    private readonly SumoFolder folder = new();
    private readonly Site site = Work.Site(new ControlSettings { Type = ControlType.Actuated });

    public SumoPeer()
    {
        var (road, driver, legs) = (site.Settings.Road, site.Settings.Driver, Enum.GetValues<Leg>());
        folder.Save("nodes", [
            Xml("node", ("id", "centre"), ("x", 0), ("y", 0), ("type", "traffic_light")),
            .. legs.Select(leg => Xml("node", ("id", leg), ("x", leg switch { Leg.East => 300, Leg.West => -300, _ => 0 }),
                ("y", leg switch { Leg.North => 300, Leg.South => -300, _ => 0 }))),
        ]);
        XElement Edge(string id, object from, object to, double lengthM) =>
            Xml("edge", ("id", id), ("from", from), ("to", to), ("speed", road.SpeedKmh / 3.6), ("length", lengthM));
        folder.Save("edges",
            legs.SelectMany(leg => new[] { Edge($"{leg}In", leg, "centre", road.ApproachM), Edge($"{leg}Out", "centre", leg, 100) }));
        folder.Save("connections", legs.Select(leg => Xml("connection", ("from", $"{leg}In"), ("to", ExitOf(leg)))));
        folder.Run("netconvert", "-n nodes.xml -e edges.xml -x connections.xml -o net.xml --no-turnarounds");
        folder.Save("additional", ActuatedSignal(legs));
        folder.Save("routes", [
            Xml(
                "vType", ("id", "car"), ("carFollowModel", "IDM"), ("accel", driver.AccelerationMps2), ("decel", driver.BrakingMps2),
                ("tau", driver.HeadwayS), ("length", driver.LengthM), ("minGap", driver.MinGapM), ("speedDev", 0)),
            .. legs.Select(leg => Xml("route", ("id", leg), ("edges", $"{leg}In {ExitOf(leg)}"))),
            .. DirectSimulation.Record(site).Events.OfType<VehicleArrived>().Select(arrival => Xml(
                "vehicle", ("id", arrival.Id), ("type", "car"), ("route", (Leg)arrival.Lane), ("depart", arrival.TimeMs / 1000.0),
                ("departPos", 0), ("departSpeed", "desired"))),
        ]);
    }

    public string Version => folder.Run("sumo", "--version").Split('\n')[0];

    /// <summary>Intersection-seconds in a second of its simulation loop, as it reports them. Loading is left out.</summary>
    public double Measure()
    {
        var log = folder.Run("sumo", $"-n net.xml -a additional.xml -r routes.xml --step-length {site.Settings.StepS} "
            + $"--end {site.Settings.DurationS} --time-to-teleport -1 --no-step-log --no-warnings --verbose");
        return double.Parse(Regex.Match(log, @"Real time factor: ([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
    }

    public void Dispose() => folder.Dispose();

    private static string ExitOf(Leg leg) => $"{new Movement(leg, Turn.Through).To}Out";

    private XElement[] ActuatedSignal(Leg[] legs)
    {
        var (signal, actuated) = (site.Settings.Signal, site.Settings.Control.Actuated);
        XElement[] Stage(string shown) =>
        [
            Xml(
                "phase", ("state", shown), ("duration", actuated.GapOutFromS), ("minDur", actuated.GapOutFromS),
                ("maxDur", signal.MaxGreenS - signal.FlashingS)),
            Xml("phase", ("state", shown), ("duration", signal.FlashingS)),
            Xml("phase", ("state", shown.Replace('G', 'y')), ("duration", signal.YellowS)),
            Xml("phase", ("state", "rrrr"), ("duration", signal.AllRedS)),
        ];
        XElement[] program =
        [
            Xml("param", ("key", "max-gap"), ("value", actuated.GapS)),
            .. legs.Select(leg => Xml("param", ("key", $"{leg}In_0"), ("value", $"{leg}Loop"))),
            .. Stage("GrGr"),
            .. Stage("rGrG"),
        ];
        return
        [
            .. legs.Select(leg => Xml(
                "inductionLoop", ("id", $"{leg}Loop"), ("lane", $"{leg}In_0"),
                ("pos", -actuated.DetectorM), ("period", 86_400), ("file", "NUL"))),
            Xml("tlLogic", program, ("id", "centre"), ("type", "actuated"), ("programID", "paper")),
        ];
    }
}
