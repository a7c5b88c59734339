namespace EventLedger.Projections;

/// <summary>Lines that leave, and the bidders that replace them: Europe 6.1, BEL 6.2 and 6.3, All-Share 6.2.</summary>
internal static class Exits
{
    /// <summary>Step 1: sets the exit prices, which give the level to keep.</summary>
    public static void Reprice(Opening opening, DueActions due, IReadOnlyList<Opening> family)
    {
        foreach (var exit in due.Leavers)
        {
            if (!exit.Fact.IsExit() || opening.Find(exit.Fact.Instrument) is not { } line || opening.IsRepriced(line))
                continue;
            var (price, why) = PriceAtExit(opening, exit.Fact, line, family);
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
    public static void Leave(Opening opening, DueActions due, IReadOnlyList<Opening> family)
    {
        foreach (var action in due.Leavers)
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
            else if (WhyNotReplaced(opening, action.Fact, line, family) is { } why)
                opening.Remove(
                    line,
                    opening.CauseOf(action, $"It leaves at {Effect.Show(opening.PriceOf(line))} and is not replaced: {why}")
                );
            else
                Replace(opening, action, line);
        }
        SpinOffs.Settle(opening);
    }

    private static (Rational Price, string Why) PriceAtExit(
        Opening opening,
        CorporateAction exit,
        Line line,
        IReadOnlyList<Opening> family
    )
    {
        var currency = line.Holding.Currency;
        if (exit.Type == ActionType.Takeover && WhyNotReplaced(opening, exit, line, family) is null)
        {
            var bidder = Bidder(opening, exit, line);
            var (bidderPrice, cash) = (
                opening.Rates.Convert(bidder.Price, bidder.Holding.Currency, currency),
                opening.Pricing.Amount(exit, currency)
            );
            return (
                exit.Ratio() * bidderPrice + cash,
                $"The offer is {Effect.Show(exit.Ratio())} x {Effect.Show(bidderPrice)} + {Effect.Show(cash)} in cash"
            );
        }
        if (exit.Price is { } set)
            return (opening.Pricing.Cash(exit, set, currency), "The exit price was set by decision");
        return
            exit.Type == ActionType.Removal && opening.Facts.Listings[exit.Instrument].Suspension(exit.ExDate) is { } suspension
            ? (Rational.Zero, $"It has been suspended since {suspension.ExDate.Iso()} and no price was set, so it leaves at zero")
            : (line.Price, "It leaves at its last price");
    }

    private static string? WhyNotReplaced(Opening opening, CorporateAction offer, Line target, IReadOnlyList<Opening> family)
    {
        var currency = target.Holding.Currency;
        string? Unfit() =>
            Admission.WhyNot(opening, opening.Facts.Listings[offer.Other!], offer)
            ?? family
                .Where(sibling =>
                    sibling != opening
                    && sibling.Index.Exclusive
                    && opening.Index.Exclusive
                    && sibling.Find(offer.Other!) is not null
                )
                .Select(sibling => $"is in {sibling.Index.Code}")
                .FirstOrDefault();
        Rational ShareValue() =>
            offer.Ratio()
            * opening.Pricing.PriceOf(
                offer.Other!,
                offer.Announced!.Value,
                currency,
                new(opening.Facts, RateSeries.Closing, offer.Announced.Value)
            );
        return TakeoverOffer.WhyNotReplaced(
            offer,
            Unfit,
            ShareValue,
            () => opening.Pricing.Amount(offer, currency),
            opening.Rules
        );
    }

    /// <summary>The bidder's own line, or the one that it would get.</summary>
    private static Line Bidder(Opening opening, CorporateAction offer, Line target) =>
        opening.Find(offer.Other!)
        ?? opening.Pricing.Line(
            target.Holding.AsConstituent() with
            {
                Instrument = offer.Other!,
                Shares = (offer.Ratio() * target.Holding.Shares).Carry(),
            },
            opening.Previous
        );

    private static void Replace(Opening opening, Stated<CorporateAction> offer, Line target)
    {
        var bidder = Bidder(opening, offer.Fact, target);
        var gained = offer.Fact.Ratio() * target.IndexShares;
        // A bidder that is itself about to leave holds the new shares at its exit price too.
        var change = opening.InIndexCurrency(bidder, gained * opening.PriceOf(bidder)) - opening.ValueOf(target);
        var working =
            $"{bidder.Instrument} replaces it and gains {Effect.Show(offer.Fact.Ratio())} x {Effect.Show(target.IndexShares)} index shares. Only cash leaves the index";
        opening.Record(opening.CauseOf(offer, working), change, opening.TakeOut(target), opening.Grant(bidder, gained));
    }
}
