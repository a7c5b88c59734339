namespace EventLedger.Methodology.Tests;

public sealed class QualificationTests
{
    [Theory]
    [InlineData("AEX", "ordinary holding")]
    [InlineData("EU500", "ordinary spac cash-shell holding")]
    [InlineData("BEL20", "ordinary spac cash-shell holding")]
    [InlineData("PAX", "ordinary fund spac cash-shell holding")]
    public void Each_book_admits_its_own_kinds(string index, string kinds) =>
        Assert.Equal(
            kinds.Split(' '),
            Enum.GetValues<InstrumentKind>()
                .Where(kind => Qualifies(index, Home(index) with { Kind = kind }))
                .Select(kind => kind.Word())
        );

    [Theory]
    [InlineData("XAMS", "AAX AETAW AEX AEXAT AMX ASCX EU500 EZ300 EZBANKS")]
    [InlineData("XBRU", "BEL20 BELAS BELCP BELM BELS EU500 EZ300 EZBANKS")]
    [InlineData("XPAR", "EU500 EZ300 EZBANKS PAX PX1")]
    [InlineData("XLIS", "BVL EU500 EZ300 EZBANKS")]
    [InlineData("XDUB", "EU500 EZ300 EZBANKS ISEQ")]
    [InlineData("XESM", "ISEQ")]
    [InlineData("XLON", "EU500")]
    [InlineData("XNYS", "")]
    public void An_index_takes_only_its_own_markets(string market, string indices) =>
        Assert.Equal(
            indices,
            string.Join(
                ' ',
                BuiltInIndices
                    .All.Where(index => index.Kind != IndexKind.Dividend && Qualifies(index.Code, Share(market: market)))
                    .Select(index => index.Code)
                    .Order(StringComparer.Ordinal)
            )
        );

    [Theory]
    [InlineData("AEX", false, false)]
    [InlineData("BELS", false, false)]
    [InlineData("EZ300", false, false)]
    [InlineData("PX1", false, false)]
    [InlineData("EU500", false, true)]
    [InlineData("BELAS", true, true)]
    public void Auction_trading_and_other_currencies_are_barred_where_the_book_says(string index, bool auction, bool dollar)
    {
        Assert.Equal(auction, Qualifies(index, Home(index) with { Continuous = false }));
        Assert.Equal(dollar, Qualifies(index, Home(index) with { Currency = Currency.Of("USD") }));
    }

    [Theory]
    [InlineData("XETR", Segment.PrimeStandard, true)]
    [InlineData("XETR", null, true)]
    [InlineData("XETR", Segment.GeneralStandard, false)]
    [InlineData("XWBO", Segment.GeneralStandard, true)]
    public void In_Germany_only_the_Prime_Standard_counts(string market, Segment? segment, bool qualifies) =>
        Assert.All(["EU500", "EZ300"], index =>
            Assert.Equal(qualifies, Qualifies(index, Share(market: market) with { Segment = segment }))
        );

    [Theory]
    [InlineData("EU500", "8985", false)]
    [InlineData("EZ300", "8995", false)]
    [InlineData("EU500", "30204000", false)]
    [InlineData("EZ300", "30205000", false)]
    [InlineData("EZ300", "302050", false)]
    [InlineData("EU500", "30202000", true)]
    [InlineData("EU500", "8775", true)]
    [InlineData("PAX", "8985", true)]
    public void The_Europe_family_bars_investment_instruments(string index, string industry, bool qualifies) =>
        Assert.Equal(qualifies, Qualifies(index, Home(index) with { Industry = industry }));

    private static InstrumentProfile Home(string index) => Share(market: BuiltIn(index).Markets[0]);

    private static bool Qualifies(string index, InstrumentProfile share) =>
        Qualification.WhyNot(
            share,
            BuiltIn(index),
            Book(BuiltIn(index).Treatments.Word()),
            BuiltIn(index).ReviewBook() is { } book ? Book(book) : null
        )
            is null;
}
