using CavActors.Core.Scenarios;
using CavActors.Formats.Text;
using CavActors.Formats.Yaml;

namespace CavActors.Formats.Scenarios;

/// <summary>Fills settings records from nodes. The records alone say which keys exist.</summary>
internal sealed class SettingsBinder(ArrivalFiles arrivalFiles)
{
    // Sites share the nodes that they inherit, so those are bound once.
    private readonly Dictionary<(Node, Setting), object?> bound = [];

    /// <summary>Keys that the mapping leaves out keep the values of the base.</summary>
    public T Bind<T>(MappingNode mapping, T @base, string prefix = "") => (T)BindSection(typeof(T), mapping, prefix, @base);

    private object BindSection(Type type, Node node, string prefix, object? @base = null)
    {
        var section = Activator.CreateInstance(type)!;
        var settings = Setting.Of(type);
        foreach (var property in @base is null ? [] : settings.Select(setting => setting.Property))
        {
            property.SetValue(section, property.GetValue(@base));
        }

        foreach (var entry in (node as MappingNode ?? throw node.Unexpected(prefix.TrimEnd('.'), "a section of keys")).Entries)
        {
            var setting = settings.FirstOrDefault(setting => setting.Key == entry.Key)
                ?? throw UnknownKey.Error(entry, prefix, type);
            if (setting is { Kind: SettingKind.Section, IsOptional: false }
                && entry.Value is { IsNull: true, Place.IsInFile: true })
            {
                continue;
            }

            if (!bound.TryGetValue((entry.Value, setting), out var value))
            {
                bound[(entry.Value, setting)] = value =
                    BindValue(setting, entry.Value, prefix + entry.Key, @base is null ? null : setting.Property.GetValue(@base));
            }

            setting.Property.SetValue(section, value);
        }

        return section;
    }

    private object? BindValue(Setting setting, Node node, string key, object? @base) => setting.Kind switch
    {
        _ when node.IsNull && setting.IsOptional => null,
        SettingKind.Number => node.AsNumber(key),
        SettingKind.WholeNumber => (int)node.AsWholeNumber(
            key,
            (long)(setting.Range?.Minimum ?? int.MinValue),
            (long)(setting.Range?.Maximum ?? int.MaxValue)),
        SettingKind.Flag => node.AsFlag(key),
        SettingKind.Text => node.AsText(key, "text"),
        SettingKind.Choices => BindList(setting.Type, node, key, (item, itemKey) => BindChoice(setting, item, itemKey)),
        SettingKind.Choice => BindChoice(setting, node, key),
        SettingKind.Section => BindSection(setting.Type, node, $"{key}.", @base),
        SettingKind.NamedNumbers => BindNumbers(node, key, @base as IReadOnlyDictionary<string, double>),
        SettingKind.Sections => BindList(setting.Type, node, key, (item, itemKey) => BindSection(setting.Type, item, $"{itemKey}.")),
        _ => arrivalFiles.Read(node, key),
    };

    private static Dictionary<string, double> BindNumbers(Node node, string key, IReadOnlyDictionary<string, double>? @base)
    {
        Dictionary<string, double> numbers = @base is null ? [] : new(@base);
        foreach (var entry in node.IsNull ? [] : (node as MappingNode ?? throw node.Unexpected(key, "names with numbers")).Entries)
        {
            numbers[entry.Key] = entry.Value.AsNumber($"{key}.{entry.Key}");
        }

        return numbers;
    }

    private static Array BindList(Type itemType, Node node, string key, Func<Node, string, object> bindItem)
    {
        var items = node.IsNull ? [] : (node as ListNode ?? throw node.Unexpected(key, "a list")).Items;
        var list = Array.CreateInstance(itemType, items.Count);
        foreach (var (index, item) in items.Index())
        {
            list.SetValue(bindItem(item, $"{key}[{index}]"), index);
        }

        return list;
    }

    private static Enum BindChoice(Setting setting, Node node, string key)
    {
        string[] names = [.. setting.Choices.Select(Setting.NameOf)];
        var expected = $"one of {string.Join(", ", names)}";
        var text = node.AsText(key, expected);
        if (Array.IndexOf(names, text.ToLowerInvariant()) is var index and >= 0)
        {
            return setting.Choices[index];
        }

        var hint = Spelling.Closest(text, names) is { } meant ? $"; did you mean {meant}?" : "";
        throw node.Place.Error($"{key}: {node} is not {expected}{hint}");
    }
}
