namespace EventLedger.Application;

/// <summary>
/// Publishes one day's ticks. All that it must remember is in the log, and it appends at an expected position, so after a
/// restart or beside another publisher it goes on from the last tick of any of them. It serves one thread at a time.
/// </summary>
internal sealed class Publisher
{
    private const int MostAttempts = 50;
    private const int TicksPerCommit = 240;

    private readonly Connection connection;
    private readonly DayOpener opener;
    private Ledger ledger;
    private Tape tape;
    private TradingDay? trading;
    private bool isOpening;

    public Publisher(Connection connection, LocalDate day, bool approveReviews = false)
    {
        (this.connection, ledger, opener) = (connection, connection.Open(), new(day, approveReviews));
        tape = new(day, ledger.Facts.Listings);
    }

    public LocalDate Day => tape.Day;

    public Ledger Ledger => ledger;

    public TradeBook Book { get; } = new();

    /// <summary>The time of the last tick in the log.</summary>
    public LocalTime? Last => tape.Time;

    /// <summary>Null after the last tick, and if no index is open.</summary>
    public LocalTime? Next { get; private set; }

    public IReadOnlyList<Problem> LeftOut => opener.LeftOut;

    /// <summary>Reads what others have recorded, and opens the day again if that could change a level.</summary>
    /// <returns>Why no index can be published, if so.</returns>
    public Refusal? Refresh()
    {
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            // An opening reads the review decisions that it stages, so unless they were committed the facts are read anew.
            if (isOpening)
            {
                ledger = connection.Open();
                tape = tape.Copy(ledger.Facts.Listings);
                opener.Forget();
            }
            isOpening = false;
            ledger.Log.CatchUp();
            Follow();
            isOpening = true;
            var opened = opener.Open(ledger);
            if (ledger.TryCommit("live"))
            {
                isOpening = false;
                opened.Refused(out var refusal, out trading);
                Schedule();
                return refusal;
            }
        }
        throw Outrun();
    }

    /// <summary>Stages the next tick and drops it, so that the real one does not wait for its code to be compiled.</summary>
    public void Rehearse()
    {
        if (Next is { } next)
            _ = CannotCalculateException.Guard(() => "", () => Stage(tape.Copy(ledger.Facts.Listings), next, source: null));
        ledger.Log.Unstage();
    }

    /// <summary>Gives up the ticks before the latest one that is due, because their prices are not known.</summary>
    public void SkipTo(LocalTime time)
    {
        while (Next is { } next && trading!.NextTick(next) is { } later && later <= time)
            Next = later;
        if (Next is { } due)
            Book.AdvanceTo(due);
    }

    /// <summary>Publishes the ticks that are due through a time, up to a limit. No trade after the first of them may be in the book.</summary>
    /// <returns>The levels, once they are on disk. None if another publisher was first.</returns>
    public Outcome<List<LiveLevel>> Publish(LocalTime through, string? source)
    {
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (Refresh() is { } refusal)
                return refusal;
            if (!(Next <= through))
                return new List<LiveLevel>();
            var draft = tape.Copy(ledger.Facts.Listings);
            var staged = CannotCalculateException.Guard(
                () => $"The tick at {Next.Value.Iso()}",
                () => Stage(draft, through, source)
            );
            if (staged.Refusal is not null)
            {
                ledger.Log.CatchUp();
                return staged;
            }
            if (ledger.TryCommit("live"))
            {
                tape = draft;
                Book.Cancelled.Clear();
                Schedule();
                return staged;
            }
        }
        throw Outrun();
    }

    private static StoreException Outrun() =>
        new($"Other writers came first {MostAttempts.Plain()} times. The levels so far are recorded; start again.");

    private void Schedule()
    {
        Next = trading?.NextTick(tape.Time);
        while (Next < Book.Horizon)
            Next = trading!.NextTick(Next);
        if (Next is { } next)
            Book.AdvanceTo(next);
    }

    /// <summary>Takes in the ticks that this publisher did not write.</summary>
    private void Follow()
    {
        foreach (var position in ledger.Facts.Intraday.Tape(ledger.Log, Day, tape.Position))
        {
            var data = ledger.Log.Read(position);
            if (data is not IntradayPublished tick)
            {
                tape.Start((IntradayStarted)data, position);
                continue;
            }
            var (before, instruments) = (tape.Prices.ToArray(), tape.Started!.Fact.Instruments);
            tape.Move(tick, position);
            for (var at = 0; at < before.Length; at++)
            {
                if (tape.Prices[at] != before[at])
                    Book.Adopt(instruments[at], tape.Prices[at], tape.Time, tick.Time);
            }
            foreach (var rate in tick.Rates ?? [])
                Book.Adopt(Trade.NameOfRate(rate.Currency.ToString()), rate.PerEur, tape.Time, tick.Time);
            tape.Publish(tick, position);
        }
    }

    private List<LiveLevel> Stage(Tape draft, LocalTime through, string? source)
    {
        // The facts are not asked for again once something is staged, so a lost race leaves no trace in them.
        var (record, levels) = (ledger.Facts.Intraday, new List<LiveLevel>());
        if (
            draft.Started is not { } started
            || started.Position < opener.Basis
            || started.Position != record.Starts[^1].Position
            || started.Fact != trading!.Started
        )
            draft.Start(trading!.Started, ledger.Stage(trading.Started));
        var changes = Changes(draft);
        for (var time = Next; time <= through && ledger.Staged < TicksPerCommit; time = trading.NextTick(time))
        {
            var tick = trading.Complete(changes with { Time = time.Value }, ledger.Log.Position + 1, draft, record.Controls(Day));
            levels.AddRange(draft.Publish(tick, ledger.Stage(tick, source)));
            changes = new(Day, default, "", "", []);
        }
        return levels;
    }

    /// <summary>A tick that has only what the book has and the tape lacks.</summary>
    private IntradayPublished Changes(Tape draft)
    {
        var instruments = trading!.Started.Instruments;
        var prices = new decimal[instruments.Count];
        for (var at = 0; at < prices.Length; at++)
            prices[at] = Book.Price(instruments[at]) ?? draft.Prices[at];
        ValueList<LiveRate> rates =
        [
            .. from currency in trading.Currencies
            let quoted = Book.Price(Trade.NameOfRate(currency.ToString()))
            where quoted is not null && quoted != draft.Rates.GetValueOrDefault(currency)
            select new LiveRate(currency, quoted.Value),
        ];
        ValueList<CancelledTrade> cancelled =
        [
            .. Book.Cancelled.Where(trade =>
                instruments.AsSpan().IndexOf(trade.Instrument) is >= 0 and var at && draft.Prices[at] == trade.Price
            ),
        ];
        return new(
            Day,
            default,
            PriceMoves.Write(draft.Prices, prices),
            "",
            [],
            rates.Count > 0 ? rates : null,
            cancelled.Count > 0 ? cancelled : null
        );
    }
}
