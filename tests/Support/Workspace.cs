using System.Diagnostics;

namespace CavActors.Tests.Support;

/// <summary>What a test needs beyond the .NET SDK.</summary>
[Flags]
public enum Need
{
    SharedFolder = 1,
    Sumo = 2,
    PostgreSql = 4,
    SumoTools = 8,
    Chromium = 16,
    Python = 32,
    NetworkNamespace = 64,
}

/// <summary>Where the checkout and the optional things around it are.</summary>
internal static class Workspace
{
    private static readonly Lazy<string> PythonWithNumPy = new(() =>
        OperatingSystem.IsWindows() ? null : Array.Find(["/usr/bin/python3", Find("python3")], python => Succeeds(python, "-c", "import numpy")));

    private static readonly Lazy<bool> HasNamespaces = new(() => Succeeds(Find("unshare"), "--map-root-user", "--net", "true"));

    public static string Python => PythonWithNumPy.Value;

    public static string Root { get; } = FindRoot();

    public static string PythonPackage => Path.Combine(Root, "src", "python");

    /// <summary>A postgres:// URL of a server on which tests may create databases.</summary>
    public static string PostgreSqlUrl => Environment.GetEnvironmentVariable("CAVACTORS_TEST_POSTGRES");

    public static string SumoHome => Environment.GetEnvironmentVariable("SUMO_HOME") ?? "/usr/share/sumo";

    public static string Chromium => Find("chromium") ?? Find("chromium-browser") ?? Find("google-chrome");

    public static string Shared(string path = "") => Path.GetFullPath(Path.Combine(Root, "..", "shared", path));

    public static string Example(string path) => Path.Combine(Root, "examples", path);

    public static string Missing(Need needs)
    {
        if (needs.HasFlag(Need.SharedFolder) && !Directory.Exists(Shared()))
        {
            return "Needs the folder ../shared.";
        }

        if (needs.HasFlag(Need.Sumo) && !(OnPath("sumo") && OnPath("python3")))
        {
            return "Needs sumo and python3 on the PATH.";
        }

        if (needs.HasFlag(Need.SumoTools) && !(Directory.Exists(Path.Combine(SumoHome, "tools")) && OnPath("python3")))
        {
            return "Needs python3, and SUMO's tools and schemas in SUMO_HOME.";
        }

        if (needs.HasFlag(Need.Python) && Python is null)
        {
            return "Needs python3 with NumPy, and a POSIX shell.";
        }

        if (needs.HasFlag(Need.NetworkNamespace) && !HasNamespaces.Value)
        {
            return "Needs a network namespace of its own.";
        }

        if (needs.HasFlag(Need.Chromium) && Chromium is null)
        {
            return "Needs chromium on the PATH.";
        }

        return needs.HasFlag(Need.PostgreSql) && string.IsNullOrEmpty(PostgreSqlUrl)
            ? "Needs PostgreSQL: set CAVACTORS_TEST_POSTGRES to its postgres:// URL."
            : null;
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        if (!File.Exists(program))
        {
            return false;
        }

        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true });
        process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0;
    }

    private static bool OnPath(string program) => Find(program) is not null;

    private static string Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CavActors.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
