using System.Net;
using CavActors.Actors;
using CavActors.Actors.Cluster;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using Microsoft.AspNetCore.Http;

namespace CavActors.Web.Api;

/// <summary>Answers every failure with its cause as JSON, and never with a stack trace.</summary>
internal static class JsonErrors
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            var hasNoRoute = context.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed;
            if (hasNoRoute && !context.Response.HasStarted)
            {
                throw new ApiException(
                    (HttpStatusCode)context.Response.StatusCode, $"There is no {context.Request.Method} {context.Request.Path}.");
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, cause) = Explain(error);
            context.Response.StatusCode = (int)status;
            await context.Response.WriteAsJsonAsync(new ErrorBody(Passwords.Hide(cause)), Wire.Json);
        }
    }

    private static (HttpStatusCode Status, string Cause) Explain(Exception error) => error switch
    {
        ApiException refusal => (refusal.Status, error.Message),
        BadHttpRequestException malformed => ((HttpStatusCode)malformed.StatusCode, error.Message),
        UnknownRunException or RunDeletedException => (HttpStatusCode.NotFound, error.Message),
        RunExistsException or RunBusyException => (HttpStatusCode.Conflict, error.Message),
        BadInputException => (HttpStatusCode.BadRequest, error.Message),
        ClusterUnavailableException => (HttpStatusCode.ServiceUnavailable, error.Message),
        _ => (HttpStatusCode.InternalServerError, Causes.Describe(error)),
    };
}
