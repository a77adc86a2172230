namespace CavActors.Cli.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("", "command")]
    [InlineData("walk", "walk")]
    [InlineData("run --store STORE", "argument")]
    [InlineData("run DIR/[red].yaml --store STORE", "[red].yaml")]
    [InlineData("run PAPER --store STORE --set demand.vehicles_per_h=-1", "vehicles_per_h")]
    [InlineData("run PAPER --store STORE --set control.pedestrian_weight=1", "pedestrian_weight")]
    [InlineData("run PAPER --store STORE --set fleet.conected=1", "connected")]
    [InlineData("run PAPER --store STORE --seed many", "many")]
    [InlineData("run PAPER --store STORE --threads 0", "--threads must be from 1")]
    [InlineData("run PAPER --store STORE --ant-actors 0", "--ant-actors must be from 1")]
    [InlineData("run PAPER --store STORE --slice-s NaN", "--slice-s must be from")]
    [InlineData("run PAPER --store STORE --name a/b", "cannot name a run")]
    [InlineData("run PAPER --store DIR/missing/runs.db", "does not exist")]
    [InlineData("run PAPER --store DIR", "is a directory")]
    [InlineData("runs --store STORE", "does not exist")]
    [InlineData("resume a --store STORE", "does not exist")]
    [InlineData("replay a --store STORE", "does not exist")]
    [InlineData("replay a --store none", "holds no runs")]
    [InlineData("runs postgres://cav:hunter2@localhost/runs", "postgres://cav:***@localhost/runs")]
    [InlineData("stress", "either a scenario file or --run")]
    [InlineData("stress PAPER --rate NaN", "--rate must be from")]
    [InlineData("stress PAPER --rate 500 --up-to 100", "--up-to must be from 500")]
    [InlineData("stress PAPER --steps 1", "cannot rise")]
    [InlineData("stress PAPER --site 9", "has no site 9")]
    [InlineData("stress PAPER --set vehicles=5 --vehicles 20 --chart DIR/s.html", "The most is")]
    [InlineData("stress PAPER --chart DIR/missing/s.html", "Cannot write")]
    [InlineData("stress --run a --seed 2", "cannot go with")]
    [InlineData("serve --store STORE", "does not exist")]
    [InlineData("serve --host 192.0.2.1", "is not loopback")]
    [InlineData("serve --port 70000", "--port must be from")]
    [InlineData("report a --store STORE", "does not exist")]
    [InlineData("export a --format xlsx --out DIR/a", "tripinfo")]
    [InlineData("export a --format indiana --start 4/5/26 --out DIR/a", "--start takes a time")]
    [InlineData("fork a --at 5", "Say what is to change")]
    [InlineData("fork a --at -5 --set control.type=fixed", "--at must be from")]
    [InlineData("run PAPER --store STORE --set control.type=custom", "--controller")]
    [InlineData("run PAPER --store STORE --set control.parameters.gap_s=wide", "control.parameters.gap_s")]
    [InlineData("run PAPER --store STORE --controller DIR/none.dll", "there is no such file")]
    [InlineData("run PAPER --store STORE --controller PAPER", "cannot be loaded as a .NET assembly")]
    [InlineData("example nothing --out DIR/p.yaml", "paper")]
    [InlineData("example --out DIR/missing/p.yaml", "Cannot write")]
    public async Task Is_explained_with_exit_code_2_and_creates_nothing(string line, string complaint)
    {
        var outcome = await tool.CallAsync(line);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(complaint, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.Empty(tool.Files);
    }

    [Theory]
    [InlineData("run PAPER", 1)]
    [InlineData("run PAPER", 5_000)]
    [InlineData("runs", 5_000)]
    public async Task A_file_that_is_no_database_is_left_alone(string command, int length)
    {
        var text = new string('x', length);
        File.WriteAllText(tool.StorePath, text);

        var outcome = await tool.CallAsync($"{command} --store STORE");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("not a database", outcome.Error);
        Assert.Equal(text, File.ReadAllText(tool.PathOf(Assert.Single(tool.Files))));
    }
}
