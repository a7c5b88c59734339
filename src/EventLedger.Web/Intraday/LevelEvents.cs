using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.Hosting;

namespace EventLedger.Web;

/// <summary>
/// Intraday levels as server-sent events. An event's id is its position in the log, so a reader resumes on any node and misses
/// nothing. Each reading goes through the gateway, so a grant that ends ends the stream.
/// </summary>
internal sealed class LevelEvents(Gateway gateway, Doorkeeper doorkeeper, LivePublishing live, IHostApplicationLifetime host)
{
    public const string Path = "/intraday/stream";
    public const string ContentType = "text/event-stream";

    private const int MostStreams = 200;
    private const int PausesPerHeartbeat = 60;

    private static readonly JsonSerializerOptions Layout = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private int streams;

    public static IReadOnlyList<Member> Members { get; } =
    [new("indices", typeof(IReadOnlyList<string>)), new("after", typeof(long)), new("whole_day", typeof(bool))];

    public static Task<IResult> Answer(HttpContext http, LevelEvents events) =>
        Inputs.OfQuery(http.Request).Read(Members).Refused(out var refusal, out var values)
            ? Task.FromResult(Problems.Of(StatusCodes.Status400BadRequest, refusal.Problems))
            : events.Follow(
                http,
                (IReadOnlyList<string>?)values.GetValueOrDefault("indices") ?? [],
                (long?)values.GetValueOrDefault("after"),
                values.GetValueOrDefault("whole_day") is true
            );

    /// <param name="wholeDay">Without a position to resume from, starts at the latest day's first tick instead of the next.</param>
    public async Task<IResult> Follow(HttpContext http, IReadOnlyList<string> indices, long? after, bool wholeDay)
    {
        if (http.Request.Headers["Last-Event-ID"].ToString() is { Length: > 0 } id)
        {
            if (!long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var last))
                return Problems.Of(
                    StatusCodes.Status400BadRequest,
                    new Problem("It is not a position", "Give the id of the last event that you received", "Last-Event-ID", id)
                );
            after = last;
        }
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, host.ApplicationStopping);
        try
        {
            if (Interlocked.Increment(ref streams) > MostStreams)
                return Problems.Of(
                    StatusCodes.Status429TooManyRequests,
                    new Problem($"This node has {MostStreams.Plain()} streams open", "Close one, or use another node")
                );
            after ??= wholeDay ? null : (await doorkeeper.Latest(ending.Token)).Head.Position;
            var reply = await gateway.Send(http.User, new ListIntraday(indices, After: after), new Sending(), ending.Token);
            if (reply.Outcome.Refusal is { } refusal)
                return Problems.Of(
                    reply.Denied ? StatusCodes.Status403Forbidden : StatusCodes.Status422UnprocessableEntity,
                    refusal.Problems
                );
            (http.Response.ContentType, http.Response.Headers.CacheControl, http.Response.Headers["X-Accel-Buffering"]) = (
                ContentType,
                "no-store",
                "no"
            );
            await http.Response.WriteAsync(
                $"retry: 1000\n{(after is { } start ? $"id: {start.Plain()}\n" : "")}\n",
                ending.Token
            );
            while (reply is { Outcome.Refusal: null, Position: { } position })
            {
                await Write(http.Response, reply.Outcome.Value.Table("levels"), ending.Token);
                await WaitForMore(position, ending.Token);
                reply = await gateway.Send(http.User, new ListIntraday(indices, After: position), new Sending(), ending.Token);
            }
        }
        catch (Exception fault) when (fault is OperationCanceledException or StoreException && http.Response.HasStarted)
        {
            // The reader connects again, with the last id that it has.
        }
        finally
        {
            Interlocked.Decrement(ref streams);
        }
        return Results.Empty;
    }

    /// <summary>Decimals are text, as everywhere in the API.</summary>
    public static Dictionary<string, object?> Named(IReadOnlyList<object?> row) =>
        LiveRows
            .Columns.Zip(row)
            .ToDictionary(cell => cell.First.Name, cell => cell.Second is decimal figure ? figure.Plain() : cell.Second);

    /// <summary>One event for each position.</summary>
    private static async Task Write(HttpResponse response, Table levels, CancellationToken cancellation)
    {
        foreach (var tick in levels.Rows.GroupBy(row => (long)row[^1]!))
        {
            await response.WriteAsync(
                $"id: {tick.Key.Plain()}\nevent: levels\ndata: {JsonSerializer.Serialize(tick.Select(Named), Layout)}\n\n",
                cancellation
            );
        }
        // A comment keeps a proxy from closing a quiet stream.
        await response.WriteAsync(levels.Rows.Count == 0 ? ":\n\n" : "", cancellation);
        await response.Body.FlushAsync(cancellation);
    }

    private async Task WaitForMore(long position, CancellationToken cancellation)
    {
        for (var pauses = 0; pauses < PausesPerHeartbeat; pauses++)
        {
            var tick = live.NextTick;
            if ((await doorkeeper.Latest(cancellation)).Head.Position != position)
                return;
            await Task.WhenAny(tick, Task.Delay(LivePublishing.Pause, cancellation));
        }
    }
}
