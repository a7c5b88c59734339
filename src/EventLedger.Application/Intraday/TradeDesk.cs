namespace EventLedger.Application;

/// <summary>
/// Publishes today's ticks on the real clock, from batches of trades. It starts with the day's first batch, or without one if the
/// ledger has ticks of today or of its last close. Threads may share it.
/// </summary>
/// <param name="connection">Its own.</param>
public sealed class TradeDesk(Connection connection) : IDisposable
{
    public const string Actor = "publisher";

    private const int MostWaiting = 5_000_000;

    /// <summary>A node that has had no trade since the last tick gives one that has so long to publish the next.</summary>
    private const int GraceSeconds = 2;

    /// <summary>A tick that is later than this is not published: its prices would be those of another time.</summary>
    private const int LatestSeconds = 15;

    private static readonly HashSet<string> AllTypes = [.. EventCatalog.Standard.Names];

    private readonly Lock gate = new();
    private readonly SortedSet<string> senders = new(StringComparer.Ordinal);
    private (long Position, LocalDate? LastTicked) seen;
    private Publisher? publisher;
    private TradeNames? names;
    private bool isRehearsed;
    private (LocalDate Day, LocalTime? Tick)? lastBatch;

    /// <summary>Why indices that should be published are not.</summary>
    public IReadOnlyList<Problem> LeftOut => publisher?.LeftOut ?? [];

    /// <summary>Takes all the trades or none. They are in memory until a tick records their prices.</summary>
    public Outcome<Report> Accept(TradeReader batch, string sender, bool skipUnknown)
    {
        var trades = new List<Trade>();
        while (batch.TryRead(out var trade))
            trades.Add(trade);
        if (batch.Problem is { } unreadable)
            return unreadable;
        lock (gate)
        {
            var now = Amsterdam.At(connection.Clock.GetCurrentInstant());
            if (Today(now).Refused(out var refusal, out var today))
                return refusal;
            if (today.Book.Waiting + trades.Count > MostWaiting)
                return new Problem(
                    $"More than {MostWaiting.Plain()} trades would wait for their time",
                    "Check the sender's clock"
                );
            names = names?.KnownAt == today.Ledger.Facts.LastInput ? names : new(today.Ledger.Facts);
            var (known, latest) = (new List<Trade>(trades.Count), now.PlusSeconds(TimeInvariants.SecondsAhead));
            foreach (var trade in trades)
            {
                if (trade.At.Date != now.Date || trade.At > latest)
                    return new Problem(
                        $"It is not of today, or more than {TimeInvariants.SecondsAhead.Plain()} seconds ahead of the server's {Amsterdam.Iso(now)}",
                        "Check the sender's clock and offset",
                        "time",
                        Amsterdam.Iso(trade.At),
                        new(batch.File, trade.Line)
                    );
                if (names.Resolve(trade.Instrument) is { } id)
                    known.Add(trade with { Instrument = id });
                else if (!skipUnknown)
                    return names.Unknown(trade, batch.File);
            }
            return Take(today, known, sender, trades.Count - known.Count);
        }
    }

    /// <summary>Publishes the tick that is due, if any.</summary>
    /// <returns>Whether it did, and when it should be called next, if there is a tick to come.</returns>
    public (bool Published, Instant? Next) Poll()
    {
        lock (gate)
        {
            var now = Amsterdam.At(connection.Clock.GetCurrentInstant());
            if (
                !IsExpected(now.Date)
                || Today(now).Refused(out _, out var today)
                || !HasBegun(today)
                || today.Next is not { } next
            )
                return (false, null);
            var tick = now.Date.At(next);
            var due = lastBatch == (today.Day, today.Last) ? tick : tick.PlusSeconds(GraceSeconds);
            if (now < due)
                return (false, Amsterdam.InstantOf(due));
            if (now > tick.PlusSeconds(LatestSeconds))
                return (false, null);
            connection.Caller = new(Actor);
            if (
                today.Publish(next, senders.Count == 0 ? null : string.Join(", ", senders)).Refusal is
                { Problems: [var problem, ..] }
            )
                throw new CannotCalculateException(problem.Fault, problem.Remedy);
            senders.Clear();
            return (true, null);
        }
    }

    public void Dispose() => connection.Dispose();

    private Report Take(Publisher today, List<Trade> trades, string sender, int unknown)
    {
        var unmatched = today.Book.Unmatched;
        if (trades.Count > 0 && today.Next is not null)
        {
            trades.ForEach(today.Book.Add);
            senders.Add(sender);
            lastBatch = (today.Day, today.Last);
        }
        return new()
        {
            Fields =
            [
                new("trades", trades.Count),
                new("late", trades.Count(trade => !trade.Cancels && trade.At.TimeOfDay <= today.Last)),
                new("unknown", unknown),
                new("unmatched_cancellations", today.Book.Unmatched - unmatched),
                new("next_tick", today.Next is { } next ? Amsterdam.Iso(today.Day.At(next)) : null),
            ],
            Warnings = [.. today.LeftOut.Select(problem => problem.ToString())],
        };
    }

    private Outcome<Publisher> Today(LocalDateTime now)
    {
        connection.Caller = new(Actor);
        // After a restore from a backup, the publisher's ticks may no longer be the log's.
        if (publisher?.Day != now.Date || !publisher.Ledger.Log.TryCatchUp(connection.Store.Head()))
            (publisher, names, isRehearsed) = (new(connection, now.Date), null, false);
        if (publisher.Refresh() is { } refusal)
            return refusal;
        if (!isRehearsed)
            publisher.Rehearse();
        isRehearsed = true;
        publisher.SkipTo(now.TimeOfDay);
        return publisher;
    }

    private bool HasBegun(Publisher today) =>
        lastBatch?.Day == today.Day || seen.LastTicked >= today.Ledger.Facts.ClosedFamilies.Max(family => family.LastClosed);

    /// <summary>Goes by headings alone, so that a server of a ledger without ticks does not open its days.</summary>
    private bool IsExpected(LocalDate day)
    {
        var head = connection.Store.Head().Position;
        foreach (var row in head > seen.Position ? connection.Store.OutlineSkippingTicks(seen.Position, head, AllTypes) : [])
            seen.LastTicked = row.Type == Ticks.Type ? row.Day : seen.LastTicked;
        seen.Position = head;
        return lastBatch?.Day == day || seen.LastTicked >= day.PlusWeeks(-1);
    }
}
