namespace CavActors.Cli.Tests;

public sealed class PlugInTests : IDisposable
{
    private const string Short = "PAPER --set duration_s=200 --set step_s=0.1";

    private static readonly string Own = $"--controller {typeof(Metronome).Assembly.Location}";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public async Task A_users_fixed_time_gives_the_events_of_ours_in_a_run_and_in_a_sweep()
    {
        var ours = await tool.CallAsync($"run {Short} --set control.type=fixed --set control.green_s=31 --store none --json");

        var theirs = await tool.CallAsync($"run {Short} {Own}:Metronome --set control.parameters.green_s=31 --store none --json");
        var sweep = await tool.CallAsync(
            $"sweep {Short} {Own}:Metronome --vary control.type=fixed,custom --vary control.parameters.green_s=26,50 "
            + "--seeds 2 --store none --json");

        Assert.Equal(ours.Digest, theirs.Digest);
        Assert.Equal(
            [null, true, null, false],
            sweep.Json["variants"].AsArray().Select(variant => (double?)variant["measures"]["mean_person_delay_s"]["difference"])
                .Select(difference => difference is null ? (bool?)null : difference == 0));
    }

    [Fact]
    public async Task The_heads_keep_a_reckless_controller_safe()
    {
        var outcome = await tool.CallAsync($"run {Short} {Own}:Reckless --store none --json");

        var safety = outcome.Json["safety"].AsObject();
        Assert.True((int)safety["refused_commands"] > 10);
        Assert.All(safety.Where(count => count.Key != "refused_commands"), count => Assert.Equal(0, (int)count.Value));
        Assert.True((int)outcome.Json["vehicles"]["departed"] > 50);
    }

    [Fact]
    public async Task Its_run_plays_back_without_it_but_needs_it_to_be_simulated_again()
    {
        var run = await tool.CallAsync($"run {Short} {Own}:Reckless --name a --store STORE --json");
        tool.Sql("DELETE FROM journal WHERE persistence_id = 'run/a' AND sequence_number > 1");
        File.WriteAllBytes(tool.PathOf("other.dll"), [.. File.ReadAllBytes(typeof(Metronome).Assembly.Location), 0]);

        Assert.Equal(0, (await tool.CallAsync("export a --format fcd --out DIR/a.xml --store STORE")).ExitCode);
        string[] lines = ["resume a", "replay a --verify", $"resume a {Own}:Metronome", "fork a --at 9 --set control.type=fixed"];
        foreach (var line in lines)
        {
            Assert.Contains("had the controller CavActors.Cli.Tests.Reckless", (await tool.CallAsync($"{line} --store STORE")).Error);
        }

        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
            .Where(file => file.Contains("xunit") || file.Contains("Puppeteer")))
        {
            File.Copy(file, tool.PathOf(Path.GetFileName(file)));
        }

        Assert.Contains("another build", (await tool.CallAsync("resume a --controller DIR/other.dll:Reckless --store STORE")).Error);
        Assert.Equal(run.Digest, (await tool.CallAsync($"resume a {Own}:Reckless --store STORE --json")).Digest);
        Assert.Equal(run.Digest, (await tool.CallAsync($"replay a --verify {Own}:Reckless --store STORE --json")).Digest);
    }

    [Fact]
    public async Task It_can_take_over_a_stored_run_and_be_stressed_on_its_events()
    {
        await tool.CallAsync($"run {Short} --set control.solver=exact --name a --store STORE");
        const string Briefly = "--rate 100 --seconds 0.1 --warm-up-s 0 --json";

        var fork = await tool.CallAsync($"fork a --at 60 {Own}:Reckless --name b --store STORE --json");
        var (recorded, generated, deaf) = (await tool.CallAsync($"stress --run a {Own}:Reckless --store STORE {Briefly}"),
            await tool.CallAsync($"stress {Short} {Own}:Metronome {Briefly}"),
            await tool.CallAsync($"stress --run a {Own}:Metronome --store STORE"));

        Assert.True((int)fork.Json["safety"]["refused_commands"] > 0);
        Assert.Equal(10, (int)recorded.Json["steps"][0]["events"]);

        // It is asked as each WALK starts and ends: 7 and 6 times in 200 s, at 30 s for each stage.
        Assert.Equal(13, (int)generated.Json["tape_events"]);
        Assert.Contains("but run a recorded", deaf.Error);
    }

    [Theory]
    [InlineData("", 2, "name one of its controllers")]
    [InlineData(":Metronom", 2, "CavActors.Cli.Tests.Metronome")]
    [InlineData(":Metronome --set control.parameters.green=1", 2, "it takes green_s, detector_m")]
    [InlineData(":Metronome --set control.parameters.detector_m=1.5", 2, "takes a whole number")]
    [InlineData(":Metronome --set control.parameters.detector_m=900", 2, "within the approach of 300 m")]
    [InlineData(":Metronome --set control.type=fixed", 2, "would not be used")]
    [InlineData(":Speechless", 1, "The controller returned no decision")]
    public async Task A_mistake_is_explained(string rest, int exitCode, string complaint)
    {
        var outcome = await tool.CallAsync($"run {Short} --store none {Own}{rest}");

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(complaint, outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
    }
}
