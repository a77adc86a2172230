using System.Text.Json;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core.Events;
using CavActors.Core.Simulation;
using CavActors.Formats.Scenarios;

namespace CavActors.Cli.Tests;

/// <summary>
/// Release 0.2, commit 06b19d2. `all` is controllers.yaml; `left-rings` forks its coordinated site to joint control, and `fork`
/// forks that back. The others are street.yaml: under advising.py, under LearnedGreens.dll as built against that commit, in
/// format 1 with free order, and tuned.
/// </summary>
public sealed class SecondReleaseTests() : PinnedRunTests(Release)
{
    public const string Release = "model-2";

    private const string ProgramRun = "program";
    private const string TuningRun = "tuning";

    public static TheoryData<string> Runs => RunsOf(Release);

    public static TheoryData<string> RunsWithoutProgram => [.. Runs.Cast<string>().Where(run => run != ProgramRun)];

    public static TheoryData<string> RunsWithoutTuning => [.. Runs.Cast<string>().Where(run => run != TuningRun)];

    [Theory]
    [MemberData(nameof(Runs))]
    public Task It_replays_verifies_and_plays_back_to_a_time(string run) => ReplayAndVerifyAsync(run, ControllerOf(run));

    [Theory]
    [MemberData(nameof(RunsWithoutProgram))]
    public Task It_forks_and_resumes(string run) => ForkAndResumeAsync(run, ControllerOf(run));

    [FactNeeding(Need.Python)]
    public async Task Its_python_controller_verifies_forks_and_resumes_with_todays_package()
    {
        var controller = Tool.PythonController(Tool.PathOf("advising.py"));

        await ReplayAndVerifyAsync(ProgramRun, controller);
        await ForkAndResumeAsync(ProgramRun, controller);
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Its_exports_are_the_same_byte_for_byte(string run)
    {
        foreach (var (format, sha256) in Expected[run]["exports"].AsObject())
        {
            Assert.Equal((format, (string)sha256), (format, Sha256Of(await ExportAsync(run, format))));
        }

        await WriteMapAndTablesAsync(run);
    }

    // A tuning has more combinations than a report takes.
    [Theory]
    [MemberData(nameof(RunsWithoutTuning))]
    public async Task Its_report_has_the_same_movements(string run)
    {
        await CallAsync($"report {run} --out DIR/report.html --csv DIR/movements.csv");

        Assert.Contains("<svg", File.ReadAllText(Tool.PathOf("report.html")));
        Assert.Equal((string)Expected[run]["movements"], Sha256Of(File.ReadAllBytes(Tool.PathOf("movements.csv"))));
    }

    [Fact]
    public async Task Its_interrupted_tuning_goes_on_and_writes_the_same_scenario()
    {
        Tool.Sql("DELETE FROM journal WHERE sequence_number > 1");

        await CallAsync($"tune DIR/street.yaml --seeds 1 --name {TuningRun} --resume --out DIR/again.yaml");

        Assert.Equal(File.ReadAllText(Tool.PathOf("tuned.yaml")), File.ReadAllText(Tool.PathOf("again.yaml")));
    }

    // Programs read this table by position, so a new measure goes at its end.
    [Fact]
    public async Task A_sweeps_table_begins_with_the_columns_and_values_that_it_had()
    {
        await CallAsync($"replay {TuningRun} --out DIR/runs.csv");

        var released = File.ReadAllLines(Tool.PathOf("tuning.csv"));
        var now = File.ReadAllLines(Tool.PathOf("runs.csv"));

        Assert.Equal(released.Length, now.Length);
        Assert.All(released, (line, index) => Assert.StartsWith($"{line},", $"{now[index]},"));
    }

    [Fact]
    public void Every_default_of_format_2_is_the_one_that_it_stored()
    {
        using var store = Store.Parse(Tool.StorePath);

        var stored = JournalReader.ReadRun(store, new RunId("all")).Definition.Groups.Select(group => group.Settings);
        var readToday = ScenarioFile.Load(Tool.PathOf("controllers.yaml"), [], _ => { }).Groups.Select(group => group.Settings);

        Assert.Equal(JsonSerializer.Serialize(stored), JsonSerializer.Serialize(readToday));
    }

    // That release gave this digest with AVX2, and others on other processors or after a snapshot.
    [Fact]
    public void Late_beacons_at_turn_bays_give_its_digest_also_from_a_checkpoint()
    {
        var site = ScenarioFile.Load(Tool.PathOf("late-beacons.yaml"), [], _ => { }).Groups[0].Copy(1, ScenarioFile.DefaultSeed);
        var model = new SiteModel(site);
        var simulation = new DirectSimulation(model);
        for (var tick = 50; !simulation.Intersection.HasEnded; tick += 50)
        {
            simulation = new DirectSimulation(model, tick == 50 ? null : simulation.CreateCheckpoint());
            simulation.RunUntil(tick);
        }

        Assert.Equal("742c2f154d18c9451897179ac25d0d94", Digest.Combine([simulation.Intersection.Ledger.Digest]).ToString());
    }

    private static string ControllerOf(string run) => run == "own" ? "--controller DIR/LearnedGreens.dll" : "";
}
