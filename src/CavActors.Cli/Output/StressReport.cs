using CavActors.Actors.Stress;
using CavActors.Core.Measures;
using CavActors.Web.Reports;

namespace CavActors.Cli.Output;

/// <summary>The result of a stress test as a table and as a page of charts.</summary>
internal static class StressReport
{
    private static readonly (string Header, Func<StepResult, string> Cell)[] Columns =
    [
        ("rate", step => $"{step.Rate:N0}"),
        ("events/s", step => $"{step.EventsPerS:N0}"),
        ("decisions/s", step => $"{step.DecisionsPerS:N0}"),
        ("merged", step => Share(step.Merged, step)),
        ("p50 ms", step => $"{step.LatencyMs.P50:F3}"),
        ("p99 ms", step => $"{step.LatencyMs.P99:F3}"),
        ("p99.9 ms", step => $"{step.LatencyMs.P999:F3}"),
        ("max ms", step => $"{step.LatencyMs.Max:F3}"),
        ("decision p99", step => $"{step.DecisionMs.P99:F3}"),
        ("backlog", step => $"{step.MaxBacklog:N0}"),
        ("missed", step => Share(step.MissedDeadlines, step)),
        ("B/event", step => $"{step.AllocatedBytes / step.Events:N0}"),
        ("memory MB", step => $"{step.MemoryBytes.End / 1e6:N0}"),
    ];

    public static void Print(TextWriter output, StressResult result)
    {
        var rows = result.Steps.Select(step => Array.ConvertAll(Columns, column => column.Cell(step)));
        TextTable.Print(output, [Array.ConvertAll(Columns, column => column.Header), .. rows]);
        output.WriteLine();
        output.WriteLine(string.Join(Environment.NewLine, Findings(result)));
    }

    public static string Html(StressResult result)
    {
        Series Line(string name, Func<StepResult, double> value) =>
            new(name, [.. result.Steps.Select(step => (step.Rate, new Interval(value(step), null)))]);
        const string Rate = "events a second for each controller";
        Series[] latencies =
        [
            Line("p50", step => step.LatencyMs.P50), Line("p99", step => step.LatencyMs.P99),
            Line("p99.9", step => step.LatencyMs.P999), Line("maximum", step => step.LatencyMs.Max),
        ];
        Series[] rates = [Line("events", step => step.EventsPerS), Line("decisions", step => step.DecisionsPerS)];
        return ReportPage.Html("Stress test", Findings(result),
        [
            new Chart("latency", "Latency", "The black line is the deadline.", Rate, "ms", latencies)
                { IsLogarithmic = true, ReferenceY = result.DeadlineMs },
            new Chart("throughput", "Throughput", "Where the lines part, events share decisions.", Rate, "a second, in all", rates)
                { IsLogarithmic = true },
        ]);
    }

    private static IEnumerable<string> Findings(StressResult result)
    {
        var who = result.Controllers == 1 ? "1 controller" : $"each of {result.Controllers:N0} controllers";
        yield return $"Rates are events a second for {who}. Latency runs from an event's scheduled time to the decision that covers it.";
        yield return result.HighestRateHeld is { } held
            ? $"99% of events met the {result.DeadlineMs} ms deadline at each rate up to {held:N0}."
            : $"More than 1% of events missed the {result.DeadlineMs} ms deadline at the first rate.";
        if (result.HighestRateUnmerged is { } unmerged)
        {
            yield return $"Up to {unmerged:N0}, 99% also had a decision of their own.";
        }

        if (result.Steps.FirstOrDefault(step => step.Unsent > 0) is { } late)
        {
            yield return $"At {late.Rate:N0} the sender itself fell behind, and what it could not send counts as missed.";
        }

        var (sent, delivered) = (result.Steps.Sum(step => step.CallsSent), result.Steps.Sum(step => step.CallsDelivered));
        yield return sent == 0
            ? "The events held no pedestrian call."
            : $"{delivered:N0} of {sent:N0} pedestrian calls reached a decision.";
    }

    private static string Share(long count, StepResult step) => $"{100.0 * count / step.Events:F2}%";
}
