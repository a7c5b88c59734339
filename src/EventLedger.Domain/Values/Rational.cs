using System.Numerics;

namespace EventLedger.Domain;

/// <summary>An exact fraction. Every formula is worked in these and rounded once, by <see cref="Carry"/>.</summary>
/// <remarks>
/// It is numerator / denominator / 10^places. Most have a numerator of 127 bits and a denominator of 64, and are worked in machine
/// words. A result that might not fit those is worked in big integers.
/// </remarks>
public readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    public const int CarriedDigits = 18;
    private const int MostPlaces = 28;
    private const int WordDigits = 19;

    private static readonly BigInteger[] Tens = [.. Enumerable.Range(0, 64).Select(n => BigInteger.Pow(10, n))];
    private static readonly BigInteger Reducible = BigInteger.One << 512;

    private readonly UInt128 size;
    private readonly ulong storedDenominator;
    private readonly Large? large;
    private readonly int places;

    public Rational(BigInteger numerator, BigInteger denominator)
        : this(numerator, denominator, 0) { }

    private Rational(BigInteger numerator, BigInteger denominator, int places)
    {
        if (denominator.IsZero)
            throw new DivideByZeroException();
        (Sign, this.places) = (numerator.Sign * denominator.Sign, places);
        (numerator, denominator) = (BigInteger.Abs(numerator), BigInteger.Abs(denominator));
        if (denominator.GetBitLength() <= 64 && numerator.GetBitLength() <= 127)
            (size, storedDenominator) = ((UInt128)numerator, (ulong)denominator);
        else
            large = new(numerator, denominator);
    }

    private Rational(int sign, UInt128 size, ulong denominator, int places, Large? large = null) =>
        (Sign, this.size, storedDenominator, this.places, this.large) = (sign, size, denominator, places, large);

    public static Rational Zero => default;
    public static Rational One => 1;
    public int Sign { get; }
    private ulong Word => Math.Max(storedDenominator, 1);
    private BigInteger Size => large?.Size ?? size;
    private BigInteger Denominator => large?.Denominator ?? Word;

    public static Rational Scaled(BigInteger digits, int places) => new(digits, BigInteger.One, places);

    public static Rational Scaled(UInt128 digits, int places) =>
        Bits(digits) <= 127 ? new(digits == 0 ? 0 : 1, digits, 1, places) : Scaled((BigInteger)digits, places);

    public static implicit operator Rational(decimal value) =>
        value.Digits() is var digits && digits == 0 ? Zero : new(decimal.IsNegative(value) ? -1 : 1, digits, 1, value.Scale);

    public static implicit operator Rational(int value) => new(Math.Sign(value), (ulong)Math.Abs((long)value), 1, 0);

    public static Rational operator +(Rational a, Rational b)
    {
        if (a.Sign == 0 || b.Sign == 0)
            return a.Sign == 0 ? b : a;
        if (SumInWords(a, b) is { } sum)
            return sum;

        var finest = Math.Max(a.places, b.places);
        var (left, right, under, other) = (a.NumeratorAt(finest), b.NumeratorAt(finest), a.Denominator, b.Denominator);
        if (under == other)
            return new(left + right, under, finest);
        if (under < Reducible)
            return new(Times(left, other) + Times(right, under), Times(under, other), finest);

        // Over the least common denominator, or a long sum would grow with every term.
        var common = BigInteger.GreatestCommonDivisor(under, other);
        return new(left * (other / common) + right * (under / common), under * (other / common), finest);
    }

    public static Rational operator -(Rational a) => new(-a.Sign, a.size, a.storedDenominator, a.places, a.large);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        a.Sign == 0 || b.Sign == 0 ? Zero
        : a.large is null && b.large is null && Bits(a.size) + Bits(b.size) <= 127 && Fit(a.Word, b.Word)
            ? new(a.Sign * b.Sign, unchecked(a.size * b.size), a.Word * b.Word, a.places + b.places)
        : new(a.Sign * b.Sign, 0, 0, a.places + b.places, new(Times(a.Size, b.Size), Times(a.Denominator, b.Denominator)));

    public static Rational operator /(Rational a, Rational b) =>
        b.Sign == 0 ? throw new DivideByZeroException()
        : b.large is null && b.size <= ulong.MaxValue ? a * new Rational(b.Sign, b.Word, (ulong)b.size, -b.places)
        : a * new Rational(b.Sign, 0, 0, -b.places, new(b.Denominator, b.Size));

    public static bool operator ==(Rational a, Rational b) => a.CompareTo(b) == 0;

    public static bool operator !=(Rational a, Rational b) => a.CompareTo(b) != 0;

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    public static Rational Sum(IEnumerable<Rational> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    public Rational Abs() => Sign < 0 ? -this : this;

    /// <summary>To 18 significant digits and at most 28 places, halves away from zero, without trailing zeros.</summary>
    /// <exception cref="OverflowException">The value is 7.9e28 or more.</exception>
    public decimal Carry()
    {
        if (Sign == 0)
            return 0;
        var (digits, at) = large is null ? LeadingDigitsOfWords() : LeadingDigits();
        if (digits < Decimals.Ten(CarriedDigits) && at <= MostPlaces)
            return Decimals.Compose(digits, at, Sign < 0);

        // One digit is kept beyond the last, to round by.
        var excess = Math.Max(Decimals.Count(digits) - WordDigits, at - MostPlaces - 1);
        var kept = excess > 2 * WordDigits ? 0 : (ulong)(excess == 0 ? digits : digits / Decimals.Ten(excess));
        return Decimals.Compose((kept + 5) / 10, at - excess - 1, Sign < 0);
    }

    /// <summary>To a number of places, halves away from zero, without trailing zeros.</summary>
    public decimal Round(int places) => Decimals.Compose((UInt128)((Truncated(places + 1) + 5) / 10), places, Sign < 0);

    public int CompareTo(Rational other)
    {
        if (Sign != other.Sign || Sign == 0)
            return Sign.CompareTo(other.Sign);
        var common = Math.Max(places, other.places);
        return SumInWords(this, -other)?.Sign
            ?? Times(NumeratorAt(common), other.Denominator).CompareTo(Times(other.NumeratorAt(common), Denominator));
    }

    public bool Equals(Rational other) => this == other;

    public override bool Equals(object? obj) => obj is Rational other && this == other;

    public override int GetHashCode() => Truncated(0).GetHashCode();

    public override string ToString() => Carry().Plain();

    private static int Bits(UInt128 value) => 128 - (int)UInt128.LeadingZeroCount(value);

    private static bool Fit(ulong a, ulong b) => Math.BigMul(a, b, out _) == 0;

    private static BigInteger Ten(int power) => power < Tens.Length ? Tens[power] : BigInteger.Pow(10, power);

    private static BigInteger Times(BigInteger a, BigInteger b) =>
        b.IsOne ? a
        : a.IsOne ? b
        : a * b;

    /// <summary>Null if it might not fit.</summary>
    private static Rational? SumInWords(Rational a, Rational b)
    {
        var (finest, same) = (Math.Max(a.places, b.places), a.Word == b.Word);
        if (
            !(same || Fit(a.Word, b.Word))
            || a.Widened(finest, same ? 1 : b.Word) is not { } left
            || b.Widened(finest, same ? 1 : a.Word) is not { } right
        )
            return null;
        var denominator = same ? a.Word : a.Word * b.Word;
        return a.Sign == b.Sign ? new(a.Sign, left + right, denominator, finest)
            : left == right ? Zero
            : left > right ? new(a.Sign, left - right, denominator, finest)
            : new(b.Sign, right - left, denominator, finest);
    }

    /// <summary>The numerator's size at more places and times a factor, if that surely fits 126 bits.</summary>
    private UInt128? Widened(int to, ulong factor) =>
        large is null && to - places <= 2 * WordDigits && Bits(size) + Bits(Decimals.Ten(to - places)) + Bits(factor) <= 126
            ? unchecked(size * Decimals.Ten(to - places) * factor)
            : null;

    private BigInteger NumeratorAt(int to) => Times(Sign < 0 ? -Size : Size, Ten(to - places));

    /// <summary>The digits of the size up to a number of places.</summary>
    private BigInteger Truncated(int to) =>
        to >= places ? Times(Size, Ten(to - places)) / Denominator : Size / Times(Denominator, Ten(places - to));

    /// <summary>By long division: every digit, or else at least 19 and the rest cut off.</summary>
    private (UInt128 Digits, int Places) LeadingDigitsOfWords()
    {
        if (Word == 1)
            return (size, places);
        var ((digits, rest), at) = (UInt128.DivRem(size, Word), places);
        while (rest != 0 && WordDigits - Decimals.Count(digits) is > 0 and var more)
        {
            (var next, rest) = UInt128.DivRem(unchecked(rest * Decimals.Ten(more)), Word);
            (digits, at) = (unchecked(digits * Decimals.Ten(more) + next), at + more);
        }
        return (digits, at);
    }

    /// <summary>At least 19. The bit lengths put the leading digit within one place.</summary>
    private (UInt128 Digits, int Places) LeadingDigits()
    {
        var leadAtLeast = (int)((Size.GetBitLength() - Denominator.GetBitLength() - 1) * 30103 / 100000) - 2;
        var at = CarriedDigits - leadAtLeast + places;
        return ((UInt128)Truncated(at), at);
    }

    private sealed record Large(BigInteger Size, BigInteger Denominator);
}
