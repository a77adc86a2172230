using CavActors.Sweeps;

namespace CavActors.Cli.Tests;

public sealed class SweepTests : IDisposable
{
    private const string Small = "PAPER --set step_s=0.1 --set vehicles=40 --set control.solver=exact";
    private const string Grid =
        $"sweep {Small} --vary control.type=fixed,joint --vary demand.vehicles_per_h=1000:2000:1000 --seeds 3 --seed 5";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Intervals_match_a_hand_calculation()
    {
        // The standard deviation of 2, 4, 9 is sqrt(13), and Student's t for 2 degrees of freedom is 4.3027.
        var mean = Statistics.MeanOf([2, 4, 9]);
        Assert.Equal(5, mean.Mean);
        Assert.Equal(4.3027 * Math.Sqrt(13.0 / 3), mean.HalfWidth.Value, 0.001);
        Assert.Equal(new(1, 0), Statistics.PairedDifference([2, 4, 9], [1, 3, 8]));
        Assert.Equal(new(0.5, 0), Statistics.PairedRatio([2, 4, 9], [4, 8, 18]));
        Assert.Null(Statistics.MeanOf([2]).HalfWidth);
    }

    [Theory]
    [InlineData("k=0:0.2:0.05", "0 0.05 0.1 0.15 0.2")]
    [InlineData("k=a, 10:25:10 ,b", "a 10 20 b")]
    [InlineData(@"k=C:\counts.csv", @"C:\counts.csv")]
    public void Values_are_listed_or_stepped(string argument, string expected) =>
        Assert.Equal(expected.Split(' '), Axis.Parse(argument).Values);

    [Fact]
    public async Task Each_row_is_the_single_run_of_its_settings_and_seed_and_differences_are_paired()
    {
        var sweep = await tool.CallAsync($"{Grid} --store none --json --out DIR/runs.csv --means DIR/means.csv");
        var table = File.ReadAllLines(tool.PathOf("runs.csv")).Select(line => line.Split(',')).ToArray();
        var delayColumn = Array.IndexOf(table[0], "mean_person_delay_s");
        double[] Delays(string type) =>
            [.. table.Where(row => row[0] == type && row[1] == "2000").Select(row => double.Parse(row[delayColumn], null))];
        var single = await tool.CallAsync($"run {Small} --set demand.vehicles_per_h=2000 --seed 6 --store none --json");
        Assert.Equal((0, 13), (sweep.ExitCode, table.Length));
        Assert.Equal((double)single.Json["mean_person_delay_s"], Delays("joint")[1]);

        var variant = sweep.Json["variants"][3];
        var delay = variant["measures"]["mean_person_delay_s"];
        Assert.Equal(("joint", "2000"), ((string)variant["labels"]["control.type"], (string)variant["labels"]["demand.vehicles_per_h"]));
        Assert.Equal(Delays("joint").Average(), (double)delay["mean"], 9);
        Assert.Equal(Delays("joint").Average() - Delays("fixed").Average(), (double)delay["difference"], 9);
        Assert.Null(sweep.Json["variants"][2]["measures"]["mean_person_delay_s"]["difference"]);
        Assert.Contains($"joint,2000,mean_person_delay_s,{delay["mean"]},{delay["ci95"]},{delay["difference"]},{delay["difference_ci95"]}",
            File.ReadAllLines(tool.PathOf("means.csv")));
    }

    [Fact]
    public async Task A_killed_sweep_resumes_and_replays_to_the_same_table()
    {
        var process = tool.Start($"{Grid} --name s --slice-s 1");
        await tool.WaitForRowsAsync(process, 100);
        process.Kill();
        await Tool.FinishAsync(process);
        Assert.Equal("unfinished", (string)(await tool.CallAsync("replay s --store STORE --json")).Json["status"]);

        await tool.CallAsync("resume s --store STORE --out DIR/resumed.csv");
        var replayed = await tool.CallAsync("replay s --store STORE --verify --out DIR/replayed.csv");
        await tool.CallAsync($"{Grid} --store none --out DIR/whole.csv");
        Assert.Contains("against control.type=fixed", replayed.Out);
        Assert.Equal(File.ReadAllText(tool.PathOf("whole.csv")), File.ReadAllText(tool.PathOf("resumed.csv")));
        Assert.Equal(File.ReadAllText(tool.PathOf("whole.csv")), File.ReadAllText(tool.PathOf("replayed.csv")));
    }

    [Theory]
    [InlineData("--vary control.type", "expected key=a,b,c")]
    [InlineData("--vary control.typo=fixed", "control.type")]
    [InlineData("--vary fleet.connected=0:2:1", "from 0 to 1")]
    [InlineData("--vary vehicles=5:1:1", "no range")]
    [InlineData("--vary vehicles=1,1", "twice")]
    [InlineData("--vary vehicles=1 --vary vehicles=2", "twice")]
    [InlineData("--vary vehicles=1:999999:1", "more than 10,000")]
    [InlineData("--vary vehicles=1:200:1 --vary copies=1:200:1", "limit is 10,000")]
    [InlineData("--set copies=9000", "limit is 100,000")]
    [InlineData("--vary seed=1,2", "--seeds")]
    [InlineData("--seeds 0", "--seeds")]
    [InlineData("--out PAPER", "not overwritten")]
    [InlineData("--out DIR/missing/runs.csv", "Cannot write")]
    public async Task A_bad_sweep_is_refused_before_anything_is_stored(string arguments, string cause)
    {
        var outcome = await tool.CallAsync($"sweep PAPER {arguments} --store STORE");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
        Assert.Empty(tool.Files);
    }
}
