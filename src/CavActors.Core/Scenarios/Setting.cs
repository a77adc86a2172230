using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;

namespace CavActors.Core.Scenarios;

internal enum SettingKind
{
    Number,
    WholeNumber,
    Flag,
    Text,
    Choice,
    Choices,
    Section,
    Sections,
    Arrivals,
    NamedNumbers,
}

/// <summary>A scenario key, as a property of a settings record and its attributes declare it.</summary>
internal sealed class Setting
{
    private static readonly ConcurrentDictionary<Type, Setting[]> BySection = new();
    private static readonly ConcurrentDictionary<Enum, string> Names = new();

    private Setting(PropertyInfo property)
    {
        var declared = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        Property = property;
        Key = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
        Type = declared.IsGenericType ? declared.GenericTypeArguments[0] : declared;
        Description = property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";
        Range = property.GetCustomAttribute<RangeAttribute>() is { } range ? new SettingRange(range) : null;
        IsOptional = new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;
        Kind = declared switch
        {
            _ when declared == typeof(double) => SettingKind.Number,
            _ when declared == typeof(int) => SettingKind.WholeNumber,
            _ when declared == typeof(bool) => SettingKind.Flag,
            _ when declared == typeof(IReadOnlyList<ListedArrival>) => SettingKind.Arrivals,
            _ when declared == typeof(IReadOnlyDictionary<string, double>) => SettingKind.NamedNumbers,
            _ when declared == typeof(string) => SettingKind.Text,
            _ when Type.IsEnum => declared == Type ? SettingKind.Choice : SettingKind.Choices,
            _ when Type.IsClass => declared == Type ? SettingKind.Section : SettingKind.Sections,
            _ => throw new NotSupportedException($"A setting cannot be of type {declared}: {property.Name}."),
        };
        Choices = Type.IsEnum ? [.. Enum.GetValues(Type).Cast<Enum>()] : [];
    }

    public PropertyInfo Property { get; }

    public string Key { get; }

    public SettingKind Kind { get; }

    /// <summary>The type of the value, or of each item of a list.</summary>
    public Type Type { get; }

    public string Description { get; }

    public SettingRange? Range { get; }

    public bool IsOptional { get; }

    public IReadOnlyList<Enum> Choices { get; }

    public static IReadOnlyList<Setting> Of(Type section) => BySection.GetOrAdd(
        section,
        type => [.. type.GetProperties().Where(p => p.CanWrite).OrderBy(p => p.MetadataToken).Select(p => new Setting(p))]);

    public static string NameOf(Enum choice) =>
        Names.GetOrAdd(choice, each => JsonNamingPolicy.KebabCaseLower.ConvertName(each.ToString()));

    /// <summary>Why this key cannot have the value, or null if it can.</summary>
    public string? Fault(object? value) => value switch
    {
        null => IsOptional ? null : "needs a value",
        double number when !double.IsFinite(number) => $"must be a finite number, not {number}",
        double number when Range?.Contains(number) == false => $"must be {Range}, not {number}",
        int number when Range?.Contains(number) == false => $"must be {Range}, not {number}",
        Enum choice when !Enum.IsDefined(Type, choice) =>
            $"must be one of {string.Join(", ", Choices.Select(NameOf))}, not {choice}",
        string text => text.Length > ScenarioRules.LongestIdChars || text.Any(char.IsControl)
            ? $"must be one line of at most {ScenarioRules.LongestIdChars} characters"
            : null,
        IReadOnlyList<ListedArrival> arrivals => ArrivalsFault(arrivals),
        IReadOnlyDictionary<string, double> numbers => numbers.Values.All(double.IsFinite) ? null : "must hold finite numbers",
        IEnumerable items when items.Cast<object>().Any(item => item is null) => "has an empty entry",
        IEnumerable items => items.OfType<Enum>().Select(Fault).FirstOrDefault(fault => fault is not null),
        _ => null,
    };

    private static string? ArrivalsFault(IReadOnlyList<ListedArrival> arrivals)
    {
        var previousMs = 0L;
        foreach (var (index, (timeMs, leg, turn, _)) in arrivals.Index())
        {
            if (timeMs < previousMs || timeMs > SiteSettings.LongestRunS * 1000 || !Enum.IsDefined(leg) || !Enum.IsDefined(turn))
            {
                return $"arrival {index + 1} must be on a known leg, in order of time, from 0 to {SiteSettings.LongestRunS:N0} s";
            }

            previousMs = timeMs;
        }

        return null;
    }
}
