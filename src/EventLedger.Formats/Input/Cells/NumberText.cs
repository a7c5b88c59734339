namespace EventLedger.Formats.Input;

internal enum NumberFault
{
    None,
    Malformed,
    TooManyDigits,

    /// <summary>Such as 1.23457E+11, which is what a spreadsheet leaves of a long number.</summary>
    Shortened,
}

/// <summary>Reads the digits of a number straight into a decimal, keeping its places.</summary>
internal static class NumberText
{
    private const int Longest = 80;
    private const int MostPlaces = 28;
    private static readonly UInt128 Largest = decimal.MaxValue.Digits();

    /// <summary>The common case, kept quick: up to 18 digits and at most one <paramref name="mark"/>.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, char mark, out decimal value)
    {
        value = 0;
        if (text.Length is 0 or > 18)
            return false;
        var (digits, places) = (0L, 0);
        for (var at = 0; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
                digits = unchecked(digits * 10 + (text[at] - '0'));
            else if (text[at] == mark && places == 0 && at < text.Length - 1)
                places = text.Length - 1 - at;
            else
                return false;
        }
        value = Decimals.Of((ulong)digits, places);
        return true;
    }

    /// <summary>The number times 10 to the power of <paramref name="shift"/>. Thousands may be set apart if <paramref name="grouped"/>.</summary>
    /// <param name="exponents">An exponent may add zeros, because no spreadsheet has been at the text.</param>
    public static NumberFault Read(
        ReadOnlySpan<char> text,
        char mark,
        bool grouped,
        int shift,
        out decimal value,
        bool exponents = false
    )
    {
        value = 0;
        if (text.Length > Longest)
            return NumberFault.Malformed;
        var negative = text is ['-' or '\u2212', ..];
        text = negative || text is ['+', ..] ? text[1..] : text;
        var exponent = 0;
        if (text.IndexOfAny('e', 'E') is > 0 and var e)
        {
            if (!TryExponent(text[(e + 1)..], out exponent))
                return NumberFault.Malformed;
            text = text[..e];
        }
        var split = text.IndexOf(mark);
        var whole = split < 0 ? text : text[..split];
        var part = split < 0 ? [] : text[(split + 1)..];
        if (whole.Length + part.Length == 0 || !AreDigits(part) || !(AreDigits(whole) || (grouped && IsGrouped(whole))))
            return NumberFault.Malformed;
        return exponent > part.Length && !exponents
            ? NumberFault.Shortened
            : Compose(text, part.Length - exponent - shift, negative, out value);
    }

    public static bool LooksLikeOne(ReadOnlySpan<char> text) =>
        Read(text, '.', true, 0, out _) != NumberFault.Malformed || Read(text, ',', true, 0, out _) != NumberFault.Malformed;

    private static bool AreDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    private static bool TryExponent(ReadOnlySpan<char> text, out int exponent)
    {
        var digits = text is ['+' or '-', ..] ? text[1..] : text;
        exponent = 0;
        if (digits.Length is 0 or > 3 || !AreDigits(digits))
            return false;
        foreach (var digit in digits)
            exponent = exponent * 10 + (digit - '0');
        exponent *= text[0] == '-' ? -1 : 1;
        return true;
    }

    /// <summary>One to three digits that do not start with 0, then threes, with the same separator throughout.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || whole[0] == '0' || (whole.Length - first) % 4 != 0)
            return false;
        var separator = whole[first];
        for (var at = first; at < whole.Length; at += 4)
        {
            if (whole[at] != separator || !AreDigits(whole.Slice(at + 1, 3)))
                return false;
        }
        return separator is '.' or ',' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u2009' or '\u202F';
    }

    private static NumberFault Compose(ReadOnlySpan<char> text, int places, bool negative, out decimal value)
    {
        value = 0;
        UInt128 digits = 0;
        var zeros = 0;
        // Zeros wait until a later digit needs them, so that those at the end cannot make a number too long.
        foreach (var c in text)
        {
            if (c == '0')
                zeros++;
            else if (char.IsAsciiDigit(c))
            {
                for (zeros++; zeros > 0 && digits <= Largest; zeros--)
                    digits *= 10;
                digits += (uint)(c - '0');
                if (zeros > 0 || digits > Largest)
                    return NumberFault.TooManyDigits;
            }
        }
        var scale = places - zeros;
        for (; scale < Math.Clamp(places, 0, MostPlaces) && digits * 10 <= Largest; scale++)
            digits *= 10;
        if (scale is < 0 or > MostPlaces)
            return NumberFault.TooManyDigits;
        value = unchecked(new((int)digits, (int)(digits >> 32), (int)(digits >> 64), negative && digits != 0, (byte)scale));
        return NumberFault.None;
    }
}
