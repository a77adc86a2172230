using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using CavActors.Actors.Journal;
using CavActors.Web.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace CavActors.Web.Viewer;

/// <summary>Serves the viewer's page and its data. It only reads the store. The routes under /data belong to the page alone.</summary>
internal static class ViewerServer
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>Marks the viewer's routes among those of a server.</summary>
    private static readonly object Mark = new();

    /// <summary>The viewer alone, as `serve` offers it.</summary>
    public static Task<WebServer> StartAsync(ApiOptions options, Store store) => WebServer.StartAsync(options, "--port", app =>
    {
        var guard = new RequestGuard(options);
        app.Use((context, next) =>
        {
            guard.CheckViewer(context.Request);
            return next(context);
        });
        MapTo(app, store, (read, _) => Task.FromResult(read()));
    });

    public static bool Serves(Endpoint? route) => route?.Metadata.Contains(Mark) == true;

    /// <param name="app">The server.</param>
    /// <param name="store">Whose runs it shows.</param>
    /// <param name="inTurn">Carries out a read of the store, when the server has room for it.</param>
    public static void MapTo(WebApplication app, Store store, Func<Func<object?>, CancellationToken, Task<object?>> inTurn)
    {
        var runs = new RunCatalogue(store);
        void Map(string path, RequestDelegate answer) => app.MapGet(path, context =>
        {
            context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'";
            context.Response.Headers.XContentTypeOptions = "nosniff";
            context.Response.Headers.CacheControl = "no-cache";
            return answer(context);
        }).WithMetadata(Mark);
        void MapData(string name, Func<Query, object?> read) => Map($"/data/{name}", async context =>
        {
            var data = await inTurn(() => read(new Query(context.Request.Query)), context.RequestAborted);
            await context.Response.WriteAsJsonAsync(data, Json);
        });
        SitePlayer PlayerOf(Query query) => runs.PlayerOf(query.Text("run"), query.Text("site"), query.OptionalText("seed"));

        MapData("runs", _ => runs.List());
        MapData("city", query => runs.City(query.Text("run")));
        MapData("site", query => SiteView.Of(PlayerOf(query)));
        MapData("window", query => WindowView.Of(PlayerOf(query), (int)query.Number("index")));
        MapData("decision", query => DecisionView.At(PlayerOf(query), query.Number("t")));
        NetworkView NetworkOf(Query query) => runs.NetworkOf(query.Text("run"), query.Text("site"), query.OptionalText("seed"));
        MapData("network", query => NetworkOf(query).Map());
        MapData("traffic", query => NetworkOf(query).Traffic(query.Number("t")));
        MapData("corridor", query => new { Svg = NetworkOf(query).Diagram(query.Text("to"), query.Number("t")) });
        Map("/grades.js", GradesScript.SendAsync);
        Map("/{name=index.html}", SendAssetAsync);
    }

    private static async Task SendAssetAsync(HttpContext context)
    {
        var name = (string)context.Request.RouteValues["name"]!;
        await using var asset = typeof(ViewerServer).Assembly.GetManifestResourceStream($"viewer/{name}")
            ?? throw new ApiException(HttpStatusCode.NotFound, $"There is no GET {context.Request.Path}.");
        context.Response.ContentType = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        } + "; charset=utf-8";
        await asset.CopyToAsync(context.Response.Body);
    }

    private sealed class Query(IQueryCollection values)
    {
        public string? OptionalText(string name) => values[name].FirstOrDefault();

        public string Text(string name) =>
            OptionalText(name) ?? throw new ApiException(HttpStatusCode.BadRequest, $"The link has no {name}.");

        public double Number(string name) =>
            double.TryParse(Text(name), out var number) && number is >= 0 and <= Core.Scenarios.SiteSettings.LongestRunS
            ? number
            : throw new ApiException(HttpStatusCode.BadRequest, $"The link's {name} is not a time within a run.");
    }
}
