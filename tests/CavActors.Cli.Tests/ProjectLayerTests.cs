using System.Reflection;

namespace CavActors.Cli.Tests;

/// <summary>Which project may use which. docs/architecture.md has this table.</summary>
public class ProjectLayerTests
{
    private const string Prefix = "CavActors.";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Core"] = [],
        ["Formats"] = ["Core"],
        ["Actors"] = ["Core"],
        ["Sumo"] = ["Core", "Formats"],
        ["PlugIns"] = ["Core", "Actors"],
        ["Sweeps"] = ["Core", "Formats", "Actors"],
        ["Tuning"] = ["Core", "Formats", "Actors"],
        ["Web"] = ["Core", "Formats", "Actors", "Sweeps"],
        ["Experiments"] = ["Core", "Formats", "Actors", "Sweeps", "Web"],
        ["Cli"] = ["Core", "Formats", "Actors", "Sumo", "PlugIns", "Sweeps", "Tuning", "Web", "Experiments"],
    };

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Path.Combine(Workspace.Root, "src"), $"{Prefix}*").Select(path => Path.GetFileName(path)[Prefix.Length..])];

    // The compiler lists only the assemblies that the code really uses.
    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_exactly_those_of_its_row(string project) =>
        Assert.Equal(MayUse[project].Order(), UsedBy(project, Prefix).Select(name => name[Prefix.Length..]).Order());

    [Theory]
    [InlineData("System.CommandLine", "Cli")]
    [InlineData("Spectre", "Cli")]
    [InlineData("System.Console", "Actors Cli")]
    [InlineData("Akka", "Actors")]
    [InlineData("Microsoft.AspNetCore", "Web")]
    public void A_library_stays_in_its_projects(string library, string projects) =>
        Assert.Equal(projects.Split(' '), MayUse.Keys.Where(project => UsedBy(project, library).Any()).Order());

    [Fact]
    public void The_command_line_holds_commands_their_options_and_their_output()
    {
        var namespaces = typeof(Program).Assembly.GetTypes().Select(type => type.Namespace ?? "").Where(IsOurs).Distinct();

        Assert.Equal(["CavActors.Cli", "CavActors.Cli.Commands", "CavActors.Cli.Options", "CavActors.Cli.Output"], namespaces.Order());
    }

    private static bool IsOurs(string name) => name.StartsWith(Prefix, StringComparison.Ordinal);

    private static IEnumerable<string> UsedBy(string project, string prefix) => Assembly.Load(Prefix + project).GetReferencedAssemblies()
        .Select(assembly => assembly.Name).Where(name => name.StartsWith(prefix, StringComparison.Ordinal));
}
