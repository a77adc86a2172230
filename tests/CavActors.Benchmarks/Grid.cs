using System.Globalization;
using System.Text.RegularExpressions;
using static CavActors.Tests.Support.SumoFolder;

namespace CavActors.Benchmarks;

/// <summary>A grid of 4 by 4 signals with three lanes each way under fixed time, for us and for SUMO. Both draw their own trips.</summary>
internal sealed class Grid : IDisposable
{
    public const int Sites = Side * Side;

    private const int Side = 4;
    private const int LinkM = 700;
    private const int ApproachM = 300;
    private const int TripsPerH = 3_000;
    private const int Entries = 4 * Side;
    private const double LeftShare = 0.1;
    private const double RightShare = 0.3;

    private readonly SumoFolder folder = new();

    public Grid()
    {
        File.WriteAllLines(Scenario, ScenarioLines());
        var signals = string.Join(',', Enumerable.Range(0, Sites).Select(site => NodeAt(site % Side, site / Side)));
        folder.Run(
            "netgenerate",
            $"--grid --grid.number {Side} --grid.length {LinkM} --grid.attach-length {ApproachM} --default.lanenumber 3 "
            + $"--default.speed 13.89 --tls.set {signals} --no-turnarounds -o net.xml");
        var random = new Random(1);
        folder.Save("routes", [
            Xml("vType", ("id", "car"), ("carFollowModel", "IDM"), ("speedDev", 0)),
            .. Enumerable.Range(0, TripsPerH).Select(trip => Xml(
                "vehicle", [Xml("route", ("edges", DrawRoute(random)))],
                ("id", trip), ("type", "car"), ("depart", trip * 3_600.0 / TripsPerH), ("departLane", "best"), ("departSpeed", "desired"))),
        ]);
    }

    public string Scenario => Path.Combine(folder.FullName, "grid.yaml");

    /// <summary>Intersection-seconds in a second of SUMO's loop, at a step of 1 s and with no output. Loading is left out.</summary>
    public double MeasureSumo()
    {
        var log = folder.Run("sumo", "-n net.xml -r routes.xml --end 3600 --no-step-log --no-warnings --verbose");
        return Sites * double.Parse(Regex.Match(log, @"Real time factor: ([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
    }

    public void Dispose() => folder.Dispose();

    // As netgenerate names them, with y upwards.
    private static string NodeAt(int x, int y) => (x, y) switch
    {
        (-1, _) => $"left{y}",
        (Side, _) => $"right{y}",
        (_, -1) => $"bottom{x}",
        (_, Side) => $"top{x}",
        _ => $"{(char)('A' + x)}{y}",
    };

    private static string DrawRoute(Random random)
    {
        var place = random.Next(Side);
        (int, int, int, int)[] starts = [(-1, place, 1, 0), (Side, place, -1, 0), (place, -1, 0, 1), (place, Side, 0, -1)];
        var (x, y, dx, dy) = starts[random.Next(starts.Length)];
        List<string> edges = [];
        do
        {
            edges.Add(NodeAt(x, y) + NodeAt(x + dx, y + dy));
            x += dx;
            y += dy;
            (dx, dy) = random.NextDouble() switch
            {
                < LeftShare => (-dy, dx),
                < LeftShare + RightShare => (dy, -dx),
                _ => (dx, dy),
            };
        }
        while (x is >= 0 and < Side && y is >= 0 and < Side);
        return string.Join(' ', edges);
    }

    private static IEnumerable<string> ScenarioLines()
    {
        const double PerH = (double)TripsPerH / Entries;
        string[] bounds = ["nb", "sb", "eb", "wb"];
        var movements = bounds.Select(bound =>
            $"{bound}l: {PerH * LeftShare}, {bound}t: {PerH * (1 - LeftShare - RightShare)}, {bound}r: {PerH * RightShare}");
        string[] Street(int from, string exit, int to, string leg) =>
        [
            $"  - {{from: {from}, exit: {exit}, to: {to}, leg: {leg}, length_m: {LinkM}}}",
            $"  - {{from: {to}, exit: {leg}, to: {from}, leg: {exit}, length_m: {LinkM}}}",
        ];
        var sites = Enumerable.Range(0, Sites).ToList();
        var sixteenLanes = File.ReadLines(Workspace.Example("sixteen-lanes.yaml"));
        return
        [
            .. sixteenLanes.Select(line => line.StartsWith("  movements:", StringComparison.Ordinal)
                ? $"  movements: {{{string.Join(", ", movements)}}}"
                : line.Replace("[L, T, T, R]", "[L, T, R]", StringComparison.Ordinal)),
            "sites:",
            .. sites.Select(site => $"  - id: {site}"),
            "links:",
            .. sites.Where(site => site % Side < Side - 1).SelectMany(site => Street(site, "east", site + 1, "west")),
            .. sites.SkipLast(Side).SelectMany(site => Street(site, "south", site + Side, "north")),
        ];
    }
}
