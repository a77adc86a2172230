using System.CommandLine;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Formats.Export;
using CavActors.Sweeps;

namespace CavActors.Cli.Options;

/// <summary>The options that write a sweep as CSV, for every command that can print one.</summary>
internal sealed class SweepFiles
{
    public Option<string> Runs { get; } = new("--out")
    {
        Description = "For a sweep: a new CSV file with a row for each run.",
        HelpName = "FILE",
    };

    public Option<string> Means { get; } = new("--means")
    {
        Description = "For a sweep: a new CSV file with every mean, interval and paired difference.",
        HelpName = "FILE",
    };

    /// <summary>Checks the paths before any work is done, and gives what writes the files.</summary>
    public Action<SweepResults> Prepare(ParseResult parsed, bool isSweep)
    {
        var (runs, means) = (parsed.GetValue(Runs), parsed.GetValue(Means));
        string[] paths = [.. new[] { runs, means }.OfType<string>()];
        if (paths.Length > 0 && !isSweep)
        {
            throw new BadInputException("--out and --means are for sweeps, and this is a single run.");
        }

        Array.ForEach(paths, NewFile.RequireWritable);
        if (paths.DistinctBy(Path.GetFullPath).Count() < paths.Length)
        {
            throw new BadInputException("--out and --means name the same file.");
        }

        return results =>
        {
            Write(runs, results.RunRows());
            Write(means, results.MeanRows());
        };
    }

    private static void Write(string? path, IEnumerable<IEnumerable<object?>> rows)
    {
        if (path is not null)
        {
            NewFile.Write(path, writer => CsvExport.Write(writer, rows));
        }
    }
}
