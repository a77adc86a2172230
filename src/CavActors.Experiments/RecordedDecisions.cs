using System.Diagnostics;
using CavActors.Core.Control;
using CavActors.Core.Control.Joint;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using CavActors.Sweeps;

namespace CavActors.Experiments;

/// <summary>Decisions of real runs in which there was something to choose, with the optimum of each, for solvers to be tried on.</summary>
internal sealed class RecordedDecisions
{
    private readonly Study study;
    private readonly SiteSettings settings;
    private readonly (Observation Observation, double LeastCost)[][] bySeed;

    /// <param name="study">Gives the seeds.</param>
    /// <param name="settings">The runs.</param>
    /// <param name="every">Keeps every so manyth decision.</param>
    public RecordedDecisions(Study study, SiteSettings settings, int every)
    {
        (this.study, this.settings) = (study, settings);
        var exact = settings with { Control = settings.Control with { Solver = Solver.Exact } };
        bySeed = ForEachSeed(seed =>
        {
            var controller = ControllerFor(seed, exact.Control);
            return DirectSimulation.Record(new Site("1", study.Seeds[seed], exact)).Observations
                .Select(controller.ProblemOf)
                .Where(problem => !new Plan(problem).ServesAllVehicles)
                .Where((_, index) => index % every == 0)
                .Select(problem => (problem.Observation, CutSearch.Enumerate(problem, long.MaxValue).Best().Cost))
                .ToArray();
        });
    }

    public int Count => bySeed.Sum(decisions => decisions.Length);

    /// <summary>By how many percent the cost of a solver's plans exceeds the optimum, on average.</summary>
    public Interval ExcessPercent(Func<ControlSettings, ControlSettings> solver) => Statistics.MeanOf(ForEachSeed(seed =>
    {
        var control = solver(settings.Control);
        var controller = ControllerFor(seed, control);
        return bySeed[seed].Average(recorded =>
        {
            var decision = controller.Decide(recorded.Observation);
            var cost = (1 - control.PedestrianWeight) * decision.PredictedVehicleDelayS
                + control.PedestrianWeight * decision.PredictedPedestrianDelayS;
            return Math.Max(0, 100 * (cost / recorded.LeastCost - 1));
        });
    }));

    /// <summary>The mean and the 99th percentile of a solver's time for one decision, on one thread.</summary>
    public Interval[] TimesMs(Func<ControlSettings, ControlSettings> solver)
    {
        var controller = ControllerFor(0, solver(settings.Control));
        var timesMs = bySeed.SelectMany(decisions => decisions).Select(recorded =>
        {
            study.Parallel.CancellationToken.ThrowIfCancellationRequested();
            var start = Stopwatch.GetTimestamp();
            controller.Decide(recorded.Observation);
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }).Order().ToArray();
        return [new(timesMs.Average(), null), new(timesMs[timesMs.Length * 99 / 100], null)];
    }

    private JointController ControllerFor(int seed, ControlSettings control) =>
        new(new SiteModel(new Site("1", study.Seeds[seed], settings with { Control = control })).Controlled);

    private T[] ForEachSeed<T>(Func<int, T> work)
    {
        var results = new T[study.Seeds.Length];
        Parallel.For(0, results.Length, study.Parallel, seed => results[seed] = work(seed));
        return results;
    }
}
