using System.Text.Json.Nodes;

namespace CavActors.Drills;

/// <summary>Runs one city locally, then once for each fault on a cluster, and demands the same events every time.</summary>
/// <param name="sites">Of 60 simulated seconds each, in six rows with a snapshot after the fourth.</param>
/// <param name="seed">Of the city, the victims and the moments.</param>
/// <param name="report">Takes a line for each fault.</param>
internal sealed class FaultDrill(int sites, int seed, Action<string> report)
{
    private const int DurationS = 60;
    private const int SliceS = 10;
    private const int RowsPerSite = DurationS / SliceS;

    private readonly Random random = new(seed);

    /// <summary>
    /// For few sites: slows each write until work has resumed, and spares the short-lived processes the optimising compiler.
    /// </summary>
    public bool IsShort { get; init; }

    /// <summary>The sites form one grid, and their number must be a square.</summary>
    public bool IsLinked { get; init; }

    public async Task RunAsync(IEnumerable<Fault> faults)
    {
        using var network = Network.IsInOwnNamespace ? new Network() : null;
        await using var rig = new Rig(network, "--slice-s", $"{SliceS}");
        if (IsShort)
        {
            rig.KeepShort();
        }

        try
        {
            if (network is null)
            {
                rig.Nodes.ToList().ForEach(node => node.Relay = new Relay(rig.Postgres.Port));
            }
            else
            {
                await network.CreateAsync(rig.Nodes.Select(node => node.Host));
            }

            await rig.Postgres.CreateAsync();
            var local = await rig.CallAsync([.. City(rig), "--store", rig.LocalStore]);
            await rig.CompleteAsync();
            foreach (var (index, fault) in faults.Index())
            {
                await DrillAsync(rig, fault, $"{fault}-{index}", local);
            }
        }
        catch
        {
            report(await rig.EndAndReadLogsAsync());
            throw;
        }

        Assert.DoesNotContain(rig.Postgres.Password, await rig.EndAndReadLogsAsync());
    }

    private string[] City(Rig rig) => IsLinked ? rig.Grid((int)Math.Sqrt(sites), DurationS, seed) : Rig.Streets(sites, DurationS, seed);

    private static void RequireSameResults(JsonNode expected, JsonNode actual) => Assert.All(
        ["digest", "intersections", "simulated_s", "decisions", "vehicles", "pedestrians"],
        key => Assert.Equal(expected[key].ToJsonString(), actual[key]?.ToJsonString()));

    private async Task DrillAsync(Rig rig, Fault fault, string run, JsonNode local)
    {
        var (faults, watch, allRows) = (new Faults(rig, random, report), new RowWatch(rig.Postgres, run), sites * RowsPerSite);
        await faults.PrepareAsync(fault);

        // Only for a join does the run go on all the while that a process starts, so it is slowed at any size.
        var writeDelayS = fault == Fault.Join ? 24.0 / sites : IsShort ? 0.05 : 0;
        await rig.Postgres.BrakeAsync(writeDelayS);
        var client = rig.Start([.. City(rig), "--name", run, "--cluster", rig.Urls]);
        using var stop = new CancellationTokenSource();
        var following = watch.FollowAsync(stop.Token);
        try
        {
            var rowsBefore = allRows * random.Next(2, IsShort ? 6 : 40) / 100;
            await Rig.UntilAsync("the run is under way", () => Task.FromResult(watch.Rows >= rowsBefore));

            // The cluster must recover by itself from these, with no client to prompt it.
            var hasClient = fault is not (Fault.KillCoordinator or Fault.KillAll);
            if (!hasClient)
            {
                client.Kill();
            }

            watch.Restart();
            Assert.True(watch.Rows < allRows, "The run ended before its fault. Use more sites.");
            await faults.InflictAsync(fault);
            await rig.Postgres.ReleaseBrakeAsync();
            var rowsAfter = watch.Rows;
            await Rig.UntilAsync("work resumes", () => Task.FromResult(watch.Rows > rowsAfter || watch.Rows == allRows));
            await faults.AfterResumptionAsync(fault);
            while (watch.Rows is var rows && rows < allRows)
            {
                await Rig.UntilAsync($"the run goes on from row {rows}", () => Task.FromResult(watch.Rows > rows));
            }

            RequireSameResults(local, await rig.Members[0].ResultsAsync(run));
            if (hasClient)
            {
                RequireSameResults(local, JsonNode.Parse(await client.OutputAsync()));
            }
        }
        finally
        {
            await stop.CancelAsync();
            await following;
        }

        // The digest is chained over the stored events, so one that is missing or doubled would change it.
        RequireSameResults(local, await rig.CallAsync("replay", run, "--store", rig.Postgres.Url, "--json"));
        Assert.Equal(allRows, await watch.CountAsync());
        report($"{fault,-22} same digest, {allRows} rows; the longest pause took {watch.LongestPause.TotalSeconds:F1} s "
            + $"and ended {watch.LongestPauseEndedAt.TotalSeconds:F1} s after the fault began");
    }
}
