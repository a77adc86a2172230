using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using CavActors.Actors;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Scenarios;

namespace CavActors.PlugIns.Programs;

/// <summary>Gives what a program is told of a finished episode.</summary>
internal delegate JsonNode ResultWriter(RunId run, RunResult result, TimeSpan wallTime);

/// <summary>Runs one episode of a scenario after another, for the program that has started the tool.</summary>
internal sealed class EpisodeServer
{
    // They all run at once.
    private const int MostSites = 4_096;

    private readonly Scenario scenario;
    private readonly string[] siteIds;
    private readonly double durationS;
    private Episode? episode;

    public EpisodeServer(Scenario scenario)
    {
        // A linked site that waits for its program would keep its neighbours from reaching their own decisions.
        this.scenario = scenario.Isolated();
        siteIds = [.. scenario.Groups.SelectMany(group => Enumerable.Range(1, group.Settings.Copies).Select(group.IdOfCopy))];
        var clocks = scenario.Groups.Select(group => (group.Settings.DurationS, group.Settings.StepS)).Distinct().ToList();
        if (clocks is not [{ DurationS: { } sharedS }] || siteIds.Length > MostSites)
        {
            throw new BadInputException($"Sites that are stepped together need the same duration_s and step_s, and can be {MostSites:N0} at most.");
        }

        durationS = sharedS;
    }

    /// <summary>Ends when the program closes its stream.</summary>
    public async Task ServeAsync(Lines lines, Store? store, EngineOptions options, ResultWriter describe, CancellationToken cancel)
    {
        await using var engine = await Engine.StartAsync(store, options with
        {
            SitesAtOnce = siteIds.Length,
            LeastSnapshotInterval = TimeSpan.MaxValue,
            CreateController = site => episode!.Create(site),
        });
        while ((episode?.Next ?? await ReadStartAsync(lines, cancel)) is { } start)
        {
            var wall = Stopwatch.StartNew();
            var run = start.Run is null ? RunId.New() : RunId.Parse(start.Run);
            episode = new Episode(lines, start, siteIds, durationS);
            var result = await engine.RunAsync(new StartRun(run, DefinitionOf(start)), episode.Watch, cancel);
            if (episode.ProgramHasLeft)
            {
                return;
            }

            // One that was reset early has no result.
            if (episode.Next is not null)
            {
                continue;
            }

            if (!result.IsFinished)
            {
                throw new RunFailedException(result.Failures[0].Cause);
            }

            lines.Write(json => JsonSerializer.Serialize(json, new { result = describe(run, result, wall.Elapsed) }));
        }
    }

    private static async Task<Start?> ReadStartAsync(Lines lines, CancellationToken cancel)
    {
        if (await Task.Run(lines.Read).WaitAsync(cancel) is not { } line)
        {
            return null;
        }

        var start = Protocol.Read(line, Protocol.StartOf);
        return start.IntervalS > 0 ? start : throw new BadInputException("Sites that are stepped together need an interval_s above 0.");
    }

    private RunDefinition DefinitionOf(Start start) =>
        RunDefinition.Of(scenario with { Seed = start.Seed ?? scenario.Seed }).With(group => group with
        {
            Settings = group.Settings with { Control = group.Settings.Control with { Type = ControlType.Custom } },
            PlugIn = new PlugInStamp(start.Name, PlugInStamp.OfProgram, start.Inputs),
        });
}
