namespace EventLedger.Methodology.Tests;

public sealed class ValueTests
{
    [Theory]
    [InlineData("1000", 2, "1000.00")]
    [InlineData("994.895", 2, "994.90")]
    [InlineData("994.885", 2, "994.89")]
    [InlineData("994.8849999999", 2, "994.88")]
    [InlineData("-0.125", 2, "-0.13")]
    [InlineData("1.2345", 3, "1.235")]
    [InlineData("0", 3, "0.000")]
    public void A_level_is_published_with_halves_away_from_zero(string level, int places, string published) =>
        Assert.Equal(published, Number(level).ToPlaces(places).Plain());

    [Theory]
    [InlineData(1400, 3, false, "1.4")]
    [InlineData(1400, 0, true, "-1400")]
    [InlineData(14, -2, false, "1400")]
    [InlineData(0, 5, true, "0")]
    public void Digits_and_places_make_a_decimal(int digits, int places, bool negative, string value) =>
        Assert.Equal(value, Decimals.Compose((UInt128)digits, places, negative).Plain());

    [Fact]
    public void All_96_bits_of_a_decimal_are_kept()
    {
        Assert.Equal((UInt128.One << 96) - 1, decimal.MinValue.Digits());
        Assert.Equal(decimal.MaxValue, Decimals.Compose((UInt128.One << 96) - 1, 0, negative: false));
    }

    [Fact]
    public void Prose_drops_trailing_zeros()
    {
        Assert.Equal("19.6", 19.6000004m.Brief());
        Assert.Equal("4.5%", 0.0450m.Percent());
        Assert.Equal("33.3333%", 0.33333333m.Percent(4));
    }

    [Theory]
    [InlineData("NL0000000107", true, true)]
    [InlineData("BE0003008019", true, true)]
    [InlineData("FRIX00000193", true, true)]
    [InlineData("NL0000000108", true, false)]
    [InlineData("NL0000000017", true, false)]
    [InlineData("NL000000107", false, false)]
    [InlineData("nl0000000107", false, false)]
    [InlineData("N10000000107", false, false)]
    [InlineData("NL000000010X", false, false)]
    [InlineData("RAILWAYS2024", false, false)]
    public void An_ISIN_has_a_shape_and_a_check_digit(string text, bool shaped, bool valid)
    {
        Assert.Equal((shaped, valid), (Isin.HasShape(text), Isin.IsValid(text)));
        Assert.Equal(shaped && !valid, Checks.Id("instrument", text) is not null);
    }

    [Theory]
    [InlineData("eur", "EUR", "EUR", 1)]
    [InlineData("GBP", "GBP", "GBP", 1)]
    [InlineData("GBp", "GBX", "GBP", 100)]
    [InlineData("GBX", "GBX", "GBP", 100)]
    public void Pence_are_a_hundredth_of_a_pound(string text, string code, string major, int units)
    {
        var currency = Currency.Of(text);
        Assert.Equal((code, major, units), (currency.ToString(), currency.Major.ToString(), currency.UnitsPerMajor));
    }

    [Theory]
    [InlineData("")]
    [InlineData("EURO")]
    [InlineData("E1R")]
    [InlineData("ÉUR")]
    public void A_currency_is_three_letters(string text) => Assert.Null(Currency.Parse(text));
}
