using System.Globalization;
using CavActors.Actors.Runs;
using CavActors.Core;
using Microsoft.AspNetCore.Http;

namespace CavActors.Web.Api;

/// <summary>
/// The parameters of a request. One that this release does not know is refused where the request changes something, since it might
/// have been meant to change something else. A GET may carry any, such as a cache buster.
/// </summary>
internal sealed class Parameters
{
    private readonly HttpRequest request;

    public Parameters(HttpRequest request, params string[] known)
    {
        this.request = request;
        if (!HttpMethods.IsGet(request.Method) && request.Query.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            var taken = known.Length == 0 ? "none" : string.Join(", ", known);
            throw new BadInputException($"There is no parameter '{unknown}'. This request takes: {taken}.");
        }
    }

    /// <summary>The one in the path.</summary>
    public RunId Run => RunOf(request);

    /// <summary>For the routes of release 0.1, which ignored the query.</summary>
    public static RunId RunOf(HttpRequest request) => RunId.Parse((string)request.RouteValues["id"]!);

    public string[] Texts(string name) => [.. request.Query[name].OfType<string>()];

    public string? Text(string name) => request.Query[name] is { Count: <= 1 } values
        ? values.FirstOrDefault()
        : throw new BadInputException($"The parameter {name} is given twice.");

    public long? Whole(string name, long least, long most) => Text(name) switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most => number,
        var text => throw new BadInputException($"{name} must be a whole number from {least} to {most}, not '{text}'."),
    };

    public bool Flag(string name) => Text(name) switch
    {
        null or "false" => false,
        "true" => true,
        var text => throw new BadInputException($"{name} must be true or false, not '{text}'."),
    };
}
