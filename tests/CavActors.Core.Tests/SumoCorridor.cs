using System.Diagnostics;
using System.Xml.Linq;
using CavActors.Core.Scenarios;
using static CavActors.Core.Scenarios.LaneUse;
using static CavActors.Core.Scenarios.MovementName;

namespace CavActors.Core.Tests;

/// <summary>The arterial of ../shared/sumo/corridor.py: built and run in SUMO, and as our scenario with the same arrivals and routes.</summary>
internal sealed class SumoCorridor : IDisposable
{
    // The side streets' four lanes and two kerb radii, as netconvert lays them out.
    private const double JunctionM = 20.8;
    private const double LegM = 300;

    private readonly SumoFolder folder = new();
    private readonly int[] gapsM;
    private readonly int[] offsetsS;
    private readonly int[][] greensS;
    private readonly int durationS;

    /// <param name="lastGreensS">Of the last signal, where they differ.</param>
    public SumoCorridor(int[] gapsM, int[] offsetsS, int mainPerH, int durationS, int[] lastGreensS = null)
    {
        this.gapsM = gapsM;
        this.offsetsS = offsetsS;
        this.durationS = durationS;
        int[] usualS = [32, 8, 18];
        greensS = [.. gapsM.Select(_ => usualS), lastGreensS ?? usualS];
        var build = $"corridor.build('.', {Listed(gapsM)}, offsets_s={Listed(offsetsS)}, main_per_h={mainPerH}, seconds={durationS})";
        using var python = Process.Start(new ProcessStartInfo("python3", ["-B", "-c", $"import corridor; {build}"])
        {
            WorkingDirectory = folder.FullName,
            Environment = { ["PYTHONPATH"] = Workspace.Shared("sumo") },
        });
        python.WaitForExit();
        var net = folder.Load("corridor.net.xml");
        foreach (var (phase, greenS) in net.Descendants("tlLogic").Last().Elements("phase").Where((_, index) => index % 3 == 0).Zip(greensS[^1]))
        {
            phase.SetAttributeValue("duration", greenS);
        }

        net.Save(Path.Combine(folder.FullName, "corridor.net.xml"));
    }

    /// <summary>Gives the trips that finished, and writes each vehicle's times of leaving its edges to exits.xml.</summary>
    public List<XElement> RunSumo()
    {
        folder.Run("sumo", "-c corridor.sumocfg --step-length 0.5 --time-to-teleport -1 --no-step-log --tripinfo-output trips.xml "
            + "--vehroute-output exits.xml --vehroute-output.exit-times --vehroute-output.write-unfinished");
        return [.. folder.Load("trips.xml").Root.Elements("tripinfo")];
    }

    /// <summary>When vehicles left an edge over its stop line, with the edge that they took next.</summary>
    public IEnumerable<(string Edge, string Next, double TimeS)> Crossings() => folder.Load("exits.xml").Descendants("route").SelectMany(route =>
    {
        var edges = ((string)route.Attribute("edges")).Split(' ');
        var timesS = ((string)route.Attribute("exitTimes") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse);
        return edges.Zip(edges.Skip(1), timesS).Where(crossing => crossing.Third >= 0);
    });

    public Scenario Scenario()
    {
        var arrivals = folder.Load("corridor.rou.xml").Descendants("vehicle").Select(ArrivalOf).ToLookup(each => each.Site, each => each.Arrival);
        LinkSettings Link(int from, Leg exit, int to, Leg leg) =>
            new() { From = $"C{from}", Exit = exit, To = $"C{to}", Leg = leg, LengthM = gapsM[Math.Min(from, to)] - JunctionM };
        return new Scenario(1, [.. offsetsS.Select((_, index) => new SiteGroup($"C{index}", Site(index, [.. arrivals[$"C{index}"]])))])
        {
            Links = [.. gapsM.SelectMany((_, west) => new[] { Link(west, Leg.East, west + 1, Leg.West), Link(west + 1, Leg.West, west, Leg.East) })],
        };
    }

    public void Dispose() => folder.Dispose();

    private static string Listed(int[] values) => $"[{string.Join(',', values)}]";

    private static (string Site, ListedArrival Arrival) ArrivalOf(XElement vehicle)
    {
        var edges = Array.ConvertAll(((string)vehicle.Element("route").Attribute("edges")).Split(' '), edge => edge.Split('_'));
        var movements = edges.Zip(edges.Skip(1), (into, outOf) => Enum.GetValues<Turn>()
            .Select(turn => new Movement(LegTowards(into[0], into[1]), turn)).First(each => each.To == LegTowards(outOf[1], outOf[0]))).ToList();
        var route = ListedRoute.Of(movements.Skip(1).Select(movement => movement.Turn));
        return (edges[0][1], new ListedArrival(Clock.ToMs((double)vehicle.Attribute("depart")), movements[0].From, movements[0].Turn, route));
    }

    private static Leg LegTowards(string node, string centre) => node[0] switch
    {
        'N' => Leg.North,
        'S' => Leg.South,
        'E' => Leg.East,
        'W' => Leg.West,
        _ => string.CompareOrdinal(node, centre) > 0 ? Leg.East : Leg.West,
    };

    // SUMO's cars keep 2.5 m, start without reacting, accelerate at 2.6 m/s², and stop at yellow if 4.5 m/s² will do.
    private SiteSettings Site(int index, ListedArrival[] arrivals) => Sites.Street with
    {
        StepS = 0.25,
        DurationS = durationS,
        Road = Sites.Street.Road with { SpeedKmh = 56, IntersectionM = JunctionM, ApproachM = LegM - JunctionM / 2 },
        Driver = Sites.Street.Driver with { MinGapM = 2.5, AccelerationMps2 = 2.6, BrakingMps2 = 4.5, YellowGoS = 0, StartUpLossS = 0 },
        Signal = Sites.Street.Signal with { YellowS = 3, AllRedS = 1 },
        Control = Sites.Street.Control with { OffsetS = offsetsS[index] },
        Demand = new() { Arrivals = arrivals, PedestriansPerH = 0, Movements = new() { Ebl = 8, Ebt = 84, Ebr = 8, Wbl = 8, Wbt = 84, Wbr = 8 } },
        Layout = new()
        {
            North = new() { Lanes = [L, Tr] },
            South = new() { Lanes = [L, Tr] },
            East = new() { Lanes = [L, T, Tr] },
            West = new() { Lanes = [L, T, Tr] },
            Stages =
            [
                new() { Serves = [Ebt, Ebr, Wbt, Wbr], GreenS = greensS[index][0] },
                new() { Serves = [Ebl, Wbl], GreenS = greensS[index][1] },
                new() { Serves = [Nbl, Nbt, Nbr, Sbl, Sbt, Sbr], GreenS = greensS[index][2] },
            ],
        },
    };
}
