namespace EventLedger.Projections;

/// <summary>Where a share should open after its actions, whatever index holds it. It serves checks, and never a figure.</summary>
internal static class ExpectedPrice
{
    /// <summary>Null if there is no telling: after a halt or an offer, for a spin-off with no value, or without a rate.</summary>
    public static Rational? After(Facts facts, IEnumerable<CorporateAction> actions, decimal close, Currency currency)
    {
        try
        {
            return actions.Aggregate((Rational?)close, (price, action) =>
                price is { } known ? After(facts, action, known, currency) : null
            );
        }
        catch (CannotCalculateException)
        {
            return null;
        }
    }

    private static Rational? After(Facts facts, CorporateAction action, Rational price, Currency currency)
    {
        Rational Cash(decimal? amount) =>
            Converter.ForCash(facts, action, trace: null).Convert(amount ?? 0, action.Currency ?? currency, currency);
        var ratio = action.Ratio();
        return action.Type switch
        {
            ActionType.ScripDividend when action.Amount is null => price / (1 + ratio),
            ActionType.Dividend or ActionType.ScripDividend or ActionType.SpecialDividend or ActionType.OtherRights => price
                - Cash(action.Amount)
                    * (action.Basis == Basis.After ? facts.Listings[action.Instrument].ShareFactorOn(action.ExDate) : 1),
            ActionType.Rights when Cash(action.Price) + Cash(action.Amount) is var cost => cost < price
                ? (price + ratio * cost) / (1 + ratio)
                : price,
            ActionType.SpinOff => price - ratio * SpunOff(facts, action, currency),
            ActionType.Split or ActionType.Bonus => price / action.ListedShareFactor(),
            ActionType.Suspension or ActionType.DividendCorrection or ActionType.Tender => price,
            _ => null,
        };
    }

    private static Rational? SpunOff(Facts facts, CorporateAction spinOff, Currency currency)
    {
        var child = facts.Listings[spinOff.Other!];
        return (facts.Closes.On(spinOff.ExDate)?.Of(child)?.Fact.Close ?? spinOff.Price) is > 0 and var value
            ? new Converter(facts, RateSeries.Closing, spinOff.ExDate).Convert(value, child.On(spinOff.ExDate).Currency, currency)
            : null;
    }
}
