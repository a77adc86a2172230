namespace CavActors.Tests.Support;

/// <summary>A fact that is skipped, with the reason, where something it needs is absent.</summary>
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(Need needs) => Skip = Workspace.Missing(needs);
}

/// <summary>A theory that is skipped, with the reason, where something it needs is absent.</summary>
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(Need needs) => Skip = Workspace.Missing(needs);
}
