using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using CavActors.Core;

namespace CavActors.Sumo;

/// <summary>SUMO as a child process, and the connection to it.</summary>
internal sealed class SumoProcess : IDisposable
{
    private const int LinesKept = 5;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(10);

    private readonly ConcurrentQueue<string> lastErrors = [];
    private readonly Process process;
    private readonly int port = FreePort();

    public SumoProcess(IEnumerable<string> arguments)
    {
        var inHome = Path.Combine(Environment.GetEnvironmentVariable("SUMO_HOME") ?? "", "bin", OperatingSystem.IsWindows() ? "sumo.exe" : "sumo");
        var start = new ProcessStartInfo(Path.IsPathRooted(inHome) && File.Exists(inHome) ? inHome : "sumo", [.. arguments, "--remote-port", $"{port}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new BadInputException("SUMO was not found. Put `sumo` on the PATH, or set SUMO_HOME.");
        }

        process.ErrorDataReceived += (_, line) => Keep(line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    /// <summary>Runs a conversation with SUMO, and turns any break in it into what SUMO last said.</summary>
    public T Talk<T>(Func<TraciClient, T> talk, CancellationToken cancel)
    {
        var hasBegun = false;
        try
        {
            using var client = Connect(cancel);
            hasBegun = client.StepS > 0;
            var result = talk(client);
            client.Close();
            return process.WaitForExit(LongestSilence) && process.ExitCode == 0 ? result : throw new IOException("It did not end cleanly.");
        }
        catch (IOException error)
        {
            if (process.WaitForExit(TimeSpan.FromSeconds(1)))
            {
                // Only this wait also drains its output.
                process.WaitForExit();
            }

            var cause = $"SUMO {(process.HasExited ? $"ended with code {process.ExitCode}" : "failed")}. "
                + (lastErrors.IsEmpty ? error.Message : string.Join(' ', lastErrors));
            throw hasBegun ? new RunFailedException(cause) : new BadInputException(cause);
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private TraciClient Connect(CancellationToken cancel)
    {
        for (var waited = Stopwatch.StartNew(); !process.HasExited && waited.Elapsed < LongestSilence; Thread.Sleep(BetweenAttempts))
        {
            cancel.ThrowIfCancellationRequested();
            var socket = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true, ReceiveTimeout = (int)LongestSilence.TotalMilliseconds };
            try
            {
                socket.Connect(IPAddress.Loopback, port);
                return new TraciClient(socket);
            }
            catch (SocketException)
            {
                socket.Dispose();
            }
        }

        throw new IOException("It never opened its port.");
    }

    private void Keep(string? line)
    {
        if (!string.IsNullOrWhiteSpace(line))
        {
            lastErrors.Enqueue(line);
        }

        while (lastErrors.Count > LinesKept)
        {
            lastErrors.TryDequeue(out _);
        }
    }
}
