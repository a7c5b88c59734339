namespace EventLedger.Projections;

/// <summary>One index from its opening on. A tick is a close at the latest trades, which leaves the opened state as it was.</summary>
internal sealed class LiveIndex
{
    private readonly Opening? opening;
    private readonly IndexState opened;
    private readonly IndexState now;
    private readonly Rational openingValue;
    private readonly Holding[] tradedAs = [];
    private readonly IReadOnlyList<CarriedRate> previousRates = [];
    private (object Stamp, ValueList<decimal> Levels)? last;

    public LiveIndex(Opening opening, IndexState state, Session session)
    {
        (this.opening, Index, Session, opened) = (opening, opening.Index, session, state);
        openingValue = Closing.SetDivisor(opening, state);
        Payouts = Dividends.Pay(opening, state.Divisor);
        now = state.Copy();
        tradedAs =
        [
            .. Lines.Select(line =>
                line.Holding with
                {
                    Currency = opening.Facts.Listings[line.Holding.Ordinal].On(opening.Day).Currency,
                }
            ),
        ];
        // Every rate is looked up now, so that no tick depends on what the ledger learns later.
        foreach (var holding in tradedAs.Concat(Lines.Select(line => line.Holding)).DistinctBy(holding => holding.Currency))
            opening.Rates.Convert(1, holding.Currency, Index.Currency);
        previousRates = [.. opening.Rates.Used];
    }

    /// <summary>A dividend point index, whose level of the day is known at the opening.</summary>
    public LiveIndex(IndexDefinition index, IndexState closed, Session session) =>
        (Index, Session, opened, now) = (index, session, closed, closed);

    public IndexDefinition Index { get; }
    public Session Session { get; }
    public IReadOnlyList<Payout> Payouts { get; } = [];
    public IReadOnlyList<Line> Lines => opened.Portfolio.Lines;
    public IEnumerable<Currency> Currencies => previousRates.Select(rate => rate.Currency);

    /// <summary>Rounded as published.</summary>
    public ValueList<decimal> Levels(Tape tape)
    {
        if (last?.Stamp != tape.Stamp)
        {
            var (level, places) = (Reach(tape, trace: null), Index.Decimals);
            last = (
                tape.Stamp,
                opening is null
                    ? [level.Level.ToPlaces(places)]
                    : [level.Level.ToPlaces(places), level.Net.ToPlaces(places), level.Gross.ToPlaces(places)]
            );
        }
        return last.Value.Levels;
    }

    /// <summary>Null if it has no level at this time.</summary>
    public LevelStatus? Status(Tape tape, LocalTime time, Intervention control)
    {
        var range = tape.Ranges.GetValueOrDefault(Index.Code);
        if (!Session.Ticks(time) || control == Intervention.Suspend)
            return null;
        if (Session.Once)
            return range is not null || control == Intervention.Delay ? null
                : control == Intervention.Indicative ? LevelStatus.Indicative
                : LevelStatus.Closing;
        return control == Intervention.Indicative ? LevelStatus.Indicative
            : range?.Open is not null ? LevelStatus.Live
            : control != Intervention.Delay
            && Session.MayOpen(time, Lines.All(line => HasTraded(line, tape)), () => TradedShare(tape))
                ? LevelStatus.Opening
            : LevelStatus.PreOpening;
    }

    /// <summary>Of its value at the previous close, as adjusted for the day's actions.</summary>
    public Rational TradedShare(Tape tape) =>
        openingValue.Sign == 0
            ? Rational.One
            : Rational.Sum(Lines.Where(line => HasTraded(line, tape)).Select(opening!.ValueOf)) / openingValue;

    /// <summary>The unrounded levels. The result is overwritten by the next call.</summary>
    public IndexState Reach(Tape tape, IndexTrace? trace)
    {
        if (opening is null)
            return now;
        var lines = now.Portfolio.Lines;
        for (var at = 0; at < lines.Count; at++)
        {
            var price = tape.Of(tradedAs[at].Ordinal).Price;
            var holding = price == 0 ? Lines[at].Holding : tradedAs[at];
            lines[at].Price = price == 0 ? Lines[at].Price : price;
            if (lines[at].Holding.Currency != holding.Currency)
                now.Portfolio.Change(lines[at], holding);
        }
        var carried = previousRates.Select(rate =>
            tape.Rates.GetValueOrDefault(rate.Currency) is > 0 and var quoted ? rate with { PerEur = quoted } : rate
        );
        var rates = new Converter(opening.Facts, RateSeries.Closing, opening.Previous, carried: [.. carried]);
        var value = MarketValue.Of(now.Portfolio, rates, Index.Currency);
        (now.Level, now.Net, now.Gross, now.Divisor, now.Value) = (opened.Level, opened.Net, opened.Gross, opened.Divisor, value);
        Closing.Reach(now, openingValue, value, Payouts, trace);
        if (trace is not null)
            Closing.TraceLines(
                now,
                Index,
                rates,
                trace,
                [.. Lines.Select(line => (line.Price, opening.ValueOf(line), (OpenedLine?)null))]
            );
        return now;
    }

    private static bool HasTraded(Line line, Tape tape) => tape.Of(line.Holding.Ordinal).Price != 0;
}
