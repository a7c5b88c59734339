using EventLedger.Tests.Intake;
using EventLedger.Tests.Reviews;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>What is accepted, but must not pass without a word.</summary>
public sealed class WarningTests
{
    [Fact]
    public void A_spun_off_line_that_counts_as_zero_is_named_at_entry_at_the_close_and_in_status()
    {
        using var desk = Launched();

        desk.Run($"action spin-off A --ex-date {Tuesday} --other C --new 1 --held 2").Error.Mentions("C counts as zero");
        desk.Close(Tuesday, "A=80").Error.Mentions("C, spun off from A", "counts as zero");
        Assert.Single(desk.Attention("line")).Mentions("counts as zero");

        desk.Close(Wednesday, "A=80 C=40");
        Assert.Empty(desk.Attention("line"));
    }

    [Fact]
    public void A_removal_that_defaults_to_zero_says_what_it_costs_and_is_a_judgement()
    {
        const string Removal = $"action removal A --ex-date {Wednesday}";
        using var desk = Launched();
        desk.Run($"action suspension A --ex-date {Tuesday}");
        desk.Close(Tuesday, "B=100");

        desk.Refused(Removal).Mentions("judgement", "leaves at zero", "TWO 500.00 points", "--reason");
        desk.Run($"{Removal} --reason Bankrupt").Error.Mentions("TWO 500.00 points");
        desk.Close(Wednesday, "B=100").Error.Mentions("TWO 500.00 points");

        desk.Proved().Section("judgements").Mentions("cost 500.00 points", "Bankrupt");
    }

    [Theory]
    [InlineData("action withdraw R")]
    [InlineData($"action amend R --ex-date {Friday}")]
    public void A_removal_that_falls_to_zero_when_a_resumption_goes_says_so(string command)
    {
        using var desk = Launched();
        desk.Run($"action suspension A --ex-date {Tuesday}");
        desk.Run($"action resumption A --ex-date {Wednesday} --id R");
        desk.Run($"action removal A --ex-date {Thursday}");

        desk.Run($"{command} --reason Postponed").Error.Mentions("leaves at zero", "TWO 500.00 points");
    }

    [Theory]
    [InlineData("euronext")]
    [InlineData("XAMS")]
    public void A_holiday_on_a_day_with_closes_is_warned_of(string calendar)
    {
        using var desk = Launched();
        desk.Import(Prices(Tuesday, "A=100"));

        desk.Run($"enter holiday --calendar {calendar} --date {Tuesday}").Error.Mentions("has a close on that day");
    }

    [Fact]
    public void A_member_that_no_longer_qualifies_is_named_until_its_exit_is_entered()
    {
        using var desk = Launched();

        desk.Run($"enter instrument --instrument A --date {Tuesday} --market XPAR")
            .Error.Mentions("A no longer qualifies for TWO");
        desk.Close(Tuesday, "A=100").Error.Mentions("A no longer qualifies for TWO");
        Assert.Single(desk.Attention("line")).Mentions("XPAR");

        desk.Run($"action removal A --ex-date {Wednesday}");
        Assert.Empty(desk.Attention("line"));
    }

    [Fact]
    public void A_given_composition_that_breaks_the_cap_is_named_and_used()
    {
        using var desk = new Desk();

        desk.Import(Files(more: "capping = \"AEX\"")).Error.Mentions("breaks its cap", "weighs 50%", "15%");
        desk.Run("close").Error.Mentions("breaks its cap");

        Assert.Equal("A=100 B=100", desk.Shares(Monday));
    }

    [Fact]
    public void A_correction_under_an_approved_review_is_named_at_once_in_status_and_at_the_close()
    {
        const string Outdated = "2024-03 review of AEX rests on a fact that has been corrected";
        using var desk = Market.Closed(Market.Of("AEX", Market.AfterMarch).Company("A B"), "--through 2024-03-14");
        desk.Run("review approve AEX");

        desk.Run($"enter shares --instrument A --date 2024-02-01 --shares 1500000 --correct --reason Missed")
            .Error.Mentions(Outdated);
        desk.Run("status").Prose.Mentions(Outdated);
        desk.Run("close --through 2024-03-15").Error.Mentions(Outdated);
        Assert.Contains(desk.Table("checks list"), row => row["check"] == "outdated-review");

        desk.Run("review approve AEX");
        Assert.DoesNotContain(Outdated, desk.Run("close").Error + desk.Run("status").Prose, StringComparison.Ordinal);
        Assert.Equal(1_500_000, desk.Line("AEX", Market.AfterMarch, "A").Shares);
    }

    [Fact]
    public void A_correction_that_changes_no_review_names_none()
    {
        using var desk = Market.Closed(Market.Of("AEX", Market.AfterMarch).Company("A B"));

        var said = desk.Run("enter close --instrument A --date 2024-02-01 --close 11 --volume 4000 --correct --reason Wrong");

        Assert.DoesNotContain("review", said.Error, StringComparison.Ordinal);
    }
}
