using System.Text.Json;
using System.Text.Json.Nodes;
using CavActors.Actors.Runs;
using CavActors.Sweeps;

namespace CavActors.Cli.Output;

/// <summary>Prints a run as its summary, or a sweep as its comparison. Figures summed over unlike variants would mean nothing.</summary>
internal sealed class ResultPrinter(Terminal terminal, RunDefinition definition, bool asJson, Action<SweepResults> writeFiles)
{
    /// <summary>What --json prints, which a node also serves.</summary>
    public static JsonObject ToJson(RunDefinition definition, RunReport report) =>
        definition.IsSweep ? ToJson(definition, report, SweepOf(definition, report)) : report.ToJson(withSummary: true);

    public void Print(RunReport report)
    {
        if (!definition.IsSweep)
        {
            report.Print(terminal, asJson);
            return;
        }

        var results = SweepOf(definition, report);
        if (asJson)
        {
            terminal.PrintJson(ToJson(definition, report, results));
        }
        else
        {
            terminal.Out.WriteLine(
                $"Sweep {report.Run} ({report.Status}): {definition.CaseCount:N0} runs, {report.WallTime.TotalSeconds:F1} s\n");
            if (results is not null)
            {
                SweepTable.Print(terminal.Out, results, definition.Seeds);
            }

            report.PrintDigest(terminal.Out);
        }

        report.PrintProblems(terminal, asJson);
        if (results is not null)
        {
            writeFiles(results);
        }
    }

    private static SweepResults? SweepOf(RunDefinition definition, RunReport report) =>
        report.Result.IsFinished ? new SweepResults(definition, report.Result) : null;

    private static JsonObject ToJson(RunDefinition definition, RunReport report, SweepResults? results)
    {
        var json = report.ToJson(withSummary: false);
        json["seeds"] = JsonSerializer.SerializeToNode(definition.Seeds);
        json["variants"] = JsonSerializer.SerializeToNode(results?.Variants ?? [], Terminal.Json);
        return json;
    }
}
