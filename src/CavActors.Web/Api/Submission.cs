using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;
using Microsoft.AspNetCore.Http;

namespace CavActors.Web.Api;

/// <summary>A checked request for a new run.</summary>
internal sealed record Submission(RunId Run, RunDefinition Definition, Guid Attempt, IReadOnlyList<string> Warnings)
{
    public const int LargestDefinitionMib = 64;

    public static async Task<Submission> ReadAsync(HttpRequest request, CancellationToken cancel)
    {
        var type = request.GetTypedHeaders().ContentType?.MediaType.Value?.ToLowerInvariant();
        var parameters = type switch
        {
            Wire.YamlType => new Parameters(request, "name", "seed", "set"),
            Wire.DefinitionType => new Parameters(request, "name"),
            _ => throw new ApiException(HttpStatusCode.UnsupportedMediaType, $"Send the scenario with `Content-Type: {Wire.YamlType}`."),
        };
        var run = NameOf(request, parameters);
        List<string> warnings = [];
        var definition = type == Wire.YamlType
            ? await ReadScenarioAsync(request, parameters, warnings.Add, cancel)
            : await ReadDefinitionAsync(request, cancel);
        return new Submission(run, definition, KeyOf(request) ?? Guid.NewGuid(), warnings);
    }

    public static Submission OfFork(HttpRequest request, Store store, CancellationToken cancel)
    {
        var parameters = new Parameters(request, "name", "at", "set", "site");
        var run = NameOf(request, parameters);
        var isNumber = double.TryParse(parameters.Text("at"), CultureInfo.InvariantCulture, out var atS);
        if (!isNumber || atS is not (>= 0 and <= SiteSettings.LongestRunS))
        {
            throw new BadInputException($"A fork needs the parameter at, a second from 0 to {SiteSettings.LongestRunS}.");
        }

        var fork = new ForkRequest(parameters.Run, atS, parameters.Texts("set"), parameters.Text("site"));
        if (fork.Overrides.Count == 0)
        {
            throw new BadInputException("Say what is to change, with set=control.KEY=VALUE.");
        }

        var definition = fork.Define(fork.ReadParent(store, cancel), install: group => group);
        DefinitionRules.RequireBuiltInControl(definition);
        return new Submission(run, definition, KeyOf(request) ?? Guid.NewGuid(), []);
    }

    /// <summary>The attempt that the client's key stands for, if it sent one.</summary>
    public static Guid? KeyOf(HttpRequest request) => request.Headers[Wire.AttemptHeader].ToString() is { Length: > 0 } key
        ? new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(key)).AsSpan(0, 16))
        : null;

    private static RunId NameOf(HttpRequest request, Parameters parameters)
    {
        if (parameters.Text("name") is { } name)
        {
            return RunId.Parse(name);
        }

        // A repeat must reach the same run, so a key without a name also gives the name.
        return KeyOf(request) is { } key ? new RunId($"{key:N}"[..16]) : RunId.New();
    }

    private static async Task<RunDefinition> ReadScenarioAsync(
        HttpRequest request, Parameters parameters, Action<string> warn, CancellationToken cancel)
    {
        var text = Encoding.UTF8.GetString(await RequestBody.ReadAsync(request, ScenarioFile.LargestFileMib, cancel)).TrimStart('\uFEFF');
        var scenario = ScenarioFile.Parse(text, "scenario", parameters.Texts("set"), warn, mayReadFiles: false);
        var definition = RunDefinition.Of(scenario with { Seed = parameters.Whole("seed", 0, long.MaxValue) ?? scenario.Seed });
        DefinitionRules.RequireBuiltInControl(definition);
        return definition;
    }

    private static async Task<RunDefinition> ReadDefinitionAsync(HttpRequest request, CancellationToken cancel)
    {
        var body = await RequestBody.ReadAsync(request, LargestDefinitionMib, cancel);
        try
        {
            var row = (DefinitionRow)RunRow.From(new Row(RowKind.Definition, body));
            var definition = row.ToDefinition();
            DefinitionRules.Check(definition);
            return definition;
        }
        catch (NewerFormatException newer)
        {
            throw new BadInputException($"The definition has {newer.UnknownPart}, which this node does not know. Upgrade the cluster.");
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw new BadInputException($"The definition cannot be read. {error.Message}");
        }
        catch (Exception error) when (error is NullReferenceException or ArgumentException or IndexOutOfRangeException or OverflowException
            or InvalidOperationException or FormatException)
        {
            // The row's reader trusts the journal's checksum, so this is how it meets a hole or a wild index.
            throw new BadInputException("The definition lacks a part, or holds an index or a count that is out of range.");
        }
    }
}
