using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Sweeps;
using CavActors.Web.Reports;
using static CavActors.Experiments.Sets;

namespace CavActors.Experiments;

/// <summary>The ant colony system against enumeration: the paper's Table 3 and Appendix A.</summary>
internal static class SolverExperiments
{
    private const string ExcessAxis = "Cost above the optimum (%)";

    public static Findings Table3(Study study)
    {
        (string Name, string Set)[] solvers =
        [
            .. study.Pick<(int Ants, int Iterations)[]>([(10, 10), (10, 30), (15, 30)],
                [(10, 10), (10, 20), (10, 30), (15, 10), (15, 20), (15, 30)])
                .Select(size => ($"ACS, {size.Ants} ants, {size.Iterations} iterations",
                    $"control.acs={{ants: {size.Ants}, iterations: {size.Iterations}}}")),
            ("Exact", "control.solver=exact"),
            ("Enumeration", "control.solver=enumeration"),
        ];
        var fleets = Array.ConvertAll(Steps(0.5m, 1, 0.5m), share =>
            (Share: share,
                Trials: Array.ConvertAll(solvers, solver => study.Ask("paper", Demand(3_000), Fleet(share, share), solver.Set))));
        return () => Enumerable.Reverse(fleets).Select(fleet =>
        {
            var decisions = new RecordedDecisions(
                study, study.Settings("paper", Demand(3_000), Fleet(fleet.Share, fleet.Share)), every: 10);
            var rows = solvers.Zip(fleet.Trials, (solver, trial) =>
            {
                var control = study.Settings("paper", solver.Set).Control;
                var accuracy = Statistics.PairedRatio(
                    [.. VehicleDelaysS(fleet.Trials[^1]).Select(delayS => 100 * delayS)], VehicleDelaysS(trial));
                return (solver.Name, (Interval[])[accuracy, decisions.ExcessPercent(_ => control), .. decisions.TimesMs(_ => control)]);
            });
            return new Table(
                $"table3-penetration-{fleet.Share}",
                $"Table 3: solvers at 3,000 veh/h, {fleet.Share:0%} connected and {fleet.Share:0%} of those automated",
                "Accuracy is the vehicle delay of whole runs with enumeration over that with the solver, as in the paper; a lucky solver can pass 100%. "
                    + $"The other columns are over {decisions.Count:N0} recorded decisions, and times are this machine's.",
                ["Solver", "Accuracy (%)", ExcessAxis, "Mean time (ms)", "99th percentile (ms)"],
                [.. rows])
            { Decimals = 3 };
        });
    }

    public static Findings AppendixA(Study study) => () =>
    {
        var demands = Array.ConvertAll(Steps(2_000, 3_000, 1_000), perH => (
            PerH: perH,
            Decisions: new RecordedDecisions(
                study, study.Settings("paper", Demand(perH), Weight(0), "control.acs.iterations=20"), every: 10)));
        Interval Excess(RecordedDecisions decisions, Func<AcsSettings, AcsSettings> change) =>
            decisions.ExcessPercent(control => control with { Acs = change(control.Acs) });
        Series[] Curves(double[] values, Func<AcsSettings, double, AcsSettings> change) => Array.ConvertAll(demands, demand =>
            new Series(
                $"{demand.PerH:N0} veh/h", [.. values.Select(value => (value, Excess(demand.Decisions, acs => change(acs, value))))]));

        var note = $"Weight 0, 10 ants, 20 iterations, on {demands[0].Decisions.Count:N0} and {demands[1].Decisions.Count:N0} recorded decisions.";
        var decays = Steps(0, 0.9m, study.Pick(0.3m, 0.1m));
        return
        [
            new Chart(
                "figA1", "Fig. A1: exploitation", note, "e0", ExcessAxis,
                Curves(Steps(0, 1, study.Pick(0.2m, 0.1m)), (acs, e0) => acs with { E0 = e0 })),
            .. demands.Select(demand => new Table(
                $"tableA1-{demand.PerH}", $"Table A1: pheromone decay at {demand.PerH:N0} veh/h", $"{ExcessAxis}, means only. {note}",
                ["alpha \\ rho", .. decays.Select(rho => $"{rho}")],
                [
                    .. decays.Select(alpha => (
                        $"{alpha}",
                        Array.ConvertAll(decays, rho =>
                            Excess(demand.Decisions, acs => acs with { Alpha = alpha, Rho = rho }) with { HalfWidth = null }))),
                ])
            { Decimals = 3 }),
            new Chart("figA2", "Fig. A2: weight of the heuristic", note, "beta", ExcessAxis,
                Curves(Steps(0, 6, 1), (acs, beta) => acs with { Beta = (int)beta })),
        ];
    };

    private static double[] VehicleDelaysS(Trial trial) => trial.PerSeed(summary => summary.Vehicles.MeanDelayS);
}
