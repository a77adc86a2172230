using System.CommandLine;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using CavActors.Core.Stress;
using CavActors.Formats.Scenarios;

namespace CavActors.Cli.Options;

/// <summary>Where the events of a stress test come from: a scenario that is simulated first, or a stored run.</summary>
internal sealed class TapeOptions(CommonOptions common)
{
    private readonly Argument<string?> scenarioPath = new("scenario")
    {
        Description = "A scenario file, whose controller is tested on the events that it generates.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> run = new("--run") { Description = "Use the controller and events of a stored run.", HelpName = "ID" };
    private readonly Option<int?> vehicles = new("--vehicles")
    {
        Description = "Only the events at which so many vehicles report from the zone.",
        HelpName = "N",
    };

    public void AddTo(Command command)
    {
        command.Add(scenarioPath);
        Array.ForEach<Option>([common.Overrides, common.Seed, run, common.Store, common.Site, common.Controller, vehicles], command.Add);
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
        var definition = common.Controller.Install(
            parsed, RunDefinition.Of(scenario.Isolated() with { Seed = common.GivenSeed(parsed) ?? scenario.Seed }));
        var site = definition.SiteAt(definition.IndexesOf(path, parsed.GetValue(common.Site))[0]).Site;
        return (site, EventTape.Generate(new SiteModel(site), common.Controller.Factory(parsed)));
    }

    private (Site, EventTape) ReadRecorded(RunId name, ParseResult parsed)
    {
        if (parsed.GetValue(common.Overrides) is [_, ..] || parsed.GetValue(common.Seed) is not null)
        {
            throw new BadInputException("A stored run has its own settings and seed, so --run cannot go with --set or --seed.");
        }

        using var store = common.ExistingStore(parsed);
        var journal = SiteJournal.Find(store, name, JournalReader.ReadRun(store, name), parsed.GetValue(common.Site)).First();
        var site = journal.Site;
        if (site.Earlier.Count > 0 || journal.LastTick() < 0)
        {
            throw new BadInputException(
                $"Run {name} {(site.Earlier.Count > 0 ? "is a fork, so it has no one controller" : "has no events yet")}.");
        }

        // Another controller can take the recorded one's place if it listens to the same inputs.
        var group = new SiteGroup(site.Id, site.Settings with { Copies = 1 });
        var tested = common.Controller.Install(parsed, RunDefinition.Of(new Scenario(site.Seed, [group]))).SiteAt(0).Site;
        return tested.PlugIn is not { } plugIn || plugIn.Inputs == journal.Model.Inputs
            ? (tested, EventTape.Recorded(journal))
            : throw new BadInputException($"{plugIn.Name} asks for {plugIn.Inputs}, but run {name} recorded {journal.Model.Inputs}.");
    }
}
