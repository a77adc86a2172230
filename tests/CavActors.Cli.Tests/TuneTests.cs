namespace CavActors.Cli.Tests;

public sealed class TuneTests : IDisposable
{
    // Equal greens, although one street has five times the traffic of the other.
    private const string Scenario = """
        format: 2
        seed: 7
        step_s: 0.5
        duration_s: 900
        signal: {pedestrians: called, flashing_s: 0, yellow_s: 4, all_red_s: 1, min_green_s: 5}
        control: {type: fixed, green_s: 30}
        layout: {south: {lanes: [T]}, west: {lanes: [T]}}
        sites:
          - {id: north, demand: {movements: {nbt: 1000, ebt: 200}, crosswalks: {}}}
          - {id: east, demand: {movements: {nbt: 200, ebt: 1000}, crosswalks: {}}}
        """;

    private readonly Tool tool = new();

    public TuneTests() => File.WriteAllText(tool.PathOf("town.yaml"), Scenario);

    public void Dispose() => tool.Dispose();

    [Fact]
    public async Task Each_site_gets_its_own_timing_which_is_better_on_another_seed()
    {
        Assert.Equal(0, (await tool.CallAsync("tune DIR/town.yaml --out DIR/tuned.yaml --seeds 2 --store none")).ExitCode);

        var given = (await tool.CallAsync("run DIR/town.yaml --store none --json")).Json;
        var tuned = (await tool.CallAsync("run DIR/tuned.yaml --store none --json")).Json;
        Assert.Equal((long)given["vehicles"]["arrived"], (long)tuned["vehicles"]["arrived"]);
        Assert.InRange((double)tuned["mean_person_delay_all_s"], 1, (double)given["mean_person_delay_all_s"] / 2);
    }

    [Theory]
    [InlineData("nema")]
    [InlineData("max-pressure")]
    public async Task A_stored_tuning_is_resumed_to_the_same_file_and_only_with_its_own_arguments(string type)
    {
        var tune = $"tune DIR/town.yaml --set control.type={type} --set duration_s=200 --name t --store STORE";
        await tool.CallAsync($"{tune} --seeds 1 --out DIR/first.yaml");

        var again = await tool.CallAsync($"{tune} --seeds 1 --out DIR/second.yaml --resume");
        var other = await tool.CallAsync($"{tune} --seeds 2 --out DIR/third.yaml --resume");
        var busier = await tool.CallAsync($"{tune} --seeds 1 --out DIR/fourth.yaml --resume --set fleet.heavy=0.3");

        Assert.Equal((0, 2, 2), (again.ExitCode, other.ExitCode, busier.ExitCode));
        Assert.Contains("tuned another scenario", busier.Error);
        Assert.DoesNotContain("fourth.yaml", tool.Files);
        Assert.Equal(File.ReadAllText(tool.PathOf("first.yaml")), File.ReadAllText(tool.PathOf("second.yaml")));
    }
}
