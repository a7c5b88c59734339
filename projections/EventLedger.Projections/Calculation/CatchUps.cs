namespace EventLedger.Projections;

/// <summary>
/// Step 0: the actions that are applied after their ex-date. Each takes its factors from its real cum-day. A line that has had a
/// close since then is ex already, so it is first valued as if it were not, and the action brings it back to where it trades.
/// </summary>
internal static class CatchUps
{
    public static void Apply(Opening opening, DueActions due)
    {
        if (due.CaughtUp.Count == 0 || opening.Calculation == CalculationVersion.One)
            return;
        foreach (var late in due.CaughtUp.Where(action => !action.Fact.IsExit()).GroupBy(action => action.Fact.Instrument))
        {
            if (opening.Find(late.Key) is { } line)
                Apply(opening, line, [.. late]);
        }
    }

    private static void Apply(Opening opening, Line line, List<Stated<CorporateAction>> late)
    {
        // From the last action back to the first, the price that each must give if the line is ex that action.
        var (exPrices, price) = (new decimal?[late.Count], line.Price);
        for (var at = late.Count - 1; at >= 0; at--)
        {
            if (line.ClosedOn >= late[at].Fact.ExDate)
                (exPrices[at], price) = (price, CumPrice(opening, late[at].Fact, line, price).Carry());
        }
        if (price != line.Price && late.Find(action => !action.Fact.IsOrdinaryDividend()) is { } first)
            Revalue(opening, line, price, first);

        foreach (var (action, exPrice) in late.Zip(exPrices))
        {
            if (action.Fact.IsOrdinaryDividend())
                opening.Claims.Add(Claim(opening, action, line));
            else if (action.Fact.Type == ActionType.SpinOff)
                SpinOffs.Apply(opening, action, line, SpunOff(opening, action.Fact, line), exPrice);
            else if (Factors(opening, action.Fact, line) is var (priceFactor, effect))
                PriceActions.Adjust(
                    opening,
                    action,
                    line,
                    effect with
                    {
                        Price = exPrice ?? priceFactor * line.Price,
                        Working =
                            $"It is caught up on, with the factors of its ex-date, {action.Fact.ExDate.Iso()}. {effect.Working}",
                    }
                );
        }
    }

    private static void Revalue(Opening opening, Line line, decimal price, Stated<CorporateAction> first)
    {
        var last = line.Price;
        var difference = opening.Revalue(line, price);
        var cause = opening.CauseOf(
            first,
            $"Its closes have been ex since {first.Fact.ExDate.Iso()}, but the index had not applied the action"
        );
        opening.Trace?.Exits.Add(
            new(cause, last, price, line.Holding.Currency, (difference / opening.State!.Divisor).Carry(), IsCatchUp: true)
        );
    }

    /// <summary>The price from which an action leads to a given one.</summary>
    private static Rational CumPrice(Opening opening, CorporateAction action, Line line, decimal exPrice) =>
        action.Type == ActionType.SpinOff
            ? exPrice + action.Ratio() * SpinOffs.Estimate(opening, SpunOff(opening, action, line), line)
            : exPrice / (Factors(opening, action, line)?.Price ?? Rational.One);

    /// <summary>The company that was spun off may have traded since, and then has a better price than its estimate.</summary>
    private static Line SpunOff(Opening opening, CorporateAction spinOff, Line parent)
    {
        if (opening.Find(spinOff.Other!) is { } held)
            return held;
        var shares = (spinOff.Ratio() * parent.Holding.Shares).Carry();
        var child = opening.Pricing.Line(
            parent.Holding.AsConstituent() with
            {
                Instrument = spinOff.Other!,
                Shares = shares,
            },
            opening.Previous
        );
        child.Hold(child.Holding with { SpunOffFrom = parent.Instrument });
        return child;
    }

    /// <summary>A dividend is owed on the shares of its own cum-day, not on those that splits and issues have made of them since.</summary>
    private static Claim Claim(Opening opening, Stated<CorporateAction> dividend, Line line)
    {
        var (facts, family) = (opening.Facts, opening.Index.Family);
        var since = facts
            .Listings[line.Ordinal]
            .ActionsIn(dividend.Fact.ExDate.PlusDays(-1), opening.Previous)
            .Where(action =>
                opening.Index.Weighting != Weighting.Price && !(facts.Actions.CatchUp(family, action.Id) > opening.Previous)
            )
            .Aggregate(Rational.One, (factor, action) =>
                factor * (Factors(opening, action, line)?.Effect.ShareFactor ?? Rational.One)
            );
        var cum = OnCumDay(opening, dividend.Fact, line);
        var price = opening.Rates.Convert(cum.Price, cum.Currency, line.Holding.Currency).Carry();
        return new(dividend, line, price, line.IndexShares / since, IsCaughtUp: true);
    }

    /// <summary>What an action did on its real ex-date, and its price factor P'/P. Null for a type that adjusts nothing.</summary>
    private static (Rational Price, Effect Effect)? Factors(Opening opening, CorporateAction action, Line line)
    {
        if (action.IsOrdinaryDividend())
            return null;
        var (price, currency) = OnCumDay(opening, action, line);
        return opening.Pricing.EffectOn(action, price, currency) is { } effect
            ? (price == 0 ? 1 / effect.ShareFactor : effect.Price / price, effect)
            : null;
    }

    /// <summary>The price that an action met: the close before its ex-date, after the actions that come before it.</summary>
    private static (decimal Price, Currency Currency) OnCumDay(Opening opening, CorporateAction action, Line line)
    {
        var eve = action.ExDate.PlusDays(-1);
        var cum = opening.Pricing.TryLine(new(line.Instrument, 1), eve) ?? line;
        var (price, currency) = (cum.Price, cum.Holding.Currency);
        foreach (
            var earlier in opening
                .Facts.Listings[line.Ordinal]
                .ActionsIn(eve, action.ExDate)
                .TakeWhile(other => other.Id != action.Id)
        )
        {
            if (opening.Pricing.EffectOn(earlier, price, currency) is { Applies: true } effect)
                price = effect.Price.Carry();
        }
        return (price, currency);
    }
}
