using System.Text.Json;
using CavActors.Actors.Cluster;
using CavActors.Actors.Intersection;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CavActors.Web.Api;

/// <summary>The routes that start, steer and report a run.</summary>
internal sealed class RunRoutes(NodeContext node)
{
    // A client that has stored a run should not wait for a coordinator that is moving.
    private static readonly TimeSpan LongestWaitForFirstStatus = TimeSpan.FromSeconds(3);

    public void MapTo(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/v1/runs", StartAsync);
        routes.MapGet("/v1/runs/{id}", context => AnswerStatusAsync(context, RunOf(context)));
        routes.MapGet("/v1/runs/{id}/results", AnswerResultsAsync);
        routes.MapPost("/v1/runs/{id}/cancel", CancelAsync);
        routes.MapPost("/v1/runs/{id}/resume", ResumeAsync);
        routes.MapPost("/v1/runs/{id}/fork", ForkAsync);
    }

    private static RunId RunOf(HttpContext context) => Parameters.RunOf(context.Request);

    private Task StartAsync(HttpContext context) =>
        SubmitAsync(context, () => Submission.ReadAsync(context.Request, context.RequestAborted));

    private Task ForkAsync(HttpContext context) => SubmitAsync(context, () =>
        node.ReadAsync(() => Submission.OfFork(context.Request, node.Store, context.RequestAborted), context.RequestAborted));

    private async Task SubmitAsync(HttpContext context, Func<Task<Submission>> read)
    {
        var cancel = context.RequestAborted;
        var submission = await node.SubmitAsync(read, cancel);
        var status = StatusBody.Of(submission.Run, await FirstStatusAsync(submission, cancel));
        var answer = JsonSerializer.SerializeToNode(status, Wire.Json)!;
        answer["warnings"] = JsonSerializer.SerializeToNode(submission.Warnings);
        context.Response.StatusCode = StatusCodes.Status202Accepted;
        context.Response.Headers.Location = $"/v1/runs/{submission.Run}";
        await context.Response.WriteAsJsonAsync(answer, Wire.Json, cancel);
    }

    /// <summary>The run is stored, so the answer is 202 even if nobody can say yet how it is doing.</summary>
    private async Task<RunStatus> FirstStatusAsync(Submission stored, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(LongestWaitForFirstStatus);
        try
        {
            return await StatusAsync(stored.Run, patience.Token);
        }
        catch (Exception error) when (error is ClusterUnavailableException or ApiException or OperationCanceledException)
        {
            var progress = new RunProgress(stored.Definition.SiteCount, SitesDone: 0, ShareDone: 0);
            return new RunStatus(RunPhase.Running, progress, new MessageCounts()) { IsQueued = true };
        }
    }

    private async Task CancelAsync(HttpContext context)
    {
        var run = RunOf(context);
        await node.RequireMember().CancelAsync(run, context.RequestAborted);
        await AnswerStatusAsync(context, run);
    }

    private async Task ResumeAsync(HttpContext context)
    {
        var run = RunOf(context);
        await node.RequireMember().ResumeAsync(run, Submission.KeyOf(context.Request) ?? Guid.NewGuid(), context.RequestAborted);
        await AnswerStatusAsync(context, run);
    }

    private async Task AnswerStatusAsync(HttpContext context, RunId run) =>
        await context.Response.WriteAsJsonAsync(StatusBody.Of(run, await StatusAsync(run, context.RequestAborted)), Wire.Json);

    private async Task AnswerResultsAsync(HttpContext context)
    {
        var run = RunOf(context);
        var status = await StatusAsync(run, context.RequestAborted);
        var state = await node.ReadAsync(() => JournalReader.ReadRun(node.Store, run), context.RequestAborted);
        var result = state.ToResult() with { Messages = status.Messages };
        if (context.Request.Headers.Accept != Wire.OutcomeType)
        {
            await context.Response.WriteAsJsonAsync(node.Describe(run, state.Definition, result), Wire.Json);
            return;
        }

        var fingerprint = new Parameters(context.Request).Flag(Wire.FingerprintFlag) ? state.Definition.Fingerprint() : null;
        var outcome = OutcomeBody.Of(state.Definition, result) with { Fingerprint = fingerprint };
        await context.Response.WriteAsJsonAsync(outcome, Wire.Json, Wire.OutcomeType);
    }

    private async Task<RunStatus> StatusAsync(RunId run, CancellationToken cancel) =>
        await node.RequireMember().StatusAsync(run, cancel) ?? throw new UnknownRunException(run);
}
