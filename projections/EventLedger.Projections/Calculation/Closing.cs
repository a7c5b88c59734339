namespace EventLedger.Projections;

/// <summary>Step 6 and the close: the new divisor, then the price, net and gross levels. Europe 7, BEL 7, All-Share 7.</summary>
internal static class Closing
{
    /// <summary>Gives the opened lines a divisor at which they are worth the level to keep.</summary>
    /// <returns>Their value.</returns>
    public static Rational SetDivisor(Opening opening, IndexState state)
    {
        var valueToKeep = state.Value!.Value + opening.Repricing;
        var value = valueToKeep + opening.Change;
        var divisor = state.Divisor;
        if (opening.Index.Industry is null && (valueToKeep.Sign == 0 || value.Sign == 0))
            throw new CannotCalculateException(
                $"{state.Code} is left without a line that has a value",
                "Give it a composition for the previous close, or check the exit prices"
            );

        if (value.Sign > 0)
            opening.CheckAccount(value);
        state.Portfolio = opening.Portfolio;
        if (opening.Change.Sign == 0 && opening.Trace is null)
            return value;

        // A sector index that has no members keeps its last level until it has one again.
        var levelToKeep = valueToKeep.Sign > 0 ? valueToKeep / divisor : state.Level;
        decimal DivisorFor(Rational lines) => lines.Sign > 0 ? (lines / levelToKeep).Carry() : divisor;
        if (opening.Change.Sign != 0)
            state.Divisor = DivisorFor(value);
        opening.Trace?.LevelToKeep = levelToKeep.Carry();
        opening.Explain(valueToKeep, divisor, DivisorFor);
        return value;
    }

    public static IReadOnlyList<Payout> Close(Opening opening, IndexState state, List<DayCloses> closes, bool withLines)
    {
        var (index, trace) = (opening.Index, opening.Trace);
        var openingValue = SetDivisor(opening, state);
        var payouts = Dividends.Pay(opening, state.Divisor);
        var opened =
            trace is not null && withLines
                ? state.Portfolio.Lines.Select(line => Opened(opening, line, openingValue)).ToList()
                : null;

        var rates = TakePrices(opening, state.Portfolio, closes);
        var value = MarketValue.Of(state.Portfolio, rates, index.Currency);
        (state.Value, state.Rates) = (value, rates.Used);
        Reach(state, openingValue, value, payouts, trace);
        if (opened is not null)
            TraceLines(state, index, rates, trace!, opened);
        return payouts;
    }

    /// <summary>Takes the levels from those of the previous close to where the lines have this value. A tick comes here too.</summary>
    public static void Reach(
        IndexState state,
        Rational openingValue,
        Rational value,
        IReadOnlyList<Payout> payouts,
        IndexTrace? trace
    )
    {
        if (openingValue.Sign == 0 && value.Sign > 0)
            state.Divisor = (value / state.Level).Carry();

        var previousLevel = state.Level;
        var (gross, net) = (Rational.Zero, Rational.Zero);
        for (var at = 0; at < payouts.Count; at++)
            (gross, net) = (gross + payouts[at].Points, net + payouts[at].Points * (1 - payouts[at].Withholding));
        state.Level = value.Sign > 0 ? (value / state.Divisor).Carry() : previousLevel;
        state.Gross = (state.Gross * (state.Level + gross) / previousLevel).Carry();
        state.Net = (state.Net * (state.Level + net) / previousLevel).Carry();

        if (trace is not null)
            (trace.Value, trace.GrossPoints, trace.NetPoints) = (value.Carry(), gross.Carry(), net.Carry());
    }

    public static void TraceLines(
        IndexState state,
        IndexDefinition index,
        Converter rates,
        IndexTrace trace,
        IReadOnlyList<(decimal Price, Rational Value, OpenedLine? Line)>? opened
    )
    {
        var total = state.Value!.Value;
        foreach (var (at, line) in state.Portfolio.Lines.Index())
        {
            var value = MarketValue.Of(line, rates, index.Currency);
            var (openingPrice, openingValue, atOpening) = opened?[at] ?? (line.Price, value, null);
            var rate = rates.Convert(1, line.Holding.Currency, index.Currency).Carry();
            var weight = total.Sign == 0 ? 0 : (value / total).Carry();
            trace.Lines.Add(
                new(
                    line.Figures(),
                    openingPrice,
                    line.ClosedOn,
                    line.AdjustedOn is not null,
                    rate,
                    weight,
                    ((value - openingValue) / state.Divisor).Carry(),
                    atOpening
                )
            );
        }
    }

    /// <returns>The rates that go with those prices.</returns>
    private static Converter TakePrices(Opening opening, Portfolio portfolio, List<DayCloses> closes)
    {
        var (facts, day) = (opening.Facts, opening.Day);
        if (facts.Find(new(FactKind.PreOpeningClose, opening.Index.Code, day))?.Fact is not PreOpeningClose last)
        {
            closes.ForEach(closed => portfolio.Take(closed, facts.Listings));
            return new(facts, RateSeries.Closing, day, opening.Trace);
        }

        opening.Trace?.Remark(
            new(
                "pre-opening-close",
                opening.Index.Code,
                $"It never opened, so it closes on the prices behind its last pre-opening level ({Clauses.Bel("3.2")})",
                Deviation: true
            )
        );
        foreach (var (instrument, price) in last.Prices)
        {
            if (opening.Find(instrument) is not { } line)
                continue;
            (line.Price, line.ClosedOn, line.AdjustedOn) = (price, day, null);
            portfolio.Change(line, line.Holding with { Currency = facts.Listings[instrument].On(day).Currency });
        }
        var given = last
            .Rates.Select(rate => new CarriedRate(rate.Currency, rate.PerEur))
            .UnionBy(opening.State!.Rates, rate => rate.Currency);
        return new(facts, RateSeries.Closing, opening.Previous, opening.Trace)
        {
            Given = given.ToDictionary(rate => rate.Currency, rate => rate.PerEur),
        };
    }

    private static (decimal Price, Rational Value, OpenedLine? Line) Opened(Opening opening, Line line, Rational total)
    {
        var value = opening.ValueOf(line);
        return (
            line.Price,
            value,
            new(line.Holding.Currency, opening.InIndexCurrency(line, 1).Carry(), total.Sign == 0 ? 0 : (value / total).Carry())
        );
    }
}
