namespace EventLedger.Methodology.Tests;

public sealed class AexSelectionTests
{
    [Fact]
    public void With_no_members_each_index_takes_the_next_25()
    {
        var field = Annual(new(80));
        field.Holds("AEX", "1-25");
        field.Holds("AMX", "26-50");
        field.Holds("ASCX", "51-75");
        Assert.Equal(
            new(Tier: null, 28, new("AEX Family 23-01, 2.2 step 4", "ranks below ASCX's buffer zone, ranks 24 to 27")),
            field.Selection.Placements["78"]
        );
    }

    [Theory]
    [InlineData("26 27", "1-23 26 27")]
    [InlineData("27 28", "1-24 27")]
    [InlineData("28", "1-25")]
    [InlineData("25-27", "1-23 25 26")]
    public void Members_have_priority_at_ranks_24_to_27(string members, string selected) =>
        Annual(new Field(80).In("AEX", members)).Holds("AEX", selected);

    [Theory]
    [InlineData("AMX", 27, "AMX")]
    [InlineData("AEX", 52, "AMX")]
    [InlineData("AMX", 52, "AMX")]
    [InlineData("ASCX", 52, "ASCX")]
    [InlineData("AMX", 53, "ASCX")]
    [InlineData("AEX", 77, "ASCX")]
    [InlineData("ASCX", 77, "ASCX")]
    [InlineData("ASCX", 78, null)]
    public void Priority_goes_to_members_of_the_index_and_of_those_above_it(string now, int number, string? then) =>
        Assert.Equal(then, Annual(new Field(80).In(now, number.Plain())).TierOf(number));

    [Theory]
    [InlineData("1", 0.10, "AEX")]
    [InlineData("1", 0.0999, null)]
    [InlineData("", 0.25, "AEX")]
    [InlineData("", 0.2499, null)]
    public void Velocity_must_be_10_percent_in_the_family_and_25_outside(string inFamily, decimal velocity, string? tier) =>
        Assert.Equal(tier, Annual(new Field(80).In("ASCX", inFamily).Velocity("1", velocity)).TierOf(1));

    [Theory]
    [InlineData(956, 0.15, "ASCX")] // The 20th of the AMX is company 45, of size 956.
    [InlineData(956.01, 0.15, null)]
    [InlineData(956, 0.1499, null)]
    public void The_AScX_asks_15_percent_of_a_company_no_larger_than_the_20th_of_the_AMX(
        decimal size,
        decimal velocity,
        string? tier
    ) => Assert.Equal(tier, Annual(new Field(80).Size("80", size).Velocity("80", velocity)).TierOf(80));

    [Fact]
    public void The_AScX_may_have_fewer_than_25() =>
        Annual(new Field(60).With("55", company => company with { ScreenedOut = Field.Barred })).Holds("ASCX", "51-54 56-60");

    [Fact]
    public void Equal_sizes_rank_by_id() => Annual(new Field(80).Size("24-30", 977)).Holds("AEX", "1-25");

    [Fact]
    public void An_annual_review_notes_who_was_eligible_for_each_index()
    {
        var eligible = Annual(new Field(80).Velocity("79", 0.15m).Velocity("80", 0.10m)).Selection.Eligible;
        Assert.Equal((78, 78, 79), (eligible["AEX"].Count, eligible["AMX"].Count, eligible["ASCX"].Count));
    }

    [Fact]
    public void At_a_quarterly_review_members_stay_whatever_their_rank_velocity_or_screen()
    {
        var field = Quarterly(
            new Field(80)
                .In("ASCX", "2-26")
                .In("AMX", "27-51")
                .In("AEX", "56-80")
                .With("80", company => company with { Velocity = 0, ScreenedOut = Field.Barred })
        );
        field.Holds("AEX", "56-80");
        field.Holds("AMX", "27-51");
        field.Holds("ASCX", "2-26");
    }

    [Theory]
    [InlineData("23", "1-22 24-26", "1-25", "26-50")]
    [InlineData("24", "1-23 25 26", "1-23 25 26", "24 27-50")]
    public void A_newly_listed_company_enters_at_rank_23_and_the_smallest_member_moves_down(
        string listed,
        string members,
        string aex,
        string amx
    )
    {
        var field = Quarterly(new Field(76).NewlyListed(listed).In("AEX", members).In("AMX", "27-51").In("ASCX", "52-76"));
        field.Holds("AEX", aex);
        field.Holds("AMX", amx);
        field.Holds("ASCX", "51-75");
    }

    [Theory]
    [InlineData(0.25, "AEX")]
    [InlineData(0.2499, null)]
    public void A_newly_listed_company_must_be_liquid(decimal velocity, string? tier) =>
        Assert.Equal(
            tier,
            Quarterly(
                    new Field(76)
                        .NewlyListed("1")
                        .Velocity("1", velocity)
                        .In("AEX", "2-26")
                        .In("AMX", "27-51")
                        .In("ASCX", "52-76")
                )
                .TierOf(1)
        );

    [Theory]
    [InlineData("50", "26-49 51", "AMX")]
    [InlineData("51", "26-50", "ASCX")]
    public void A_company_that_loses_its_place_enters_the_next_index_at_rank_25(string loser, string amx, string tier)
    {
        var field = new Field(76).NewlyListed("1").In("AEX", $"2-25 {loser}").In("AMX", amx).In("ASCX", "52-76");
        Assert.Equal(tier, Quarterly(field).TierOf((int)Number(loser)));
    }

    [Fact]
    public void The_company_that_loses_its_place_needs_rank_25_even_if_a_smaller_one_stays()
    {
        // Company 26 comes from the AEX, and the AMX's ranking starts with 25 larger members of the AScX.
        var field = new Field(76).NewlyListed("1").In("AEX", "2-26").Size("26", 949.5m).In("ASCX", "27-51").In("AMX", "52-76");
        Quarterly(field).Holds("AMX", "52-76");
    }

    [Theory]
    [InlineData("1", "AEX")]
    [InlineData("", null)]
    public void A_vacancy_goes_to_the_largest_that_was_eligible_at_the_annual_review(string eligible, string? tier)
    {
        var field = new Field(76)
            .Velocity("1", 0)
            .In("AEX", "2-26")
            .In("AMX", "27-51")
            .In("ASCX", "52-76")
            .With("2", company => company with { Disqualified = Field.Barred });
        Quarterly(field, [new("AEX", [eligible]), new("AMX", []), new("ASCX", [])]);
        Assert.Equal(tier, field.TierOf(1));
        field.Holds("AEX", tier is null ? "3-27" : "1 3-26");
    }

    [Fact]
    public void With_no_annual_review_on_record_a_vacancy_goes_to_the_largest_eligible_now() =>
        Quarterly(new Field(80).Velocity("1", 0.2m).In("AEX", "4-27").In("AMX", "28-52").In("ASCX", "53-77"))
            .Holds("AEX", "2 4-27");

    private static Field Annual(Field field)
    {
        foreach (var tier in Tiers.Of("aex"))
            new AexSelection(field.Companies, eligibleAtAnnual: null, field.Selection, Book("aex")).Annual(tier);
        return field;
    }

    private static Field Quarterly(Field field, EligibleCompanies[]? eligible = null)
    {
        foreach (var tier in Tiers.Of("aex"))
            new AexSelection(field.Companies, eligible, field.Selection, Book("aex")).Quarterly(tier);
        return field;
    }
}
