using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;

namespace CavActors.Cli.Commands;

internal sealed class RunsCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();

    public RunsCommand(Terminal terminal)
        : base("runs", "List the runs in a store, oldest first.", terminal)
    {
        Add(common.Store);
        Add(common.Json);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples => ["runs", "runs --store city.db --json", "runs --cluster http://127.0.0.1:8120"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        using var client = cluster.Connect(parsed, common, Terminal);
        using var store = client is null ? common.ExistingStore(parsed) : null;
        var runs = (client is null ? RunPage.ReadAll(store!, cancel) : await client.ListAsync(cancel)).Runs;
        var damaged = runs.FindAll(run => run.Status == RunEntry.Damaged);
        runs.FindAll(run => run.Status == RunEntry.Newer).ForEach(run => Terminal.Warn(run.Problem!));
        damaged.ForEach(run => Terminal.Complain(run.Problem!));
        if (parsed.GetValue(common.Json))
        {
            Terminal.PrintJson(new { Runs = runs });
        }
        else
        {
            RunTable.Print(Terminal.Out, runs);
        }

        return damaged.Count > 0 ? ExitCode.Failed : ExitCode.Done;
    }
}
