using System.Diagnostics;
using CavActors.Actors.Runs;
using Spectre.Console;

namespace CavActors.Cli.Output;

/// <summary>A bar on a terminal, and a line now and then in a log.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(10);

    public static Task<T> ShowAsync<T>(Terminal terminal, Func<Action<RunProgress>, Task<T>> work) =>
        terminal.IsInteractive ? ShowOnConsoleAsync(terminal, work) : ShowLinesAsync(terminal, work);

    // Apart from the rest, so that a run without a terminal does not load Spectre.
    private static Task<T> ShowOnConsoleAsync<T>(Terminal terminal, Func<Action<RunProgress>, Task<T>> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) });

        // Spectre would hide the bar when only standard output is redirected.
        console.Profile.Capabilities.Interactive = true;
        return console.Profile.Capabilities.Ansi ? ShowBarAsync(console, work) : ShowLinesAsync(terminal, work);
    }

    private static Task<T> ShowLinesAsync<T>(Terminal terminal, Func<Action<RunProgress>, Task<T>> work)
    {
        var sinceLine = Stopwatch.StartNew();
        return work(progress =>
        {
            if (sinceLine.Elapsed >= LineInterval)
            {
                sinceLine.Restart();
                terminal.Note($"{100 * progress.ShareDone:F0}% done, {Count(progress)}");
            }
        });
    }

    private static Task<T> ShowBarAsync<T>(IAnsiConsole console, Func<Action<RunProgress>, Task<T>> work) => console.Progress()
        .AutoClear(true)
        .Columns(new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn(), new TaskDescriptionColumn())
        .StartAsync(context =>
        {
            var bar = context.AddTask("starting", maxValue: 1);
            return work(progress => (bar.Value, bar.Description) = (progress.ShareDone, Count(progress)));
        });

    private static string Count(RunProgress progress) => $"{progress.SitesDone:N0} of {progress.Sites:N0} sites";
}
