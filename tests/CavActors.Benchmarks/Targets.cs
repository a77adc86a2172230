using System.Text.Json.Nodes;
using CavActors.Cli.Output;
using MathNet.Numerics.Statistics;

namespace CavActors.Benchmarks;

/// <summary>The figures of docs/performance.md. Peers take turns within a round, so a machine that slows down slows them all.</summary>
internal sealed class Targets(MeasuredTool tool, int sites, int rounds)
{
    private const string TwentyVehicles = "--vehicles 20 --warm-up-s 8";

    public void Speed()
    {
        using var sumo = new SumoPeer();
        IEnumerable<(string, double)> Measure(string name, string control)
        {
            var before = sumo.Measure();
            var ours = tool.Run("run", $"{control} --set copies={sites} --threads 1");
            yield return (name, ours.PerCpuS);
            yield return ($"{name}, times SUMO", ours.PerCpuS / Math.Max(before, sumo.Measure()));
            yield return ($"{name}, KB for each site-hour", ours.StoreBytes / 1e3 / sites);
        }

        Figures.Print(
            $"{sites} of the paper's site for an hour, against {sumo.Version}.",
            rounds,
            () => [.. Measure("actuated", Work.Actuated), .. Measure("joint, exact", Work.Exact)]);
    }

    public void Decisions()
    {
        Console.WriteLine(
            "Decisions with 20 vehicles, through the actors, on 2 threads, in ms. Latency adds the wake-up of a sleeping thread.");
        string[] Row(string name, string options)
        {
            var step = Stress($"{TwentyVehicles} --seconds 10 --threads 2 {options}");
            var (decision, latency) = (step["decision_ms"], step["latency_ms"]);
            return [name, $"{step["decisions"]}", $"{decision["p50"]}", $"{decision["p99"]}", $"{latency["p50"]}", $"{latency["p99"]}"];
        }

        List<string[]> rows = [["", "decisions", "p50", "p99", "latency p50", "latency p99"], Row("exact", $"{Work.Exact} --rate 1000")];
        foreach (var (ants, actorCounts) in new (int, int[])[] { (10, [1, 2, 10]), (40, [1, 2, 10]), (160, [1, 2, 10]) })
        {
            // Short tapes, since a large colony takes long to generate one.
            rows.AddRange(actorCounts.Select(actors => Row(
                $"{ants} ants in {actors}",
                $"--set control.acs.ants={ants} --ant-actors {actors} --rate {2_000.0 / ants} --set duration_s={36_000 / ants}")));
        }

        Print(rows);
    }

    public void Flood()
    {
        Console.WriteLine("One controller, 100,000 events a second for a minute. Memory is at the start, the middle and the end.");
        string[] Row(string name, string control)
        {
            var step = Stress($"{control} --rate 100000 --seconds 60 --threads 1");
            return
            [
                name, $"{step["events_per_s"]}", $"{step["decisions_per_s"]}",
                $"{step["latency_ms"]["p99"]}", $"{step["latency_ms"]["max"]}",
                $"{step["calls_delivered"]} of {step["calls_sent"]}",
                string.Join(", ", step["memory_bytes"].AsObject().Select(moment => $"{(long)moment.Value / 1e6:F0}")),
            ];
        }

        Print([["", "events/s", "decisions/s", "p99 ms", "max ms", "calls", "MB"], Row("ACS", ""), Row("exact", Work.Exact)]);
    }

    public void Memory()
    {
        Console.WriteLine("Peak working set of the process for one site, in MB.");
        string[] Row(string name, string control)
        {
            var (hour, day) = (tool.Run("run", control).PeakBytes / 1e6, tool.Run("run", control, hours: 24).PeakBytes / 1e6);
            return [name, $"{hour:F0}", $"{day:F0}", $"{day / hour:F2}"];
        }

        Print([["", "1 hour", "24 hours", "ratio"], Row("actuated", Work.Actuated),
            Row("joint, exact", Work.Exact), Row("joint, ACS", "")]);
    }

    /// <summary>The median, and the range.</summary>
    public static string Spread(IEnumerable<double> values, int decimals)
    {
        double[] all = [.. values];
        string Text(double value) => value.ToString($"F{decimals}", null);
        return $"{Text(all.Median())} ({Text(all.Min())}-{Text(all.Max())})";
    }

    private static void Print(IEnumerable<string[]> rows)
    {
        TextTable.Print(Console.Out, [.. rows], labelColumns: 1);
        Console.WriteLine();
    }

    private JsonNode Stress(string options) => tool.Run("stress", options).Json["steps"][0];
}
