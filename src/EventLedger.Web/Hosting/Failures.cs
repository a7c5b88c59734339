using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http.Features;

namespace EventLedger.Web;

/// <summary>The last resort of every request: the sender gets a sentence, and the log gets the stack.</summary>
internal static class Failures
{
    public static async Task Explain(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        // When the time to shut down is up, a read of the body fails before the token says so.
        catch (Exception fault)
            when (fault is OperationCanceledException or IOException
                && (http.RequestAborted.IsCancellationRequested || fault.InnerException is ConnectionAbortedException)
            )
        {
            if (!http.Response.HasStarted)
                http.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
        }
        catch (Exception fault) when (!http.Response.HasStarted)
        {
            http.Response.Clear();
            await Answer(http, fault).ExecuteAsync(http);
        }
    }

    private static IResult Answer(HttpContext http, Exception fault)
    {
        var log = http.RequestServices.GetRequiredService<ILogger<Gateway>>();
        switch (fault)
        {
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large:
                var most = http.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize ?? 0;
                return Problems.Of(
                    large.StatusCode,
                    new Problem($"The body is larger than {most.Plain()} bytes", "Send it in parts, or use the command line")
                );
            case BadHttpRequestException bad:
                return Problems.Of(bad.StatusCode, new Problem(bad.Message.TrimEnd('.'), Reference.See(http.Request)));
            case StoreException:
                log.StoreFailed(fault.Message);
                http.Response.Headers.RetryAfter = "2";
                // The store's message names hosts and files, which is no business of a stranger's.
                var said =
                    http.User.Identity?.IsAuthenticated == true ? fault.Message.TrimEnd('.') : "The ledger cannot be reached";
                return Problems.Of(
                    StatusCodes.Status503ServiceUnavailable,
                    new Problem(said, "A command is safe to send again with the same Idempotency-Key")
                );
            default:
                log.Faulted(fault);
                return Problems.Of(
                    StatusCodes.Status500InternalServerError,
                    new Problem("EventLedger met a fault of its own", "Report it with the server's log")
                );
        }
    }
}
