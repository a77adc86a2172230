using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace CavActors.Web.Api;

/// <summary>The HTTP side of a node.</summary>
internal static class ApiServer
{
    private const string HealthPath = "/healthz";
    private const string ReadinessPath = "/readyz";

    public static Task<WebServer> StartAsync(ApiOptions options, RunRoutes runs) => WebServer.StartAsync(
        options,
        "--http-port",
        app => Map(app, new RequestGuard(options), runs),
        services => services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter("CavActors", "System.Runtime").AddPrometheusExporter()));

    private static void Map(WebApplication app, RequestGuard guard, RunRoutes runs)
    {
        app.Use((context, next) =>
        {
            if (context.Request.Path.Value is not (HealthPath or ReadinessPath))
            {
                guard.Check(context.Request);
            }

            return next(context);
        });
        app.MapGet(HealthPath, context => context.Response.WriteAsync("ok\n"));
        app.MapGet(ReadinessPath, context =>
        {
            runs.RequireReady();
            return context.Response.WriteAsync("ok\n");
        });
        app.MapPrometheusScrapingEndpoint("/metrics");
        runs.MapTo(app);
    }
}
