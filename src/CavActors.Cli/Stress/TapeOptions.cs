using System.CommandLine;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Commands;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using CavActors.Core.Stress;
using CavActors.Formats.Scenarios;

namespace CavActors.Cli.Stress;

/// <summary>Where the events of a stress test come from: a scenario that is simulated first, or a stored run.</summary>
internal sealed class TapeOptions(CommonOptions common)
{
    private readonly Argument<string?> scenarioPath = new("scenario")
    {
        Description = "A scenario file, whose controller is tested on the events that it generates.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> run = new("--run") { Description = "Use the controller and events of a stored run.", HelpName = "ID" };
    private readonly Option<string> siteId = new("--site") { Description = "The site to take. Default: the first.", HelpName = "ID" };
    private readonly Option<int?> vehicles = new("--vehicles")
    {
        Description = "Only the events at which so many vehicles report from the zone.",
        HelpName = "N",
    };

    public void AddTo(Command command)
    {
        command.Add(scenarioPath);
        Array.ForEach<Option>([common.Overrides, common.Seed, run, common.Store, siteId, vehicles], command.Add);
    }

    public (Site Site, EventTape Tape) Load(ParseResult parsed, Terminal terminal)
    {
        var count = CommonOptions.Within(parsed, vehicles, 0, int.MaxValue);
        var (site, tape) = (parsed.GetValue(scenarioPath), parsed.GetValue(run)) switch
        {
            ({ } path, null) => Generate(path, parsed, terminal),
            (null, { } name) => ReadRecorded(RunId.Parse(name), parsed),
            _ => throw new BadInputException("Give either a scenario file or --run."),
        };
        return count is not { } wanted ? (site, tape)
            : tape.WithVehicles(wanted) is { Events.Count: > 0 } narrowed ? (site, narrowed)
            : throw new BadInputException($"--vehicles {wanted}: at no event do so many vehicles report to this controller. "
                + $"The most is {tape.Events.Max(news => news.Beacons.Length)}.");
    }

    private (Site, EventTape) Generate(string path, ParseResult parsed, Terminal terminal)
    {
        var scenario = ScenarioFile.Load(path, parsed.GetValue(common.Overrides) ?? [], terminal.Warn);
        var definition = RunDefinition.Of(scenario with { Seed = common.GivenSeed(parsed) ?? scenario.Seed });
        var site = definition.SiteAt(definition.IndexesOf(path, parsed.GetValue(siteId))[0]).Site;
        return (site, EventTape.Generate(new SiteModel(site)));
    }

    private (Site, EventTape) ReadRecorded(RunId name, ParseResult parsed)
    {
        if (parsed.GetValue(common.Overrides) is [_, ..] || parsed.GetValue(common.Seed) is not null)
        {
            throw new BadInputException("A stored run has its own settings and seed, so --run cannot go with --set or --seed.");
        }

        using var store = common.ExistingStore(parsed);
        var journal = SiteJournal.Find(store, name, parsed.GetValue(siteId));
        journal.Definition.RequireCurrentModel(name, "played back");
        var batches = journal.Slices().Select(slice => slice.Events);
        return (journal.Site, EventTape.Recorded(new SiteModel(journal.Site), batches, journal.LastTick()));
    }
}
