namespace EventLedger.Application;

/// <summary>What the audit of a log's hashes and the replay of its figures found.</summary>
internal sealed record Proof(string Root, long Levels, Problem? Fault, long IntradayLevels = 0)
{
    private const int EventsPerReport = 256;
    private const int MostLanes = 3;

    /// <summary>They run side by side. A broken hash is reported first, because it explains whatever the replay then finds.</summary>
    /// <param name="openAnother">The same log, for the thread that hashes.</param>
    /// <param name="reproduced">Is called by one thread at a time, and must not use the store.</param>
    public static async Task<Proof> Run(
        IEventStore store,
        Func<IEventStore> openAnother,
        long head,
        Action<string>? progress,
        ReviewAudit? reviews,
        Action<EventLog, Reproduced> reproduced,
        CancellationToken cancellation
    )
    {
        var hashing = OnItsOwnThread(() =>
        {
            using var own = openAnother();
            return LogAudit.Check(own, head, progress: _ => cancellation.ThrowIfCancellationRequested());
        });
        var (gate, seen, lanes) = (new Lock(), 0, new List<Verification>());
        void Tell(EventLog log, Reproduced one)
        {
            cancellation.ThrowIfCancellationRequested();
            lock (gate)
            {
                if (seen++ % EventsPerReport == 0)
                    progress?.Invoke($"Replaying event {one.Publication.Position.Plain()} of {head.Plain()}");
                reproduced(log, one);
            }
        }
        var difference = Guarded(() =>
        {
            var log = EventLog.Open(store, head);
            foreach (var families in Lanes(log, reviews))
                lanes.Add(
                    new(log)
                    {
                        Families = families,
                        Reviews = reviews,
                        Reproduced = one => Tell(log, one),
                    }
                );
            return null;
        });
        var found = await Task.WhenAll(lanes.Select(lane => OnItsOwnThread(() => (Fault: Guarded(lane.Run), lane.Position))));
        difference ??= found.Where(lane => lane.Fault is not null).OrderBy(lane => lane.Position).FirstOrDefault().Fault;
        var audit = await hashing;
        difference = audit.Fault is { } fault ? new(fault.Text.TrimEnd('.'), Reproduction.Remedy) : difference;
        return difference is null
            ? new(audit.Root, lanes.Sum(lane => lane.Levels), Fault: null, lanes.Sum(lane => lane.IntradayLevels))
            : new(audit.Root, Levels: 0, difference);
    }

    /// <summary>
    /// Shares the families out among the cores. Each lane folds the facts for itself, so none waits for another. Ticks and
    /// derived reviews look across families, and so have one lane for all.
    /// </summary>
    private static IEnumerable<IReadOnlySet<string>?> Lanes(EventLog log, ReviewAudit? reviews)
    {
        var headings = log.Headings();
        var families = headings.Where(one => Verification.IsOfAFamily(one.Type)).Select(one => one.Subject!).Distinct().ToList();
        var count = Math.Min(families.Count, Math.Min(Environment.ProcessorCount, MostLanes));
        return count < 2 || reviews is not null || headings.Exists(one => one.Type == typeof(IntradayStarted))
            ? new IReadOnlySet<string>?[] { null }
            : Enumerable.Range(0, count).Select(lane => families.Where((_, at) => at % count == lane).ToHashSet());
    }

    private static Task<T> OnItsOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static Problem? Guarded(Func<Problem?> replay)
    {
        try
        {
            return replay();
        }
        catch (Exception failure)
            when (failure
                    is UnreadableEventException
                        or not (StoreException or OperationCanceledException or OutOfMemoryException)
            )
        {
            // A forged event can hold anything, and no command would have let it in.
            return new(
                $"The log cannot be replayed. {UnreadableEventException.Printable(failure.Message).TrimEnd('.')}",
                Reproduction.Remedy
            );
        }
    }
}
