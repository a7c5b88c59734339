using EventLedger.Tests.HardDays;
using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

/// <summary>Companies that enter or leave through an action. A and B are the index, at a level of 10.</summary>
public sealed class BetweenReviewsTests
{
    private const string ExDate = "2024-02-05";
    private const string DayAfter = "2024-02-06";

    [Theory]
    [InlineData("BEL20", "", 0.15, "A X")]
    [InlineData("BEL20", "", 0.10, "A")]
    [InlineData("BEL20", "holds=A", 1, "A")]
    [InlineData("BEL20", "kind=fund", 1, "A")]
    [InlineData("BEL20", "continuous=no", 1, "A")]
    [InlineData("BEL20", "market=XPAR", 1, "A")]
    [InlineData("BEL20", "isin=BE0003008019", 1, "A")]
    [InlineData("BEL20", "listed=2024-01-08", 1, "A")]
    [InlineData("BEL20", "listed=2024-02-02", 1, "A X")] // Listed because of the offer.
    [InlineData("AEX", "listed=2024-01-08", 0.10, "A X")]
    [InlineData("EU500", "listed=2024-01-08", 0.10, "A X")]
    [InlineData("EU500", "main_listing=no", 1, "A")]
    [InlineData("EU500", "holds=A", 1, "A")]
    public void A_bidder_replaces_its_target_only_if_no_exclusion_applies(
        string index,
        string bidder,
        double freeFloat,
        string members
    )
    {
        using var desk = Closed(
            Given(index)
                .Company("X", bidder, freeFloat: (decimal)freeFloat)
                .Action("takeover", "B", ExDate, "other=X new=1 held=1 announced=2024-01-15")
        );
        Assert.Equal((members, 10), (desk.Members(index, ExDate), desk.Level(index, ExDate)));
    }

    [Theory]
    [InlineData("BEL20", "", 0.15, "A B X")]
    [InlineData("BEL20", "", 0.10, "A B")]
    [InlineData("BEL20", "holds=A", 1, "A B")]
    [InlineData("AEX", "", 0.10, "A B X")]
    [InlineData("EU500", "market=XNYS", 1, "A B")]
    [InlineData("EU500", "kind=right", 1, "A B")]
    public void A_spun_off_company_that_is_not_eligible_leaves_after_its_first_close(
        string index,
        string profile,
        double freeFloat,
        string members
    )
    {
        using var desk = Closed(SplitUp(index, profile, (decimal)freeFloat));
        Assert.Equal(("A B X", members), (desk.Members(index, ExDate), desk.Members(index, DayAfter)));
        Assert.Equal(10, desk.Level(index, DayAfter));
    }

    [Theory]
    [InlineData("BEL20", "market=XNYS", "A", "A")]
    [InlineData("EU500", "market=XNYS", "A", "A")]
    [InlineData("BEL20", "", "A B X", "A X")]
    [InlineData("EU500", "", "A B X", "A X")]
    public void If_no_part_of_a_split_up_qualifies_the_line_leaves_before_it(
        string index,
        string profile,
        string onTheDay,
        string after
    )
    {
        using var desk = Closed(SplitUp(index, profile).Change("B", ExDate, "market=XNYS"));
        Assert.Equal((onTheDay, after), (desk.Members(index, ExDate), desk.Members(index, DayAfter)));
        Assert.Equal(10, desk.Level(index, DayAfter));
    }

    [Fact]
    public void A_BEL_split_up_whose_parts_all_fail_the_exclusions_leaves_before_it()
    {
        using var desk = Closed(
            SplitUp("BEL20", "", freeFloat: 0.10m).Row("free-float", $"date={ExDate} instrument=B free_float=10%")
        );
        Assert.Equal(("A", 10), (desk.Members("BEL20", ExDate), desk.Level("BEL20", ExDate)));
    }

    [Theory]
    [InlineData("AEX")]
    [InlineData("BEL20")]
    [InlineData("EU500")]
    public void A_new_listing_a_share_count_and_a_free_float_wait_for_the_review(string index)
    {
        using var desk = Closed(
            Of(index, AfterMarch)
                .Company("A")
                .Company("B", "listed=2024-01-03")
                .Row("shares", "date=2024-02-16 instrument=A shares=1100000")
                .Row("free-float", "date=2024-02-16 instrument=A free_float=93%")
                .Row("shares", "date=2024-02-19 instrument=A shares=1200000")
                .Action("split", "A", "2024-03-01", "new=2 held=1")
                .Closes("A", "2024-03-01", 5)
        );
        var (before, after) = (desk.Line(index, "2024-03-15", "A"), desk.Line(index, AfterMarch, "A"));
        Assert.Equal(("A", 2_000_000, 1), (desk.Members(index, "2024-03-15"), before.Shares, before.FreeFloat));
        Assert.Equal(("A B", 2_200_000, 0.95m), (desk.Members(index, AfterMarch), after.Shares, after.FreeFloat));
        Assert.Equal(10, desk.Level(index, AfterMarch));
    }

    [Fact]
    public void After_the_cut_off_a_bidder_replaces_its_target_but_no_reserve_fills_a_vacancy()
    {
        using var desk = Closed(
            Of("AEX", AfterMarch)
                .Companies(27)
                .Action("takeover", "C01", "2024-03-01", "amount=10")
                .Action("takeover", "C02", "2024-03-14", "other=C27 new=1 held=1")
        );
        Assert.Equal(Numbered(3, 25) + " C27", desk.Members("AEX", AfterMarch));
    }

    [Fact]
    public void A_bidder_in_a_sibling_index_does_not_replace_its_target()
    {
        using var desk = Closed(
            Given("BEL20").Company("X").Launch("BELM", "X").Action("takeover", "B", ExDate, "other=X new=1 held=1")
        );
        Assert.Equal(("A", 1_000_000), (desk.Members("BEL20", ExDate), desk.Line("BELM", ExDate, "X").Shares));
    }

    [Fact]
    public void In_Brussels_a_bidder_that_holds_no_constituent_replaces_its_target()
    {
        using var desk = Closed(
            Given("BEL20").Company("Y").Company("X", "holds=Y").Action("takeover", "B", ExDate, "other=X new=1 held=1")
        );
        Assert.Equal("A X", desk.Members("BEL20", ExDate));
        desk.Proved("BEL20");
    }

    private static Market Given(string index) =>
        new Market(index == "BEL20" ? "XBRU" : "XAMS", DayAfter).Company("A B").Launch(index, "A B");

    private static Market SplitUp(string index, string profile, decimal freeFloat = 1) =>
        Given(index)
            .Company("X", $"listed={ExDate} {profile}", freeFloat: freeFloat)
            .Action("spin-off", "B", ExDate, "other=X new=1 held=2 price=10")
            .Closes("B", ExDate, 5);
}
