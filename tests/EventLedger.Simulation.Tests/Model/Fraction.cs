using System.Numerics;

namespace EventLedger.Simulation.Model;

/// <summary>A fraction in its lowest terms. The model rounds only the capping factors, as the rules do.</summary>
internal sealed class Fraction
{
    private readonly BigInteger top;
    private readonly BigInteger bottom;
    private double? roughly;

    private Fraction(BigInteger top, BigInteger bottom) => (this.top, this.bottom) = (top, bottom);

    public bool IsZero => top.IsZero;

    /// <summary>To 15 digits, which is enough to rank companies and to compare with the ledger.</summary>
    public double Roughly => roughly ??= Math.ScaleB((double)((top << 100) / bottom), -100);

    public static implicit operator Fraction(int value) => new(value, 1);

    public static implicit operator Fraction(decimal value)
    {
        var unit = BigInteger.Pow(10, value.Scale);
        return Reduced(new(value * (decimal)unit), unit);
    }

    public static Fraction operator +(Fraction a, Fraction b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : Reduced(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);

    public static Fraction operator -(Fraction a, Fraction b) => a + new Fraction(-b.top, b.bottom);

    /// <summary>Cancelling across first is much faster once a level has thousands of digits.</summary>
    public static Fraction operator *(Fraction a, Fraction b)
    {
        var (x, y) = (BigInteger.GreatestCommonDivisor(a.top, b.bottom), BigInteger.GreatestCommonDivisor(b.top, a.bottom));
        return new(a.top / x * (b.top / y), a.bottom / y * (b.bottom / x));
    }

    public static Fraction operator /(Fraction a, Fraction b) =>
        b.IsZero ? throw new DivideByZeroException() : a * new Fraction(b.bottom * b.top.Sign, BigInteger.Abs(b.top));

    public static bool operator <(Fraction a, Fraction b) => a.top * b.bottom < b.top * a.bottom;

    public static bool operator >(Fraction a, Fraction b) => b < a;

    public static Fraction Sum(IEnumerable<Fraction> terms) => terms.Aggregate((Fraction)0, (sum, term) => sum + term);

    public Fraction Abs() => new(BigInteger.Abs(top), bottom);

    /// <summary>Halves go up.</summary>
    public Fraction Rounded(int places)
    {
        var unit = BigInteger.Pow(10, places);
        return Reduced((2 * top * unit + bottom) / (2 * bottom), unit);
    }

    /// <summary>Within 1e-12 of its size, or of 1 if it is smaller.</summary>
    public bool IsNear(decimal other) => Math.Abs(Roughly - (double)other) <= 1e-12 * Math.Max(Math.Abs(Roughly), 1);

    private static Fraction Reduced(BigInteger top, BigInteger bottom)
    {
        var common = BigInteger.GreatestCommonDivisor(top, bottom);
        return new(top / common, bottom / common);
    }
}
