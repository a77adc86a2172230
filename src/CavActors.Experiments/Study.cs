using CavActors.Actors.Runs;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;
using CavActors.Sweeps;
using CavActors.Web.Reports;

namespace CavActors.Experiments;

/// <summary>What a part shows, once the trials that it asked for have run.</summary>
internal delegate IEnumerable<Exhibit> Findings();

/// <summary>Collects the trials that the parts of a reproduction ask for, so that all run once, as one sweep.</summary>
internal sealed class Study(bool isQuick, ParallelOptions parallel)
{
    private readonly OrderedDictionary<SiteSettings, Trial> trials = [];

    public static OrderedDictionary<string, Func<Study, Findings>> Parts { get; } = new()
    {
        ["table3"] = SolverExperiments.Table3,
        ["fig5"] = PredictionExperiment.Figure5,
        ["fig6-7"] = PaperExperiments.Figures6And7,
        ["fig8"] = PaperExperiments.Figure8,
        ["fig9"] = PaperExperiments.Figure9,
        ["appendix"] = SolverExperiments.AppendixA,
        ["controllers"] = ControllerComparison.Plan,
    };

    public ParallelOptions Parallel => parallel;

    public long[] Seeds { get; } = [.. Enumerable.Range(1, isQuick ? 3 : 20).Select(seed => (long)seed)];

    public RunResult? Result { get; set; }

    public T Pick<T>(T quick, T full) => isQuick ? quick : full;

    /// <summary>A built-in example with overrides, as `--set` takes them.</summary>
    public SiteSettings Settings(string example, params IEnumerable<string> overrides) =>
        Examples.Load(example, isQuick ? ["step_s=0.1", .. overrides] : [.. overrides]).Groups[0].Settings;

    public Trial Ask(string example, params IEnumerable<string> overrides)
    {
        var settings = Settings(example, overrides);
        trials.TryAdd(settings, new Trial(this, trials.Count));
        return trials[settings];
    }

    public RunDefinition? Definition() =>
        trials.Count == 0 ? null : new(
            [.. trials.Keys.Select(settings => new Variant([], new Scenario(Seeds[0], [new SiteGroup(null, settings)])))], Seeds);

    public string Introduction() =>
        $"{Pick("Quick form: a step of 0.1 s and coarse grids", "Full form: a step of 0.025 s")}; seeds 1 to {Seeds.Length}, 400 vehicles each, "
        + "the same arrivals for every controller. Bars and ± are 95% intervals over seeds; lines are set slightly apart sideways."
        + (Result is null
            ? ""
            : $" Safety violations in {Result.Sites:N0} runs: {Summary.Of(Result.SumOfCases()).Safety.Violations()}. Digest {Result.Digest}.");
}

/// <summary>One setting, run on every seed of a study.</summary>
internal sealed class Trial(Study study, int variant)
{
    public double[] PersonDelaysS => PerSeed(summary => summary.MeanPersonDelayS);

    public Interval PersonDelayS => Statistics.MeanOf(PersonDelaysS);

    public double[] PerSeed(Func<Summary, double> measure) =>
        [.. study.Result!.TotalsByCase.Skip(variant * study.Seeds.Length)
            .Take(study.Seeds.Length).Select(totals => measure(Summary.Of(totals)))];

    public Interval Mean(Func<Summary, double> measure) => Statistics.MeanOf(PerSeed(measure));

    public Interval PersonDelayOver(Trial baseline) => Statistics.PairedRatio(PersonDelaysS, baseline.PersonDelaysS);
}
