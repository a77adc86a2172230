using System.Text.Json;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Signals;

namespace CavActors.PlugIns.Programs;

/// <summary>How a program wants to be asked, and for `env` which episode it wants.</summary>
internal sealed record Start(string Name, double IntervalS, bool Reports, long? Seed, string? Run)
{
    public ControllerInputs Inputs => new() { Census = true, Buttons = true, VehicleReports = Reports };
}

/// <param name="Stage">Null keeps the green.</param>
internal sealed record SiteAction(int? Stage, PlannedEntry[] Entries);

/// <param name="Key">Tells the site from all others that the program controls at the same time.</param>
internal sealed record SiteQuestion(string Key, ControlledSite Site, Observation Seen, bool IsFirst);

/// <summary>The messages between the tool and a program: one JSON object on each line. docs/python.md describes them.</summary>
internal static class Protocol
{
    public const int Version = 1;

    private const double UsualIntervalS = 5;
    private const double LongestIntervalS = 3_600;
    private const int LongestQuoteChars = 120;

    /// <summary>Gives what a message means, or fails with what is wrong with it.</summary>
    public static T Read<T>(string line, Func<JsonElement, T> read)
    {
        try
        {
            using var message = JsonDocument.Parse(line);
            return read(message.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            var cause = error is FormatException ? error.Message : "It is not a message of the protocol.";
            throw new RunFailedException($"The program sent `{line[..Math.Min(line.Length, LongestQuoteChars)]}`. {cause}");
        }
    }

    public static bool IsStart(JsonElement message) => message.TryGetProperty("protocol", out _);

    public static Start StartOf(JsonElement message)
    {
        RequireKeys(message, "protocol", "name", "interval_s", "reports", "seed", "run");
        var start = new Start(
            Optional(message, "name")?.GetString() ?? "program",
            Optional(message, "interval_s")?.GetDouble() ?? UsualIntervalS,
            Optional(message, "reports")?.GetBoolean() ?? false,
            Optional(message, "seed")?.GetInt64(),
            Optional(message, "run")?.GetString());
        return message.GetProperty("protocol").GetInt32() != Version ? throw new FormatException($"This tool speaks protocol {Version}.")
            : start is { IntervalS: < 0 or > LongestIntervalS } or { Seed: < 0 } or { Name.Length: > LongestQuoteChars }
                ? throw new FormatException($"interval_s must be from 0 to {LongestIntervalS}, the seed 0 or more, and the name short.")
                : start;
    }

    public static SiteAction[] ActionsOf(JsonElement message, IReadOnlyList<SiteQuestion> questions)
    {
        RequireKeys(message, "actions");
        var actions = message.GetProperty("actions");
        return actions.GetArrayLength() == questions.Count
            ? [.. actions.EnumerateArray().Zip(questions, ActionOf)]
            : throw new FormatException($"It must have one action for each of the {questions.Count} sites.");
    }

    public static void Write(Utf8JsonWriter json, IReadOnlyList<SiteQuestion> questions, bool isLast)
    {
        json.WriteStartObject();
        json.WriteBoolean("last", isLast);
        json.WriteStartArray("sites");
        foreach (var question in questions)
        {
            Write(json, question);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static JsonElement? Optional(JsonElement message, string key) =>
        message.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static void RequireKeys(JsonElement message, params ReadOnlySpan<string> known)
    {
        foreach (var property in message.EnumerateObject())
        {
            if (!known.Contains(property.Name))
            {
                throw new FormatException($"Its keys can be {string.Join(", ", known)}.");
            }
        }
    }

    private static SiteAction ActionOf(JsonElement action, SiteQuestion question)
    {
        var isWhole = action.ValueKind == JsonValueKind.Object;
        if (isWhole)
        {
            RequireKeys(action, "stage", "entries");
        }

        var stage = (isWhole ? Optional(action, "stage") : action.ValueKind == JsonValueKind.Null ? null : action)?.GetInt32();
        static PlannedEntry EntryOf(JsonElement entry) => new(entry.GetProperty("id").GetInt32(), entry.GetProperty("time_s").GetDouble());
        return stage < 0 || stage >= question.Site.Plan.StageCount
            ? throw new FormatException($"Site {question.Site.Id} has the stages 0 to {question.Site.Plan.StageCount - 1}.")
            : new SiteAction(stage, isWhole && Optional(action, "entries") is { } entries ? [.. entries.EnumerateArray().Select(EntryOf)] : []);
    }

    private static void Write(Utf8JsonWriter json, SiteQuestion question)
    {
        var seen = question.Seen;
        var isOpen = seen.Signal.Interval == SignalInterval.Walk;
        json.WriteStartObject();
        json.WriteString("key", question.Key);
        json.WriteNumber("time_s", seen.TimeS);
        json.WriteNumber("stage", isOpen ? seen.Signal.Stage : seen.Signal.NextStage);
        json.WriteBoolean("may_end", isOpen && seen.TimeS >= seen.Signal.EarliestWalkEndS - question.Site.Clock.StepS / 2);
        WriteWhole(json, "vehicles", seen.Lanes, lane => lane.Census.Vehicles);
        WriteWhole(json, "halted", seen.Lanes, lane => lane.Census.Halted);
        WriteWhole(json, "waited_ms", seen.Lanes, lane => (long)Math.Round(1000 * lane.Census.WaitedS));
        WriteWhole(json, "button_ms", seen.Crosswalks, crosswalk => (long)Math.Round(1000 * (seen.TimeS - crosswalk.ButtonPressedS) ?? -1));
        if (question.Site.Inputs.VehicleReports)
        {
            WriteReports(json, seen);
        }

        if (question.IsFirst)
        {
            WriteLayout(json, question.Site);
        }

        json.WriteEndObject();
    }

    private static void WriteWhole<T>(Utf8JsonWriter json, string key, IReadOnlyList<T> items, Func<T, long> valueOf)
    {
        json.WriteStartArray(key);
        for (var index = 0; index < items.Count; index++)
        {
            json.WriteNumberValue(valueOf(items[index]));
        }

        json.WriteEndArray();
    }

    private static void WriteReports(Utf8JsonWriter json, Observation seen)
    {
        json.WritePropertyName("reports");
        JsonSerializer.Serialize(json, seen.Lanes.SelectMany((lane, index) => lane.Vehicles.Where(vehicle => vehicle.Id is not null).Select(vehicle => new
        {
            id = vehicle.Id,
            lane = index,
            distance_m = Math.Round(vehicle.DistanceM, 2),
            speed_mps = Math.Round(vehicle.SpeedMps, 2),
            automated = vehicle.IsAutomated,
            bus = vehicle.IsBus,
        })));
    }

    private static void WriteLayout(Utf8JsonWriter json, ControlledSite site)
    {
        var plan = site.Plan;
        json.WritePropertyName("layout");
        JsonSerializer.Serialize(json, new
        {
            id = site.Id,
            stages = Enumerable.Range(0, plan.StageCount)
                .Select(stage => Enumerable.Range(0, plan.Lanes.Length).Where(lane => plan.Lanes[lane].Stages.Contains(stage))),
            lane_room = site.Approaches.Select(approach => Math.Round(approach.FirstArrivalS * approach.Driver.FreeSpeedMps / approach.Driver.SpacingM, 1)),
            crosswalk_stages = plan.Crosswalks.Select(crosswalk => crosswalk.Stage),
        });
    }
}
