using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Configuration;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace EventLedger.Web;

/// <summary>Logs, traces and metrics. None holds a query string, a header or a body, so none can hold a key.</summary>
internal static partial class Telemetry
{
    private const string Name = "EventLedger";
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    private static readonly string[] Settings =
    [
        Endpoint,
        "OTEL_EXPORTER_OTLP_PROTOCOL",
        "OTEL_EXPORTER_OTLP_HEADERS",
        "OTEL_SERVICE_NAME",
        "OTEL_RESOURCE_ATTRIBUTES",
        "OTEL_METRIC_EXPORT_INTERVAL",
    ];

    private static readonly ActivitySource Source = new(Name);
    private static readonly Histogram<double> Durations = new Meter(Name).CreateHistogram<double>(
        "eventledger.request.duration",
        "s"
    );

    public static void AddTelemetry(this WebApplicationBuilder builder, ServerOptions options)
    {
        // A failure to start is told by the command line, in a user's words.
        builder
            .Logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddFilter(typeof(BearerHandler).FullName, LogLevel.Warning);
        if (options.Logs)
            builder.Logging.AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, "O"));
        // Nothing leaves the process unless a collector is named.
        if (options.Variable(Endpoint) is not { Length: > 0 })
            return;
        builder.Configuration.AddInMemoryCollection(Settings.ToDictionary(name => name, options.Variable));
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("eventledger").AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(Name, "Microsoft.AspNetCore"))
            .WithMetrics(metrics =>
                metrics.AddMeter(Name, "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.RateLimiting", "System.Runtime")
            )
            .UseOtlpExporter();
    }

    /// <summary>One line for each HTTP request.</summary>
    public static async Task LogRequest(HttpContext http, RequestDelegate next)
    {
        var start = Stopwatch.GetTimestamp();
        await next(http);
        var log = http.RequestServices.GetRequiredService<ILogger<Gateway>>();
        var route = (http.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        var (milliseconds, trace) = (
            (long)Stopwatch.GetElapsedTime(start).TotalMilliseconds,
            Activity.Current?.TraceId.ToString()
        );
        if (route != Health.Path)
            log.Answered(
                http.Request.Method,
                route,
                http.Response.StatusCode,
                milliseconds,
                http.User.Identity?.Name,
                http.Connection.RemoteIpAddress,
                trace
            );
    }

    /// <summary>A span and a duration for one request to the ledger.</summary>
    public static async Task<Reply> Observe(ILedgerRequest request, Func<Task<Reply>> send)
    {
        var (name, start, outcome) = (request.GetType().Name, Stopwatch.GetTimestamp(), "failed");
        using var span = Source.StartActivity(name);
        try
        {
            var reply = await send();
            outcome =
                reply.Denied ? "denied"
                : reply.Outcome.Refusal is null ? reply.Outcome.Value.Verdict.Word()
                : "refused";
            return reply;
        }
        finally
        {
            span?.SetTag("eventledger.outcome", outcome);
            Durations.Record(
                Stopwatch.GetElapsedTime(start).TotalSeconds,
                new("eventledger.request", name),
                new("eventledger.outcome", outcome)
            );
        }
    }

    [LoggerMessage(LogLevel.Error, "{Reason}")]
    public static partial void StoreFailed(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Error, "A request met a fault of the server's own")]
    public static partial void Faulted(this ILogger log, Exception fault);

    [LoggerMessage(LogLevel.Warning, "An OIDC token was refused: {Reason}")]
    public static partial void TokenRefused(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "A sign-in through the identity provider failed: {Reason} {Detail}")]
    public static partial void SignInFailed(this ILogger log, string reason, string detail);

    [LoggerMessage(LogLevel.Warning, "No grant names the person whose {Claim} claim is {Subject}")]
    public static partial void NotEnrolled(this ILogger log, string claim, string subject);

    [LoggerMessage(
        LogLevel.Information,
        "{Method} {Route} {Status} in {Milliseconds} ms for {Person} at {Address}, trace {Trace}"
    )]
    private static partial void Answered(
        this ILogger log,
        string method,
        string? route,
        int status,
        long milliseconds,
        string? person,
        System.Net.IPAddress? address,
        string? trace
    );
}
