using EventLedger.Tests.Evidence;
using EventLedger.Tests.Intake;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.HardDays;

/// <summary>The index is closed at 1050 on Tuesday and at 1100 on Wednesday.</summary>
public sealed class RetractionTests : IDisposable
{
    private const string Retract = $"retract TWO --from {Wednesday} --reason 'The wrong file'";

    private readonly Desk desk = Launched();

    public RetractionTests()
    {
        desk.Close(Tuesday, "A=110");
        desk.Close(Wednesday, "A=120");
    }

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_retracted_day_is_open_again_and_its_level_stays_on_record()
    {
        var before = desk.Position.Plain();

        desk.Run(Retract);

        Assert.Equal(["1000.00 1050.00", "1000.00 1050.00"], [desk.Series(), desk.Series("TWO --view corrected")]);
        Assert.Equal("1000.00 1050.00 1100.00", desk.Series($"TWO --known-at {before}"));
        desk.Refused($"explain TWO --date {Wednesday}").Mentions("retracted that day", $"--known-at {before}");
        desk.Proved();

        desk.Close(Wednesday, "A=104");

        Assert.Equal(
            ["1100.00 retracted The wrong file", "1020.00 official "],
            desk.Table($"levels --versions --from {Wednesday}").Select(row => row.Cells("level", "status", "reason"))
        );
        var pack = desk.Proved();
        pack.Section("judgements").Mentions($"Retracted the levels from {Wednesday}", "The wrong file");
        pack.WithoutEvents("\"levels-retracted\"").SignedAgain().Fails("levels-retracted");
    }

    [Fact]
    public void It_needs_a_reason_and_adds_nothing_when_repeated()
    {
        desk.Refused($"retract TWO --from {Wednesday}").Mentions("--reason");
        desk.Run(Retract);
        var before = desk.Position;

        desk.Run(Retract).Prose.Mentions("nothing to retract");

        Assert.Equal(before, desk.Position);
    }

    [Fact]
    public void The_restated_days_before_it_stay_restated()
    {
        desk.Run($"action split B --ex-date {Tuesday} --new 2 --held 1 --late restate --reason Missed");

        desk.Run(Retract);
        desk.Close(Wednesday, "A=120 B=50");

        Assert.Equal(("1000.00 1550.00 1100.00", "A=100 B=200"), (desk.Series(), desk.Shares(Wednesday)));
        desk.Proved();
        PackFile.Make(desk, $"TWO --from {Wednesday}").Verified();
    }

    [Fact]
    public void An_action_that_was_to_be_caught_up_on_is_applied_once_on_its_own_day()
    {
        desk.Run($"action split B --ex-date {Wednesday} --new 2 --held 1 --late next-day --reason Missed");

        desk.Run(Retract).Error.Mentions("no longer catches up");
        desk.Close(Wednesday, "A=120 B=50");
        desk.Close(Thursday, "A=120 B=50");

        Assert.Equal(("1000.00 1050.00 1100.00 1100.00", "A=100 B=200"), (desk.Series(), desk.Shares(Thursday)));
        desk.Proved();
    }

    [Fact]
    public void A_mistaken_launch_is_retracted_and_made_again()
    {
        desk.Run($"retract TWO --from {Monday} --reason 'The wrong base level'");
        desk.Run($"enter launch --index TWO --date {Monday} --level 100");
        desk.Run("close");

        Assert.Equal("100.00 105.00 110.00", desk.Series());
        desk.Proved();
    }

    [Fact]
    public void Under_four_eyes_it_waits_and_so_does_the_next_close()
    {
        desk.Run("four-eyes on");
        var change = desk.Json(Retract).GetProperty("pending");
        desk.Import(Prices(Thursday, "A=100"));

        desk.Refused("close").Mentions("would retract");
        Assert.Equal("1000.00 1050.00 1100.00", desk.Series());
        desk.Run($"approve {change} --actor approver");

        Assert.Equal("1000.00 1050.00", desk.Series());
        desk.Proved().Section("judgements").Mentions("approver");
    }

    [Fact]
    public void A_review_whose_cut_off_is_retracted_is_approved_anew()
    {
        using var market = Reviews.Market.Closed(Reviews.Market.Of("AEX", Reviews.Market.AfterMarch).Company("A B"));

        market.Run("retract AEX --from 2024-02-16 --reason Mistaken").Error.Mentions("approved anew");

        market.Run("close", expect: 2).Error.Mentions("cut-off day was retracted");
        market.Run("close --approve-reviews");
        market.Proved("AEX");
    }
}
