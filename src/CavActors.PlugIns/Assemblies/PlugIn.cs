using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using System.Text.Json;
using CavActors.Actors;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Scenarios;

namespace CavActors.PlugIns.Assemblies;

/// <summary>A user's controller in an assembly of its own. It is loaded only when a command line names it, never from a journal.</summary>
internal sealed class PlugIn : IOwnController
{
    private const string Extension = ".dll";

    private readonly string path;
    private readonly ConstructorInfo constructor;

    private PlugIn(string path, Type type)
    {
        this.path = path;
        Name = type.FullName!;
        Sha256 = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));
        constructor = type.GetConstructors()
            .Where(each =>
                each.GetParameters().All(parameter => parameter.ParameterType == typeof(double) || parameter.ParameterType == typeof(int)))
            .MaxBy(each => each.GetParameters().Length)
            ?? throw Error($"{Name} needs a public constructor that takes nothing, or only parameters of type double or int");
    }

    public string Name { get; }

    public string Sha256 { get; }

    /// <param name="text">The assembly's path, followed by `:Type` where it has several controllers.</param>
    public static PlugIn Load(string text)
    {
        var colon = text.LastIndexOf(Extension + ":", StringComparison.OrdinalIgnoreCase);
        var (path, typeName) = colon < 0 ? (text, null) : (text[..(colon + Extension.Length)], text[(colon + Extension.Length + 1)..]);
        var types = ControllersIn(path);
        return types.FindAll(type => typeName is null || type.Name == typeName || type.FullName == typeName) is [var one]
            ? new PlugIn(path, one)
            : throw new BadInputException(types.Count == 0
                ? $"{path}: has no public class that implements {nameof(ISignalController)}"
                : $"{path}: name one of its controllers after a colon: {string.Join(", ", types.Select(type => type.FullName))}");
    }

    public ISignalController Create(ControlledSite site) => TimedController.Of(Create(site.Control), site.Control.TimeoutS);

    public void Dispose()
    {
        // An assembly stays loaded until the process ends.
    }

    public PlugInStamp Stamp(SiteSettings site)
    {
        var controller = Create(site.Control);
        var inputs = Guard(() => controller.Inputs) ?? throw Error($"{Name}.Inputs is null");
        return inputs.Detector is not { } detector
            || (detector.DownstreamM >= 0 && detector.UpstreamM >= detector.DownstreamM && detector.UpstreamM <= site.Road.ApproachM)
            ? new PlugInStamp(Name, Sha256, inputs)
            : throw Error($"{Name} asks for a detector from {detector.UpstreamM} m to {detector.DownstreamM} m before the line; "
                + $"it must run towards the line, within the approach of {site.Road.ApproachM} m");
    }

    private static List<Type> ControllersIn(string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException($"{path}: there is no such file; --controller takes the .dll that `dotnet build` made");
        }

        try
        {
            var fullPath = Path.GetFullPath(path);
            return [.. new Context(fullPath).LoadFromAssemblyPath(fullPath).GetExportedTypes()
                .Where(type =>
                    type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(ISignalController)))];
        }
        catch (Exception error) when (error is BadImageFormatException or IOException or TypeLoadException or InvalidOperationException)
        {
            throw new BadInputException($"{path}: cannot be loaded as a .NET assembly. {error.Message.Trim()}");
        }
    }

    private static string KeyOf(ParameterInfo parameter) => JsonNamingPolicy.SnakeCaseLower.ConvertName(parameter.Name!);

    private ISignalController Create(ControlSettings control)
    {
        var parameters = constructor.GetParameters();
        if (control.Parameters.Keys.Except(parameters.Select(KeyOf)).FirstOrDefault() is { } unknown)
        {
            var known = parameters.Length == 0 ? "none" : string.Join(", ", parameters.Select(KeyOf));
            throw Error($"control.parameters.{unknown}: {Name} has no such parameter; it takes {known}");
        }

        object? ValueOf(ParameterInfo parameter) =>
            !control.Parameters.TryGetValue(KeyOf(parameter), out var value)
                ? parameter.HasDefaultValue ? parameter.DefaultValue : throw Error($"{Name} needs control.parameters.{KeyOf(parameter)}")
                : parameter.ParameterType == typeof(double) ? value
                : value == (int)value ? (object)(int)value
                : throw Error($"control.parameters.{KeyOf(parameter)}: {Name} takes a whole number, not {value}");
        var values = Array.ConvertAll(parameters, ValueOf);
        return Guard(() => (ISignalController)constructor.Invoke(values));
    }

    private T Guard<T>(Func<T> callUsersCode)
    {
        try
        {
            return callUsersCode();
        }
        catch (Exception error)
        {
            throw Error($"{Name} could not be set up. {Causes.Describe(error)}");
        }
    }

    private BadInputException Error(string cause) => new($"{path}: {cause}");

    /// <summary>Gives the assembly its own dependencies, but our interface, of which a second copy would be another type.</summary>
    private sealed class Context(string path) : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name != typeof(ISignalController).Assembly.GetName().Name
                && resolver.ResolveAssemblyToPath(assemblyName) is { } found
                ? LoadFromAssemblyPath(found)
                : null;

        protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
            resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;
    }
}
