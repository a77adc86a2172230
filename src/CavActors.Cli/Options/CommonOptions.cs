using System.CommandLine;
using CavActors.Actors;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;

namespace CavActors.Cli.Options;

/// <summary>The options that several commands take. Each command has its own instance and adds those it needs.</summary>
internal sealed class CommonOptions
{
    public const string DefaultStore = "cavactors.db";

    private const int MostThreads = 1_024;
    private const int MostAntActors = 1_000;

    public Argument<string> Run { get; } = new("run") { Description = "The name of a stored run." };

    public Option<string> Store { get; } = new("--store")
    {
        Description = "The journal: a SQLite file, postgres://user@host/database, or none to keep nothing.",
        HelpName = "FILE|URL|none",
        DefaultValueFactory = _ => DefaultStore,
    };

    public Option<string[]> Overrides { get; } = new("--set")
    {
        Description = "Change a key of the scenario. May be repeated.",
        HelpName = "key=value",
    };

    public Option<long?> Seed { get; } = new("--seed")
    {
        Description = "Replaces the scenario's seed, which in a sweep is the first.",
        HelpName = "N",
    };

    public Option<string> Name { get; } = new("--name")
    {
        Description = "A name for the run. Default: one made from the time.",
        HelpName = "ID",
    };

    public Option<string> Site { get; } = new("--site") { Description = "Only the site with this id.", HelpName = "ID" };

    public ControllerOption Controller { get; } = new();

    public Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON." };

    public Option<int?> Threads { get; } = new("--threads")
    {
        Description = "Threads that simulate. Default: one for each core.",
        HelpName = "N",
    };

    public Option<int?> AntActors { get; } = new("--ant-actors")
    {
        Description = "Sub-actors that share a controller's ants. Default: one for every 24 ants, and at most one for each thread.",
        HelpName = "N",
    };

    public Option<double?> SliceS { get; } = new("--slice-s") { Description = "Simulated seconds in a journal row.", Hidden = true };

    public Store ExistingStore(ParseResult parsed) => Actors.Journal.Store.Parse(parsed.GetRequiredValue(Store))
        ?? throw new BadInputException("--store none holds no runs. Name a file or a postgres:// URL.");

    public RunId NewRun(ParseResult parsed) => parsed.GetValue(Name) is { } given ? RunId.Parse(given) : RunId.New();

    public long? GivenSeed(ParseResult parsed) => Within(parsed, Seed, 0, long.MaxValue);

    public int ThreadCount(ParseResult parsed) => Within(parsed, Threads, 1, MostThreads) ?? Environment.ProcessorCount;

    public EngineOptions Engine(ParseResult parsed)
    {
        var options = new EngineOptions { Threads = ThreadCount(parsed), AntActors = Within(parsed, AntActors, 1, MostAntActors) };
        var sliceS = Within(parsed, SliceS, 0.001, 86_400) ?? options.SliceS;
        return options with { SliceS = sliceS, CreateController = Controller.Factory(parsed) };
    }

    public static T? Within<T>(ParseResult parsed, Option<T?> option, T least, T most)
        where T : struct, IComparable<T>
    {
        var value = parsed.GetValue(option);
        return value is { } given && (given.CompareTo(least) < 0 || given.CompareTo(most) > 0)
            ? throw new BadInputException($"{option.Name} must be from {least} to {most}, not {given}.")
            : value;
    }
}
