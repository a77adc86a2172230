using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace CavActors.Core.Tests;

/// <summary>Core's folders use each other in one direction only. docs/architecture.md draws this order.</summary>
public sealed class LayerTests : IDisposable
{
    private const string Contract = "Contract";

    // A folder may use those of the rows before its own, and no other.
    private static readonly string[][] Order =
    [
        [Contract],
        ["Scenarios"],
        ["Driving"],
        ["Events"],
        ["Messages"],
        ["Signals"],
        ["Control", "Road"],
        ["Cabinet", "Measures"],
        ["Simulation"],
        ["History"],
        ["Stress"],
    ];

    private readonly ModuleDefinition core = ModuleDefinition.ReadModule(typeof(Clock).Assembly.Location);

    public void Dispose() => core.Dispose();

    [Fact]
    public void No_folder_uses_one_that_comes_after_it_or_beside_it()
    {
        var uses = Uses().ToList();

        Assert.Contains(uses, use => (use.User.Name, use.Used.Name) == ("Lane", "Driver"));
        Assert.Empty(uses
            .Where(use => FolderOf(use.User) != FolderOf(use.Used) && RowOf(use.Used) >= RowOf(use.User))
            .Select(use => $"{use.User.FullName} uses {use.Used.FullName}"));
    }

    [Fact]
    public void Controllers_know_no_compass_leg()
    {
        string[] ofLayout = [nameof(Leg), nameof(Movement), nameof(Layout), nameof(LaneLayout), nameof(SignalLayout), nameof(SiteSettings)];

        Assert.DoesNotContain(Uses(), use => FolderOf(use.User) == "Control" && ofLayout.Contains(use.Used.Name));
    }

    // Public types keep the namespaces with which they were released.
    private static string FolderOf(TypeDefinition type) =>
        type.IsPublic || type.Name == nameof(Aspects) ? Contract : type.Namespace.Split('.').ElementAtOrDefault(2) ?? Contract;

    private static int RowOf(TypeDefinition type) => Order.Index().Single(row => row.Item.Contains(FolderOf(type))).Index;

    private static TypeDefinition Outermost(TypeDefinition type) => type.IsNested ? Outermost(type.DeclaringType) : type;

    private static IEnumerable<TypeReference> Mentioned(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(each => each.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(Signature),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).SelectMany(Operand),
    ];

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> Operand(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        GenericInstanceMethod method => [.. Signature(method), .. method.GenericArguments],
        MethodReference method => Signature(method),
        _ => [],
    };

    private static IEnumerable<TypeDefinition> Parts(TypeReference type) => type switch
    {
        GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Parts),
        TypeSpecification wrapper => Parts(wrapper.ElementType),
        TypeDefinition ours => [Outermost(ours)],
        _ => [],
    };

    private IEnumerable<(TypeDefinition User, TypeDefinition Used)> Uses() => core.GetTypes()
        .SelectMany(type => Mentioned(type).SelectMany(Parts).Select(used => (User: Outermost(type), Used: used)))
        .Where(use => new[] { use.User, use.Used }.All(type => type.Namespace.StartsWith("CavActors", StringComparison.Ordinal)))
        .Distinct();
}
