using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EventLedger.Domain;

/// <summary>A decimal as whole digits and a number of places.</summary>
public static class Decimals
{
    private static readonly UInt128[] Tens = PowersOfTen();

    /// <summary>The digits, without sign or point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UInt128 Digits(this decimal value) =>
        Unsafe.BitCast<decimal, Parts>(value) is var parts ? new(parts.High, parts.Low) : default;

    /// <summary>The digits if they fit 64 bits, as those of a price or a carried figure do; otherwise the largest such number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FewDigits(this decimal value) =>
        Unsafe.BitCast<decimal, Parts>(value) is { High: 0 } parts ? parts.Low : ulong.MaxValue;

    /// <summary>digits / 10^places, with just those places, which are at most 28.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static decimal Of(ulong digits, int places) =>
        unchecked(new((int)digits, (int)(digits >> 32), 0, isNegative: false, (byte)places));

    /// <summary>digits / 10^places, without trailing zeros after the point.</summary>
    public static decimal Compose(UInt128 digits, int places, bool negative)
    {
        if (digits == 0)
            return 0;
        for (; places < 0; places++)
            digits *= 10;
        for (; places > 0 && digits > ulong.MaxValue && digits % 10 == 0; places--)
            digits /= 10;
        var (high, low) = ((uint)(digits >> 64), unchecked((ulong)digits));
        for (; places > 0 && high == 0 && low % 10 == 0; places--)
            low /= 10;
        return unchecked(new decimal((int)low, (int)(low >> 32), (int)high, negative, (byte)places));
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

    internal static UInt128 Ten(int power) => Tens[power];

    /// <summary>How many digits it has; none for zero.</summary>
    internal static int Count(UInt128 digits)
    {
        // 1233 / 4096 is just under log 2, which leaves the count right or one short.
        var count = (128 - (int)UInt128.LeadingZeroCount(digits)) * 1233 >> 12;
        return digits >= Tens[count] ? count + 1 : count;
    }

    private static UInt128[] PowersOfTen()
    {
        var powers = new UInt128[39];
        for (var power = 0; power < powers.Length; power++)
            powers[power] = power == 0 ? 1 : powers[power - 1] * 10;
        return powers;
    }

    /// <summary>A decimal's layout in memory, which is fixed as that of the Windows DECIMAL. GetBits copies, and takes longer.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Parts(uint Flags, uint High, ulong Low);
}
