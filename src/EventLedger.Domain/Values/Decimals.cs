using System.Globalization;
using System.Runtime.CompilerServices;

namespace EventLedger.Domain;

/// <summary>A decimal as whole digits and a number of places.</summary>
public static class Decimals
{
    /// <summary>The digits, without sign or point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UInt128 Digits(this decimal value)
    {
        var bits = default(InlineArray4<int>);
        decimal.GetBits(value, bits);
        return unchecked(new UInt128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]));
    }

    /// <summary>digits / 10^places, without trailing zeros after the point.</summary>
    public static decimal Compose(UInt128 digits, int places, bool negative)
    {
        if (digits == 0)
            return 0;
        for (; places < 0; places++)
            digits *= 10;
        // Most numbers are odd, and a 128-bit division is slow.
        for (; places > 0 && UInt128.IsEvenInteger(digits) && digits % 10 == 0; places--)
            digits /= 10;
        var high = (uint)(digits >> 64);
        return unchecked(new decimal((int)(uint)digits, (int)(uint)(digits >> 32), (int)high, negative, (byte)places));
    }

    /// <summary>Halves away from zero, with exactly that many places: 1000 becomes 1000.00.</summary>
    public static decimal ToPlaces(this decimal value, int places) =>
        Math.Round(value, places, MidpointRounding.AwayFromZero) + new decimal(0, 0, 0, isNegative: false, (byte)places);

    /// <summary>For prose: at most that many places, and no trailing zeros.</summary>
    public static string Brief(this decimal value, int places = 6) => ((Rational)value).Round(places).Plain();

    public static string Percent(this decimal fraction, int places = 2) => ((Rational)fraction * 100).Round(places).Plain() + "%";

    public static string Plain(this decimal value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Plain(this long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Plain(this int value) => value.ToString(CultureInfo.InvariantCulture);
}
