using EventLedger.Tests.Intake;
using EventLedger.Tests.Reviews;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>No amendment or withdrawal leaves what an import would refuse.</summary>
public sealed class InvariantTests : IDisposable
{
    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("split A --new 2 --held 1")]
    [InlineData("dividend A --amount 2")]
    [InlineData("removal A")]
    public void An_action_cannot_be_amended_onto_its_twin(string action)
    {
        desk.Run($"action {action} --ex-date {Tuesday} --id first");
        desk.Run($"action {action} --ex-date {Thursday} --id second");

        desk.Refused($"action amend second --ex-date {Tuesday} --reason Moved").Mentions("duplicate", "first", "Withdraw it");
    }

    [Fact]
    public void An_amendment_that_changes_nothing_does_not_claim_to()
    {
        desk.Run($"action split A --ex-date {Tuesday} --new 2 --held 1 --id S");
        var before = desk.Position;

        Assert.DoesNotContain("Amended", desk.Run("action amend S --new 2 --reason Same").Output, StringComparison.Ordinal);
        Assert.Equal(before, desk.Position);
    }

    [Theory]
    [InlineData($"action amend D --ex-date {Friday}")]
    [InlineData("action amend D --instrument B")]
    [InlineData("action amend D --type special-dividend")]
    [InlineData("action amend D --currency USD")]
    [InlineData("action withdraw D")]
    public void A_dividend_stays_true_to_its_correction(string command)
    {
        desk.Run($"action dividend A --ex-date {Tuesday} --amount 2 --id D");
        desk.Run($"action dividend-correction A --ex-date {Thursday} --amount 3 --currency EUR --corrects D --id fix");

        desk.Refused($"{command} --reason Mistaken").Mentions("action fix");
    }

    [Fact]
    public void A_rule_version_on_which_a_later_one_rests_cannot_be_withdrawn()
    {
        desk.Run($"import {desk.RuleChange("aex", "2024-07-01", "AEX.buffer_rank = 40")}");
        desk.Import(
            (
                "later.toml",
                Market.RuleChange("aex", "2024-08-01", "AEX.members = 30").Replace("24-01", "24-02", StringComparison.Ordinal)
            )
        );

        desk.Refused("withdraw rule-book aex --date 2024-07-01 --reason Mistaken").Mentions("AEX.members", "27");
        desk.Run("withdraw rule-book aex --date 2024-08-01 --reason Mistaken");
        desk.Run("withdraw rule-book aex --date 2024-07-01 --reason Mistaken");
    }

    [Fact]
    public void A_holiday_cannot_fall_on_a_launch()
    {
        desk.Import(
            ("one.toml", "code = \"ONE\"\nname = \"One\"\ncorporate_actions = \"europe\""),
            ("launch.csv", $"index,date,level\nONE,{Friday},100")
        );

        desk.Refused($"enter holiday --calendar euronext --date {Friday}").Mentions("launch", "not a trading day");
    }

    [Fact]
    public void A_row_before_an_instruments_first_is_a_correction_of_the_past()
    {
        const string Earlier = "enter instrument --instrument A --country BE --date 2024-06-03";
        using var dated = new Desk();
        dated.Import([
            .. Files().Where(file => file.Name != "instruments.csv"),
            ("instruments.csv", "instrument,name,currency,market,country,date\nA,A,EUR,XAMS,NL,2024-09-02\nB,B,EUR,XAMS,NL,"),
            ("tax-be.csv", "date,country,withholding\n2020-01-01,BE,30%"),
        ]);
        dated.Run($"action dividend A --ex-date {Tuesday} --amount 2");
        dated.Close(Tuesday, "A=98");

        dated.Refused(Earlier).Mentions("also holds for the days before it", "--correct");
        dated.Run($"{Earlier} --correct --reason Belgian");
        dated.Run("explain TWO");
        dated.Close(Wednesday, "A=98");

        Assert.Equal(
            ["990.00 998.50 1000.00", "990.00 997.00 1000.00"],
            [dated.Levels(Tuesday), dated.Levels(Tuesday, "--view corrected")]
        );
        dated.Proved();
    }
}
