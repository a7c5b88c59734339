namespace EventLedger.Projections;

/// <summary>
/// One index's lines between two closes, with an exact account of every change in their value. The steps change the lines
/// only through here, so that the divisor and its explanation cannot disagree.
/// </summary>
internal sealed class Opening
{
    private List<(Cause Cause, IReadOnlyList<LineChange> Lines, Rational Change)>? journal;
    private Dictionary<int, Rational>? exitPrices;

    public Opening(
        Facts facts,
        IndexDefinition index,
        Portfolio portfolio,
        LocalDate previous,
        LocalDate day,
        CalculationVersion calculation,
        IndexState? state = null,
        IndexTrace? trace = null
    )
    {
        (Facts, Index, Portfolio, Previous, Day, Trace) = (facts, index, portfolio, previous, day, trace);
        (Calculation, State, Rates) = (calculation, state, new(facts, RateSeries.Closing, previous, trace, state?.Rates));
    }

    public Facts Facts { get; }
    public IndexDefinition Index { get; }
    public Portfolio Portfolio { get; private set; }

    /// <summary>What the index carries from the previous close. Null for a coming composition, which has no level yet.</summary>
    public IndexState? State { get; }
    public LocalDate Previous { get; }
    public LocalDate Day { get; }
    public CalculationVersion Calculation { get; }

    /// <summary>The openings of the whole family, this one included.</summary>
    public IReadOnlyList<Opening> Family { get; init; } = [];

    public Converter Rates { get; }
    public Pricing Pricing => field ??= new(Facts, Index, Trace);
    public IndexTrace? Trace { get; }
    public Rules Rules => field ??= Facts.Rules.Treatments(Index, Day);

    public Rules? ReviewRules => field ??= Facts.Rules.ReviewBook(Index, Day, Calculation);

    /// <summary>Only for an index that follows the listings.</summary>
    public Rules ListingRules => field ??= Facts.Rules.InForce(BuiltInRuleBooks.AllShare, Index.Family, Day, Calculation);

    /// <summary>By bidder without a close, the price that the day's offers imply. It is worked out once, before any target has left.</summary>
    public Dictionary<string, decimal> ImpliedPrices => field ??= [];

    /// <summary>The ordinary dividends of the day, on the lines that are entitled to them.</summary>
    public List<Claim> Claims { get; } = [];

    /// <summary>What exit prices and late actions add to the value of the previous close. It moves the level.</summary>
    public Rational Repricing { get; private set; }

    /// <summary>What all else adds. It moves the divisor.</summary>
    public Rational Change { get; private set; }

    public Line? Find(string instrument) => Portfolio.Find(Facts.Listings[instrument]);

    public Cause CauseOf(Stated<CorporateAction> action, string working) =>
        new(
            action.Fact.Type.Word(),
            Clauses.Of(action.Fact.Type, Index.Treatments),
            working,
            action.Fact.Instrument,
            action.Fact.Id,
            action.Position
        );

    public bool IsRepriced(Line line) => exitPrices?.ContainsKey(line.Ordinal) == true;

    public Rational PriceOf(Line line) => exitPrices?.TryGetValue(line.Holding.Ordinal, out var exit) == true ? exit : line.Price;

    public Rational ValueOf(Line line) => InIndexCurrency(line, PriceOf(line) * line.IndexShares);

    public Rational InIndexCurrency(Line line, Rational amount) => Rates.Convert(amount, line.Holding.Currency, Index.Currency);

    public Rational Reprice(Line line, Rational exitPrice)
    {
        var difference = InIndexCurrency(line, (exitPrice - PriceOf(line)) * line.IndexShares);
        (exitPrices ??= [])[line.Holding.Ordinal] = exitPrice;
        Repricing += difference;
        return difference;
    }

    /// <summary>Gives a line the price that it would have without a late action. The index bears the difference.</summary>
    public Rational Revalue(Line line, decimal price)
    {
        var difference = InIndexCurrency(line, ((Rational)price - line.Price) * line.IndexShares);
        (line.Price, Repricing) = (price, Repricing + difference);
        return difference;
    }

