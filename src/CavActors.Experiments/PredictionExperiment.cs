using CavActors.Core.Control;
using CavActors.Core.Control.Joint;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;
using CavActors.Web.Reports;
using MathNet.Numerics.Statistics;

namespace CavActors.Experiments;

/// <summary>
/// The paper's Fig. 5: the delay that a plan predicts against the delay that follows, where the plan's sequence came true.
/// </summary>
internal sealed class PredictionExperiment
{
    private const int MostDots = 1_200;

    private readonly SiteModel model;
    private readonly List<Observation> observations;
    private readonly double[] greenStartsS;
    private readonly Dictionary<int, double> entriesS;
    private readonly Dictionary<int, double> departuresS;
    private readonly (double FromS, double UntilS)[] pedestrianWaits;

    private PredictionExperiment(Site site)
    {
        model = new SiteModel(site);
        (observations, var events) = DirectSimulation.Record(site);
        double At(SiteEvent happened) => model.Clock.Seconds(happened.Tick);
        var arrivalsMs = events.OfType<VehicleArrived>().ToDictionary(arrived => arrived.Id, arrived => arrived.TimeMs);
        greenStartsS = [.. events.OfType<SignalChanged>().Where(change => change.Interval == SignalInterval.Walk).Select(At)];
        entriesS = events.OfType<VehicleSeen>().Where(seen => seen.Milestone == Milestone.CrossedLine).ToDictionary(seen => seen.Id, At);
        departuresS = events.OfType<VehicleDeparted>().ToDictionary(
            departed => departed.Id, departed =>
                (model.Road.CourseOfLane(0).FreeFlowMs(arrivalsMs[departed.Id], model.Road.CourseOfLane(0).FarEndM) + departed.DelayMs) / 1000.0);
        pedestrianWaits = [.. events.OfType<PedestrianCrossed>().Select(crossed => (At(crossed) - crossed.DelayMs / 1000.0, At(crossed)))];
    }

    public static Findings Figure5(Study study) => () =>
    {
        var settings = study.Settings("paper", Sets.Demand(2_000), Sets.Weight(0));
        var outcomes = study.Seeds.AsParallel().AsOrdered()
            .WithDegreeOfParallelism(Math.Min(study.Seeds.Length, study.Parallel.MaxDegreeOfParallelism))
            .WithCancellation(study.Parallel.CancellationToken)
            .SelectMany(seed => new PredictionExperiment(new Site("1", seed, settings)).Outcomes())
            .ToList();
        var matched = outcomes.OfType<Outcome>().ToList();
        Chart Scatter(string name, string title, Func<Outcome, Pair> select)
        {
            var pairs = matched.ConvertAll(outcome => select(outcome));
            var correlation = Correlation.Pearson(pairs.Select(pair => pair.PredictedS), pairs.Select(pair => pair.ActualS));
            var dots = pairs.Where((_, index) => index % (pairs.Count / MostDots + 1) == 0)
                .Select(pair => (pair.PredictedS, new Interval(pair.ActualS, null)));
            var note = $"2,000 veh/h, weight 0. Every vehicle crossed in its planned green after {matched.Count:N0} of {outcomes.Count:N0} decisions. "
                + $"Over those, actual delay is {pairs.Sum(pair => pair.ActualS) / pairs.Sum(pair => pair.PredictedS):F2} times the predicted and the "
                + $"correlation is {correlation:F2}. An even sample is drawn; on the line, prediction is exact.";
            return new Chart(name, title, note, "Predicted total delay (s)", "Actual total delay (s)", [new Series("decision", [.. dots])])
            {
                IsScatter = true,
            };
        }

        return
        [
            Scatter("fig5-vehicles", "Fig. 5a: predicted and actual vehicle delay", outcome => outcome.Vehicles),
            Scatter("fig5-pedestrians", "Fig. 5b: predicted and actual pedestrian delay", outcome => outcome.Pedestrians),
        ];
    };

    /// <summary>One for each decision with a choice; null where some vehicle crossed in another green than planned.</summary>
    private IEnumerable<Outcome?> Outcomes()
    {
        var controller = new JointController(model.Controlled);
        foreach (var observation in observations)
        {
            if (controller.Begin(observation) is not (var problem, { } colony))
            {
                continue;
            }

            colony.SearchAlone();
            var (plan, nowS) = (colony.Best(), observation.TimeS);
            var crossings = plan.Trace!.Crossings.ConvertAll(crossing => (Node: problem.Nodes[crossing.Node], crossing.GreenStartS));
            var cameTrue = crossings.TrueForAll(planned => plan.Trace.WalkEndsS.Count(endS => endS < planned.GreenStartS)
                == greenStartsS.Count(startS => startS > nowS && startS <= entriesS[planned.Node.Id!.Value]));
            var vehiclesS = crossings.Sum(planned => departuresS[planned.Node.Id!.Value] - nowS - planned.Node.VirtualDepartureS);
            var pedestriansS = pedestrianWaits.Sum(wait =>
                Math.Max(0, Math.Min(wait.UntilS, nowS + plan.HorizonS) - Math.Max(wait.FromS, nowS)));
            yield return cameTrue ? new Outcome(new(plan.Delays.VehicleDelayS, vehiclesS), new(plan.Delays.PedestrianDelayS, pedestriansS)) : null;
        }
    }

    private sealed record Outcome(Pair Vehicles, Pair Pedestrians);

    private readonly record struct Pair(double PredictedS, double ActualS);
}
