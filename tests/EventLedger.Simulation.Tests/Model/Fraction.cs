using System.Globalization;
using System.Numerics;

namespace EventLedger.Simulation.Model;

/// <summary>A fraction in its lowest terms. Nothing in the model is ever rounded.</summary>
internal sealed record Fraction
{
    private Fraction(BigInteger top, BigInteger bottom)
    {
        var common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Top, Bottom) = (top / common, bottom / common);
    }

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public bool IsZero => Top.IsZero;

    public static implicit operator Fraction(decimal value) =>
        new(
            BigInteger.Parse(
                value.ToString(CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal),
                CultureInfo.InvariantCulture
            ),
            BigInteger.Pow(10, value.Scale)
        );

    public static Fraction operator +(Fraction a, Fraction b) => new(a.Top * b.Bottom + b.Top * a.Bottom, a.Bottom * b.Bottom);

    public static Fraction operator -(Fraction a, Fraction b) => new(a.Top * b.Bottom - b.Top * a.Bottom, a.Bottom * b.Bottom);

    public static Fraction operator *(Fraction a, Fraction b) => new(a.Top * b.Top, a.Bottom * b.Bottom);

    public static Fraction operator /(Fraction a, Fraction b) => new(a.Top * b.Bottom, a.Bottom * b.Top);

    public static bool operator <(Fraction a, Fraction b) => a.Top * b.Bottom < b.Top * a.Bottom;

    public static bool operator >(Fraction a, Fraction b) => b < a;

    public static Fraction Sum(IEnumerable<Fraction> terms) => terms.Aggregate((Fraction)0, (sum, term) => sum + term);

    /// <summary>To 12 places, which ranks companies and shows a failure.</summary>
    public decimal Roughly() => (decimal)(Top * BigInteger.Pow(10, 12) / Bottom) / 1_000_000_000_000;

    /// <summary>Within 1e-12 of its size, or of 1 if it is smaller.</summary>
    public bool IsNear(Fraction other) =>
        BigInteger.Abs(Top * other.Bottom - other.Top * Bottom) * BigInteger.Pow(10, 12)
        <= BigInteger.Max(BigInteger.Abs(Top), Bottom) * other.Bottom;
}
