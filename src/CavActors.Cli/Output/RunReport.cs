using System.Text.Json;
using System.Text.Json.Nodes;
using CavActors.Actors.Runs;
using CavActors.Core.Measures;

namespace CavActors.Cli.Output;

/// <summary>What `run`, `resume` and `replay` print.</summary>
internal sealed record RunReport(RunId Run, RunResult Result, TimeSpan WallTime)
{
    private const int MostFailuresShown = 10;

    private readonly Summary summary = Summary.Of(Result.SumOfCases());

    public bool HasMessages { get; init; }

    public bool IsVerified { get; init; }

    public string Status => Result.IsFinished ? "finished" : Result.Failures.Count > 0 ? "failed" : "unfinished";

    public void Print(Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            terminal.PrintJson(ToJson(withSummary: true));
        }
        else
        {
            PrintText(terminal.Out);
        }

        PrintProblems(terminal, asJson);
    }

    public void PrintProblems(Terminal terminal, bool asJson)
    {
        // A reader of JSON has the figures, but the person who started the command should still see these.
        foreach (var warning in Warnings())
        {
            (asJson ? terminal.Error : terminal.Out).WriteLine($"WARNING: {warning}");
        }

        foreach (var failure in Result.Failures.Take(MostFailuresShown))
        {
            terminal.Complain($"Site {failure.Site} failed. {failure.Cause}");
        }

        if (Result.Failures.Count > MostFailuresShown)
        {
            terminal.Complain($"{Result.Failures.Count - MostFailuresShown:N0} more sites failed; --json lists them all.");
        }
    }

    public JsonObject ToJson(bool withSummary)
    {
        var json = withSummary ? JsonSerializer.SerializeToNode(summary, Terminal.Json)!.AsObject() : [];
        json.Insert(0, "run_id", Run.Name);
        json.Insert(1, "status", Status);
        json.Insert(2, "digest", Result.Digest?.ToString());
        json.Insert(3, "wall_s", Math.Round(WallTime.TotalSeconds, 3));
        json["failures"] = JsonSerializer.SerializeToNode(Result.Failures, Terminal.Json);
        if (HasMessages)
        {
            json["messages"] = JsonSerializer.SerializeToNode(Result.Messages, Terminal.Json);
        }

        if (IsVerified)
        {
            json["verified"] = true;
        }

        return json;
    }

    private void PrintText(TextWriter output)
    {
        var (vehicles, people, queues, safety) = (summary.Vehicles, summary.Pedestrians, summary.Queues, summary.Safety);
        var sites = summary.Intersections == 1 ? "1 intersection" : $"{summary.Intersections:N0} intersections";
        output.WriteLine($"""
            Run {Run} ({Status}): {sites}, {summary.SimulatedS:N0} s simulated, {summary.Decisions:N0} decisions, {WallTime.TotalSeconds:F1} s

                            arrived     through   remaining   mean delay   95% within     longest
            {Line("Vehicles", vehicles.Arrived, vehicles.Departed, vehicles.Remaining, vehicles.MeanDelayAllS, vehicles.P95DelayS, vehicles.MaxDelayS)}
            {Line("Pedestrians", people.Arrived, people.Crossed, people.Remaining, people.MeanDelayAllS, people.P95DelayS, people.MaxDelayS)}

            Person delay  {summary.MeanPersonDelayAllS:F2} s on average over everyone who arrived; {summary.MeanPersonDelayS:F2} s over those who got through
            Driving       {vehicles.MeanTimeLossAllS:F1} s lost and {vehicles.MeanStops:F2} stops per vehicle; {vehicles.BrakedHard:N0} braked hard
            Queues        {queues.MeanPeakVehicles:F1} vehicles at a cycle's peak, {queues.MaxVehicles:N0} at most, reaching {queues.MaxReachM:N0} m
            """);
        if (summary.Journeys is { } journeys)
        {
            output.WriteLine($"Journeys      {journeys.Arrived:N0} began and {journeys.Finished:N0} finished; on average "
                + $"{journeys.MeanTravelS:F1} s of travel, {journeys.MeanDelayAllS:F1} s of delay and {journeys.MeanStops:F2} stops");
        }

        output.WriteLine($"Safety        {safety.Collisions:N0} collisions, {safety.RedLightEntries:N0} entries on red, "
            + $"{safety.ConflictingGreens:N0} conflicting greens, {safety.ShortIntervals:N0} short intervals, "
            + $"{safety.PedestrianConflicts:N0} conflicts with pedestrians");
        if (HasMessages && Result.Messages is var sent)
        {
            output.WriteLine($"Messages      {sent.Vehicle:N0} vehicle, {sent.Crosswalk:N0} crosswalk, {sent.SignalHead:N0} signal head, "
                + $"{sent.Controller:N0} controller, {sent.Ant:N0} ant{(sent.Link > 0 ? $", {sent.Link:N0} link" : "")}");
        }

        PrintDigest(output);
    }

    public void PrintDigest(TextWriter output)
    {
        output.WriteLine($"Digest        {Result.Digest?.ToString() ?? "none until every site has finished"}");
        if (IsVerified)
        {
            output.WriteLine("Verified      a new run gave every stored event");
        }
    }

    private static string Line(string who, long arrived, long through, long remaining, double meanS, double p95S, double longestS) =>
        $"{who,-11} {arrived,11:N0} {through,11:N0} {remaining,11:N0} {meanS,10:F1} s {p95S,10:F1} s {longestS,9:F1} s";

    private IEnumerable<string> Warnings()
    {
        if (!Result.IsFinished)
        {
            yield return $"The run is not finished: {Result.SitesFinished:N0} of {Result.Sites:N0} sites ended, so these figures are partial.";
        }

        if (summary.Safety.Violations() > 0)
        {
            yield return $"The safety monitor counted {summary.Safety.Violations():N0} violations. Do not rely on these delays.";
        }

        if (summary.Vehicles.Unserved > 0)
        {
            yield return $"Demand is not served: {summary.Vehicles.Unserved:N0} vehicles were still there after a delay of "
                + $"{LevelOfService.UnservedAfterMs / 1000} s or more. `cavactors report {Run}` shows where.";
        }

        if (summary.Journeys is { BlockedLinks: > 0 and var blocked })
        {
            yield return $"Gridlock: {blocked:N0} of the links had been full for {LevelOfService.UnservedAfterMs / 1000} s or more at the end, "
                + $"among them {string.Join(", ", Result.SumOfCases().Journeys!.BlockedLinkNames)}.";
        }

        if (summary.SearchesCutShort > 0)
        {
            yield return $"{summary.SearchesCutShort:N0} searches were cut short at their limit, so their plans may not be the best.";
        }
    }
}
