using System.Diagnostics;
using CavActors.Actors.Runs;
using CavActors.Cli.Output;
using CavActors.Web.Api;
using CavActors.Web.Client;

namespace CavActors.Cli.Commands;

/// <summary>Follows a run on a cluster and prints it. The run does not depend on this process.</summary>
internal sealed class ClusterDriver(Terminal terminal, ClusterClient client)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    // Every run is queued for a moment, which is no news.
    private static readonly TimeSpan ShortestNotedWait = TimeSpan.FromSeconds(3);

    public Task<int> DriveAsync(Actors.Runs.RunCommand command, Action<RunReport> print, CancellationToken cancel) => DriveAsync(
        command.Run,
        () => command is StartRun start ? client.SubmitAsync(start, cancel) : client.ResumeAsync(command.Run, command.Attempt, cancel),
        (_, report) => print(report with { HasMessages = command is StartRun }),
        cancel);

    /// <param name="run">Its name.</param>
    /// <param name="begin">Asks the cluster to start it.</param>
    /// <param name="print">Also gets the outline of the run.</param>
    /// <param name="cancel">Detaches.</param>
    public async Task<int> DriveAsync(
        RunId run, Func<Task<StatusBody>> begin, Action<RunDefinition, RunReport> print, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        var wall = Stopwatch.StartNew();
        var resume = $"{Environment.NewLine}  cavactors resume {run} {client.Arguments}";
        StatusBody? status = null;
        OutcomeBody outcome;
        try
        {
            status = await begin();
            status = await ProgressDisplay.ShowAsync(terminal, report => FollowAsync(run, status, report, cancel));
            outcome = await client.OutcomeAsync(run, cancel);
        }
        catch (OperationCanceledException)
        {
            var subject = status is null ? "If the cluster took the run, it" : "The run";
            terminal.Note($"Detached. {subject} goes on. To follow it or to stop it:{resume}");
            terminal.Note($"  cavactors cancel {run} {client.Arguments}");
            return ExitCode.Failed;
        }
        catch (ClusterSilentException silence) when (status is not null)
        {
            terminal.Complain(silence.Message);
            terminal.Note($"The run is stored. Once the cluster is back:{resume}");
            return ExitCode.Failed;
        }

        var result = outcome.Result;
        print(outcome.Outline(), new RunReport(run, result, wall.Elapsed) { HasMessages = true });
        if (!result.IsFinished)
        {
            terminal.Note($"{(status.Status == RunPhase.Cancelled ? "The run was cancelled. " : "")}To go on:{resume}");
        }

        return result.IsFinished ? ExitCode.Done : ExitCode.Failed;
    }

    private async Task<StatusBody> FollowAsync(RunId run, StatusBody status, Action<RunProgress> report, CancellationToken cancel)
    {
        var followed = Stopwatch.StartNew();
        var hasNotedWait = false;
        while (status.Status == RunPhase.Running)
        {
            if (status.Queued && !hasNotedWait && followed.Elapsed > ShortestNotedWait)
            {
                hasNotedWait = true;
                terminal.Note("The run is queued. It starts by itself when the cluster has room.");
            }

            report(new RunProgress(status.Sites, status.SitesDone, status.ShareDone));
            await Task.Delay(PollInterval, cancel);
            status = await client.StatusAsync(run, cancel);
        }

        return status;
    }
}
