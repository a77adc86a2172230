using CavActors.Core.Control;
using CavActors.Core.Scenarios;
using CavActors.PlugIns.Assemblies;
using CavActors.PlugIns.Programs;

namespace CavActors.PlugIns;

internal static class OwnControllers
{
    /// <param name="name">`FILE.dll[:Type]` or `exec:COMMAND`.</param>
    public static IOwnController Load(string name) => name.StartsWith(ChildProgram.Prefix, StringComparison.Ordinal)
        ? new ChildProgram(name[ChildProgram.Prefix.Length..])
        : PlugIn.Load(name);

    /// <summary>The user's controller where the control is `custom`, and otherwise the scenario's.</summary>
    public static ControllerFactory Factory(IOwnController own) =>
        site => site.Control.Type == ControlType.Custom ? own.Create(site) : BuiltInControllers.Create(site);
}
