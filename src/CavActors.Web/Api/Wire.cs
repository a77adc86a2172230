using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using CavActors.Actors.Runs;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Api;

/// <summary>What the server and the command line's client agree on.</summary>
internal static class Wire
{
    public const string YamlType = "application/yaml";
    public const string DefinitionType = "application/vnd.cavactors.definition+json";
    public const string OutcomeType = "application/vnd.cavactors.outcome+json";
    public const string AttemptHeader = "Idempotency-Key";

    /// <summary>Asks for the fingerprint with an outcome. It takes a while for a large run.</summary>
    public const string FingerprintFlag = "fingerprint";

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectRequiredConstructorParameters = true,
    };
}

internal sealed record ErrorBody(string Error);

/// <summary>A queued run has the status `running` too, since clients wait for as long as it has that one.</summary>
internal sealed record StatusBody(string RunId, RunPhase Status, int Sites, int SitesDone, double ShareDone, bool Queued = false)
{
    public static StatusBody Of(RunId run, RunStatus status) =>
        new(run.Name, status.Phase, status.Progress.Sites, status.Progress.SitesDone, status.Progress.ShareDone, status.IsQueued);
}

/// <summary>The totals behind a run's results, so that a client prints them with the code that prints a local run.</summary>
internal sealed record OutcomeBody(IReadOnlyList<IReadOnlyList<Label>> Labels, IReadOnlyList<long> Seeds, RunResult Result)
{
    public string? Fingerprint { get; init; }

    public static OutcomeBody Of(RunDefinition definition, RunResult result) =>
        new([.. definition.Variants.Select(variant => variant.Labels)], definition.Seeds, result);

    /// <summary>The definition without its sites, which printing does not need.</summary>
    public RunDefinition Outline() => new([.. Labels.Select(labels => new Variant(labels, new Scenario(Seeds[0], [])))], Seeds);
}
