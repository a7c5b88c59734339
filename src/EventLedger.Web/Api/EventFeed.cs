using Microsoft.Extensions.Hosting;

namespace EventLedger.Web;

/// <summary>The log from a position on, as the stored bytes. The follower keeps the position, so any node can go on from it.</summary>
internal static class EventFeed
{
    public const string Path = "/feed";
    public const string ContentType = "application/x-ndjson";

    private const int LongestWait = 30;
    private const int MostWaiting = 200;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);
    private static readonly SemaphoreSlim Waiting = new(MostWaiting);

    public static IReadOnlyList<Member> Members { get; } =
    [new("after", typeof(long), Required: true), new("limit", typeof(int)), new("wait", typeof(int))];

    public static async Task<IResult> Answer(
        HttpContext http,
        Doorkeeper doorkeeper,
        Gateway gateway,
        IHostApplicationLifetime host
    )
    {
        if ((await doorkeeper.Identify(http.User, http.RequestAborted))?.Bar(typeof(ReadLog)) is { } bar)
            return Problems.Of(StatusCodes.Status403Forbidden, bar);
        if ((await Inputs.Of(http, takesFiles: false)).Read(Members).Refused(out var refusal, out var values))
            return Problems.Of(StatusCodes.Status400BadRequest, refusal.Problems);
        var (after, wait) = ((long)values["after"], (int)values.GetValueOrDefault("wait", 0));
        if (wait > LongestWait)
            return Problems.Of(
                StatusCodes.Status400BadRequest,
                new Problem("It is out of range", $"Give 0 to {LongestWait.Plain()}", "wait", wait.Plain())
            );

        await WaitForMore(doorkeeper, after, TimeSpan.FromSeconds(wait), host.ApplicationStopping, http.RequestAborted);
        var lines = new MemoryStream();
        var reply = await gateway.Send(
            http.User,
            new ReadLog(after, lines, (int)values.GetValueOrDefault("limit", ReadLog.MostEvents)),
            new Sending(),
            http.RequestAborted
        );
        if (reply.Outcome.Refused(out refusal, out var report))
            return Problems.Of(
                reply.Denied ? StatusCodes.Status403Forbidden : StatusCodes.Status422UnprocessableEntity,
                refusal.Problems
            );
        http.Response.Headers["Ledger-Position"] = ((long)report.Field("position")!).Plain();
        lines.Position = 0;
        return Results.File(lines, ContentType);
    }

    /// <summary>It asks the store, as the next event may come through another node or the command line.</summary>
    private static async Task WaitForMore(
        Doorkeeper doorkeeper,
        long after,
        TimeSpan wait,
        CancellationToken stopping,
        CancellationToken gone
    )
    {
        if (!await Waiting.WaitAsync(0, gone))
            return;
        try
        {
            for (
                ;
                wait > TimeSpan.Zero
                    && !stopping.IsCancellationRequested
                    && (await doorkeeper.Latest(gone)).Head.Position == after;
                wait -= Pause
            )
                await Task.Delay(Pause, gone);
        }
        finally
        {
            Waiting.Release();
        }
    }
}
