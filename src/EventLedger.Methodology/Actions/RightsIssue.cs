using static EventLedger.Methodology.Effect;

namespace EventLedger.Methodology;

/// <summary>Europe 6.2.3, BEL 6.6, All-Share 6.6.</summary>
public static class RightsIssue
{
    /// <param name="price">The cum-day price.</param>
    /// <param name="ratio">New shares per share held.</param>
    /// <param name="subscription">The price of a new share.</param>
    /// <param name="missedDividend">A dividend that the new shares do not get, which makes them dearer.</param>
    public static Effect Treat(
        Rational price,
        Rational ratio,
        Rational subscription,
        Rational missedDividend,
        bool fungible,
        Rules rules
    )
    {
        var cost = subscription + missedDividend;
        if (cost >= price)
            return None(price, $"The rights have no value: a new share costs {Show(cost)}, an old one {Show(price)}");

        var exRights = (price + ratio * cost) / (1 + ratio);
        var working = $"Price ({Show(price)} + {Show(ratio)} x {Show(cost)}) / {Show(1 + ratio)} = {Show(exRights)}";

        var limit = rules["rights.ratio_below"];
        var whyNotAdded =
            limit == 0 ? "these treatments adjust only the price"
            : ratio >= limit ? $"{Show(ratio)} per share is not below {limit.Plain()}"
            : !fungible || missedDividend.Sign > 0 ? "they are not fungible"
            : null;
        return whyNotAdded is null
            ? new(exRights, 1 + ratio, $"{working}. The new shares are added")
            : new(exRights, Rational.One, $"{working}. The new shares are not added: {whyNotAdded}");
    }
}
