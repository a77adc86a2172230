using System.Text.Json;
using System.Text.Json.Nodes;
using CavActors.Actors.Journal;

namespace CavActors.Cli.Tests;

/// <summary>How a release treats runs and scenarios of other formats than its own.</summary>
public sealed class VersionTests : IDisposable
{
    private const string Run = "run PAPER --set duration_s=600 --set step_s=0.1 --set control.type=fixed --set signal.yellow_s=4";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public async Task A_new_driving_rule_changes_only_the_runs_that_ask_for_it()
    {
        var pinned = PinnedRunTests.FolderOf("model-1");
        File.Copy(Path.Combine(pinned, "runs.sqlite"), tool.StorePath);
        File.Copy(Path.Combine(pinned, "controllers.yaml"), tool.PathOf("controllers.yaml"));

        var bold = await tool.CallAsync("run DIR/controllers.yaml --set driver.yellow_go_s=3 --name bold --store STORE --json");

        Assert.NotEqual((await tool.CallAsync("replay all --store STORE --json")).Digest, bold.Digest);
        foreach (var run in new[] { "all", "fork", "paper", "bold" })
        {
            Assert.Equal(0, (await tool.CallAsync($"replay {run} --verify --store STORE")).ExitCode);
            Assert.Equal(0, (await tool.CallAsync($"export {run} --format fcd --out DIR/{run}.xml --store STORE")).ExitCode);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_scenario_names_its_format_and_the_run_keeps_it(int format)
    {
        await tool.CallAsync($"{Run} --set format={format} --name a --store STORE");

        ChangeDefinition(row => Assert.Equal((format, 3), ((int)row["scenario_format"], (int)row["model_version"])));
    }

    [Fact]
    public async Task A_key_that_a_stored_run_lacks_takes_the_default_of_its_format()
    {
        var sweep = await tool.CallAsync($"{Run.Replace("run ", "sweep ")} --vary format=1,2 --seeds 1 --name a --store STORE --json");
        ChangeDefinition(row =>
        {
            foreach (var settings in row["settings"].AsArray())
            {
                Assert.True(settings["driver"].AsObject().Remove("yellow_go_s"));
                Assert.True(settings.AsObject().Remove("journal"));
            }
        });

        Assert.Equal(sweep.Digest, (await tool.CallAsync("replay a --verify --store STORE --json")).Digest);
        Assert.NotEqual(0, (double)sweep.Json["variants"][1]["measures"]["vehicles.mean_delay_s"]["difference"]);
    }

    [Theory]
    [InlineData("key", "settings[0].driver.telepathy")]
    [InlineData("value", "controls[0].type")]
    [InlineData("format", "scenario format 99")]
    public async Task What_a_newer_release_stored_is_refused_by_name_and_not_called_damaged(string novelty, string name)
    {
        await tool.CallAsync($"{Run} --name a --store STORE");
        ChangeDefinition(row => _ = novelty switch
        {
            "key" => row["settings"][0]["driver"]["telepathy"] = true,
            "value" => row["controls"][0]["type"] = "oracle",
            _ => row["scenario_format"] = 99,
        });

        foreach (var command in new[] { "replay a", "resume a", "export a --format trips --out DIR/trips.csv" })
        {
            var outcome = await tool.CallAsync($"{command} --store STORE");
            Assert.Equal(2, outcome.ExitCode);
            Assert.Contains("Run a was stored by a newer CavActors", outcome.Error);
            Assert.Contains(name, outcome.Error);
        }

        Assert.Equal("newer", (string)(await tool.CallAsync("runs --store STORE --json")).Json["runs"][0]["status"]);
    }

    private void ChangeDefinition(Action<JsonNode> change)
    {
        const string Place = "persistence_id = 'run/a' AND sequence_number = 1";
        var row = RowCodec.Decode("run/a", 1, tool.Sql($"SELECT message FROM journal WHERE {Place}"));
        var json = JsonNode.Parse(row.Body);
        change(json);
        var payload = RowCodec.Encode("run/a", 1, row with { Body = JsonSerializer.SerializeToUtf8Bytes(json) });
        tool.Sql($"UPDATE journal SET message = x'{Convert.ToHexString(payload)}' WHERE {Place}");
    }
}
