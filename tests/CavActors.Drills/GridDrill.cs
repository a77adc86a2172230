using System.Diagnostics;

namespace CavActors.Drills;

/// <summary>Runs a square grid of linked sites on three new nodes, and reports what that took.</summary>
internal sealed class GridDrill(int side, int durationS, Action<string> report)
{
    public async Task RunAsync()
    {
        await using var rig = new Rig(network: null);
        await rig.Postgres.CreateAsync();
        await rig.CompleteAsync();

        // A small grid first, so that the nodes have loaded and compiled all that they need.
        await rig.CallAsync([.. rig.Grid(side: 4, durationS, seed: 2), "--cluster", rig.Urls]);
        var startCpuS = rig.Nodes.Sum(node => node.Process.CpuS);
        var idleMb = rig.Nodes.Sum(node => node.Process.PeakMemoryMb);
        var wall = Stopwatch.StartNew();

        var result = await rig.CallAsync([.. rig.Grid(side, durationS, seed: 1), "--cluster", rig.Urls]);

        var sites = side * side;
        var cpuS = rig.Nodes.Sum(node => node.Process.CpuS) - startCpuS;
        var peakMb = rig.Nodes.Sum(node => node.Process.PeakMemoryMb);
        report($"{sites} sites for {durationS} s: {wall.Elapsed.TotalSeconds:F0} s, {cpuS:F1} CPU s, digest {result["digest"]}");
        report($"  memory of all nodes: {idleMb} MB idle, {peakMb} MB at the peak, {(double)(peakMb - idleMb) / sites:F2} MB a site");
        report($"  messages: {result["messages"]["link"]} between sites, {result["messages"]["link_between_nodes"]} between nodes");
        Assert.Equal(0, (await Task.WhenAll(rig.Nodes.Select(node => node.MetricAsync("cluster_unreachable_total")))).Sum());
    }
}
