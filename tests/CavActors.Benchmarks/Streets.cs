using System.Diagnostics;
using CavActors.Core.Events;
using CavActors.Core.Simulation;
using CavActors.Core.Tests;
using CavActors.Formats.Scenarios;

namespace CavActors.Benchmarks;

/// <summary>Speed and memory on real layouts: examples/sixteen-lanes.yaml.</summary>
/// <param name="released">Another build of the tool to compare with. It runs format 2, the newest that has been released.</param>
internal sealed class Streets(MeasuredTool tool, MeasuredTool released, int sites, int rounds)
{
    private const string Joint = "--set control.type=joint --set fleet.connected=1 --set control.min_interval_s=1";
    private const int StartsInRound = 5;

    public static readonly string Sixteen = Workspace.Example("sixteen-lanes.yaml");

    public void Speed()
    {
        using var sumo = NewSumo(out var arrivals);
        Figures.Print($"{sites} sites of 16 lanes for an hour, and twice as many where noted.", rounds, () => OneRound(sumo, arrivals));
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

    private IEnumerable<(string Name, double Value)> OneRound(SumoSite sumo, List<VehicleArrived> arrivals)
    {
        (string Name, double StepS, string Options)[] cases =
        [
            ("fixed, step 0.1 s", 0.1, $"--set copies={sites}"),
            ("fixed, step 0.5 s, twice as many", 0.5, $"--set copies={2 * sites}"),
            ("joint, step 0.5 s", 0.5, $"--set copies={sites} {Joint}"),
        ];
        foreach (var (name, stepS, options) in cases)
        {
            Measured Run(MeasuredTool of) => of.Run("run", $"--set format=2 --set step_s={stepS} {options} --threads 1", scenario: Sixteen);
            var sumoAlike = sumo.SecondsPerSecond(arrivals, stepS);
            var sumoCoarse = sumo.SecondsPerSecond(arrivals, 1);
            var ours = Run(tool);
            yield return (name, ours.PerCpuS);
            yield return ($"{name}, times SUMO at that step", ours.PerCpuS / sumoAlike);
            yield return ($"{name}, times SUMO at 1 s", ours.PerCpuS / sumoCoarse);
            if (released is not null)
            {
                yield return ($"{name}, times the release", ours.PerCpuS / SameRun(ours, Run(released)).PerCpuS);
            }
        }

        for (var start = 0; start < StartsInRound; start++)
        {
            Measured Run(MeasuredTool of) => of.RunAsWritten(Sixteen, "--set", "format=2", "--set", "duration_s=1");
            var ours = Run(tool);
            yield return ("one second of one site, CPU time in s", ours.CpuS);
            if (released is not null)
            {
                yield return ("one second of one site, share of the release's", ours.CpuS / SameRun(ours, Run(released)).CpuS);
            }
        }
    }

    private static Measured SameRun(Measured ours, Measured theirs) =>
        (string)ours.Json["digest"] == (string)theirs.Json["digest"] ? theirs : throw new InvalidOperationException("The digests differ.");

    private static SumoSite NewSumo(out List<VehicleArrived> arrivals)
    {
        var site = ScenarioFile.Load(Sixteen, [], _ => { }).Groups[0].Copy(1, 1);
        arrivals = [.. DirectSimulation.Record(site).Events.OfType<VehicleArrived>()];
        return new SumoSite(site.Settings);
    }
}
