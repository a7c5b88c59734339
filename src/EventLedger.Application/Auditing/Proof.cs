namespace EventLedger.Application;

/// <summary>What the audit of a log's hashes and the replay of its figures found.</summary>
internal sealed record Proof(string Root, long Levels, Problem? Fault, long IntradayLevels = 0)
{
    private const int EventsPerReport = 256;

    /// <summary>The two run side by side. A broken hash is reported first, because it explains whatever the replay then finds.</summary>
    /// <param name="openAnother">The same log, for the second thread.</param>
    public static async Task<Proof> Run(
        IEventStore store,
        Func<IEventStore> openAnother,
        long head,
        Action<string>? progress,
        ReviewAudit? reviews,
        Action<EventLog, Publication, LevelsPublished, FamilyState> reproduced,
        CancellationToken cancellation
    )
    {
        var hashing = Task.Run(
            () =>
            {
                using var own = openAnother();
                return LogAudit.Check(own, head, progress: _ => cancellation.ThrowIfCancellationRequested());
            },
            cancellation
        );
        Verification? replay = null;
        Problem? difference;
        try
        {
            var log = EventLog.Open(store, head);
            var seen = 0;
            replay = new(log)
            {
                Reviews = reviews,
                Reproduced = (publication, published, state) =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (seen++ % EventsPerReport == 0)
                        progress?.Invoke($"Replaying event {publication.Position.Plain()} of {head.Plain()}");
                    reproduced(log, publication, published, state);
                },
            };
            difference = replay.Run();
        }
        catch (Exception failure)
            when (failure
                    is UnreadableEventException
                        or not (StoreException or OperationCanceledException or OutOfMemoryException)
            )
        {
            // A forged event can hold anything, and no command would have let it in.
            difference = new(
                $"The log cannot be replayed. {UnreadableEventException.Printable(failure.Message).TrimEnd('.')}",
                Reproduction.Remedy
            );
        }
        var audit = await hashing;
        return new(
            audit.Root,
            replay?.Levels ?? 0,
            audit.Fault is { } fault ? new(fault.Text.TrimEnd('.'), Reproduction.Remedy) : difference,
            replay?.IntradayLevels ?? 0
        );
    }
}
