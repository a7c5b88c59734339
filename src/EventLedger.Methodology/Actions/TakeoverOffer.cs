namespace EventLedger.Methodology;

/// <summary>Whether a bidder takes its target's place: Europe 6.1.1, BEL 6.2.1.</summary>
public static class TakeoverOffer
{
    /// <summary>Null if the bidder replaces the target.</summary>
    /// <param name="bidderUnfit">Why the bidder cannot be in this index, if it cannot.</param>
    /// <param name="shareValue">Of the shares offered, at the closes of the day of announcement.</param>
    public static string? WhyNotReplaced(
        CorporateAction offer,
        Func<string?> bidderUnfit,
        Func<Rational> shareValue,
        Func<Rational> cash,
        Rules rules
    )
    {
        if (offer.New is null)
            return "the offer holds no shares";
        if (!rules.IsOn("takeover.replaces"))
            return "these treatments never replace a target";
        if (bidderUnfit() is { } unfit)
            return $"the bidder {unfit}";
        if (offer.Amount is null or 0)
            return null;

        var shares = shareValue();
        var part = shares / (shares + cash());
        var least = rules["takeover.share_part"];
        return part >= least ? null : $"shares were {part.Carry().Percent(4)} of the offer, less than {least.Percent()}";
    }
}
