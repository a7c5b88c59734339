using EventLedger.Tests.HardDays;
using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

public sealed class AllShareTests
{
    [Fact]
    public void The_ISEQ_covers_both_Dublin_markets_and_spares_Northern_Ireland()
    {
        using var desk = Closed(
            Of("ISEQ", "2024-01-16")
                .Company("MAIN")
                .Company("GROWTH", "market=XESM")
                .Company("BELFAST", "country=XI main_listing=no listed=2024-01-15", daily: 0)
                .Company("LONDON", "country=GB main_listing=no listed=2024-01-15")
        );
        Assert.Equal("GROWTH MAIN", desk.Members("ISEQ", "2024-01-15"));
        Assert.Equal("BELFAST GROWTH MAIN", desk.Members("ISEQ", "2024-01-16"));
    }

    [Fact]
    public void The_ISEQ_is_not_calculated_on_Dublins_own_holidays()
    {
        using var desk = Closed(
            Of("ISEQ", "2024-05-08")
                .Company("A")
                .Action("special-dividend", "A", "2024-05-06", "amount=1")
                .Closes("A", "2024-05-06", 9)
                .Row("holidays", "calendar=euronext-dublin date=2024-05-02")
        );
        Assert.Equal(
            ["2024-04-30 10.00", "2024-05-03 10.00", "2024-05-07 10.00", "2024-05-08 10.00"],
            desk.Table("levels ISEQ --from 2024-04-30").Select(row => $"{row["date"]} {row["level"]}")
        );
    }

    [Fact]
    public void A_foreign_secondary_listing_enters_and_leaves_in_February_and_August()
    {
        // 0.012% a day is just over 3% a year, and 0.011% just under. 3 June to 28 June are 20 trading days.
        const string foreign = "country=US main_listing=no";
        using var desk = Closed(
            Of("AAX", "2025-02-03")
                .Company("HOME", daily: 0)
                .Company("SOLE", "country=US", daily: 0)
                .Company("BUSY", foreign, daily: 0.00012m)
                .Closes("BUSY", "2024-07-01", 10, 0)
                .Company("QUIET", foreign, daily: 0.00011m)
                .Company("D20", $"{foreign} listed=2024-06-03")
                .Company("D19", $"{foreign} listed=2024-06-04")
        );
        Assert.Equal("HOME SOLE", desk.Members("AAX", "2024-07-31"));
        Assert.Equal("BUSY D20 HOME SOLE", desk.Members("AAX", "2024-08-01"));
        Assert.Equal("BUSY D20 HOME SOLE", desk.Members("AAX", "2025-01-31"));
        Assert.Equal("D19 D20 HOME SOLE", desk.Members("AAX", "2025-02-03"));
    }

    [Fact]
    public void A_missing_sector_starts_at_the_years_last_close_and_is_published_from_February()
    {
        using var desk = Closed(
            Of("AAX", "2025-02-04")
                .Company("BANK", "industry=30101010")
                .Company("CHIPS", "industry=10102010 listed=2024-06-03")
                .Closes("CHIPS", "2024-12-31", 20)
                .Closes("CHIPS", "2025-01-15", 22)
                .Company("OIL", "industry=60101000 listed=2025-01-02")
        );
        Assert.Equal(1000, desk.Level("AAX-30", Start));
        Assert.Equal(
            ["2025-02-03 AAX-10 1100.00", "2025-02-04 AAX-10 1100.00"],
            desk.Table("levels")
                .Where(row => row["index"] is not ("AAX" or "AAX-30"))
                .Select(row => $"{row["date"]} {row["index"]} {row["level"]}")
        );
    }

    [Fact]
    public void A_sector_can_be_taken_over_at_its_published_level()
    {
        using var desk = Closed(
            Of("BVL", Start).Company("BANK", "industry=30").Row("launch", $"index=BVL-30 date={Start} level=2732.36")
        );
        Assert.Equal(2732.36m, desk.Level("BVL-30", Start));
    }

    [Fact]
    public void A_sector_without_members_keeps_its_level_until_it_has_one_again()
    {
        using var desk = Closed(
            Of("AAX", "2024-01-19")
                .Company("BANK", "industry=30")
                .Company("MOVER", "industry=10")
                .Closes("MOVER", "2024-01-03", 11)
                .Change("MOVER", "2024-01-08", "industry=30")
                .Closes("MOVER", "2024-01-08", 13.1m)
                .Company("NEW", "industry=10 listed=2024-01-17")
                .Closes("NEW", "2024-01-18", 12)
        );
        Assert.Equal(("", 1100), (desk.Members("AAX-10", "2024-01-17"), desk.Level("AAX-10", "2024-01-17")));
        Assert.Equal(("NEW", 1320), (desk.Members("AAX-10", "2024-01-18"), desk.Level("AAX-10", "2024-01-18")));
        Assert.Equal(("BANK MOVER", 1100), (desk.Members("AAX-30", "2024-01-08"), desk.Level("AAX-30", "2024-01-08")));
    }

    [Fact]
    public void A_company_changes_its_line_at_the_half_yearly_review()
    {
        using var desk = Closed(
            Of("AAX", "2024-02-01").Company("OLD", "company=A").Company("NEW", "company=A listed=2024-01-15", daily: 0.1m)
        );
        Assert.Equal(("OLD", "NEW"), (desk.Members("AAX", "2024-01-31"), desk.Members("AAX", "2024-02-01")));
    }

