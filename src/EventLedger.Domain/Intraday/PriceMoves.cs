using System.Globalization;
using System.Text;

namespace EventLedger.Domain;

/// <summary>
/// A tick's prices as words, which go through the instruments in order. <c>=12.50</c> is a price, and <c>=0</c> says that no trade
/// stands. <c>-3</c> moves the price before by that many units of its last place, and <c>&gt;7</c> passes over seven instruments.
/// </summary>
public static class PriceMoves
{
    private const decimal LargestMove = 999_999;

    /// <summary>A price of zero means that there is no trade.</summary>
    public static string Write(ReadOnlySpan<decimal> before, ReadOnlySpan<decimal> after)
    {
        var (text, passed) = (new StringBuilder(), 0);
        for (var at = 0; at < after.Length; at++)
        {
            if (after[at] == before[at])
            {
                passed++;
                continue;
            }
            if (passed > 0)
                text.Append(CultureInfo.InvariantCulture, $"{(passed == 1 ? "" : ">")}{(passed == 1 ? 0 : passed)} ");
            passed = 0;
            var (change, unit) = (after[at] - before[at], Unit(before[at]));
            if (before[at] != 0 && after[at] != 0 && Math.Abs(change) <= unit * LargestMove && change % unit == 0)
                text.Append(CultureInfo.InvariantCulture, $"{(int)(change / unit)} ");
            else
                text.Append(CultureInfo.InvariantCulture, $"={after[at]} ");
        }
        return text.ToString(0, Math.Max(text.Length - 1, 0));
    }

    /// <returns>False if the words do not fit the prices, which may then be half changed.</returns>
    public static bool TryApply(string moves, Span<decimal> prices)
    {
        if (moves.Length == 0)
            return true;
        var at = 0;
        foreach (var range in moves.AsSpan().Split(' '))
        {
            var word = moves.AsSpan(range);
            if (at >= prices.Length)
                return false;
            if (word is ['>', .. var count] && Whole(count, out var passed) && passed > 0)
                at += passed;
            else if (word is ['=', .. var digits] && Price(digits, out var price))
                prices[at++] = price;
            else if (Whole(word, out var units) && (units == 0 || Move(ref prices[at], units)))
                at++;
            else
                return false;
        }
        return true;
    }

    private static decimal Unit(decimal price) => new(1, 0, 0, isNegative: false, price.Scale);

    private static bool Move(ref decimal price, int units) => price != 0 && (price += units * Unit(price)) > 0;

    private static bool Whole(ReadOnlySpan<char> word, out int number) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out number)
        && Math.Abs((long)number) <= LargestMove;

    private static bool Price(ReadOnlySpan<char> word, out decimal price) =>
        decimal.TryParse(word, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out price);
}
