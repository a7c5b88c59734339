using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

/// <summary>Who can be selected. The markets are so small that every eligible company gets a place.</summary>
public sealed class EligibilityTests
{
    [Theory]
    [InlineData("AEX")]
    [InlineData("BEL20")]
    [InlineData("EU500")]
    [InlineData("AAX")]
    public void A_company_has_one_line_and_it_is_the_most_active(string index)
    {
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A")
                .Company("B1", "company=B", shares: 2_000_000, daily: 0.002m)
                .Company("B2", "company=B", daily: 0.005m)
        );
        Assert.Equal("A B2", desk.Members(index, Start));
        Assert.Equal("A B2", desk.Members(index, AfterMarch));
    }

    [Theory]
    [InlineData("AEX", "A OF-X")]
    [InlineData("BEL20", "A OF-X")]
    [InlineData("EU500", "A OF-X")]
    [InlineData("AAX", "A OF-A OF-X")]
    public void A_monoholding_of_a_company_in_the_market_is_only_in_the_All_Share(string index, string members)
    {
        using var desk = Closed(
            Of(index, AfterMarch).Company("A").Company("X", "market=XNYS").Company("OF-A", "holds=A").Company("OF-X", "holds=X")
        );
        Assert.Equal(members, desk.Members(index, Start));
        Assert.Equal(members, desk.Members(index, AfterMarch));
    }

    [Theory]
    [InlineData("AEX", "A")]
    [InlineData("BEL20", "A OF-B")]
    public void In_Brussels_a_monoholding_is_barred_only_if_it_holds_a_constituent(string index, string members)
    {
        using var desk = Closed(Of(index, AfterMarch).Company("A").Company("B", daily: 0).Company("OF-B", "holds=B"));
        Assert.Equal(members, desk.Members(index, AfterMarch));
    }

    [Fact]
    public void The_Europe_family_takes_main_listings_on_main_markets()
    {
        using var desk = Closed(
            Of("EU500", AfterMarch)
                .Launch("EZ300")
                .Company("PRIME", "market=XETR segment=prime-standard")
                .Company("GENERAL", "market=XETR segment=general-standard")
                .Company("LONDON", "market=XLON company=L")
                .Company("AMSTERDAM", "company=L main_listing=no", daily: 0.01m)
        );
        Assert.Equal("LONDON PRIME", desk.Members("EU500", AfterMarch));
        Assert.Equal("PRIME", desk.Members("EZ300", AfterMarch));
    }

    [Theory]
    [InlineData("AEX", "A HOLDING")]
    [InlineData("BEL20", "A HOLDING SHELL SPAC")]
    [InlineData("EU500", "A HOLDING SHELL SPAC")]
    public void A_book_bars_only_the_kinds_that_it_names(string index, string members)
    {
        using var desk = Closed(
            Of(index, Start)
                .Company("A")
                .Company("FUND", "kind=fund")
                .Company("HOLDING", "kind=holding")
                .Company("SHELL", "kind=cash-shell")
                .Company("SPAC", "kind=spac")
        );
        Assert.Equal(members, desk.Members(index, Start));
    }

    [Fact]
    public void The_BEL_Mid_asks_a_member_for_its_market_of_reference_only_once_a_year()
    {
        using var desk = Closed(
            Of("BEL20", AfterJune)
                .Launch("BELM")
                .Companies(10)
                .Company("B C", shares: 100_000)
                .Change("B", "2024-04-02", "reference_market=XPAR")
                .Company("NEW", "reference_market=XPAR", shares: 100_000)
        );
        Assert.Equal("B C", desk.Members("BELM", AfterJune));
    }

    [Fact]
    public void The_Europe_family_does_not_bar_a_target_that_was_no_member()
    {
        using var desk = Closed(
            Of("EU500", AfterMarch)
                .Company("A")
                .Company("B", "listed=2024-01-08")
                .Action("takeover", "B", "2024-01-22", "amount=10")
        );
        Assert.Equal("A B", desk.Members("EU500", AfterMarch));
    }

    [Fact]
    public void The_National_Bank_goes_to_the_BEL_Mid()
    {
        using var desk = Closed(Of("BEL20", AfterJune).Launch("BELM").Company("A").Company("BANK", "isin=BE0003008019"));
        Assert.Equal(("A", "BANK"), (desk.Members("BEL20", AfterJune), desk.Members("BELM", AfterJune)));
    }

    [Theory]
    [InlineData("AEX", "staff=10%", "A B")]
    [InlineData("AEX", "staff=1% assets=20%", "A B")]
    [InlineData("AEX", "staff=9% assets=19% head_office=19%", "A")]
    [InlineData("BEL20", "staff=15%", "A B")]
    [InlineData("BEL20", "staff=14% assets=100%", "A")]
    public void A_member_that_moves_its_market_of_reference_is_tested_at_the_annual_review(
        string index,
        string presence,
        string members
    )
    {
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A B")
                .Change("B", "2024-01-15", "reference_market=XPAR")
                .Row("eligibility", $"date=2024-02-01 family={index} instrument=B decision=kept {presence}")
        );
        Assert.Equal("A B", desk.Members(index, "2024-03-15"));
        Assert.Equal(members, desk.Members(index, AfterMarch));
    }

    [Fact]
    public void A_decision_to_keep_a_member_serves_one_annual_review()
    {
        using var desk = Closed(
            Of("AEX", "2025-03-24")
                .Company("A B")
                .Change("B", "2024-01-15", "reference_market=XLON")
                .Row("eligibility", "date=2024-02-01 family=AEX instrument=B decision=kept staff=50%")
        );
        Assert.Equal(("A B", "A"), (desk.Members("AEX", "2025-03-21"), desk.Members("AEX", "2025-03-24")));
    }

    [Theory]
    [InlineData("AEX")]
    [InlineData("BEL20")]
    [InlineData("EU500")]
    public void A_decision_excludes_a_company_until_it_is_cleared(string index)
    {
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A B C D")
                .Row("eligibility", $"date=2024-01-10 family={index} instrument=B decision=excluded")
                .Row("eligibility", $"date=2024-01-10 family={index} instrument=C decision=excluded")
                .Row("eligibility", $"date=2024-02-16 family={index} instrument=C decision=cleared")
                .Row("eligibility", $"date=2024-02-19 family={index} instrument=D decision=excluded")
        );
        Assert.Equal("A C D", desk.Members(index, AfterMarch));
    }

    [Fact]
    public void The_Recovery_Box_and_Penalty_Bench_count_at_the_annual_review()
    {
        using var desk = Closed(
            Of("AEX", AfterJune)
                .Company("A BOX BENCH LATER")
                .Change("BOX", "2024-02-16", "segment=recovery-box")
                .Change("BENCH", "2024-02-16", "segment=penalty-bench")
                .Change("LATER", "2024-02-19", "segment=penalty-bench")
        );
        Assert.Equal(("A LATER", "A LATER"), (desk.Members("AEX", AfterMarch), desk.Members("AEX", AfterJune)));
    }

    [Theory]
    [InlineData("AEX", "A D31")]
    [InlineData("BEL20", "A D30 D31")]
    [InlineData("EU500", "A D29 D30 D31")]
    public void A_company_must_have_been_listed_long_enough(string index, string members)
    {
        // 8 January to 16 February are six weeks.
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A")
                .Company("D31", "listed=2024-01-05")
                .Company("D30", "listed=2024-01-08")
                .Company("D29", "listed=2024-01-09")
        );
        Assert.Equal(members, desk.Members(index, AfterMarch));
    }

    [Theory]
    [InlineData("2024-02-02", "A")]
    [InlineData("2024-02-05", "A B")]
    public void The_first_20_days_of_trading_do_not_count(string busyDay, string members)
    {
        // B's 20th day is 2 February. It trades on one day only.
        using var desk = Closed(
            Of("BEL20", AfterMarch)
                .Company("A")
                .Company("B", "listed=2024-01-08", daily: 0)
                .Closes("B", busyDay, 10, 500_000)
                .Closes("B", busyDay == "2024-02-02" ? "2024-02-05" : "2024-02-06", 10, 0)
        );
        Assert.Equal(members, desk.Members("BEL20", AfterMarch));
    }

    [Theory]
    [InlineData("2024-02-21", "A B")]
    [InlineData("2024-02-22", "A")]
    public void The_Europe_family_bars_a_company_for_a_year_after_its_takeover(string exDate, string members)
    {
        // Its remaining shares go on trading. The cut-off of March 2025 is 21 February.
        using var desk = Closed(Of("EU500", "2025-03-24").Company("A B").Action("takeover", "B", exDate, "amount=10"));
        Assert.Equal(("A", members), (desk.Members("EU500", "2025-03-21"), desk.Members("EU500", "2025-03-24")));
    }

    [Theory]
    [InlineData("AEX")]
    [InlineData("EU500")]
    public void A_company_that_was_removed_comes_back_only_if_it_trades_again(string index)
    {
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A BACK GONE")
                .Action("removal", "BACK", "2024-02-01")
                .Action("removal", "GONE", "2024-02-01")
                .Closes("GONE", "2024-02-01", price: null)
        );
        Assert.Equal(("A", "A BACK"), (desk.Members(index, "2024-03-15"), desk.Members(index, AfterMarch)));
    }

    [Theory]
    [InlineData("listed=2024-03-01", true)]
    [InlineData("listed=2024-03-01 earlier_listing=XLON", true)]
    [InlineData("listed=2024-03-01 earlier_listing=XBRU", false)]
    [InlineData("listed=2024-03-01 earlier_listing=XPAR", false)]
    public void An_earlier_listing_in_Brussels_or_Paris_is_not_a_new_one(string profile, bool enters)
    {
        using var desk = Closed(Of("AEX", AfterJune).Company("A").Company("B", profile));
        Assert.Equal(enters ? "A B" : "A", desk.Members("AEX", AfterJune));
    }

    [Theory]
    [InlineData("kind=spac", "2024-04-11", "A B")]
    [InlineData("kind=spac", "2024-04-12", "A")]
    [InlineData("kind=fund", "2024-04-11", "A")]
    [InlineData("market=XPAR", "2024-04-11", "A")]
    public void A_former_SPAC_is_newly_listed_on_the_day_of_its_combination(string before, string day, string members)
    {
        // 11 April to 24 May are 31 trading days.
        using var desk = Closed(
            Of("AEX", AfterJune)
                .Company("A")
                .Company("B", $"listed=2023-12-01 {before}")
                .Change("B", day, "kind=ordinary market=XAMS")
        );
        Assert.Equal(members, desk.Members("AEX", AfterJune));
    }

    [Theory]
    [InlineData("BEL20", "A B")]
    [InlineData("AEX", "A")]
    public void In_Brussels_a_spun_off_company_inherits_its_parents_volume(string index, string members)
    {
        // A trades 20% of its shares on each of its first two days. B never trades, and counts 2 + 12 days: 0.4 x 255 / 14.
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A", daily: 0.2m)
                .Company("B", "listed=2024-01-04", daily: 0)
                .Action("spin-off", "A", "2024-01-04", "other=B new=1 held=1 price=5")
                .Closes("A", "2024-01-04", 5)
                .Closes("B", "2024-01-04", 5, 0)
        );
        Assert.Equal(("A B", members), (desk.Members(index, "2024-03-15"), desk.Members(index, AfterMarch)));
    }
}
