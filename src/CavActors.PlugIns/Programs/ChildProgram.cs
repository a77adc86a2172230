using System.Diagnostics;
using System.Text.Json;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Scenarios;

namespace CavActors.PlugIns.Programs;

/// <summary>A user's program that the tool starts as its controller. One process answers for all sites, one at a time.</summary>
internal sealed class ChildProgram(string command) : IOwnController
{
    public const string Prefix = "exec:";

    private readonly Lock turn = new();
    private Process? process;
    private Lines? lines;
    private Start? start;
    private string? fault;
    private int sites;

    public string Name => Started(new ControlSettings().TimeoutS).Name;

    public string Sha256 => PlugInStamp.OfProgram;

    public PlugInStamp Stamp(SiteSettings site) => new(Started(site.Control.TimeoutS).Name, Sha256, start!.Inputs);

    public ISignalController Create(ControlledSite site) => new ProgramController(
        site, Started(site.Control.TimeoutS).IntervalS, $"{Interlocked.Increment(ref sites)}", (question, answer) => answer(() => Ask(question)));

    public void Dispose()
    {
        // The end of its input tells it to finish, which may take a moment if it has something to save.
        Close();
        if (process?.WaitForExit(TimeSpan.FromSeconds(new ControlSettings().TimeoutS)) == false)
        {
            process.Kill(entireProcessTree: true);
        }

        lines?.Dispose();
        process?.Dispose();
    }

    private void Close()
    {
        try
        {
            process?.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already.
        }
    }

    private Start Started(double timeoutS)
    {
        lock (turn)
        {
            if (start is not null)
            {
                return start;
            }

            var shell = OperatingSystem.IsWindows() ? new ProcessStartInfo("cmd.exe", $"/c {command}") : new ProcessStartInfo("/bin/sh", ["-c", command]);
            shell.RedirectStandardInput = true;
            shell.RedirectStandardOutput = true;
            process = Process.Start(shell)!;
            lines = new Lines(process.StandardOutput.BaseStream, process.StandardInput.BaseStream);
            try
            {
                return start = Exchange(timeoutS, write: null, Protocol.StartOf);
            }
            catch (RunFailedException error)
            {
                throw new BadInputException($"--controller could not be started. {error.Message}");
            }
        }
    }

    private SiteAction Ask(SiteQuestion question)
    {
        lock (turn)
        {
            return Exchange(
                question.Site.Control.TimeoutS, json => Protocol.Write(json, [question], isLast: false), message => Protocol.ActionsOf(message, [question])[0]);
        }
    }

    /// <summary>After any fault the program is out of step, so it is ended and every site that is left fails with that cause.</summary>
    private T Exchange<T>(double timeoutS, Action<Utf8JsonWriter>? write, Func<JsonElement, T> read)
    {
        if (fault is not null)
        {
            throw new RunFailedException(fault);
        }

        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(timeoutS));
        using var ending = patience.Token.Register(() => process!.Kill(entireProcessTree: true));
        try
        {
            if (write is not null)
            {
                lines!.Write(write);
            }

            return Protocol.Read(lines!.Read() ?? throw new IOException(), read);
        }
        catch (Exception error) when (error is IOException or RunFailedException)
        {
            fault = patience.IsCancellationRequested ? $"The program gave no answer within control.timeout_s, {timeoutS} s."
                : error is RunFailedException ? error.Message
                : process!.WaitForExit(TimeSpan.FromSeconds(1)) ? $"The program ended with code {process.ExitCode}."
                : "The program closed its output.";
            process!.Kill(entireProcessTree: true);
            throw new RunFailedException(fault);
        }
    }
}
