using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using CavActors.Formats.Scenarios;

namespace CavActors.Benchmarks;

internal sealed record Measured(JsonNode Json, double WallS, double CpuS, long PeakBytes, long StoreBytes)
{
    /// <summary>Intersection-seconds.</summary>
    public double PerCpuS => (double)Json["simulated_s"] / CpuS;
}

/// <summary>The real tool as a process of its own, with a new SQLite store each time, measured from start to exit.</summary>
internal sealed class MeasuredTool : IDisposable
{
    private const double ClockTicksPerS = 100;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cavactors-benchmark-");

    /// <param name="program">An installed tool; by default this build.</param>
    public MeasuredTool(string program)
    {
        Program = Path.GetFullPath(program ?? Path.ChangeExtension(typeof(Cli.Program).Assembly.Location, null));
        File.WriteAllText(Path.Combine(folder.FullName, "paper.yaml"), Examples.Text("paper"));
    }

    public string Program { get; }

    public Measured RunAsWritten(string scenario, params string[] options) => Measure([Program, "run", scenario, .. options, "--json"]);

    /// <param name="command">`run` or `stress`.</param>
    /// <param name="options">Split at spaces.</param>
    /// <param name="hours">Simulated.</param>
    /// <param name="scenario">A file.</param>
    public Measured Run(string command, string options, int hours = 1, string scenario = "paper.yaml") => Measure(
    [
        Program, command, scenario,
        .. $"--set step_s=0.1 --set duration_s={hours * 3_600} {options} --json".Split(' ', StringSplitOptions.RemoveEmptyEntries),
    ]);

    public void Dispose() => folder.Delete(recursive: true);

    private Measured Measure(string[] words)
    {
        Array.ForEach(folder.GetFiles("*.db*"), file => file.Delete());
        var (cpuBeforeS, wall, peakBytes) = (CpuOfEndedChildrenS(), Stopwatch.StartNew(), 0L);
        using var process = Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(50)))
        {
            peakBytes = Math.Max(peakBytes, PeakBytesOf(process));
        }

        var (wallS, cpuS) = (wall.Elapsed.TotalSeconds, CpuOfEndedChildrenS() - cpuBeforeS);
        return process.ExitCode == 0
            ? new Measured(JsonNode.Parse(output.Result), wallS, cpuS, peakBytes, folder.GetFiles("*.db*").Sum(file => file.Length))
            : throw new InvalidOperationException($"The tool failed: {errors.Result}");
    }

    // Fields 16 and 17 of proc_pid_stat(5), user and system time. .NET cannot tell the time of a process that has ended.
    private static double CpuOfEndedChildrenS() => File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15]
        .Sum(field => long.Parse(field, CultureInfo.InvariantCulture)) / ClockTicksPerS;

    private static long PeakBytesOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }
}
