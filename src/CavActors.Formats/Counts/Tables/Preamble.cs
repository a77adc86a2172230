using System.Collections.Immutable;
using System.Text.RegularExpressions;
using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>What the lines above a table say of it, such as "Location: Main and 1st". It holds until a later line says otherwise.</summary>
internal sealed partial record Preamble
{
    // A longer row without colons is a header or data, even if it starts with "Date".
    private const int MostCellsOfFact = 4;

    public SiteLabel Label { get; init; } = new();

    public string? Code { get; init; }

    /// <summary>The study's own file, which tells apart the counts that one report prints.</summary>
    public string? FileName { get; init; }

    public WrittenDate? Date { get; init; }

    public int? LengthMin { get; init; }

    /// <summary>From lines such as "Arm A: High St (N)".</summary>
    public ImmutableDictionary<string, Compass> Arms { get; init; } = ImmutableDictionary<string, Compass>.Empty;

    /// <summary>Null where the row says nothing of this kind.</summary>
    public Preamble? With(SheetRow row)
    {
        if (row.Cells.Length <= 2 && Interval().Match(string.Join(' ', row.Cells)) is { Success: true } interval)
        {
            var length = (int)SheetNumbers.Plain(interval.Groups["length"].Value)!;
            return this with { LengthMin = length * (interval.Groups["hour"].Success ? Bin.HourMin : 1) };
        }

        Preamble? said = null;
        foreach (var (key, values) in Facts([.. row.Cells.Where(cell => cell is not "")]))
        {
            said = (said ?? this).With(Lexicon.English(key), values) ?? said;
        }

        return said;
    }

    private static IEnumerable<(string Key, string[] Values)> Facts(string[] cells)
    {
        if (cells.Length is > 1 and <= MostCellsOfFact && !cells.Any(cell => cell.EndsWith(':')) && char.IsLetter(cells[0][0]))
        {
            yield return (cells[0], cells[1..]);
        }

        for (var at = 0; at < cells.Length; at++)
        {
            if (cells[at].EndsWith(':') && cells[(at + 1)..].TakeWhile(cell => !cell.EndsWith(':')).ToArray() is [_, ..] values)
            {
                yield return (cells[at], values);
            }
            else if (cells.Length == 1 && cells[at].Split(':', 2, StringSplitOptions.TrimEntries) is [var key, not "" and var value])
            {
                yield return (key, [value]);
            }
        }
    }

    // "Arm A" beside "Arm B" heads columns.
    private static bool IsStreet(string cell) => !Cells.IsNumber(cell) && Phrases.Parse(cell)?.FromArm is null;

    private static LocationSettings? LocationOf(string[] values) =>
        string.Join(',', values).Split(',') is [var latitude, var longitude] ? Header.LocationOf(latitude, longitude) : null;

    private Preamble? With(string key, string[] values)
    {
        if (ArmKey().Match(key) is { Success: true } arm && values is [var street] && IsStreet(street))
        {
            var name = arm.Groups["arm"].Value;
            return this with { Arms = Phrases.SideOfStreet(street) is { } side ? Arms.SetItem(name, side) : Arms.Remove(name) };
        }

        if (key is "latitude and longitude" or "coordinates" or "location" && LocationOf(values) is { } location)
        {
            return this with { Label = Label with { Location = location } };
        }

        if (NameKey().IsMatch(key) && values is [var place] && !place.Contains("summary", StringComparison.OrdinalIgnoreCase))
        {
            return this with { Label = Label with { Name = Header.OneLine(place) } };
        }

        if (CodeKey().IsMatch(key) && values is [var code])
        {
            return this with { Code = Header.IdOf(code) };
        }

        if (key is "file name" && values is [var file])
        {
            return this with { FileName = Header.OneLine(file) };
        }

        return DateKey().IsMatch(key) && Moment.Parse(values[0])?.Date is { } date ? this with { Date = date } : null;
    }

    [GeneratedRegex(
        @"^((bin size|interval( length)?):?\s*)?(?<length>[1-9][0-9]{0,2})[- ]?(min(ute)?s?|(?<hour>hours?))( counts| intervals)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Interval();

    [GeneratedRegex("^(arm|approach|leg) (?<arm>[a-h1-9])$", RegexOptions.ExplicitCapture)]
    private static partial Regex ArmKey();

    [GeneratedRegex("^((location|intersection|junction|site)( ?name)?|study ?name|name (intersection|site))$")]
    private static partial Regex NameKey();

    [GeneratedRegex("^(site|junction|intersection|station) ?(code|id|no|number)$")]
    private static partial Regex CodeKey();

    [GeneratedRegex("^((start|count|survey|study) ?date|date( (survey|count|counted))?|start ?time)$")]
    private static partial Regex DateKey();
}
