using System.Numerics;

namespace EventLedger.Projections;

/// <summary>The sum of index shares x price x exchange rate. It is exact, so the order of the lines cannot change it.</summary>
internal static class MarketValue
{
    private const int Scales = 57;

    private static readonly UInt128 Room = UInt128.MaxValue / 11;

    public static Rational Of(Line line, Converter rates, Currency currency) =>
        rates.Convert((Rational)line.IndexShares * line.Price, line.Currency, currency);

    public static Rational Of(Portfolio portfolio, Converter rates, Currency currency)
    {
        var currencies = new List<Currency>(1);
        var last = default(Currency);
        foreach (var line in portfolio.Span)
        {
            if (line.Currency != last && !currencies.Contains(last = line.Currency))
                currencies.Add(last);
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
            if (line.Currency != quoted)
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

        // The sums go over to the finest scale in 128 bits while they fit, and in big integers from there.
        var (small, place) = (UInt128.Zero, 0);
        for (; place <= finest && small < Room && byScale[place] < Room; place++)
            small = unchecked(small * 10 + byScale[place]);
        var digits = (BigInteger)small;
        for (; place <= finest; place++)
            digits = digits * 10 + byScale[place];
        return Rational.Scaled(digits, finest) + overflow;
    }
}
