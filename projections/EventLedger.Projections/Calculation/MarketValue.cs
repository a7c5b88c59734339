using System.Numerics;

namespace EventLedger.Projections;

/// <summary>The sum of index shares x price x exchange rate. It is exact, so the order of the lines cannot change it.</summary>
internal static class MarketValue
{
    private const int Scales = 57;

    public static Rational Of(Line line, Converter rates, Currency currency) =>
        rates.Convert((Rational)line.IndexShares * line.Price, line.Holding.Currency, currency);

    public static Rational Of(Portfolio portfolio, Converter rates, Currency currency)
    {
        var currencies = new List<Currency>(1);
        foreach (var line in portfolio.Span)
        {
            if (!currencies.Contains(line.Holding.Currency))
                currencies.Add(line.Holding.Currency);
        }

        var total = Rational.Zero;
        foreach (var quoted in currencies)
            total += rates.Convert(Sum(portfolio.Span, quoted), quoted, currency);
        return total;
    }

    /// <summary>Products with the same number of places add up as 128-bit integers. What does not fit goes the slow way.</summary>
    private static Rational Sum(ReadOnlySpan<Line> lines, Currency quoted)
    {
        Span<UInt128> byScale = stackalloc UInt128[Scales];
        var (overflow, finest) = (Rational.Zero, 0);
        foreach (var line in lines)
        {
            if (line.Holding.Currency != quoted)
                continue;
            var (shares, price, scale) = (
                line.IndexShares.Digits(),
                line.Price.Digits(),
                line.IndexShares.Scale + line.Price.Scale
            );
            if ((shares | price) > long.MaxValue || byScale[scale] > (UInt128)Int128.MaxValue)
            {
                overflow += (Rational)line.IndexShares * line.Price;
                continue;
            }
            byScale[scale] += Math.BigMul((ulong)shares, (ulong)price);
            finest = Math.Max(finest, scale);
        }

        var digits = BigInteger.Zero;
        for (var scale = 0; scale <= finest; scale++)
        {
            if (byScale[scale] != 0)
                digits += byScale[scale] * Rational.PowerOfTen(finest - scale);
        }
        return Rational.Scaled(digits, finest) + overflow;
    }
}
