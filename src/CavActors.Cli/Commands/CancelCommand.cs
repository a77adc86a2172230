using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;

namespace CavActors.Cli.Commands;

internal sealed class CancelCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new() { Urls = { Required = true } };

    public CancelCommand(Terminal terminal)
        : base("cancel", "Stop a run on a cluster. It keeps what it has done, and can be resumed.", terminal)
    {
        Add(common.Run);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples => ["cancel city --cluster http://127.0.0.1:8120"];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var run = RunId.Parse(parsed.GetRequiredValue(common.Run));
        using var client = cluster.Connect(parsed, common, Terminal)!;
        var status = await client.CancelAsync(run, cancel);
        Terminal.Out.WriteLine(
            $"Run {run} ({status.Status.ToString().ToLowerInvariant()}): {status.SitesDone:N0} of {status.Sites:N0} sites ended.");
        if (status.Status != RunPhase.Finished)
        {
            Terminal.Note($"To go on:{Environment.NewLine}  cavactors resume {run} {client.Arguments}");
        }

        return ExitCode.Done;
    }
}
