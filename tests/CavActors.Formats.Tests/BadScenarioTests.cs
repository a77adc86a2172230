using CavActors.Core;
using CavActors.Formats.Scenarios;
using CavActors.Formats.Text;
using CsCheck;

namespace CavActors.Formats.Tests;

public sealed class BadScenarioTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("demand:\n  vehicle_per_h: 1", "2:3: demand.vehicle_per_h: unknown key; did you mean demand.vehicles_per_h?")]
    [InlineData("duration: 1", "1:1: duration: unknown key; did you mean duration_s?")]
    [InlineData("sede: 1", "1:1: sede: unknown key; did you mean seed?")]
    [InlineData("control: {yellow_s: 3}", "1:11: control.yellow_s: unknown key; did you mean signal.yellow_s?")]
    [InlineData("demand: {vehicles: 3}", "1:10: demand.vehicles: unknown key; did you mean vehicles, at the top level?")]
    [InlineData("fleet.connected: 1", "1:1: fleet.connected: unknown key; in a file, nest it: fleet: {connected: ...}")]
    [InlineData("fleet: {zzzzzz: 1}", "1:9: fleet.zzzzzz: unknown key; the keys here are connected, automated")]
    [InlineData("sites: [{id: a, seed: 2}]", "1:17: seed: unknown key; it belongs at the top level")]
    [InlineData("control: {model: tihgt}", "1:18: control.model: 'tihgt' is not one of paper, tight; did you mean tight?")]
    [InlineData("control: {model: 1}", "1:18: control.model: '1' is not one of paper, tight")]
    [InlineData("copies: 1\ncopies: 2", "2:1: copies: duplicate key, first given at s.yaml:1:1")]
    [InlineData("vehicles: 1.5", "1:11: vehicles: expected a whole number, but found '1.5'")]
    [InlineData("vehicles: 99999999999", "1:11: vehicles: must be from 1 to 1000000, not 99999999999")]
    [InlineData("vehicles:", "1:10: vehicles: expected a whole number, but found no value")]
    [InlineData("step_s: 0,1", "1:9: step_s: expected a finite number (a point for decimals")]
    [InlineData("step_s: .nan", "1:9: step_s: expected a finite number, but found '.nan'")]
    [InlineData("step_s: 1e999", "1:9: step_s: expected a finite number")]
    [InlineData("step_s: [1]", "1:9: step_s: expected a number, but found a list")]
    [InlineData("demand: 5", "1:9: demand: expected a section of keys, but found '5'")]
    [InlineData("demand: {profile: [{from_s: -1}]}", "1:29: demand.profile[0].from_s: must be from 0 to 2592000, not -1")]
    [InlineData("demand: {arrivals: a.csv}", "1:20: demand.arrivals: a.csv: no such file")]
    [InlineData("seed: -1", "1:7: seed: must be from 0 to")]
    [InlineData("novelty: 1\nformat: 4", "2:9: format: 4 is newer than this CavActors reads (3)")]
    [InlineData("sites: []", "1:8: sites: expected a list of at least one site, but found an empty list")]
    [InlineData("sites: [{copies: 2}]", "1:9: sites: this entry needs an id")]
    [InlineData("sites:\n- {id: a, copies: 2}\n- id: a-2", "3:7: id: 'a-2' is already taken")]
    [InlineData("demand:\n\tvehicle_ratio: 1", "2:1: indented with a tab")]
    [InlineData("fleet:\n  connected: 1\n\tautomated: 1", "3:1: indented with a tab")]
    [InlineData("seed: 1\n---\nseed: 2", "2:1: a second YAML document")]
    [InlineData("seed: !env X", "1:7: the tag '!env' is not supported")]
    [InlineData("sites: &a [*a]", "1:12: the alias *a has no complete anchor")]
    [InlineData("- seed: 1", "1:1: expected scenario keys")]
    [InlineData("# nothing\n", " is empty")]
    [InlineData("seed: 1\0\0", " is a binary file")]
    public void A_fault_in_the_file_is_named_with_its_place(string yaml, string message) =>
        Assert.StartsWith($"s.yaml:{message}", scratch.Refusal(yaml));

    [Theory]
    [InlineData("vehicles", "expected key=value")]
    [InlineData("duration_s=", "expected key=value")]
    [InlineData("demand..x=1", "expected a dotted key")]
    [InlineData("vehicles.x=1", "vehicles: cannot take keys, since it is '5' at s.yaml:1:11")]
    [InlineData("vehicles=null", "vehicles: expected a whole number, but found no value")]
    [InlineData("demand=null", "demand: expected a section of keys")]
    [InlineData("demand.profile=[{from_s: 1", "not valid YAML")]
    [InlineData("connected=1", "connected: unknown key; did you mean fleet.connected?")]
    [InlineData("demand.vehicles_per_h=NaN", "demand.vehicles_per_h: expected a finite number")]
    [InlineData("fleet.connected=1.5", "fleet.connected: must be from 0 to 1, not 1.5")]
    [InlineData("control.pedestrian_weight=1", "control.pedestrian_weight: must be at least 0 and below 1, not 1")]
    [InlineData("signal.max_green_s=15", "signal.min_green_s: 20 s is above signal.max_green_s, 15 s")]
    public void A_fault_in_an_override_is_named_with_its_argument(string set, string message) =>
        Assert.StartsWith($"--set {set}: {message}", scratch.Refusal("vehicles: 5\nsignal: {min_green_s: 20}", set));

    [Fact]
    public void A_shared_fault_is_told_once_and_a_site_is_named_for_its_own() => Assert.Equal(
        "s.yaml:1:20: fleet.connected: must be from 0 to 1, not 2\n"
        + "s.yaml:4:30: fleet.automated: must be from 0 to 1, not 3 (site 'b')",
        scratch.Refusal("fleet: {connected: 2}\nsites:\n- id: a\n- {id: b, fleet: {automated: 3}}"));

    [Fact]
    public void What_is_not_a_small_file_is_refused()
    {
        string Refusal(string path) => scratch.Refusal(() => ScenarioFile.Load(path, [], scratch.Warnings.Add));
        var large = scratch.Write("large.yaml", new byte[ScenarioFile.LargestFileMib * TextFile.BytesPerMib + 1]);

        Assert.EndsWith("is a directory, not a file", Refusal(scratch.Folder));
        Assert.Equal("absent.yaml: no such file", Refusal("absent.yaml"));
        Assert.Equal("large.yaml: is larger than the limit of 16 MiB", Refusal(large));
    }

    [Fact]
    public void Alias_bombs_and_deep_nesting_are_refused()
    {
        var levels = Enumerable.Range(1, 12)
            .Select(n => $"a{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", 9))}]\n");

        Assert.EndsWith("values once aliases are expanded", scratch.Refusal($"a0: &a0 x\n{string.Concat(levels)}"));
        Assert.EndsWith("nested more than 16 levels deep", scratch.Refusal($"a: {new string('[', 100_000)}"));
    }

    [Fact]
    public void Any_mangled_file_loads_or_is_bad_input()
    {
        const string Yaml =
            "seed: 2\ndemand:\n  profile: [{from_s: 1}]\nsites:\n  - &a {id: \"a\", copies: 2}\n  - {<<: *a, id: b}\n";
        Gen.Select(Gen.Int[0, Yaml.Length - 1], Gen.Char["[]{}:,-?&*!|>'\"%@#\\\t\n .0e"]).Array[1, 4].ForSeeded(
            count: 3000,
            edits =>
            {
                var chars = Yaml.ToCharArray();
                Array.ForEach(edits, edit => chars[edit.Item1] = edit.Item2);
                var error = Record.Exception(() => scratch.Load(new string(chars)));
                Assert.True(error is null or BadInputException, $"{new string(chars)}\n{error}");
            });
    }
}
