namespace CavActors.Benchmarks;

/// <summary>The speed of linked sites, and what a second thread gains on long runs.</summary>
/// <param name="city">A linked scenario of the user's.</param>
internal sealed class Networks(MeasuredTool tool, string city, int rounds)
{
    private const int GridCopies = 100;

    // Each takes a minute or more on one thread.
    private const int LongGridCopies = 450;
    private const int LongSiteCopies = 1_000;

    public void Speed()
    {
        using var grid = new Grid();
        Figures.Print($"{GridCopies} grids of {Grid.Sites} sites for an hour.", rounds, () => SpeedRound(grid));
    }

    public void Threads()
    {
        using var grid = new Grid();
        IEnumerable<(string, double)> Gain(string name, string scenario, string options)
        {
            var one = tool.Run("run", $"{options} --threads 1", scenario: scenario);
            yield return ($"{name}, wall time on 1 thread in s", one.WallS);
            yield return ($"{name}, gain of 2 threads", one.WallS / tool.Run("run", $"{options} --threads 2", scenario: scenario).WallS);
        }

        Figures.Print("Long runs.", rounds, () =>
        [
            .. Gain("isolated", Streets.Sixteen, $"--set copies={LongSiteCopies}"),
            .. Gain("linked", grid.Scenario, $"--set step_s=0.5 --set copies={LongGridCopies}"),
        ]);
    }

    private IEnumerable<(string, double)> SpeedRound(Grid grid)
    {
        var before = grid.MeasureSumo();
        var ours = tool.Run("run", $"--set step_s=0.5 --set copies={GridCopies} --threads 1", scenario: grid.Scenario);
        var sumo = Math.Max(before, grid.MeasureSumo());
        yield return ("SUMO, step 1 s", sumo);
        yield return ("grid, step 0.5 s", ours.PerCpuS);
        yield return ("grid, times SUMO", ours.PerCpuS / sumo);
        if (city is not null)
        {
            var linked = tool.RunAsWritten(city);
            var isolated = tool.RunAsWritten(city, "--set", "links=null");
            yield return ("city, CPU time in s", linked.CpuS);
            yield return ("city, times the CPU of its isolated sites", linked.CpuS / isolated.CpuS);
        }
    }
}
