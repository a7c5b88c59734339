namespace EventLedger.Projections;

/// <summary>Puts an action's terms into a share's currency and hands them to its treatment, and prices what an index does not hold.</summary>
internal sealed class Pricing(Facts facts, IndexDefinition index, IndexTrace? trace = null)
{
    /// <summary>The action's <c>amount</c> per cum-day share, or the euro option where the amount would be converted to euro.</summary>
    public Rational Amount(CorporateAction action, Currency currency)
    {
        var amount =
            currency == Currency.Euro && action.EurAmount is { } inEuro && Declared(action) != currency
                ? inEuro
                : Cash(action, action.Amount ?? 0, currency);
        return action.Basis == Basis.After ? amount * ShareFactorWith(action) : amount;
    }

    public Rational Cash(CorporateAction action, decimal amount, Currency currency) =>
        amount == 0 ? Rational.Zero : Converter.ForCash(facts, action, trace).Convert(amount, Declared(action), currency);

    /// <summary>Null for the types that leave the price and the shares alone.</summary>
    /// <param name="rates">The closing rates of the cum-day.</param>
    public Effect? EffectOf(CorporateAction action, Rational price, Currency currency, Converter rates)
    {
        Rules Rules() => facts.Rules.Treatments(index, action.ExDate);
        Rational Offered() => Cash(action, action.Price!.Value, currency);
        var effect = action.Type switch
        {
            ActionType.SpecialDividend or ActionType.OtherRights => Distributions.Cash(price, Amount(action, currency)),
            ActionType.SpinOff => Distributions.SpinOff(price, action.Ratio(), Estimate(action, currency, rates)),
            ActionType.Rights => RightsIssue.Treat(
                price,
                action.Ratio(),
                Offered(),
                Amount(action, currency),
                action.Fungible ?? true,
                Rules()
            ),
            ActionType.Tender => TenderOffer.Treat(
                price,
                Offered(),
                action.Fraction!.Value,
                () => CloseBeforeTender(action, currency, rates),
                Rules()
            ),
            ActionType.Bonus or ActionType.Split => Distributions.Subdivision(price, action.ListedShareFactor()),
            _ => null,
        };
        return Checked(action, effect, price);
    }

    /// <summary>The same, at the closing rates of the action's own cum-day.</summary>
    public Effect? EffectOn(CorporateAction action, Rational price, Currency currency) =>
        EffectOf(
            action,
            price,
            currency,
            new(facts, RateSeries.Closing, facts.Rules.Calendar(index.Calendar).Previous(action.ExDate), trace)
        );

    /// <summary>A price of zero stays possible only for a spun-off line that has no estimate.</summary>
    public static Effect? Checked(CorporateAction action, Effect? effect, Rational price) =>
        effect is null || effect.Price.Sign > 0 || effect.Price == price
            ? effect
            : throw new CannotCalculateException(
                $"The {action.Type.Word()} {action.Id} leaves {action.Instrument} no value. {effect.Working}",
                $"Check its amount and currency, and use 'action amend {action.Id}'"
            );

    /// <summary>A line for an instrument at its latest close, adjusted through that day. Null if it has no price at all.</summary>
    public Line? TryLine(Constituent constituent, LocalDate day, LocalDate? closeOnOrBefore = null)
    {
        var listing = facts.Listings[constituent.Instrument];
        var close = facts.Closes.Latest(listing, closeOnOrBefore ?? day);
        var origin = close is null ? listing.SpunOffBy.LastOrDefault(spinOff => spinOff.ExDate <= day) : null;
        if ((close?.Date ?? origin?.ExDate) is not { } since)
            return null;

        var (price, adjustedOn, currency) = (close?.Close ?? origin!.Price ?? 0, origin?.ExDate, listing.On(since).Currency);
        foreach (var action in listing.ActionsIn(since, day))
        {
            if (EffectOn(action, price, currency) is { Applies: true } effect)
                (price, adjustedOn) = (effect.Price.Carry(), action.ExDate);
        }
        var freeFloat = index.Weighting == Weighting.Full ? 1 : constituent.FreeFloat;
        return new(
            new(listing.Id, listing.Ordinal, currency, constituent.Shares, freeFloat, constituent.Capping, origin?.Instrument),
            price,
            close?.Date,
            adjustedOn
        );
    }

    public Line Line(Constituent constituent, LocalDate day, LocalDate? closeOnOrBefore = null) =>
        TryLine(constituent, day, closeOnOrBefore)
        ?? throw new CannotCalculateException(
            $"{index.Code} needs a price for {constituent.Instrument}, which has no close on or before {(closeOnOrBefore ?? day).Iso()}",
            "Import its close; a missing one is never taken as zero"
        );

    public Rational PriceOf(
        string instrument,
        LocalDate day,
        Currency currency,
        Converter rates,
        LocalDate? closeOnOrBefore = null
    )
    {
        var line = Line(new(instrument, 1), day, closeOnOrBefore);
        return rates.Convert(line.Price, line.Holding.Currency, currency);
    }

    private Currency Declared(CorporateAction action) =>
        action.Currency ?? facts.Listings[action.Instrument].On(action.ExDate.PlusDays(-1)).Currency;

    // An action that is being caught up on has a moved ex-date, but its amount refers to the split of its real one.
    private Rational ShareFactorWith(CorporateAction action) =>
        facts.Listings[action.Instrument].ShareFactorOn(facts.Actions.Find(action.Id)!.Fact.ExDate);

    private Rational Estimate(CorporateAction spinOff, Currency currency, Converter rates) =>
        spinOff.Price is { } estimate and > 0
            ? rates.Convert(estimate, facts.Listings[spinOff.Other!].On(spinOff.ExDate).Currency, currency)
            : Rational.Zero;

    private Rational CloseBeforeTender(CorporateAction tender, Currency currency, Converter rates)
    {
        var calendar = facts.Rules.Calendar(index.Calendar);
        var cumDay = calendar.Previous(tender.ExDate);
        return PriceOf(tender.Instrument, cumDay, currency, rates, calendar.Previous(cumDay));
    }
}
