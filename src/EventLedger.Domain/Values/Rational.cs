using System.Numerics;

namespace EventLedger.Domain;

/// <summary>An exact fraction. Every formula is worked in these and rounded once, by <see cref="Carry"/>.</summary>
public readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    public const int CarriedDigits = 18;
    private const int MostPlaces = 28;

    private static readonly BigInteger[] Tens = [.. Enumerable.Range(0, 64).Select(n => BigInteger.Pow(10, n))];
    private static readonly BigInteger Reducible = BigInteger.One << 512;

    private readonly BigInteger numerator;
    private readonly BigInteger storedDenominator;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
            throw new DivideByZeroException();
        (this.numerator, storedDenominator) = denominator.Sign < 0 ? (-numerator, -denominator) : (numerator, denominator);
    }

    public static Rational Zero => default;
    public static Rational One { get; } = new(1, 1);
    public int Sign => numerator.Sign;
    private BigInteger Denominator => storedDenominator.IsZero ? BigInteger.One : storedDenominator;

    public static Rational Scaled(BigInteger digits, int places) => new(digits, Tens[places]);

    public static implicit operator Rational(decimal value) =>
        Scaled(decimal.IsNegative(value) ? -(BigInteger)value.Digits() : value.Digits(), value.Scale);

    public static implicit operator Rational(int value) => new(value, BigInteger.One);

    public static Rational operator +(Rational a, Rational b)
    {
        if (a.Sign == 0 || b.Sign == 0)
            return a.Sign == 0 ? b : a;
        if (a.Denominator == b.Denominator)
            return new(a.numerator + b.numerator, a.Denominator);
        if (a.Denominator < Reducible)
            return new(a.numerator * b.Denominator + b.numerator * a.Denominator, a.Denominator * b.Denominator);

        // Over the least common denominator, or a long sum would grow with every term.
        var common = BigInteger.GreatestCommonDivisor(a.Denominator, b.Denominator);
        var scale = b.Denominator / common;
        return new(a.numerator * scale + b.numerator * (a.Denominator / common), a.Denominator * scale);
    }

    public static Rational operator -(Rational a) => new(-a.numerator, a.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.numerator * b.numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.numerator * b.Denominator, a.Denominator * b.numerator);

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
        var size = BigInteger.Abs(numerator);

        // The bit lengths put the leading digit within one place. Start with too many digits, then drop the excess.
        var leadAtLeast = (int)(((size.GetBitLength() - Denominator.GetBitLength() - 1) * 30103) / 100000) - 1;
        if (leadAtLeast > MostPlaces)
            throw new OverflowException("A figure exceeds 7.9e28.");
        var places = Math.Clamp(CarriedDigits - leadAtLeast, 0, MostPlaces + 1);
        var digits = (UInt128)(size * Tens[places] / Denominator);
        var excess = 1UL;
        for (; digits >= Math.BigMul(excess, 10_000_000_000_000_000_000UL); places--)
            excess *= 10;
        return Decimals.Compose(((ulong)(digits / excess) + 5) / 10, places - 1, Sign < 0);
    }

    /// <summary>To a number of places, halves away from zero, without trailing zeros.</summary>
    public decimal Round(int places)
    {
        var digits = (BigInteger.Abs(numerator) * Tens[places + 1] / Denominator + 5) / 10;
        return Decimals.Compose((UInt128)digits, places, Sign < 0);
    }

    public int CompareTo(Rational other) => (numerator * other.Denominator).CompareTo(other.numerator * Denominator);

    public bool Equals(Rational other) => this == other;

    public override bool Equals(object? obj) => obj is Rational other && this == other;

    public override int GetHashCode() => (numerator / Denominator).GetHashCode();

    public override string ToString() => Carry().Plain();
}
