namespace CavActors.Tests.Support;

/// <summary>What a test needs beyond the .NET SDK.</summary>
[Flags]
public enum Need
{
    SharedFolder = 1,
    Sumo = 2,
    PostgreSql = 4,
}

/// <summary>Where the checkout and the optional things around it are.</summary>
internal static class Workspace
{
    public static string Root { get; } = FindRoot();

    /// <summary>A postgres:// URL of a server on which tests may create databases.</summary>
    public static string PostgreSqlUrl => Environment.GetEnvironmentVariable("CAVACTORS_TEST_POSTGRES");

    public static string Shared(string path = "") => Path.GetFullPath(Path.Combine(Root, "..", "shared", path));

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

        return needs.HasFlag(Need.PostgreSql) && string.IsNullOrEmpty(PostgreSqlUrl)
            ? "Needs PostgreSQL: set CAVACTORS_TEST_POSTGRES to its postgres:// URL."
            : null;
    }

    private static bool OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));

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
