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
    private static readonly Dictionary<string, Action<Suites>> Parts = new()
    {
        ["speed"] = suites => suites.Targets.Speed(),
        ["decisions"] = suites => suites.Targets.Decisions(),
        ["flood"] = suites => suites.Targets.Flood(),
        ["memory"] = suites => suites.Targets.Memory(),
        ["streets"] = suites => suites.Streets.Speed(),
        ["streets-memory"] = suites => suites.Streets.Memory(),
        ["python"] = suites => suites.Streets.Python(),
        ["networks"] = suites => suites.Networks.Speed(),
        ["threads"] = suites => suites.Networks.Threads(),
        ["micro"] = _ => RunMicroBenchmarks(),
    };

    private static int Main(string[] arguments)
    {
        var parts = new Argument<string[]>("part") { Description = "Default: all." }.AcceptOnlyFromAmong([.. Parts.Keys]);
        var sites = new Option<int>("--sites") { DefaultValueFactory = _ => 200 };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 3 };
        var program = new Option<string>("--tool") { Description = "An installed tool, in place of this build." };
        var other = new Option<string>("--released") { Description = "Another build of the tool, to run beside it." };
        var city = new Option<FileInfo>("--city") { Description = "An imported network, to measure with its links and without." };
        var root = new RootCommand("Measures CavActors, and SUMO beside it.") { parts, sites, rounds, program, other, city };
        root.SetAction(parsed =>
        {
            string[] chosen = parsed.GetValue(parts) is [_, ..] given ? given : [.. Parts.Keys];
            if (Refusal(chosen, Math.Min(parsed.GetValue(sites), parsed.GetValue(rounds))) is { } refusal)
            {
                Console.Error.WriteLine(refusal);
                return 2;
            }

            Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores\n");
            using var tool = new MeasuredTool(parsed.GetValue(program));
            using var released = parsed.GetValue(other) is { } path ? new MeasuredTool(path) : null;
            var suites = new Suites(
                new Targets(tool, parsed.GetValue(sites), parsed.GetValue(rounds)),
                new Streets(tool, released, parsed.GetValue(sites), parsed.GetValue(rounds)),
                new Networks(tool, parsed.GetValue(city)?.FullName, parsed.GetValue(rounds)));
            Array.ForEach(chosen, part => Parts[part](suites));
            return 0;
        });
        return root.Parse(arguments).Invoke();
    }

    private static string Refusal(string[] parts, int leastCount) =>
        leastCount < 1 ? "--sites and --rounds must be at least 1."
        : !OperatingSystem.IsLinux() && parts is not ["micro"] ? "Every part but `micro` needs Linux."
        : parts.Intersect(["speed", "streets", "python", "networks", "threads"]).Any() ? Workspace.Missing(Need.Sumo) : null;

    // In this process, so with the tool's runtime settings.
    private static void RunMicroBenchmarks() => BenchmarkRunner.Run(
        typeof(Program).Assembly,
        DefaultConfig.Instance
            .AddJob(Job.ShortRun.WithWarmupCount(6).WithIterationCount(8).WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Path.Combine(Workspace.Root, "artifacts", "benchmarks"))
            .WithOptions(ConfigOptions.JoinSummary));

    private sealed record Suites(Targets Targets, Streets Streets, Networks Networks);
}
