namespace EventLedger.Projections;

/// <summary>One day's latest trades, by instrument or rate, up to the coming tick. It lives in memory: only ticks are recorded.</summary>
public sealed class TradeBook
{
    /// <summary>So many of an instrument's latest trades are sure to be kept, to fall back on after a cancellation.</summary>
    public const int Depth = 64;

    private readonly Dictionary<string, List<Kept>> trades = [];
    private readonly List<CancelledTrade> cancelled = [];
    private List<Trade> early = [];

    /// <summary>Trades after this time wait, and count from a later tick.</summary>
    public LocalTime Horizon { get; private set; }

    public int Waiting => early.Count;

    /// <summary>How many cancellations named no trade that is kept.</summary>
    public long Unmatched { get; private set; }

    /// <summary>Since they were last cleared, the cancelled trades that were their instrument's latest.</summary>
    public IList<CancelledTrade> Cancelled => cancelled;

    /// <summary>Zero if every trade was cancelled, and null if there was none.</summary>
    public decimal? Price(string name) =>
        trades.GetValueOrDefault(name) switch
        {
            [.., var latest] => latest.Price,
            null => null,
            _ => 0,
        };

    public void Add(Trade trade)
    {
        var time = trade.At.TimeOfDay;
        if (time > Horizon)
            early.Add(trade);
        else if (trade.Cancels)
            Cancel(trade.Instrument, time, trade.Price);
        else
            Insert(trades.Ensure(trade.Instrument), new(time, time, trade.Price));
    }

    public void AdvanceTo(LocalTime tick)
    {
        if (tick <= Horizon)
            return;
        var waiting = early;
        (Horizon, early) = (tick, []);
        waiting.ForEach(Add);
    }

    /// <summary>Takes a price from a tick that another writer published. Its trade was some time since the tick before.</summary>
    public void Adopt(string name, decimal price, LocalTime? tickBefore, LocalTime tick)
    {
        var kept = trades.Ensure(name);
        var from = tickBefore ?? LocalTime.Midnight;
        if (kept.FindLast(trade => trade.From <= tick).Price == price)
            return;
        kept.RemoveAll(trade => trade.From <= tick && (price == 0 || trade.From > from));
        if (price != 0)
            Insert(kept, new(from, tick, price));
    }

    /// <summary>Of two trades with one time, the one that arrived last is the later.</summary>
    private static void Insert(List<Kept> kept, Kept trade)
    {
        var at = kept.Count;
        while (at > 0 && kept[at - 1].From > trade.From)
            at--;
        kept.Insert(at, trade);
        if (kept.Count > 2 * Depth)
            kept.RemoveRange(0, Depth);
    }

    private void Cancel(string name, LocalTime time, decimal price)
    {
        var kept = trades.GetValueOrDefault(name) ?? [];
        var at = kept.FindLastIndex(trade => trade.Price == price && trade.From <= time && time <= trade.To);
        if (at < 0)
        {
            Unmatched++;
            return;
        }
        if (at == kept.Count - 1)
            cancelled.Add(new(name, time, price));
        kept.RemoveAt(at);
        // A file that is fed again repeats a trade whose price was adopted.
        kept.RemoveAll(trade => trade.Price == price && trade.From < trade.To && trade.From <= time && time <= trade.To);
    }

    /// <summary>The two times differ if only the tick is known.</summary>
    private readonly record struct Kept(LocalTime From, LocalTime To, decimal Price);
}
