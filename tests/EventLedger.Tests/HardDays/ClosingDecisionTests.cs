using EventLedger.Tests.Intake;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>Which indices close on which days. Beside TWO there is ONE, which holds U in New York and starts at 100.</summary>
public sealed class ClosingDecisionTests : IDisposable
{
    private readonly Desk desk = Launched();

    public ClosingDecisionTests()
    {
        desk.Import(
            (
                "one.toml",
                "code = \"ONE\"\nname = \"One\"\ncorporate_actions = \"europe\"\nmarkets = [\"XNYS\"]\ncurrency = \"USD\""
            ),
            ("launch.csv", $"index,date,level\nONE,{Monday},100"),
            ("composition.csv", $"index,date,instrument,shares\nONE,{Monday},U,10"),
            Prices(Monday, "U=10")
        );
        desk.Run("close");
    }

    public void Dispose() => desk.Dispose();

    [Fact]
    public void One_index_closes_without_the_others()
    {
        desk.Import(Prices(Tuesday, "A=110 U=11"));

        desk.Run("close ONE");

        Assert.Equal(["1000.00", "100.00 110.00"], [desk.Series(), desk.Series("ONE")]);
        desk.Refused("close OEN").Mentions("OEN");
        desk.Run("close");
        Assert.Equal(["1000.00 1050.00", "100.00 110.00"], [desk.Series(), desk.Series("ONE")]);
    }

    [Fact]
    public void An_index_ends_and_the_others_go_on()
    {
        desk.Run($"cease TWO --after {Tuesday} --reason 'Nobody tracks it'");
        Assert.Single(desk.Attention("cessation"));

        desk.Close(Tuesday, "A=110 U=11").Prose.Mentions("TWO has ended");
        desk.Import(("prices.csv", $"date,instrument,close\n{Wednesday},U,12"));
        desk.Run("close");

        Assert.Equal(["1000.00 1050.00", "100.00 110.00 120.00"], [desk.Series(), desk.Series("ONE")]);
        Assert.Empty(desk.Table("status", "attention"));
        desk.Run("daily TWO").Prose.Mentions("It has ended");
        desk.Proved().Section("judgements").Mentions("Cessation of TWO", "Nobody tracks it");
    }

    [Fact]
    public void An_end_does_not_take_closed_days_back_and_can_itself_be_withdrawn()
    {
        desk.Close(Tuesday, "A=110 U=11");

        desk.Refused($"cease TWO --after {Monday} --reason Ended").Mentions($"retract TWO --from {Tuesday}");
        desk.Run($"cease TWO --after {Tuesday} --reason Ended");
        desk.Close(Wednesday, "A=120 U=12");
        desk.Run("withdraw cessation TWO --reason 'It was the other index'");
        desk.Run("close");

        Assert.Equal("1000.00 1050.00 1100.00", desk.Series());
        desk.Proved();
    }

    [Fact]
    public void A_dividend_point_index_ends_with_its_underlying_and_a_sibling_goes_on()
    {
        using var family = Trading.Family("XAMS", "AEX", "AEXAT", "AEXDI");

        family.Run($"cease AEX --after {Monday} --reason Ended").Prose.Mentions("and with it AEXDI");
        family.Close(Tuesday, "A=110 C=100");

        Assert.Equal("AEXAT 1070.00", Assert.Single(family.Table($"levels --from {Tuesday}")).Cells("index", "level"));
        family.Proved("AEXAT");
    }

    [Fact]
    public void On_a_day_on_which_an_exchange_is_down_the_last_prices_stand_by_decision()
    {
        desk.Import(("prices.csv", $"date,instrument,close\n{Tuesday},U,11"), Prices(Wednesday, "A=110 U=12"));

        desk.Run("close", expect: 2).Error.Mentions("nothing in the markets of TWO has a close", "--accept-doubts");
        Assert.Equal(["1000.00", "100.00 110.00 120.00"], [desk.Series(), desk.Series("ONE")]);
        desk.Refused("close --accept-doubts").Mentions("--reason");
        desk.Run("close --accept-doubts --reason 'Amsterdam was down'");

        Assert.Equal("1000.00 1000.00 1050.00", desk.Series());
        desk.Proved().Section("judgements").Mentions($"last prices stand on {Tuesday}", "Amsterdam was down");
    }

    [Fact]
    public void A_markets_holiday_needs_no_closes_and_raises_no_doubt()
    {
        desk.Run("checks set --stop missing-close --reason Strict");
        desk.Run($"enter holiday --calendar XNYS --date {Tuesday}");

        Assert.Equal("", desk.Close(Tuesday, "A=110").Error.Replace($"Closing {Tuesday}", "", StringComparison.Ordinal).Trim());

        Assert.Equal("100.00 100.00", desk.Series("ONE"));
        desk.Run("explain ONE").Prose.Mentions("a holiday on XNYS");
        desk.Proved("ONE");
    }

    [Theory]
    [InlineData($"cease ONE --after {Monday} --reason Ended", "100.00")]
    [InlineData($"enter holiday --calendar XNYS --date {Tuesday}", "100.00 100.00")]
    [InlineData("close ONE --accept-doubts --reason Down", "100.00 100.00")]
    public void Under_four_eyes_each_waits_for_a_second_person(string decision, string levels)
    {
        desk.Import(Prices(Tuesday, "A=110"));
        desk.Run("four-eyes on");

        desk.Try(decision);
        desk.Run("close ONE", expect: 2);
        Assert.Equal("100.00", desk.Series("ONE"));
        desk.Run($"approve {Assert.Single(desk.Table("pending", "changes"))["change"]} --actor approver");
        desk.Run("close ONE");

        Assert.Equal(levels, desk.Series("ONE"));
        desk.Proved("ONE").Section("judgements").Mentions("approver");
    }

    [Fact]
    public void A_new_index_with_its_own_parameters_starts_on_a_day_that_others_have_closed()
    {
        desk.Close(Tuesday, "A=110 U=11");

        desk.Import(
            ("new.toml", "code = \"NEW\"\nname = \"New\"\ncorporate_actions = \"europe\""),
            ("rules.toml", Reviews.Market.RuleChange("NEW", Monday, "tender.adjusts = 0")),
            ("launch.csv", $"index,date,level\nNEW,{Monday},10"),
            ("composition.csv", $"index,date,instrument,shares\nNEW,{Monday},A,1")
        );
        desk.Run("close");

        Assert.Equal("10.00 11.00", desk.Series("NEW"));
    }
}
