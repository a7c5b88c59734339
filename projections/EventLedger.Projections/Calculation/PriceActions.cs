namespace EventLedger.Projections;

/// <summary>Step 4: the actions that adjust a line's price and shares. Ordinary dividends are noted for the close.</summary>
internal static class PriceActions
{
    public static void Apply(Opening opening, DueActions due)
    {
        for (var at = 0; at < due.Ordinals.Length; at++)
        {
            if (opening.Portfolio.Find(due.Ordinals[at]) is not { } line)
                continue;
            var action = due.All[at];
            if (
                action.Fact.Type is not (ActionType.Suspension or ActionType.Resumption)
                && opening.Calculation >= CalculationVersion.Two
                && due.IsCaughtUp(action.Fact)
            )
                continue;
            if (action.Fact.IsOrdinaryDividend())
                opening.Claims.Add(new(action, line, line.Price, line.IndexShares));
            else if (action.Fact.Type == ActionType.SpinOff)
                SpinOffs.Apply(opening, action, line, SpinOffs.Child(opening, action.Fact, line));
            else if (opening.Pricing.EffectOf(action.Fact, line.Price, line.Holding.Currency, opening.Rates) is { } effect)
                Adjust(opening, action, line, effect);
            else if (action.Fact.Type is ActionType.Suspension or ActionType.Resumption)
                opening.Trace?.Remark(
                    new(
                        action.Fact.Type.Word(),
                        line.Instrument,
                        action.Fact.Type == ActionType.Suspension
                            ? "Trading is suspended, and the last price is carried"
                            : "Trading resumes"
                    )
                );
        }
    }

    public static void Adjust(Opening opening, Stated<CorporateAction> action, Line line, Effect effect)
    {
        var before = line.Figures();
        var priceWeighted = opening.Index.Weighting == Weighting.Price && effect.ShareFactor != 1;
        var factor = priceWeighted ? Rational.One : effect.ShareFactor;
        var change = opening.InIndexCurrency(line, (factor * effect.Price - line.Price) * line.IndexShares);
        if (effect.Applies)
            (line.Price, line.AdjustedOn) = (effect.Price.Carry(), action.Fact.ExDate);
        if (factor != 1)
            opening.Portfolio.Change(line, line.Holding with { Shares = (factor * line.Holding.Shares).Carry() });
        var working = priceWeighted ? $"{effect.Working}. Under price weighting the shares stay" : effect.Working;
        opening.Record(opening.CauseOf(action, working), change, new LineChange(before, line.Figures()));
    }
}
