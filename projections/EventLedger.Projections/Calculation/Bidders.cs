namespace EventLedger.Projections;

/// <summary>Whether a bidder takes its target's place, and at what price: Europe 6.1.1, BEL 6.2.1.</summary>
internal static class Bidders
{
    /// <summary>Null if the bidder replaces the target.</summary>
    public static string? WhyNotReplaced(Opening opening, CorporateAction offer, Line target)
    {
        var currency = target.Holding.Currency;
        string? Unfit() =>
            Admission.WhyNot(opening, opening.Facts.Listings[offer.Other!], offer)
            ?? opening
                .Family.Where(sibling =>
                    sibling != opening
                    && sibling.Index.Exclusive
                    && opening.Index.Exclusive
                    && sibling.Find(offer.Other!) is not null
                )
                .Select(sibling => $"is in {sibling.Index.Code}")
                .FirstOrDefault();
        return TakeoverOffer.WhyNotReplaced(
            offer,
            Unfit,
            () => SharesOffered(opening, offer, target),
            () => opening.Pricing.Amount(offer, currency),
            opening.Rules
        );
    }

    /// <summary>The bidder's own line, or the one that it would get.</summary>
    public static Line LineOf(Opening opening, DueActions due, CorporateAction offer, Line target)
    {
        var joining = target.Holding.AsConstituent() with
        {
            Instrument = offer.Other!,
            Shares = (offer.Ratio() * target.Holding.Shares).Carry(),
        };
        if (opening.Calculation == CalculationVersion.One)
            return opening.Find(offer.Other!) ?? opening.Pricing.Line(joining, opening.Previous);

        RefuseCircle(due, offer);
        if (opening.Find(offer.Other!) is { } held)
            return held;
        RefuseReturn(opening, due, offer);
        return NewLine(opening, due, joining);
    }

    /// <summary>What the shares in an offer were worth on the day of its announcement, in the target's currency.</summary>
    private static Rational SharesOffered(Opening opening, CorporateAction offer, Line target)
    {
        var (day, currency, pricing) = (offer.Announced!.Value, target.Holding.Currency, opening.Pricing);
        var rates = new Converter(opening.Facts, RateSeries.Closing, day);
        if (opening.Calculation == CalculationVersion.One || pricing.TryLine(new(offer.Other!, 1), day) is not null)
            return offer.Ratio() * pricing.PriceOf(offer.Other!, day, currency, rates);

        // The market has not priced the bidder, but it has priced the offer as a whole.
        var then = pricing.TryLine(new(offer.Instrument, 1), day) ?? target;
        return rates.Convert(then.Price, then.Holding.Currency, currency) - pricing.Amount(offer, currency);
    }

    private static Line NewLine(Opening opening, DueActions due, Constituent joining)
    {
        if (opening.Pricing.TryLine(joining, opening.Previous) is { } priced)
            return priced;
        var listing = opening.Facts.Listings[joining.Instrument];
        var currency = listing.On(opening.Day).Currency;
        if (!opening.ImpliedPrices.TryGetValue(listing.Id, out var price))
            opening.ImpliedPrices[listing.Id] = price = ImpliedPrice(opening, due, listing.Id, currency);
        return new(
            new(listing.Id, listing.Ordinal, currency, joining.Shares, joining.FreeFloat, joining.Capping),
            price,
            closedOn: null,
            adjustedOn: null
        );
    }

    /// <summary>The price at which a new company's shares are worth what its targets were, less the cash.</summary>
    private static decimal ImpliedPrice(Opening opening, DueActions due, string bidder, Currency currency)
    {
        var (value, shares) = (Rational.Zero, Rational.Zero);
        foreach (var (offer, target, indexShares) in Targets(opening, due, bidder))
        {
            var quoted = target.Holding.Currency;
            value += opening.Rates.Convert(
                (target.Price - opening.Pricing.Amount(offer, quoted)) * indexShares,
                quoted,
                currency
            );
            shares += offer.Ratio() * indexShares;
        }
        return value.Sign > 0
            ? (value / shares).Carry()
            : throw new CannotCalculateException(
                $"{bidder} has no close yet, and the offers for its targets leave its shares no value",
                $"Check the cash in those offers, or enter an estimate as its close of {opening.Previous.Iso()}"
            );
    }

    /// <summary>The lines that a bidder replaces, each with its index shares once its own targets have joined it.</summary>
    private static IEnumerable<(CorporateAction Offer, Line Target, Rational IndexShares)> Targets(
        Opening opening,
        DueActions due,
        string bidder
    )
    {
        foreach (var (offer, _) in due.Leavers)
        {
            if (offer.New is null || offer.Other != bidder || due.ExitOf(offer.Instrument) != offer)
                continue;
            var held = opening.Find(offer.Instrument);
            var indexShares =
                (held?.IndexShares ?? 0)
                + Rational.Sum(Targets(opening, due, offer.Instrument).Select(one => one.Offer.Ratio() * one.IndexShares));
            if (
                indexShares.Sign > 0
                && (held ?? NewLine(opening, due, new(offer.Instrument, 1))) is var target
                && WhyNotReplaced(opening, offer, target) is null
            )
                yield return (offer, target, indexShares);
        }
    }

    private static void RefuseCircle(DueActions due, CorporateAction offer)
    {
        if (
            due.Chain(offer).ToList() is [.., { New: not null } last] chain
            && chain.Exists(link => link.Instrument == last.Other)
        )
            throw new CannotCalculateException(
                $"The takeovers {string.Join(", ", chain.Select(link => link.Id))} go round in a circle, so no company is left",
                $"Withdraw the one whose target lives on, or use 'action amend {last.Id}'"
            );
    }

    private static void RefuseReturn(Opening opening, DueActions due, CorporateAction offer)
    {
        var bidder = opening.Facts.Listings[offer.Other!];
        if (opening.Facts.Closes.StandingExit(bidder, opening.Previous) is { } exit && !due.IsCaughtUp(exit))
            throw new CannotCalculateException(
                $"The takeover {offer.Id} offers shares in {bidder.Id}, which left on {exit.ExDate.Iso()} by the {exit.Type.Word()} {exit.Id} and has not traded since",
                $"Use 'action amend {offer.Id}' to give what the holders of {offer.Instrument} really get{(exit.New is null ? "" : $", such as shares in {exit.Other}")}"
            );
    }
}
