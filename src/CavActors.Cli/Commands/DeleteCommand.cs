using System.CommandLine;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Web.Client;

namespace CavActors.Cli.Commands;

internal sealed class DeleteCommand : ToolCommand
{
    private readonly CommonOptions common = new() { Run = { Arity = ArgumentArity.ZeroOrOne } };
    private readonly ClusterOptions cluster = new();
    private readonly Option<bool> yes = new("--yes") { Description = "Do not ask first." };
    private readonly Option<string> olderThan = new("--older-than")
    {
        Description = "Instead of one run, all that were made longer ago than this, such as 30d or 12h, and are not running.",
        HelpName = "AGE",
    };

    public DeleteCommand(Terminal terminal)
        : base("delete", "Remove a run, or all old runs, from a store for good. It asks first.", terminal)
    {
        Add(common.Run);
        Array.ForEach<Option>([olderThan, yes, common.Store, common.Json], Add);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["delete first", "delete --older-than 30d --yes", "delete city --cluster http://127.0.0.1:8120"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var name = parsed.GetValue(common.Run);
        var age = parsed.GetValue(olderThan) is { } text ? RunAge.Parse(text, olderThan.Name) : null;
        if ((name is null) == (age is null))
        {
            throw new BadInputException("Name a run or give --older-than, but not both.");
        }

        using var client = cluster.Connect(parsed, common, Terminal);
        using var store = client is null ? common.ExistingStore(parsed) : null;
        var shelf = new Shelf(store, client, cancel);
        var chosen = age is null ? await shelf.FindAsync(RunId.Parse(name!)) : age.OlderOf(await shelf.ListAsync());
        var doomed = chosen.FindAll(run => !run.IsUnderWay);
        if (doomed.Count > 0 && !parsed.GetValue(yes) && !await ConfirmAsync(doomed, cancel))
        {
            Terminal.Note("Nothing was deleted.");
            return ExitCode.Failed;
        }

        var asJson = parsed.GetValue(common.Json);
        var done = await Deletions.OfAsync(chosen, async run =>
        {
            await shelf.DeleteAsync(run);

            // At once, so that an interruption leaves no doubt about what is gone.
            (asJson ? Terminal.Error : Terminal.Out).WriteLine($"Deleted run {run}.");
        });
        if (age is null && done.Kept.Count > 0)
        {
            throw RunDeletion.Busy(new RunId(name!), chosen[0].Activity);
        }

        if (age is not null && store is not null && (doomed.Count > 0 || parsed.GetValue(yes)))
        {
            new StrayRows(store).ClearWithoutRun();
        }

        if (done.Deleted.Count > 0)
        {
            store?.Compact();
        }

        done.Kept.ForEach(run => Terminal.Note($"Run {run} is running or queued, and was kept."));
        if (asJson)
        {
            Terminal.PrintJson(done);
        }
        else if (chosen.Count == 0)
        {
            Terminal.Out.WriteLine("No run is that old.");
        }

        return ExitCode.Done;
    }

    private async Task<bool> ConfirmAsync(List<RunEntry> doomed, CancellationToken cancel)
    {
        RunTable.Print(Terminal.Error, doomed);
        var these = doomed.Count == 1 ? "this run" : $"these {doomed.Count:N0} runs";
        if (!Terminal.IsInteractive || Console.IsInputRedirected)
        {
            throw new BadInputException($"There is no terminal to ask at, so nothing was deleted. Pass --yes to delete {these}.");
        }

        Terminal.Error.Write($"Delete {these} for good? [y/N] ");
        var answer = await Task.Run(Console.ReadLine, cancel).WaitAsync(cancel);
        return answer?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    /// <summary>Where the runs are: in a store, or else behind a cluster's API.</summary>
    private sealed class Shelf(Store? store, ClusterClient? client, CancellationToken cancel)
    {
        public async Task<RunPage> ListAsync() => store is null ? await client!.ListAsync(cancel) : RunPage.ReadAll(store, cancel);

        /// <summary>A list of that one run.</summary>
        public async Task<List<RunEntry>> FindAsync(RunId run) => store is null
            ? [(await ListAsync()).Runs.Find(entry => entry.RunId == run.Name) ?? throw new UnknownRunException(run)]
            : [RunDeletion.Check(store, run)];

        public Task DeleteAsync(RunId run) =>
            store is null ? client!.DeleteAsync(run, cancel) : Task.FromResult(RunDeletion.Delete(store, run, cancel));
    }
}
