using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Corrections;

/// <summary>A splits 2 for 1 on Tuesday, and nobody tells the ledger until Tuesday is closed at 750.</summary>
public sealed class LateActionTests : IDisposable
{
    private const string Split = $"action split A --ex-date {Tuesday} --new 2 --held 1 --id S";

    private readonly Desk desk = Launched();

    public LateActionTests() => desk.Close(Tuesday, "A=50");

    public void Dispose() => desk.Dispose();

    private string[] Outcome(string options = "") =>
        [.. desk.Table($"levels --from {Tuesday} {options}").Select(row => row["level"]), desk.Shares(Wednesday, options)];

    [Fact]
    public void The_operator_has_to_choose() => Assert.Matches("--late restate.*--late next-day", desk.Refused(Split));

    [Theory]
    [InlineData("restate", "1000.00", true)]
    [InlineData("next-day", "750.00", true)]
    [InlineData("restate", "1000.00", false)]
    [InlineData("next-day", "750.00", false)]
    public void Either_choice_is_a_judgement_and_counts_it_once(string choice, string tuesday, bool atOnce)
    {
        if (!atOnce)
            desk.Run($"{Split} --correct --reason Missed");
        var choose = $"{(atOnce ? Split : "action decide S")} --late {choice} --reason Judged";
        desk.Run(choose);
        desk.Close(Wednesday, "A=50");
        var position = desk.Position;
        desk.Run(choose);
        desk.Run($"restate --from {Monday} --reason 'Nothing is left'");

        Assert.Equal([tuesday, "1000.00", "A=200 B=100"], Outcome());
        Assert.Equal(Outcome(), Outcome("--view corrected"));
        Assert.Equal(position, desk.Position);
        Assert.Equal("Judged", Assert.Single(desk.Table("log --type late-action-ruled"))["reason"]);
        desk.Run("verify");
    }

    [Fact]
    public void A_late_dividend_is_reinvested_on_the_next_day()
    {
        desk.Run(
            $"import {desk.Delivery(("actions.csv", $"id,type,instrument,ex_date,amount\nD,dividend,B,{Tuesday},2"))} --late next-day --reason Small"
        );
        desk.Close(Wednesday, "A=50");

        Assert.Equal(["750.00 750.00 750.00", "750.00 758.50 760.00"], [desk.Levels(Tuesday), desk.Levels(Wednesday)]);
    }

    [Fact]
    public void There_is_no_catching_up_past_a_composition_that_may_hold_it_already()
    {
        desk.Import(("composition.csv", $"index,date,instrument,shares\nTWO,{Wednesday},A,200\nTWO,{Wednesday},B,100"));
        desk.Close(Wednesday, "A=50");

        Assert.Contains(
            "may already reflect it",
            desk.Refused($"{Split} --late next-day --reason Judged"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void There_is_no_catching_up_on_new_terms_of_an_action_that_was_applied()
    {
        desk.Run($"action dividend B --ex-date {Wednesday} --amount 1 --id D");
        desk.Close(Wednesday, "A=50");

        Assert.Contains(
            "earlier terms",
            desk.Refused("action amend D --amount 2 --late next-day --reason Final"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("action amend S --ex-date 2024-05-09 --reason Postponed")]
    [InlineData("action withdraw S --reason Postponed;action split B --ex-date 2024-05-09 --new 2 --held 1 --id T")]
    public void An_applied_action_that_moves_to_an_open_day_waits_for_a_restatement(string commands)
    {
        desk.Run($"action split B --ex-date {Wednesday} --new 2 --held 1 --id S");
        desk.Close(Wednesday, "A=50 B=100");
        Array.ForEach(commands.Split(';'), command => desk.Run(command));
        desk.Import(Prices(Thursday, "A=50 B=50"));

        Assert.Contains("count it twice", desk.Refused("close"), StringComparison.Ordinal);
        desk.Run($"restate --from {Wednesday} --reason Postponed");
        desk.Run("close");
        Assert.Equal(("A=100 B=200", "750.00 750.00 750.00"), (desk.Shares(Thursday), desk.Levels(Thursday)));
    }

    [Fact]
    public void A_moved_action_that_had_no_effect_does_not_stop_the_close()
    {
        // At 150 the rights of a share at 100 have no value, so no restatement has anything to take out.
        desk.Run($"action rights B --ex-date {Wednesday} --new 1 --held 4 --price 150 --id R");
        desk.Close(Wednesday, "A=50 B=100");
        desk.Run($"action amend R --ex-date {Thursday} --reason Postponed");

        desk.Close(Thursday, "A=50 B=100");

        Assert.Equal(("A=100 B=100", "750.00 750.00 750.00"), (desk.Shares(Thursday), desk.Levels(Thursday)));
    }

    [Fact]
    public void An_action_that_was_caught_up_on_cannot_come_again_by_a_new_ex_date()
    {
        desk.Run($"{Split} --late next-day --reason Judged");
        desk.Close(Wednesday, "A=50");
        desk.Run($"action amend S --ex-date {Thursday} --reason Moved");
        desk.Import(Prices(Thursday, "A=50"));

        Assert.Contains("count it twice", desk.Refused("close"), StringComparison.Ordinal);
    }

    [Fact]
    public void An_amendment_before_the_catch_up_day_changes_what_is_caught_up_on()
    {
        desk.Run($"{Split} --late next-day --reason Judged");
        desk.Run("action amend S --new 4 --reason Mistyped");
        desk.Close(Wednesday, "A=50");

        Assert.Equal("A=400 B=100", desk.Shares(Wednesday));
    }
}
