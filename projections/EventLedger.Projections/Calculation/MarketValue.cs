using System.Numerics;

namespace EventLedger.Projections;

/// <summary>The sum of index shares x price x exchange rate. It is exact, so the order of the lines cannot change it.</summary>
internal static class MarketValue
{
    private const int Scales = 57;

    private static readonly UInt128 Room = UInt128.MaxValue / 20;

    public static Rational Of(Line line, Converter rates, Currency currency) =>
        rates.Convert((Rational)line.IndexShares * line.Price, line.Currency, currency);

    public static Rational Of(Portfolio portfolio, Converter rates, Currency currency)
    {
        var total = Rational.Zero;
        foreach (var (quoted, lines) in portfolio.ByCurrency)
            total += rates.Convert(Sum(lines), quoted, currency);
        return total;
    }

    /// <summary>Products with the same number of places add up as 128-bit integers. What does not fit goes the slow way.</summary>
    private static Rational Sum(Line[] lines)
    {
        Span<UInt128> byScale = stackalloc UInt128[Scales];
        var (total, used) = (Rational.Zero, 0UL);
        foreach (var line in lines)
        {
            var (shares, price) = (line.IndexShares.FewDigits(), line.Price.FewDigits());
            var scale = line.IndexShares.Scale + line.Price.Scale;
            if ((shares | price) > long.MaxValue || byScale[scale] > (UInt128)Int128.MaxValue)
                total += (Rational)line.IndexShares * line.Price;
            else
                (byScale[scale], used) = (unchecked(byScale[scale] + Math.BigMul(shares, price)), used | 1UL << scale);
        }

        // The sums go over to the finest scale in 128 bits while they fit.
        var (sum, place) = (UInt128.Zero, 0);
        for (; used != 0; used &= used - 1)
        {
            var scale = BitOperations.TrailingZeroCount(used);
            for (; place < scale && sum < Room; place++)
                sum = unchecked(sum * 10);
            if (place < scale || sum > (UInt128)Int128.MaxValue || byScale[scale] > (UInt128)Int128.MaxValue)
                (total, sum) = (total + Rational.Scaled(sum, place), 0);
            (sum, place) = (sum + byScale[scale], scale);
        }
        return total + Rational.Scaled(sum, place);
    }
}
