using System.Numerics;
using CsCheck;

namespace EventLedger.Methodology.Tests;

public sealed class RationalTests
{
    private static readonly Gen<Rational> Fractions = Gen.Select(
        Gen.Long[-1_000_000_000_000, 1_000_000_000_000],
        Gen.Long[1, 1_000_000_000_000],
        (numerator, denominator) => new Rational(numerator, denominator)
    );

    [Theory]
    [InlineData("0", "7", "0")]
    [InlineData("700", "7", "100")]
    [InlineData("1", "8", "0.125")]
    [InlineData("1", "3", "0.333333333333333333")]
    [InlineData("2", "3", "0.666666666666666667")]
    [InlineData("2", "-3", "-0.666666666666666667")]
    [InlineData("2000", "3", "666.666666666666667")]
    [InlineData("1234567890123456785", "10", "123456789012345679")]
    [InlineData("-1234567890123456785", "10", "-123456789012345679")]
    [InlineData("123456789012345678499999", "1000000", "123456789012345678")]
    [InlineData("9999999999999999995", "10000000000000000000", "1")]
    [InlineData("100000000000000000000000000", "3", "33333333333333333300000000")]
    [InlineData("1", "300000000000000000000", "0.0000000000000000000033333333")]
    [InlineData("5", "100000000000000000000000000000", "0.0000000000000000000000000001")]
    [InlineData("4", "100000000000000000000000000000", "0")]
    public void A_figure_is_carried_to_18_digits_with_halves_away_from_zero(
        string numerator,
        string denominator,
        string carried
    ) => Assert.Equal(carried, new Rational(Whole(numerator), Whole(denominator)).Carry().Plain());

    [Theory]
    [InlineData(1, 8, 2, "0.13")]
    [InlineData(-1, 8, 2, "-0.13")]
    [InlineData(1249999, 10000000, 2, "0.12")]
    [InlineData(5, 2, 0, "3")]
    [InlineData(1, 2, 12, "0.5")]
    [InlineData(2, 3, 12, "0.666666666667")]
    [InlineData(-1, 1000, 2, "0")]
    public void Rounding_to_places_takes_halves_away_from_zero(int numerator, int denominator, int places, string rounded) =>
        Assert.Equal(rounded, new Rational(numerator, denominator).Round(places).Plain());

    [Fact]
    public void A_figure_too_large_to_carry_is_an_error()
    {
        Assert.Equal(79e27m, new Rational(79 * BigInteger.Pow(10, 27), 1).Carry());
        Assert.Throws<OverflowException>(() => new Rational(8 * BigInteger.Pow(10, 28), 1).Carry());
        Assert.Throws<OverflowException>(() => new Rational(BigInteger.Pow(10, 60), 1).Carry());
        Assert.Throws<DivideByZeroException>(() => Rational.One / Rational.Zero);
    }

    [Fact]
    public void Equal_values_are_equal_however_they_are_written()
    {
        Assert.Single(new HashSet<Rational> { new(3, 2), new(-6, -4), 1.50m });
        Assert.Equal(Rational.Zero, new Rational(0, 5));
        Assert.Equal(119, (Rational)119 / 3 * 3);
    }

    [Fact]
    public void Arithmetic_is_exact() => ForAll(Gen.Select(Fractions, Fractions, Fractions), 500, terms =>
        {
            var (a, b, c) = terms;
            Assert.Equal(a, a + b - b);
            Assert.Equal(a * c + b * c, (a + b) * c);
            Assert.Equal((a - b).Sign, a.CompareTo(b));
            Assert.True(b.Sign == 0 || a / b * b == a);
        });

    [Fact]
    public void Any_formula_gives_what_plain_big_fractions_give_on_either_side_of_a_machine_word()
    {
        var random = new Random(1);
        for (var turn = 0; turn < 30_000; turn++)
        {
            var (value, top, bottom) = Any(random);
            for (var step = random.Next(4); step > 0; step--)
            {
                var (other, over, under) = Any(random);
                Assert.Equal(((top * under - over * bottom) * bottom * under).Sign, Math.Sign(value.CompareTo(other)));
                (value, top, bottom) = random.Next(over.IsZero ? 3 : 4) switch
                {
                    0 => (value + other, top * under + over * bottom, bottom * under),
                    1 => (value - other, top * under - over * bottom, bottom * under),
                    2 => (value * other, top * over, bottom * under),
                    _ => (value / other, top * under, bottom * over),
                };
            }
            if (BigInteger.Abs(top / bottom) < BigInteger.Pow(10, 28))
                Assert.Equal(Carried(top, bottom), value.Carry().Plain());
        }
    }

    [Fact]
    public void A_long_sum_is_exact()
    {
        // 1/(1 x 2) + 1/(2 x 3) + ... telescopes.
        var terms = Enumerable.Range(1, 999).Select(n => new Rational(1, n * (n + 1))).ToList();
        Assert.Equal(0.999m, Rational.Sum(terms));
        Assert.Equal(0.999m, Rational.Sum(Enumerable.Reverse(terms)));
    }

    [Fact]
    public void Carrying_is_off_by_at_most_half_of_the_18th_digit_and_is_stable() =>
        ForAll(Fractions.Where(value => value.Abs() > 0.000000001m), 2000, value =>
        {
            var carried = value.Carry();
            Assert.True((carried - value).Abs() <= value.Abs() * 5e-18m);
            Assert.Equal(carried, ((Rational)carried).Carry());
        });

    /// <summary>A decimal of up to 96 bits, often all ones or a power of ten, and the same as a fraction.</summary>
    private static (Rational Value, BigInteger Top, BigInteger Bottom) Any(Random random)
    {
        var (bits, places, negative) = (random.Next(97), random.Next(29), random.Next(3) == 0);
        var digits = random.Next(6) switch
        {
            0 => (BigInteger.One << bits) - 1,
            1 => BigInteger.Pow(10, bits * 3 / 10) - random.Next(2),
            _ => (new BigInteger(random.NextInt64()) << 63 | random.NextInt64()) >> (126 - bits),
        };
        int Word(int at) => unchecked((int)(uint)(digits >> (32 * at) & uint.MaxValue));
        return (
            new decimal(Word(0), Word(1), Word(2), negative, (byte)places),
            negative ? -digits : digits,
            BigInteger.Pow(10, places)
        );
    }

    /// <summary>Writes out 40 places, and rounds the text.</summary>
    private static string Carried(BigInteger top, BigInteger bottom)
    {
        static string Text(BigInteger whole) => whole.ToString(System.Globalization.CultureInfo.InvariantCulture);
        var digits = BigInteger.Abs(top * BigInteger.Pow(10, 40) / bottom);
        var unit = BigInteger.Pow(10, Math.Max(Text(digits).Length - 18, 12));
        var rounded = Text((digits + unit / 2) / unit * unit).PadLeft(41, '0');
        var size = $"{rounded[..^40]}.{rounded[^40..]}".TrimEnd('0').TrimEnd('.');
        return size != "0" && top.Sign != bottom.Sign ? "-" + size : size;
    }

    private static BigInteger Whole(string digits) => BigInteger.Parse(digits, System.Globalization.CultureInfo.InvariantCulture);
}
