using System.Diagnostics;
using CavActors.Cli.Output;
using CavActors.Core.Events;
using CavActors.Core.Simulation;
using CavActors.Core.Tests;
using CavActors.Formats.Scenarios;

namespace CavActors.Benchmarks;

/// <summary>Speed and memory on real layouts: examples/sixteen-lanes.yaml, and a city if one is given.</summary>
/// <param name="released">Another build of the tool to compare with. It runs format 2, the newest that has been released.</param>
/// <param name="city">A scenario of the user's.</param>
internal sealed class Streets(MeasuredTool tool, MeasuredTool released, string city, int sites, int rounds)
{
    private const string Joint = "--set control.type=joint --set fleet.connected=1 --set control.min_interval_s=1";

    private static readonly string Sixteen = Workspace.Example("sixteen-lanes.yaml");

    public void Speed()
    {
        using var sumo = NewSumo(out var arrivals);
        Console.WriteLine($"{sites} sites of 16 lanes for an hour. Intersection-seconds per CPU second, or ratios. Medians of {rounds} rounds, and their range.");
        var figures = Enumerable.Range(0, rounds).SelectMany(_ => OneRound(sumo, arrivals)).ToLookup(each => each.Name, each => each.Value);
        TextTable.Print(Console.Out, [.. figures.Select(figure => new[] { figure.Key, Targets.Spread(figure, figure.Max() > 100 ? 0 : 2) })], 1);
        Console.WriteLine();
    }

    public void Memory()
    {
        double PeakMb(int copies, int durationS) =>
            tool.Run("run", $"--set step_s=0.5 --set copies={copies} --set duration_s={durationS}", scenario: Sixteen).PeakBytes / 1e6;
        Console.WriteLine($"Peak MB of 8 sites for 1 and 10 hours: {PeakMb(8, 3_600):F0}, {PeakMb(8, 36_000):F0}");
        Console.WriteLine($"Of 1,000 and 10,000 sites for two minutes: {PeakMb(1_000, 120):F0}, {PeakMb(10_000, 120):F0}");
    }

    public void Python()
    {
        using var sumo = NewSumo(out var arrivals);
        sumo.SecondsPerSecond(arrivals, 1);
        string[] arguments = [Path.Combine(Workspace.Root, "tests", "CavActors.Benchmarks", "env_speed.py"), Sixteen, sumo.Folder];
        using var python = Process.Start(new ProcessStartInfo(Workspace.Python, arguments)
        {
            Environment = { ["CAVACTORS"] = tool.Program, ["PYTHONPATH"] = Path.Combine(Workspace.Root, "src", "python") },
        });
        python.WaitForExit();
    }

    /// <summary>Each ratio is of two measurements that follow each other closely, so that a machine that slows down slows both.</summary>
    private IEnumerable<(string Name, double Value)> OneRound(SumoSite sumo, List<VehicleArrived> arrivals)
    {
        Measured Run(MeasuredTool of, string options) => of.Run("run", $"--set copies={sites} {options}", scenario: Sixteen);
        var sumoFine = sumo.SecondsPerSecond(arrivals, 0.1);
        var sumoCoarse = sumo.SecondsPerSecond(arrivals, 1);
        yield return ("SUMO, step 0.1 s", sumoFine);
        yield return ("SUMO, step 1 s", sumoCoarse);
        foreach (var (name, options) in new[] { ("fixed", ""), ("fixed, step 0.5 s", "--set step_s=0.5"), ("joint", Joint) })
        {
            var ours = Run(tool, $"--threads 1 {options}");
            yield return (name, ours.PerCpuS);
            yield return ($"{name}, times SUMO at 0.1 s", ours.PerCpuS / sumoFine);
            yield return ($"{name}, times SUMO at 1 s", ours.PerCpuS / sumoCoarse);
            if (released is not null)
            {
                yield return ($"{name}, times the release", ours.PerCpuS / Run(released, $"--threads 1 --set format=2 {options}").PerCpuS);
            }

            yield return ($"{name}, 2 threads over 1 by wall time", ours.WallS / Run(tool, $"--threads 2 {options}").WallS);
        }

        var example = tool.RunExample();
        yield return ("the paper's example, wall time in s", example.WallS);
        if (released is not null)
        {
            yield return ("the paper's example, times the release", released.RunExample().WallS / example.WallS);
        }

        if (city is not null)
        {
            yield return ("city", tool.Run("run", "--threads 1", scenario: city).PerCpuS);
        }
    }

    private static SumoSite NewSumo(out List<VehicleArrived> arrivals)
    {
        var site = ScenarioFile.Load(Sixteen, [], _ => { }).Groups[0].Copy(1, 1);
        arrivals = [.. DirectSimulation.Record(site).Events.OfType<VehicleArrived>()];
        return new SumoSite(site.Settings);
    }
}
