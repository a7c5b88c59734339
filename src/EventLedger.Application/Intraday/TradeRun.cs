namespace EventLedger.Application;

/// <summary>One run over a stream of trades. A tick is published when the first trade after it arrives.</summary>
internal sealed class TradeRun(Connection connection, PlayTrades request, TradeNames names, CancellationToken cancellation)
{
    private readonly string source = string.Join(", ", request.Sources.Select(one => Path.GetFileName(one.Name)));
    private readonly List<string> said = [];
    private readonly List<string> warnings = [];
    private Publisher? publisher;
    private LocalDate? day;
    private LocalTime? lastOwnTick;
    private (long Trades, long Levels, long Late, long Unknown) count;

    private LocalDateTime Now => Amsterdam.At(connection.Clock.GetCurrentInstant());

    public async Task<Outcome<Report>> Play(List<TradeReader> readers)
    {
        var stop = await Run(readers);
        if (stop is not null && count.Levels == 0)
            return stop;
        if (count.Late > 0)
            warnings.Add($"{count.Late.Plain()} of the trades came after their tick was published, and counted from the next.");
        if (count.Unknown > 0)
            warnings.Add($"{count.Unknown.Plain()} of the trades were in unknown instruments, and were passed over.");
        return new Report
        {
            Summary = [$"Published {count.Levels.Plain()} levels from {count.Trades.Plain()} trades.", .. said],
            Warnings = [.. warnings.Distinct()],
            Problems = stop?.Problems ?? [],
            Verdict = stop is null ? Verdict.Done : Verdict.StoppedShort,
        };
    }

    /// <summary>The readers' trades in order of time. It ends at the first line that cannot be read.</summary>
    private static IEnumerable<(Trade Trade, string File)> Merged(List<TradeReader> readers)
    {
        var next = readers.Select(reader => reader.TryRead(out var first) ? first : (Trade?)null).ToArray();
        while (readers.TrueForAll(reader => reader.Problem is null))
        {
            var first = 0;
            for (var at = 1; at < next.Length; at++)
                first = next[first] is null || next[at]?.At < next[first]?.At ? at : first;
            if (next[first] is not { } trade)
                yield break;
            yield return (trade, readers[first].File);
            next[first] = readers[first].TryRead(out trade) ? trade : null;
        }
    }

    private async Task<Refusal?> Run(List<TradeReader> readers)
    {
        var known = Now;
        foreach (var (trade, file) in Merged(readers))
        {
            var (date, time) = trade.At;
            if (date < day)
                return new([
                    new Problem(
                        "It is of an earlier day than the trades before it",
                        "Sort them by time",
                        "time",
                        Amsterdam.Iso(trade.At),
                        new(file, trade.Line)
                    ),
                ]);
            // The clock is read again only for a trade that seems to be ahead of it.
            if (trade.At > known && TimeInvariants.Ahead(trade, known = Now, file) is { } ahead)
                return new([ahead]);
            if (date != day && day is not null && request.Until is not null)
                break;
            if (date != day && (await Finish() ?? Begin(date)) is { } refusal)
                return refusal;
            if (publisher is null)
                continue;
            if (time > request.Until)
                break;
            if (publisher.Next < time && await PublishThrough(time.PlusNanoseconds(-1)) is { } stop)
                return stop;
            if (names.Resolve(trade.Instrument) is { } id)
                Take(trade with { Instrument = id });
            else if (request.SkipUnknown)
                count.Unknown++;
            else
                return new([names.Unknown(trade, file)]);
        }
        return readers.Select(reader => reader.Problem).OfType<Problem>().FirstOrDefault() is { } unreadable ? new([unreadable])
            : day is null ? new([new Problem("It holds no trades", "Add a line for each trade", Origin: new(readers[0].File))])
            : await Finish();
    }

    private void Take(Trade trade)
    {
        count.Trades++;
        count.Late += !trade.Cancels && trade.At.TimeOfDay <= lastOwnTick ? 1 : 0;
        if (publisher!.Next is not null)
            publisher.Book.Add(trade);
    }

    private Refusal? Begin(LocalDate date)
    {
        (day, lastOwnTick, publisher) = (date, null, new(connection, date, request.ApproveReviews));
        var refusal = publisher.Refresh();
        if (refusal is not null && publisher is { Last: not null, LeftOut: [] })
        {
            said.Add($"{date.Iso()} is published and closed already, so its trades were passed over.");
            publisher = null;
            return null;
        }
        if (publisher.Last is { } last)
            said.Add($"The levels of {date.Iso()} through {last.Iso()} were published already, and stand.");
        return refusal;
    }

    private async Task<Refusal?> PublishThrough(LocalTime time)
    {
        while (publisher!.Next is { } next && next <= time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (request.Speed is { } speed && lastOwnTick is { } last)
                await Task.Delay(TimeSpan.FromTicks((next.TickOfDay - last.TickOfDay) / speed), cancellation);
            if (publisher.Publish(request.Speed is null ? time : next, source).Refused(out var refusal, out var levels))
                return publisher.LeftOut.Count == 0 && publisher.Next is null ? null : refusal;
            warnings.AddRange(publisher.LeftOut.Select(problem => problem.ToString()).Except(warnings).ToList());
            lastOwnTick =
                levels.Count > 0 ? levels[^1].Time
                : lastOwnTick is null ? null
                : publisher.Last;
            Show(levels);
        }
        return null;
    }

    private void Show(List<LiveLevel> levels)
    {
        count.Levels += levels.Count;
        request.Published(levels);
    }

    private async Task<Refusal?> Finish()
    {
        if (publisher is null)
            return null;
        // A feed that breaks off in mid-day must not fill the rest of that day with its last prices.
        var (now, date) = (Now, publisher.Day);
        var isOver = now.Date != date || publisher.Ledger.Facts.Closes.Has(date);
        var last = LocalTime.Min(request.Until ?? LocalTime.MaxValue, isOver ? LocalTime.MaxValue : now.TimeOfDay);
        if (await PublishThrough(last) is { } refusal)
            return refusal;
        if (publisher.Book.Unmatched > 0)
            warnings.Add(
                $"{publisher.Book.Unmatched.Plain()} of the cancellations named none of their instrument's last {TradeBook.Depth.Plain()} trades, and changed nothing."
            );
        var ledger = publisher.Ledger;
        ledger.Log.CatchUp();
        if (request.KeepOpen || request.Until is not null || publisher.Next is not null || !ledger.Facts.Closes.Has(date))
        {
            said.Add($"{date.Iso()} is still open. Once its closes are recorded, 'close' publishes the closing levels.");
            return null;
        }
        var before = ledger.Log.Position;
        if (
            (await new CloseHandler(connection).Handle(new(date, request.ApproveReviews), cancellation)).Refused(
                out refusal,
                out var closed
            )
        )
            return refusal;
        ledger.Log.CatchUp();
        Show([.. new IntradayHistory(ledger.Log, ledger.History).Closes(date, before)]);
        said.AddRange(closed.Summary);
        warnings.AddRange(closed.Warnings);
        return closed.Problems.Count > 0 ? new(closed.Problems) : null;
    }
}