    [Fact]
    public void A_users_index_can_follow_the_listings_of_its_own_market()
    {
        const string definition = """
            code = "OWN"
            name = "Own"
            corporate_actions = "all-share"
            markets = ["XMAD"]
            review = "all-share"
            """;
        using var desk = Closed(
            new Market("XMAD", "2024-01-09")
                .Company("A")
                .Company("B", "listed=2024-01-08")
                .Launch("OWN")
                .File("own.toml", definition)
        );
        Assert.Equal(("A", "A B"), (desk.Members("OWN", "2024-01-08"), desk.Members("OWN", "2024-01-09")));
    }

    [Fact]
    public void The_BEL_Continuous_follows_the_trading_group_at_once()
    {
        using var desk = Closed(
            Of("BELAS", "2024-01-09")
                .Launch("BELCP")
                .Company("A B")
                .Company("C", "continuous=no")
                .Change("B", "2024-01-09", "continuous=no")
                .Change("C", "2024-01-09", "continuous=yes")
        );
        Assert.Equal(("A B", "A C"), (desk.Members("BELCP", "2024-01-08"), desk.Members("BELCP", "2024-01-09")));
        Assert.Equal("A B C", desk.Members("BELAS", "2024-01-09"));
    }

    [Fact]
    public void New_shares_count_at_once_and_in_full_at_the_previous_close()
    {
        // A is 3 of 4 million shares when it rises by 10%.
        using var desk = Closed(
            Of("AAX", "2024-01-08")
                .Company("A B", freeFloat: 0.2m)
                .Row("shares", "date=2024-01-08 instrument=A shares=3000000")
                .Closes("A", "2024-01-08", 11)
        );
        Assert.Equal(new("A", 3_000_000), desk.Line("AAX", "2024-01-08", "A"));
        Assert.Equal(10.75m, desk.Level("AAX", "2024-01-08"));
    }

    [Fact]
    public void A_foreign_company_enters_at_once_only_if_all_its_trading_is_here()
    {
        using var desk = Closed(
            Of("AAX", "2024-08-01")
                .Company("HOME")
                .Company("SOLE", "country=US listed=2024-05-02", daily: 0)
                .Company("MAIN", "country=US listed=2024-05-02 sole_listing=no", daily: 0)
                .Company("DUTCH", "listed=2024-05-02 sole_listing=no", daily: 0)
        );
        Assert.Equal("DUTCH HOME SOLE", desk.Members("AAX", "2024-05-03"));
        Assert.Equal("DUTCH HOME SOLE", desk.Members("AAX", "2024-07-31"));
        Assert.Equal("DUTCH HOME MAIN SOLE", desk.Members("AAX", "2024-08-01"));
        desk.Proved("AAX");
    }

    [Fact]
    public void A_company_is_foreign_by_the_country_of_its_market_of_reference()
    {
        using var desk = Closed(
            Of("AAX", "2024-01-03")
                .Company("HOME")
                .Company("FRENCH", "country=FR reference_market=XPAR main_listing=no")
                .Company("GERMAN", "country=DE reference_market=XPAR main_listing=no")
        );
        Assert.Equal("FRENCH HOME", desk.Members("AAX", Start));
        desk.Proved("AAX");
    }

    [Fact]
    public void A_spun_off_foreign_listing_stays_until_a_half_yearly_review_tests_it()
    {
        using var desk = Closed(
            Of("AAX", "2024-02-01")
                .Company("A")
                .Company("X", "country=US main_listing=no listed=2024-01-08")
                .Action("spin-off", "A", "2024-01-08", "other=X new=1 held=2")
        );
        Assert.Equal(("A X", "A"), (desk.Members("AAX", "2024-01-31"), desk.Members("AAX", "2024-02-01")));
        desk.Proved("AAX");
    }

    [Fact]
    public void A_sector_index_can_be_discontinued_and_does_not_start_again()
    {
        using var desk = Closed(
            Of("AAX", "2025-02-03").Company("BANK", "industry=30").Company("CHIPS", "industry=10"),
            "--through 2024-12-20"
        );

        desk.Run("cease AAX-30 --after 2024-12-20 --reason Discontinued");
        desk.Run("close");

        Assert.Equal(["AAX", "AAX-10"], desk.Table("levels --from 2025-02-03").Select(row => row["index"]));
        desk.Proved("AAX --from 2024-12-16");
    }

    [Fact]
    public void A_spun_off_company_moves_to_its_own_sector_after_its_first_day()
    {
        using var desk = Closed(
            Of("AAX", "2024-01-09")
                .Company("BANK", "industry=30")
                .Company("CHIPS", "industry=10")
                .Company("X", "industry=10 listed=2024-01-08", shares: 500_000)
                .Action("spin-off", "BANK", "2024-01-08", "other=X new=1 held=2")
                .Closes("BANK", "2024-01-08", 5)
        );
        Assert.Equal(("BANK X", 1000), (desk.Members("AAX-30", "2024-01-08"), desk.Level("AAX-30", "2024-01-08")));
        Assert.Equal(("BANK", "CHIPS X"), (desk.Members("AAX-30", "2024-01-09"), desk.Members("AAX-10", "2024-01-09")));
    }

    [Theory]
    [InlineData("2024-01-10", "A")]
    [InlineData("2024-01-11", "A B")]
    public void A_removed_company_comes_back_only_after_a_close_on_or_after_its_ex_date(string withoutCloses, string members)
    {
        using var desk = Market.Closed(
            Market
                .Of("AAX", "2024-01-12")
                .Company("A B")
                .Action("removal", "B", "2024-01-10")
                .Closes("B", withoutCloses, price: null)
        );

        Assert.Equal(("A", members), (desk.Members("AAX", "2024-01-10"), desk.Members("AAX", "2024-01-11")));
    }
}
