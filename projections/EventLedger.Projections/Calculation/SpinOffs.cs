namespace EventLedger.Projections;

/// <summary>Europe 6.1.3, BEL 6.3, All-Share 6.3.</summary>
internal static class SpinOffs
{
    /// <summary>A company that the index already holds has a price, which is better than an estimate.</summary>
    public static Line Child(Opening opening, CorporateAction spinOff, Line parent)
    {
        var listing = opening.Facts.Listings[spinOff.Other!];
        return opening.Portfolio.Find(listing)
            ?? new Line(
                parent.Holding with
                {
                    Instrument = listing.Id,
                    Ordinal = listing.Ordinal,
                    Currency = listing.On(spinOff.ExDate).Currency,
                    Shares = (spinOff.Ratio() * parent.Holding.Shares).Carry(),
                    SpunOffFrom = parent.Instrument,
                },
                spinOff.Price ?? 0,
                closedOn: null,
                spinOff.ExDate
            );
    }

    /// <summary>The child's price, in its parent's currency.</summary>
    public static Rational Estimate(Opening opening, Line child, Line parent) =>
        child.Price == 0 ? Rational.Zero : opening.Rates.Convert(child.Price, child.Holding.Currency, parent.Holding.Currency);

    /// <summary>Value passes from the parent to the child, so the divisor stays.</summary>
    /// <param name="exPrice">The parent's price afterwards, if the market has set it already.</param>
    public static void Apply(Opening opening, Stated<CorporateAction> action, Line parent, Line child, decimal? exPrice = null)
    {
        var (spinOff, before) = (action.Fact, parent.Figures());
        var effect = Pricing.Checked(
            spinOff,
            Distributions.SpinOff(parent.Price, spinOff.Ratio(), Estimate(opening, child, parent)),
            parent.Price
        )!;
        (parent.Price, parent.AdjustedOn) = (exPrice ?? effect.Price.Carry(), spinOff.ExDate);
        if (CeasesToQualify(opening, parent))
            opening.Portfolio.Change(parent, parent.Holding with { SpunOffFrom = parent.Instrument });
        var working = $"{effect.Working}. {child.Instrument} joins at {child.Price.Plain()} {child.Holding.Currency}";
        opening.Record(
            opening.CauseOf(action, working),
            Rational.Zero,
            new(before, parent.Figures()),
            opening.Grant(child, spinOff.Ratio() * parent.IndexShares)
        );
    }

    /// <summary>After its first close, a company that results from a spin-off stays if it qualifies, and otherwise leaves.</summary>
    public static void Settle(Opening opening)
    {
        for (var at = opening.Portfolio.Span.Length - 1; at >= 0 && opening.Portfolio.SpunOff > 0; at--)
        {
            var line = opening.Portfolio.Span[at];
            if (line.Holding.SpunOffFrom is null || line.AwaitsFirstClose)
                continue;
            var listing = opening.Facts.Listings[line.Holding.Ordinal];
            var why = Admission.WhyNot(opening, listing)
                ?? (
                    opening is { Calculation: CalculationVersion.One, Index.Kind: IndexKind.AllShare }
                    && ForeignListing.IsSecondary(
                        listing.On(opening.Day),
                        opening.Index,
                        opening.ListingRules,
                        opening.Calculation
                    )
                        ? "is a foreign secondary listing"
                        : null
                );
            if (why is null)
            {
                opening.Portfolio.Change(line, line.Holding with { SpunOffFrom = null });
                continue;
            }
            var origin = listing.SpunOffBy.LastOrDefault(spinOff => spinOff.ExDate <= opening.Day)?.Id;
            var clause = Clauses.Of(ActionType.SpinOff, opening.Index.Treatments);
            var position = origin is null ? null : opening.Facts.Actions.Find(origin)?.Position;
            opening.Remove(
                line,
                new(
                    ActionType.SpinOff.Word(),
                    clause,
                    $"It {why}, so it leaves after its first close",
                    line.Instrument,
                    origin,
                    position
                )
            );
        }
    }

    public static bool LeavesNothing(Opening opening, Line parent, DueActions due) =>
        CeasesToQualify(opening, parent)
        && due.Leavers.Where(action => action.Fact.Type == ActionType.SpinOff && action.Fact.Instrument == parent.Instrument)
            .All(action => Admission.WhyNot(opening, opening.Facts.Listings[action.Fact.Other!]) is not null);

    private static bool CeasesToQualify(Opening opening, Line parent)
    {
        var listing = opening.Facts.Listings[parent.Holding.Ordinal];
        bool Qualifies(LocalDate day) => Admission.WhyNot(opening, listing, day: day) is null;
        return Qualifies(opening.Previous) && !Qualifies(opening.Day);
    }
}
