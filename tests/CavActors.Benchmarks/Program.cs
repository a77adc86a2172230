using System.CommandLine;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace CavActors.Benchmarks;

internal static class Program
{
    private static readonly Dictionary<string, Action<Targets>> Parts = new()
    {
        ["speed"] = targets => targets.Speed(),
        ["decisions"] = targets => targets.Decisions(),
        ["flood"] = targets => targets.Flood(),
        ["memory"] = targets => targets.Memory(),
        ["micro"] = _ => RunMicroBenchmarks(),
    };

    private static int Main(string[] arguments)
    {
        var parts = new Argument<string[]>("part") { Description = "Default: all." }.AcceptOnlyFromAmong([.. Parts.Keys]);
        var sites = new Option<int>("--sites") { DefaultValueFactory = _ => 200 };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 3 };
        var root = new RootCommand("Measures CavActors, and SUMO beside it.") { parts, sites, rounds };
        root.SetAction(parsed =>
        {
            string[] chosen = parsed.GetValue(parts) is [_, ..] given ? given : [.. Parts.Keys];
            if (Refusal(chosen, Math.Min(parsed.GetValue(sites), parsed.GetValue(rounds))) is { } refusal)
            {
                Console.Error.WriteLine(refusal);
                return 2;
            }

            Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores\n");
            using var tool = new MeasuredTool();
            Array.ForEach(chosen, part => Parts[part](new Targets(tool, parsed.GetValue(sites), parsed.GetValue(rounds))));
            return 0;
        });
        return root.Parse(arguments).Invoke();
    }

    private static string Refusal(string[] parts, int leastCount) =>
        leastCount < 1 ? "--sites and --rounds must be at least 1."
        : !OperatingSystem.IsLinux() && parts is not ["micro"] ? "Every part but `micro` needs Linux."
        : parts.Contains("speed") ? Workspace.Missing(Need.Sumo) : null;

    // In this process, so with the tool's runtime settings.
    private static void RunMicroBenchmarks() => BenchmarkRunner.Run(
        typeof(Program).Assembly,
        DefaultConfig.Instance
            .AddJob(Job.ShortRun.WithWarmupCount(6).WithIterationCount(8).WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Path.Combine(Workspace.Root, "artifacts", "benchmarks"))
            .WithOptions(ConfigOptions.JoinSummary));
}
