using System.Diagnostics;
using CavActors.Actors;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;

namespace CavActors.Cli.Commands;

/// <summary>Sees a run through in this process, prints it, and says how to go on if it did not finish.</summary>
internal sealed class RunDriver(Terminal terminal, Store? store, EngineOptions options)
{
    public async Task<int> DriveAsync(Actors.Runs.RunCommand command, Action<RunReport> print, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (command is StartRun start)
        {
            JamForecast.RequireRoom(start.Definition, options.MemoryBytes);
        }

        var wall = Stopwatch.StartNew();
        RunResult result;
        try
        {
            await using var engine = await Engine.StartAsync(store, options);
            result = await ProgressDisplay.ShowAsync(terminal, report => engine.RunAsync(command, report, cancel));
        }
        catch (OperationCanceledException)
        {
            terminal.Note(
                store is null ? "Stopped. Without a store there is nothing to resume." : $"Stopped. {Hint(command.Run)}");
            return ExitCode.Failed;
        }

        print(new RunReport(command.Run, result, wall.Elapsed) { HasMessages = command is StartRun });
        if (!result.IsFinished && store is not null)
        {
            terminal.Note(Hint(command.Run));
        }

        return result.IsFinished ? ExitCode.Done : ExitCode.Failed;
    }

    public static string ResumeHint(RunId run, Store store)
    {
        var password = store is PostgresStore { HasPassword: true } ? ", with the password in PGPASSWORD or in the URL" : "";
        var storeOption = store.Name == CommonOptions.DefaultStore ? "" : $" --store {QuoteForShell(store.Name)}";
        return $"To go on{password}:{Environment.NewLine}  cavactors resume {run}{storeOption}";
    }

    private string Hint(RunId run) => ResumeHint(run, store!) + (options.CreateController is null ? "" : " --controller <the same>");

    public static string QuoteForShell(string word) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || "/:@._-,".Contains(letter)) ? word
        : OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", @"'\''")}'";
}
