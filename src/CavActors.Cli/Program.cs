using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using CavActors.Actors;
using CavActors.Cli.Commands;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Web.Client;

namespace CavActors.Cli;

internal static class Program
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancel)
    {
        // The library would name the tool after its assembly, so this is a plain command with the root's two options.
        var root = new Command("cavactors", "Simulates signal control for connected and automated vehicles and pedestrians.")
        {
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption(),
            new RunCommand(terminal),
            new ResumeCommand(terminal),
            new ReplayCommand(terminal),
            new ForkCommand(terminal),
            new RunsCommand(terminal),
            new DeleteCommand(terminal),
            new ServeCommand(terminal),
            new ReportCommand(terminal),
            new ExportCommand(terminal),
            new SweepCommand(terminal),
            new TuneCommand(terminal),
            new StressCommand(terminal),
            new EnvCommand(terminal),
            new SumoCommand(terminal),
            new NodeCommand(terminal),
            new CancelCommand(terminal),
            new ReproduceCommand(terminal),
            new ImportCommand(terminal),
            new ExampleCommand(terminal),
            new SchemaCommand(terminal),
        };
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            terminal.Complain(string.Join(' ', parsed.Errors.Select(error => error.Message)));
            terminal.Note($"See `cavactors {(command == root ? "" : command.Name + " ")}--help`.");
            return ExitCode.BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, cancel);
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped.");
            return ExitCode.Failed;
        }
        catch (Exception error)
        {
            var isWorded = error is BadInputException or RunFailedException or ClusterSilentException or InvalidDataException;
            terminal.Complain(StandardErrorLog.IsVerbose ? error.ToString() : isWorded ? error.Message : Causes.Describe(error));
            return error is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    private static async Task<int> Main(string[] arguments)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        return await RunAsync(arguments, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected), stop.Token);

        // A second signal ends the process at once, which the journal also survives.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }
}
