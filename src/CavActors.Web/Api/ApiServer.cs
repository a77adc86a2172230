using System.Net;
using CavActors.Actors;
using CavActors.Web.Viewer;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace CavActors.Web.Api;

/// <summary>The HTTP side of a node: the API, the probes and the viewer.</summary>
internal static class ApiServer
{
    private const string HealthPath = "/healthz";
    private const string ReadinessPath = "/readyz";

    public static Task<WebServer> StartAsync(ApiOptions options, NodeContext node) => WebServer.StartAsync(
        options,
        "--http-port",
        app => Map(app, new RequestGuard(options), node),
        services => services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(Instruments.MeterName, "System.Runtime").AddPrometheusExporter()));

    private static void Map(WebApplication app, RequestGuard guard, NodeContext node)
    {
        app.Use((context, next) =>
        {
            if (ViewerServer.Serves(context.GetEndpoint()))
            {
                guard.CheckViewer(context.Request);
            }
            else if (context.Request.Path.Value is not (HealthPath or ReadinessPath))
            {
                guard.CheckApi(context.Request);
            }

            return next(context);
        });
        app.MapGet(HealthPath, context => context.Response.WriteAsync("ok\n"));
        app.MapGet(ReadinessPath, context => node.RequireMember().HasStore
            ? context.Response.WriteAsync("ok\n")
            : throw new ApiException(HttpStatusCode.ServiceUnavailable, "This node cannot reach its store at present."));
        app.MapPrometheusScrapingEndpoint("/metrics");
        app.MapGet("/v1/openapi.json", SendDescriptionAsync);
        app.MapGet("/v1/cluster", async context =>
        {
            var cluster = await node.ReadAsync(node.RequireMember().Describe, context.RequestAborted);
            await context.Response.WriteAsJsonAsync(cluster, Wire.Json);
        });
        new RunRoutes(node).MapTo(app);
        new StoreRoutes(node).MapTo(app);
        ViewerServer.MapTo(app, node.Store, node.ViewAsync);
    }

    private static async Task SendDescriptionAsync(HttpContext context)
    {
        await using var description = typeof(ApiServer).Assembly.GetManifestResourceStream("openapi.json")!;
        context.Response.ContentType = "application/json; charset=utf-8";
        await description.CopyToAsync(context.Response.Body);
    }
}
