using CavActors.Actors.Runs;
using CavActors.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CavActors.Web.Api;

/// <summary>The routes that list and delete runs. They need only the store.</summary>
internal sealed class StoreRoutes(NodeContext node)
{
    private const int DefaultPageRuns = 100;
    private const int MostPageRuns = 1_000;

    public void MapTo(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/runs", ListAsync);
        routes.MapDelete("/v1/runs", PruneAsync);
        routes.MapDelete("/v1/runs/{id}", DeleteAsync);
    }

    private async Task ListAsync(HttpContext context)
    {
        var parameters = new Parameters(context.Request, "limit", "after");
        var limit = (int)(parameters.Whole("limit", 1, MostPageRuns) ?? DefaultPageRuns);
        var after = parameters.Whole("after", 0, long.MaxValue) ?? 0;
        var page = await node.ReadAsync(() => RunPage.Read(node.Store, after, limit, context.RequestAborted), context.RequestAborted);
        await context.Response.WriteAsJsonAsync(page, Wire.Json);
    }

    private async Task DeleteAsync(HttpContext context)
    {
        var deleted = await node.DeleteAsync(new Parameters(context.Request).Run, context.RequestAborted);
        await context.Response.WriteAsJsonAsync(new Deletions([deleted.RunId], []), Wire.Json);
    }

    private async Task PruneAsync(HttpContext context)
    {
        var cancel = context.RequestAborted;
        var parameters = new Parameters(context.Request, "older_than", "confirm");
        var age = RunAge.Parse(
            parameters.Text("older_than") ?? throw new BadInputException("Name a run, or give older_than, such as 30d."), "older_than");
        var isConfirmed = parameters.Flag("confirm");
        var old = age.OlderOf(await node.ReadAsync(() => RunPage.ReadAll(node.Store, cancel), cancel));
        if (!isConfirmed)
        {
            var doomed = old.Where(run => !run.IsUnderWay).Select(run => run.RunId);
            await context.Response.WriteAsJsonAsync(new { WouldDelete = doomed }, Wire.Json);
            return;
        }

        var done = await Deletions.OfAsync(old, run => node.DeleteAsync(run, cancel));
        await node.ClearStrayRowsAsync(cancel);
        await context.Response.WriteAsJsonAsync(done, Wire.Json);
    }
}
