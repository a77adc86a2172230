using System.Diagnostics;
using System.Text.Json.Nodes;
using CavActors.Actors.Journal;
using CavActors.Cli.Output;

namespace CavActors.Cli.Tests;

internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out);

    public string Digest => (string)Json["digest"];
}

/// <summary>The command line in a folder of its own, either called in this process or started as a real one.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cavactors-");
    private readonly List<Process> processes = [];

    public static string Paper { get; } = Workspace.Example("paper.yaml");

    /// <summary>The launcher of this build, for programs that start the tool themselves.</summary>
    public static string Executable { get; } = Path.ChangeExtension(typeof(Program).Assembly.Location, null);

    public string StorePath => PathOf("cavactors.db");

    public IEnumerable<string> Files => folder.EnumerateFileSystemInfos().Select(file => file.Name);

    /// <summary>For real processes.</summary>
    public Dictionary<string, string> Environment { get; } = new() { ["CAVACTORS_TOKEN"] = null };

    /// <summary>For real processes: even under root, they may not write where the permissions forbid it.</summary>
    public bool ObeysPermissions { get; init; }

    public string Token
    {
        get => Environment["CAVACTORS_TOKEN"];
        set => Environment["CAVACTORS_TOKEN"] = value;
    }

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Arguments are split at spaces. PAPER stands for the example, STORE for the store and DIR for the folder.</summary>
    public async Task<Outcome> CallAsync(string line)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await Program.RunAsync(Split(line), new Terminal(output, error, IsInteractive: false), default).WaitAsync(Patience);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }

    public Process Start(string line)
    {
        // Tests that were started in the background pass on an ignored SIGINT, which `env` undoes.
        string[] command = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", "dotnet"] : ["dotnet"];
        if (ObeysPermissions && OperatingSystem.IsLinux() && System.Environment.IsPrivilegedProcess)
        {
            command = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override", .. command];
        }

        var start = new ProcessStartInfo(command[0], [.. command[1..], typeof(Program).Assembly.Location, .. Split(line)])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        processes.Add(Process.Start(start));
        return processes[^1];
    }

    public static async Task<Outcome> FinishAsync(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new Outcome(process.ExitCode, await output, await error);
    }

    public async Task WaitForRowsAsync(Process writer, long count, string table = "journal")
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!File.Exists(StorePath + "-wal") || (long)Sql($"SELECT count(*) FROM sqlite_master WHERE name = '{table}'") == 0
            || (long)Sql($"SELECT count(*) FROM {table}") < count)
        {
            Assert.False(writer.HasExited, "The run ended before it could be interrupted.");
            await Task.Delay(20, patience.Token);
        }
    }

    /// <summary>The option that makes some shell commands the controller.</summary>
    public string ShellController(string commands)
    {
        var path = PathOf("controller.sh");
        File.WriteAllText(path, $"#!/bin/sh\n{commands}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return $"--controller exec:{path}";
    }

    public string PythonController(string scriptPath) =>
        ShellController($"PYTHONPATH='{Workspace.PythonPackage}' {Workspace.Python} -B '{scriptPath}'");

    public object Sql(string sql)
    {
        using var store = Store.Parse(StorePath);
        using var connection = store.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        folder.Delete(recursive: true);
    }

    private string[] Split(string line) => [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word switch
    {
        "PAPER" => Paper,
        "STORE" => StorePath,
        _ => word.Replace("DIR", folder.FullName),
    })];
}
