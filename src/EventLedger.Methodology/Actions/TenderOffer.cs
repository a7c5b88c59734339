using static EventLedger.Methodology.Effect;

namespace EventLedger.Methodology;

/// <summary>A company buys back part of its shares at a premium: Europe 6.2.4.</summary>
public static class TenderOffer
{
    /// <param name="earlierClose">The close two trading days before the ex-date, adjusted for actions through the cum-day.</param>
    public static Effect Treat(Rational price, Rational offer, Rational fraction, Func<Rational> earlierClose, Rules rules)
    {
        if (!rules.IsOn("tender.adjusts"))
            return None(price, "These treatments do not adjust for a tender offer");

        var close = earlierClose();
        var premium = (offer - close) * fraction;
        var test = $"The premium, ({Show(offer)} - {Show(close)}) x {Show(fraction)} = {Show(premium)},";
        var threshold = $"{rules["tender.premium"].Percent()} of {Show(close)}";
        if (premium <= rules["tender.premium"] * close)
            return None(price, $"{test} is not above {threshold}");

        var adjusted = (price - fraction * offer) / (1 - fraction);
        return new(
            adjusted,
            1 - fraction,
            $"{test} is above {threshold}. Price ({Show(price)} - {Show(fraction)} x {Show(offer)}) / {Show(1 - fraction)} = {Show(adjusted)}"
        );
    }
}
