using EventLedger.Tests.Intake;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>A goes ex on Tuesday from a close of 100, and the index catches up on a later day.</summary>
public sealed class CatchUpTests : IDisposable
{
    private const string Late = $"--ex-date {Tuesday} --late next-day --reason Missed";

    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("rights A --new 1 --held 4 --price 50", 90, "1000.00", "A=125 B=100", 21.25)]
    [InlineData("special-dividend A --amount 10", 90, "1000.00", "A=100 B=100", 19)]
    [InlineData("other-rights A --amount 10", 90, "1000.00", "A=100 B=100", 19)]
    [InlineData("tender A --fraction 20% --price 140", 90, "1000.00", "A=80 B=100", 17.2)]
    [InlineData("bonus A --new 1 --held 4", 80, "1000.00", "A=125 B=100", 20)]
    // The share has doubled since: without the action it would stand at 200.
    [InlineData("special-dividend A --amount 25", 150, "1500.00", "A=100 B=100", 16.6667)]
    [InlineData("rights A --new 1 --held 4 --price 50", 180, "1500.00", "A=125 B=100", 21.6667)]
    // The rights had value on their own day, although the share has fallen below their price since.
    [InlineData("rights A --new 1 --held 4 --price 50", 45, "750.00", "A=125 B=100", 20.8333)]
    public void A_line_that_trades_ex_opens_at_its_close(
        string action,
        decimal close,
        string level,
        string shares,
        double divisor
    )
    {
        desk.Close(Tuesday, $"A={close.Plain()}");

        desk.Run($"action {action} {Late}");
        var opening = desk.Table("daily TWO", "lines").Single(row => row.Cells("at", "instrument") == "open A");
        desk.Close(Wednesday, $"A={close.Plain()}");

        Assert.Equal(close, opening.Number("price"));
        Assert.Equal((level, shares), (desk.Series($"TWO --from {Wednesday}"), desk.Shares(Wednesday)));
        Assert.Equal((decimal)divisor, desk.Divisor(Wednesday), 4);
        desk.Run("explain TWO").Prose.Mentions("first valued at");
        desk.Proved();
    }

    [Fact]
    public void A_line_that_has_not_traded_since_is_adjusted_as_usual()
    {
        desk.Close(Tuesday, "B=100");

        desk.Run($"action special-dividend A --amount 10 {Late}");
        desk.Close(Wednesday, "A=90");

        Assert.Equal(("1000.00 1000.00 1000.00", 19), (desk.Series(), desk.Divisor(Wednesday)));
        desk.Proved();
    }

    [Fact]
    public void A_late_spin_off_brings_its_company_in_at_the_price_at_which_it_trades()
    {
        desk.Close(Tuesday, "A=90 C=20");

        desk.Run($"action spin-off A --other C --new 1 --held 2 --price 16 {Late}");
        desk.Close(Wednesday, "A=90 C=20");

        Assert.Equal(("1000.00 950.00 1000.00", "A=100 B=100 C=50"), (desk.Series(), desk.Shares(Wednesday)));
        desk.Proved();
    }

    [Fact]
    public void A_late_dividend_is_paid_on_the_shares_of_its_own_day()
    {
        desk.Close(Tuesday, "A=100");
        desk.Run($"action split A --ex-date {Wednesday} --new 2 --held 1");
        desk.Close(Wednesday, "A=50");

        desk.Run($"action dividend A --amount 2 {Late}");
        desk.Close(Thursday, "A=50");

        Assert.Equal("1000.00 1008.50 1010.00", desk.Levels(Thursday));
        desk.Proved();
    }

    [Fact]
    public void A_late_dividend_leaves_a_close_of_any_length_as_it_is()
    {
        desk.Close(Tuesday, "A=100.0000000000000000001");

        desk.Run($"action dividend A --amount 2 {Late}");
        desk.Close(Wednesday, "A=100");

        Assert.Equal("1000.00 1008.50 1010.00", desk.Levels(Wednesday));
        desk.Proved();
    }

    [Fact]
    public void A_catch_up_says_what_gap_it_leaves_if_the_lines_have_changed_since()
    {
        desk.Close(Tuesday, "A=50 C=100");
        desk.Run($"action special-dividend B --ex-date {Wednesday} --amount 50");
        desk.Close(Wednesday, "A=50 B=50");

        // The dividend met a level of 750, which made the divisor 10,000 / 750 instead of 15.
        desk.Run($"action split A --new 2 --held 1 {Late} --dry-run")
            .Error.Mentions("lasting gap", "gives 1125.00", "would give 1000.00");
    }

    [Fact]
    public void A_catch_up_that_mends_everything_warns_of_no_gap()
    {
        desk.Close(Tuesday, "A=50");

        Assert.DoesNotContain("gap", desk.Run($"action split A --new 2 --held 1 {Late}").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_new_ex_date_says_that_the_catch_up_has_lapsed()
    {
        desk.Close(Tuesday, "A=100");
        desk.Close(Wednesday, "A=50");
        desk.Run($"action split A --new 2 --held 1 --id S {Late}");

        desk.Run($"action amend S --ex-date {Wednesday} --reason Mistyped")
            .Error.Mentions("no longer caught up on", "action decide S");
        desk.Run("action decide S --late next-day --reason Missed");
        desk.Close(Thursday, "A=50");

        Assert.Equal("1000.00 1000.00 750.00 1000.00", desk.Series());
    }

    [Fact]
    public void There_is_no_catching_up_past_cash_that_was_taken_off_a_stale_price()
    {
        desk.Run($"action special-dividend A --ex-date {Wednesday} --amount 10");
        desk.Close(Tuesday, "B=100");
        desk.Close(Wednesday, "B=100");

        desk.Refused($"action split A --new 2 --held 1 {Late}").Mentions("has not traded since", "Restate instead");
    }

    [Fact]
    public void There_is_no_catching_up_on_a_split_of_shares_that_a_takeover_has_handed_over_since()
    {
        desk.Close(Tuesday, "A=50");
        desk.Run($"action takeover A --ex-date {Wednesday} --other B --new 1 --held 2");
        desk.Close(Wednesday, "B=100");

        desk.Refused($"action split A --new 2 --held 1 {Late}").Mentions("has changed the same lines", "Restate instead");
    }
}
