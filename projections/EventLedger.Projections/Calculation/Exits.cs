namespace EventLedger.Projections;

/// <summary>Lines that leave, and the bidders that replace them: Europe 6.1, BEL 6.2 and 6.3, All-Share 6.2.</summary>
internal static class Exits
{
    /// <summary>Step 1: sets the exit prices, which give the level to keep.</summary>
    public static void Reprice(Opening opening, DueActions due)
    {
        foreach (var exit in due.Leavers)
        {
            if (!exit.Fact.IsExit() || opening.Find(exit.Fact.Instrument) is not { } line || opening.IsRepriced(line))
                continue;
            var (price, why) = PriceAtExit(opening, due, exit.Fact, line);
            var difference = opening.Reprice(line, price);
            if (difference.Sign != 0)
                opening.Trace?.Exits.Add(
                    new(
                        opening.CauseOf(exit, why),
                        line.Price,
                        price.Carry(),
                        line.Holding.Currency,
                        (difference / opening.State!.Divisor).Carry()
                    )
                );
        }
    }

    /// <summary>Step 3.</summary>
    public static void Leave(Opening opening, DueActions due)
    {
        foreach (var action in opening.Calculation == CalculationVersion.One ? due.Leavers : due.TargetsFirst)
        {
            if (opening.Find(action.Fact.Instrument) is not { } line)
                continue;
            if (action.Fact.Type == ActionType.SpinOff)
            {
                if (SpinOffs.LeavesNothing(opening, line, due))
                    opening.Remove(
                        line,
                        opening.CauseOf(
                            action,
                            "No company that results from the split-up qualifies, so the line leaves before it"
                        )
                    );
            }
            else if (action.Fact.Type == ActionType.Removal)
                opening.Remove(line, opening.CauseOf(action, $"It leaves at {Effect.Show(opening.PriceOf(line))}"));
            else if (Bidders.WhyNotReplaced(opening, action.Fact, line) is { } why)
                opening.Remove(
                    line,
                    opening.CauseOf(action, $"It leaves at {Effect.Show(opening.PriceOf(line))} and is not replaced: {why}")
                );
            else
                Replace(opening, due, action, line);
        }
        SpinOffs.Settle(opening);
    }

    private static (Rational Price, string Why) PriceAtExit(Opening opening, DueActions due, CorporateAction exit, Line line)
    {
        var currency = line.Holding.Currency;
        if (exit.Type == ActionType.Takeover && Bidders.WhyNotReplaced(opening, exit, line) is null)
        {
            // Shares in a bidder that leaves on the same day are worth what its own holders get.
            var bidder = Bidders.LineOf(opening, due, exit, line);
            var onward = opening.Calculation == CalculationVersion.One ? null : due.ExitOf(bidder.Instrument);
            var worth = onward is null ? bidder.Price : PriceAtExit(opening, due, onward, bidder).Price;
            var (bidderPrice, cash) = (
                opening.Rates.Convert(worth, bidder.Holding.Currency, currency),
                opening.Pricing.Amount(exit, currency)
            );
            return (
                exit.Ratio() * bidderPrice + cash,
                $"The offer is {Effect.Show(exit.Ratio())} x {Effect.Show(bidderPrice)} + {Effect.Show(cash)} in cash"
            );
        }
        if (exit.Price is { } set)
            return (opening.Pricing.Cash(exit, set, currency), "The exit price was set by decision");
        return opening.Facts.Listings[exit.Instrument].SuspensionBehindZero(exit) is { } suspension
            ? (Rational.Zero, $"It has been suspended since {suspension.ExDate.Iso()} and no price was set, so it leaves at zero")
            : (line.Price, "It leaves at its last price");
    }

    private static void Replace(Opening opening, DueActions due, Stated<CorporateAction> offer, Line target)
    {
        var bidder = Bidders.LineOf(opening, due, offer.Fact, target);
        var gained = offer.Fact.Ratio() * target.IndexShares;

        // A bidder that is itself about to leave holds the new shares at its exit price too.
        var change = opening.InIndexCurrency(bidder, gained * opening.PriceOf(bidder)) - opening.ValueOf(target);
        var implied = opening.ImpliedPrices.ContainsKey(bidder.Instrument)
            ? $". It has no close yet, and joins at the {Effect.Show(bidder.Price)} that the offers imply"
            : "";
        var working =
            $"{bidder.Instrument} replaces it and gains {Effect.Show(offer.Fact.Ratio())} x {Effect.Show(target.IndexShares)} index shares{implied}. Only cash leaves the index";
        opening.Record(opening.CauseOf(offer, working), change, opening.TakeOut(target), opening.Grant(bidder, gained));
    }
}
