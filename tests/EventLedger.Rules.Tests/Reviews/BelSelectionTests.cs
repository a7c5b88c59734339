namespace EventLedger.Methodology.Tests;

/// <summary>The BEL 20 stands at 2, so a size threshold is twice its multiple.</summary>
public sealed class BelSelectionTests
{
    private const decimal Large = 1_000_000;

    [Theory]
    [InlineData(null, 600_000.01, "BEL20")]
    [InlineData(null, 600_000, "BELM")]
    [InlineData("BELM", 600_000, "BELM")]
    [InlineData("BEL20", 400_000, "BEL20")]
    [InlineData("BEL20", 399_999.99, "BELM")]
    [InlineData(null, 110_000.01, "BELM")]
    [InlineData(null, 110_000, "BELS")]
    [InlineData("BEL20", 110_000, "BELS")]
    [InlineData("BELM", 90_000, "BELM")]
    [InlineData("BELM", 89_999.99, "BELS")]
    [InlineData(null, 11_000.01, "BELS")]
    [InlineData(null, 11_000, null)]
    [InlineData("BELM", 11_000, null)]
    [InlineData("BELS", 9_000, "BELS")]
    [InlineData("BELS", 8_999.99, null)]
    public void Size_must_exceed_the_entry_level_or_reach_the_exit_level(string? now, decimal size, string? then) =>
        Assert.Equal(then, Review(Alone(now, size), annual: true).TierOf(1));

    [Theory]
    [InlineData(null, 1_000_000, 0.35, "BEL20")]
    [InlineData("BELM", 1_000_000, 0.3499, "BELM")]
    [InlineData("BEL20", 1_000_000, 0.25, "BEL20")]
    [InlineData("BEL20", 1_000_000, 0.2499, "BELM")]
    [InlineData(null, 1_000_000, 0.15, "BELM")]
    [InlineData(null, 1_000_000, 0.1499, null)]
    [InlineData("BEL20", 1_000_000, 0.10, "BELM")]
    [InlineData("BELS", 1_000_000, 0.10, "BELM")]
    [InlineData("BELM", 1_000_000, 0.0999, null)]
    [InlineData(null, 20_000, 0.15, "BELS")]
    [InlineData(null, 20_000, 0.1499, null)]
    [InlineData("BELS", 20_000, 0.10, "BELS")]
    [InlineData("BELS", 20_000, 0.0999, null)]
    public void Velocity_must_be_35_or_25_percent_for_the_BEL_20_and_15_or_10_below(
        string? now,
        decimal size,
        decimal velocity,
        string? then
    ) => Assert.Equal(then, Review(Alone(now, size).Velocity("1", velocity), annual: true).TierOf(1));

    [Theory]
    [InlineData("", "1-20")]
    [InlineData("21 22", "1-18 21 22")]
    [InlineData("22 23", "1-19 22")]
    [InlineData("20-22", "1-18 20 21")]
    public void Members_have_priority_at_ranks_19_to_22(string members, string selected) =>
        Review(new Field(30, Large).In("BEL20", members), annual: true).Holds("BEL20", selected);

    [Theory]
    [InlineData("1-9 11-21", "1-20")]
    [InlineData("1-10 12-21", "1-10 12-21")]
    public void At_a_quarterly_review_a_company_enters_at_rank_10_and_the_smallest_member_leaves(
        string members,
        string selected
    ) => Review(new Field(40, Large).In("BEL20", members), annual: false).Holds("BEL20", selected);

    [Theory]
    [InlineData("1-19 30", "1-19 30")]
    [InlineData("1-19 31", "1-20")]
    public void At_a_quarterly_review_a_member_leaves_below_rank_30(string members, string selected) =>
        Review(new Field(40, Large).In("BEL20", members), annual: false).Holds("BEL20", selected);

    [Theory]
    [InlineData(600_000.01, "1-20")]
    [InlineData(600_000, "1-19")]
    public void A_vacancy_is_filled_only_above_the_entry_level(decimal size, string selected) =>
        Review(new Field(20, Large).In("BEL20", "1-19").Size("20", size), annual: false).Holds("BEL20", selected);

    [Fact]
    public void A_member_too_many_leaves_for_the_BEL_Mid() =>
        Review(new Field(21, Large).In("BEL20", "1-21"), annual: false).Holds("BELM", "21");

    [Theory]
    [InlineData("BEL20", "BEL20")]
    [InlineData("BELM", null)]
    public void At_a_quarterly_review_only_members_of_the_BEL_20_escape_the_screen(string now, string? then) =>
        Assert.Equal(
            then,
            Review(Alone(now, Large).With("1", company => company with { ScreenedOut = Field.Barred }), annual: false).TierOf(1)
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_National_Bank_is_barred_from_the_BEL_20_only(bool annual)
    {
        var field = new Field(2, Large).With("1", bank => bank with { Profile = bank.Profile with { Isin = "BE0003008019" } });
        Review(field, annual).Holds("BEL20", "2");
        field.Holds("BELM", "1");
    }

    private static Field Alone(string? tier, decimal size) => new Field(1, size).In(tier!, tier is null ? "" : "1");

    private static Field Review(Field field, bool annual)
    {
        var bel = new BelSelection(field.Companies, level: 2, field.Selection, Book("bel"));
        Tiers.Of("bel").ToList().ForEach(annual ? bel.Annual : bel.Quarterly);
        return field;
    }
}
