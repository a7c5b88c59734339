using Microsoft.Extensions.Hosting;

namespace EventLedger.Web;

/// <summary>Keeps this node's <see cref="TradeDesk"/> on the clock, and wakes the streams when it has published.</summary>
internal sealed partial class LivePublishing(ServerOptions options, ILogger<LivePublishing> log) : BackgroundService
{
    /// <summary>How soon it notices what came through another node or the command line.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private volatile TaskCompletionSource published = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private string trouble = "";

    public TradeDesk Desk { get; } = new(options.Connect());

    /// <summary>Ends at this node's next tick.</summary>
    public Task NextTick => published.Task;

    public override void Dispose()
    {
        base.Dispose();
        Desk.Dispose();
    }

    // On a thread of its own, so that a busy thread pool cannot make a tick late.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(
            () =>
            {
                while (!stoppingToken.WaitHandle.WaitOne(Step())) { }
            },
            stoppingToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    [LoggerMessage(LogLevel.Error, "Intraday levels are not being published. {Why}")]
    private static partial void Troubled(ILogger log, string why);

    /// <returns>How long to wait.</returns>
    private TimeSpan Step()
    {
        try
        {
            var (ticked, next) = Desk.Poll();
            if (ticked)
                Interlocked.Exchange(ref published, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
            Tell(string.Join(' ', Desk.LeftOut));
            var left = next is { } due ? (due - options.Clock.GetCurrentInstant()).ToTimeSpan() : Pause;
            return TimeSpan.FromTicks(Math.Clamp(left.Ticks, TimeSpan.TicksPerMillisecond, Pause.Ticks));
        }
        catch (Exception fault)
        {
            // The store may come back, and the rest of the server must go on meanwhile.
            Tell(fault.Message);
            return Pause;
        }
    }

    private void Tell(string why)
    {
        if (why.Length > 0 && why != trouble)
            Troubled(log, why);
        trouble = why;
    }
}