    public void Add(Line line, Cause cause)
    {
        Portfolio.Add(line);
        Record(cause, ValueOf(line), new LineChange(null, line.Figures()));
    }

    public void Remove(Line line, Cause cause) => Record(cause, -ValueOf(line), TakeOut(line));

    /// <summary>The caller accounts for the value. Should the company come back as a bidder, its exit price no longer holds.</summary>
    public LineChange TakeOut(Line line)
    {
        var change = new LineChange(line.Figures() with { Price = PriceOf(line).Carry() }, null);
        Portfolio.Remove(line);
        exitPrices?.Remove(line.Ordinal);
        return change;
    }

    /// <summary>Gives a line more index shares, or adds it. The caller accounts for the value.</summary>
    public LineChange Grant(Line line, Rational indexShares)
    {
        if (Portfolio.Find(line.Holding.Ordinal) is not { } held)
        {
            Portfolio.Add(line);
            return new(null, line.Figures());
        }
        var before = held.Figures();
        Portfolio.Change(
            held,
            held.Holding with
            {
                Shares = (held.Holding.Shares + indexShares / before.FreeFloat / before.Capping).Carry(),
            }
        );
        return new(before, held.Figures());
    }

    public void Recompose(Portfolio coming, Cause cause)
    {
        Rational Value(Portfolio portfolio) =>
            MarketValue.Of(portfolio, Rates, Index.Currency)
            + Rational.Sum(
                (exitPrices?.Keys.Select(portfolio.Find) ?? [])
                    .OfType<Line>()
                    .Select(line => ValueOf(line) - MarketValue.Of(line, Rates, Index.Currency))
            );

        var going = Portfolio;
        Portfolio = coming;
        Trace?.Recomposed = new(
            [.. coming.Lines.Select(line => line.Instrument)],
            Turnover.Between(Weights(going), Weights(coming))
        );
        Record(cause, Value(coming) - Value(going), Trace is null ? [] : Differences(going, coming));
    }

    public void Record(Cause cause, Rational change, params IReadOnlyList<LineChange> lines)
    {
        Change += change;
        if (Trace is not null)
            (journal ??= []).Add((cause, lines, change));
    }

    /// <summary>Exits are where the account is hardest to keep, so after any it is checked against the lines themselves.</summary>
    public void CheckAccount(Rational value)
    {
        if (exitPrices is not null && (MarketValue.Of(Portfolio, Rates, Index.Currency) - value).Abs() > value * 1e-12m)
            throw new CannotCalculateException(
                $"The changes to {Index.Code} do not add up to the value of its lines",
                "Give the day's exits different ex-dates, or a composition for the previous close, and report this"
            );
    }

    /// <summary>Writes the account into the trace, with the divisor as it would stand after each entry.</summary>
    public void Explain(Rational valueToKeep, decimal divisor, Func<Rational, decimal> divisorFor)
    {
        var value = valueToKeep;
        foreach (var (cause, lines, change) in journal ?? [])
        {
            var after = divisorFor(value + change);
            Trace!.Adjustments.Add(new(cause, lines, value.Carry(), change.Carry(), divisor, after));
            (value, divisor) = (value + change, after);
        }
    }

    private Dictionary<string, decimal> Weights(Portfolio portfolio)
    {
        var total = MarketValue.Of(portfolio, Rates, Index.Currency);
        return portfolio.Lines.ToDictionary(
            line => line.Instrument,
            line => total.Sign == 0 ? 0 : (MarketValue.Of(line, Rates, Index.Currency) / total).Carry()
        );
    }

    private static List<LineChange> Differences(Portfolio going, Portfolio coming)
    {
        var changes = coming.Lines.Select(line => new LineChange(going.Find(line.Holding.Ordinal)?.Figures(), line.Figures()));
        var exits = going
            .Lines.Where(line => coming.Find(line.Holding.Ordinal) is null)
            .Select(line => new LineChange(line.Figures(), null));
        return
        [
            .. changes
                .Concat(exits)
                .Where(change => change.Before != change.After)
                .OrderBy(change => change.Instrument, StringComparer.Ordinal),
        ];
    }
}
