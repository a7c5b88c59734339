namespace EventLedger.Projections;

/// <summary>A line's right to an ordinary dividend, with its price and index shares on the cum-day.</summary>
internal sealed record Claim(
    Stated<CorporateAction> Action,
    Line Line,
    decimal Price,
    Rational IndexShares,
    bool IsCaughtUp = false
);

/// <summary>A dividend in index points.</summary>
/// <param name="Declared">The amount per share as recorded, or a scrip's cash equivalent.</param>
/// <param name="Amount">The same in the index currency.</param>
internal sealed record Payout(Claim Claim, Rational Declared, Rational Amount, decimal Withholding, Rational Points);

/// <summary>Turns ordinary dividends into index points: Europe 4.3 and 7, BEL 4.3 and 7.</summary>
internal static class Dividends
{
    public static IReadOnlyList<Payout> Pay(Opening opening, decimal divisor) =>
        opening.Claims.Count == 0 ? [] : [.. opening.Claims.Select(claim => Pay(opening, claim, divisor))];

    public static DividendEntry Entry(Payout payout, Cause cause, bool withNet) =>
        new(
            cause,
            payout.Amount.Carry(),
            payout.Claim.IndexShares.Carry(),
            withNet ? payout.Withholding : null,
            payout.Points.Carry(),
            withNet ? (payout.Points * (1 - payout.Withholding)).Carry() : null
        );

    private static Payout Pay(Opening opening, Claim claim, decimal divisor)
    {
        var (dividend, currency) = (claim.Action.Fact, opening.Index.Currency);
        var declared = dividend.Amount ?? Distributions.ScripValue(claim.Price, dividend.Ratio());
        var amount = dividend.Amount is null
            ? Converter.ForCash(opening.Facts, dividend, opening.Trace).Convert(declared, claim.Line.Holding.Currency, currency)
            : opening.Pricing.Amount(dividend, currency);
        if (claim.Price > 0 && amount >= opening.InIndexCurrency(claim.Line, claim.Price))
        {
            throw new CannotCalculateException(
                $"The dividend {dividend.Id} of {Effect.Show(amount)} {currency} is at or above {dividend.Instrument}'s price",
                $"Check its amount and currency, and use 'action amend {dividend.Id}'"
            );
        }

        var country = opening.Facts.Listings[dividend.Instrument].On(dividend.ExDate).Country;
        var tax = opening.Facts.Withholding(country, dividend.ExDate)
            ?? throw new CannotCalculateException(
                $"The dividend {dividend.Id} of {dividend.Instrument} needs the withholding rate of {country} on {dividend.ExDate.Iso()}",
                "Import one in tax.csv; a missing rate is never taken as zero"
            );
        var payout = new Payout(claim, declared, amount, tax.Withholding, amount * claim.IndexShares / divisor);
        opening.Trace?.Dividends.Add(Entry(payout, opening.CauseOf(claim.Action, ActionTerms.Describe(dividend)), withNet: true));
        return payout;
    }
}
