namespace CavActors.Cli.Tests;

public sealed class StressTests : IDisposable
{
    private const string Short = "--seconds 0.1 --warm-up-s 0";
    private const string Small = "PAPER --set vehicles=80 --set step_s=0.1 --set control.acs.iterations=3";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public async Task A_rising_rate_gives_a_step_for_each_rate_and_a_chart()
    {
        var outcome = await tool.CallAsync(
            $"stress {Small} {Short} --rate 100 --up-to 10000 --steps 3 --controllers 2 --chart DIR/s.html --json");

        var steps = outcome.Json["steps"].AsArray();
        Assert.Equal([100, 1_000, 10_000], steps.Select(step => (double)step["rate"]));
        Assert.Equal([20, 200, 2_000], steps.Select(step => (long)step["events"]));
        Assert.All(steps, step =>
            Assert.InRange((double)step["latency_ms"]["p999"], (double)step["latency_ms"]["p50"], (double)step["latency_ms"]["max"]));
        Assert.Equal(2, File.ReadAllText(tool.PathOf("s.html")).Split("<svg").Length - 1);
    }

    [Fact]
    public async Task A_stored_run_gives_an_event_for_each_of_its_decisions()
    {
        var run = await tool.CallAsync($"run {Small} --name a --store STORE --json");

        var (json, text) = (await tool.CallAsync($"stress --run a --store STORE {Short} --rate 100 --json"),
            await tool.CallAsync($"stress --run a --store STORE {Short} --rate 5000 --deadline-ms 600000"));

        Assert.Equal((int)run.Json["decisions"], (int)json.Json["tape_events"]);
        Assert.Contains("met the 600000 ms deadline at each rate up to 5,000", text.Out);
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    [InlineData("DOTNET_EnableAVX2")]
    public async Task The_digest_is_the_same_with_fewer_vector_instructions(string feature)
    {
        var line = $"run {Workspace.Example("city.yaml")} --set duration_s=60 --store none --json";
        tool.Environment[feature] = "0";

        Assert.Equal((await tool.CallAsync(line)).Digest, (await Tool.FinishAsync(tool.Start(line))).Digest);
    }
}
