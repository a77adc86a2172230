using System.Data.Common;
using System.Net;
using System.Text.Json.Nodes;
using CavActors.Actors;
using CavActors.Actors.Cluster;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Web.Api;

/// <summary>What a node's routes work with, and how many of them may do so at once.</summary>
/// <param name="store">The journal.</param>
/// <param name="describe">Makes the JSON of a run's results.</param>
internal sealed class NodeContext(Store store, Func<RunId, RunDefinition, RunResult, JsonObject> describe) : IDisposable
{
    // Together these leave one of the node's reading connections to its own work.
    private readonly SemaphoreSlim reads = new(2);
    private readonly SemaphoreSlim views = new(2);
    private readonly SemaphoreSlim deletions = new(1);

    // A submission can take many times its size in memory while it is read.
    private readonly SemaphoreSlim submissions = new(2);

    public Store Store => store;

    public Func<RunId, RunDefinition, RunResult, JsonObject> Describe => describe;

    /// <summary>Null until the node has started. The API is up before that, so that probes get an answer.</summary>
    public IRunService? Service { get; set; }

    public IRunService RequireMember() => Service is { IsReady: true } service
        ? service
        : throw new ApiException(HttpStatusCode.ServiceUnavailable, "This node is not a member of a cluster at present.");

    public Task<T> ReadAsync<T>(Func<T> read, CancellationToken cancel) => UseStoreAsync(reads, read, cancel);

    /// <summary>A seek in the viewer can take seconds, so it waits in a line of its own.</summary>
    public Task<T> ViewAsync<T>(Func<T> read, CancellationToken cancel) => UseStoreAsync(views, read, cancel);

    public Task ClearStrayRowsAsync(CancellationToken cancel) => UseStoreAsync(deletions, new StrayRows(store).ClearWithoutRun, cancel);

    public Task<RunEntry> DeleteAsync(RunId run, CancellationToken cancel) =>
        UseStoreAsync(deletions, () => RunDeletion.Delete(store, run, cancel), cancel);

    public Task<Submission> SubmitAsync(Func<Task<Submission>> read, CancellationToken cancel)
    {
        var service = RequireMember();
        return InTurnAsync(submissions, ReadAndStoreAsync, cancel);

        async Task<Submission> ReadAndStoreAsync()
        {
            var submission = await read();
            await service.SubmitAsync(submission.Run, submission.Definition, submission.Attempt, cancel);
            return submission;
        }
    }

    public void Dispose() => Array.ForEach([reads, views, deletions, submissions], turns => turns.Dispose());

    private static async Task<T> InTurnAsync<T>(SemaphoreSlim turns, Func<Task<T>> work, CancellationToken cancel)
    {
        await turns.WaitAsync(cancel);
        try
        {
            return await work();
        }
        finally
        {
            turns.Release();
        }
    }

    // On a thread of its own. The pool has one for each core, and every other request needs it.
    private static Task<T> UseStoreAsync<T>(SemaphoreSlim turns, Func<T> use, CancellationToken cancel) => InTurnAsync(
        turns, () => Task.Factory.StartNew(() => UseStore(use), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default), cancel);

    private static T UseStore<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is DbException or UnusableStoreException)
        {
            throw new ClusterUnavailableException(Causes.Describe(error));
        }
    }
}
