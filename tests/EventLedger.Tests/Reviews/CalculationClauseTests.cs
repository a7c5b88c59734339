using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

/// <summary>The chapters on calculation, under each book. A and B have a million shares at 10, and the level is 10.</summary>
public sealed class CalculationClauseTests
{
    private const string ExDate = "2024-01-04";

    public static TheoryData<string> Books => ["BEL20", "EU500", "AAX"];

    [Theory]
    [MemberData(nameof(Books))]
    public void The_level_is_the_value_in_euro_over_the_divisor(string index)
    {
        // B is worth 5 million euro at first, and then 8: 15 million becomes 18.
        using var desk = Closed(
            new Market(index == "BEL20" ? "XBRU" : "XAMS", ExDate)
                .Company("A")
                .Company("B", "currency=USD")
                .Launch(index, index == "AAX" ? "" : "A B")
                .Row("rates", $"date={Start} currency=USD per_eur=2")
                .Row("rates", $"date={ExDate} currency=USD per_eur=1.25")
        );
        Assert.Equal("12.00 12.00 12.00 1500000", Figures(desk, index));
    }

    [Theory]
    [InlineData("dividend", "amount=2")]
    [InlineData("dividend", "amount=4 currency=USD")]
    [InlineData("dividend", "amount=5 currency=USD eur_amount=2")]
    [InlineData("scrip-dividend", "new=1 held=4")]
    public void An_ordinary_dividend_of_2_euro_is_reinvested_gross_and_net(string type, string terms)
    {
        foreach (var index in new[] { "BEL20", "EU500", "AAX" })
        {
            using var desk = Closed(
                Two(index)
                    .Action(type, "A", ExDate, terms)
                    .Closes("A", ExDate, 8)
                    .Row("rates", "date=2024-01-03 currency=USD per_eur=2 series=reference")
                    .Row("rates", $"date={ExDate} currency=USD per_eur=2.1 series=reference")
            );
            Assert.Equal("9.00 9.75 10.00 2000000", Figures(desk, index));
        }
    }

    [Theory]
    [MemberData(nameof(Books))]
    public void A_special_dividend_lowers_the_divisor(string index)
    {
        using var desk = Closed(Two(index).Action("special-dividend", "A", ExDate, "amount=2").Closes("A", ExDate, 8));
        Assert.Equal("10.00 10.00 10.00 1800000", Figures(desk, index));
    }

    [Theory]
    [InlineData("BEL20", "", "10.00 10.00 10.00 1000000")]
    [InlineData("AAX", "", "10.00 10.00 10.00 1000000")]
    [InlineData("EU500", "price=0", "5.00 5.00 5.00 2000000")]
    [InlineData("BEL20", "price=6", "8.00 8.00 8.00 1250000")]
    public void A_line_is_removed_at_its_last_price_or_a_set_one(string index, string terms, string figures)
    {
        using var desk = Closed(Two(index).Action("removal", "A", ExDate, terms).Closes("A", ExDate, price: null));
        Assert.Equal(figures, Figures(desk, index));
    }

    [Theory]
    [InlineData("BEL20")]
    [InlineData("EU500")]
    public void A_suspended_line_keeps_its_last_price_and_is_removed_at_zero(string index)
    {
        using var desk = Closed(
            Two(index)
                .Action("suspension", "A", "2024-01-03")
                .Closes("A", "2024-01-03", price: null)
                .Action("removal", "A", ExDate)
        );
        Assert.Equal((10, "5.00 5.00 5.00 2000000"), (desk.Level(index, "2024-01-03"), Figures(desk, index)));
    }

    [Theory]
    [InlineData("EU500", "amount=10", 1_000_000, "1000000")]
    [InlineData("EU500", "other=B new=1 held=1", 2_000_000, "2000000")]
    [InlineData("EU500", "other=B new=3 held=4 amount=2.5 announced=2024-01-02", 1_750_000, "1750000")]
    [InlineData("BEL20", "other=B new=3 held=4 amount=2.5 announced=2024-01-02", 1_750_000, "1750000")]
    [InlineData("AAX", "other=B new=1 held=1", 1_000_000, "1000000")]
    public void In_a_takeover_the_divisor_moves_for_what_leaves_the_index(
        string index,
        string terms,
        int bidderShares,
        string divisor
    )
    {
        using var desk = Closed(Two(index).Action("takeover", "A", ExDate, terms).Closes("A", ExDate, price: null));
        Assert.Equal(
            (bidderShares, $"10.00 10.00 10.00 {divisor}"),
            (desk.Line(index, ExDate, "B").Shares, Figures(desk, index))
        );
    }

    [Fact]
    public void Dividend_points_add_up_take_corrections_and_restart_after_settlement()
    {
        // A dividend of 1 is half a point. The settlement is on 20 December.
        using var desk = Closed(
            new Market("XAMS", "2024-12-24")
                .Company("A B")
                .Launch("AEX", "A B", "2024-12-16")
                .Row("launch", "index=AEXDI date=2024-12-16 level=0")
                .Row("tax", $"date={Start} country=NL withholding=25%")
                .Action("dividend", "A", "2024-12-17", "amount=0.111")
                .Action("special-dividend", "A", "2024-12-24", "amount=1")
                .Action("dividend-correction", "A", "2024-12-19", "corrects=dividend-A amount=0.2")
                .Action("dividend", "B", "2024-12-23", "amount=0.5")
                .Row("actions", "id=late type=dividend-correction instrument=A ex_date=2024-12-24 corrects=dividend-A amount=0")
        );
        Assert.Equal(
            "0.000 0.056 0.056 0.100 0.100 0.250 0.250",
            string.Join(' ', desk.Table("levels AEXDI").Select(row => row["level"]))
        );
    }

    private static Market Two(string index) =>
        Of(index, ExDate).Company("A B").Row("tax", $"date={Start} country={(index == "BEL20" ? "BE" : "NL")} withholding=25%");

    private static string Figures(Desk desk, string index)
    {
        var row = desk.Table($"levels {index} --from {ExDate}")[0];
        return $"{row["level"]} {row["net"]} {row["gross"]} {row.Number("divisor").Brief()}";
    }
}
