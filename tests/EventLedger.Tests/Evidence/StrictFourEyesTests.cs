using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Evidence;

/// <summary>Tuesday's closes of 100 are delivered, and the day is open.</summary>
public sealed class StrictFourEyesTests : IDisposable
{
    private const string Overtype = $"enter close --instrument A --date {Tuesday} --close 120";

    private readonly Desk desk = Launched();

    public StrictFourEyesTests()
    {
        desk.Import(Prices(Tuesday, "A=100"), ("rates.csv", $"date,currency,per_eur\n{Tuesday},USD,1.25"));
        desk.Run("checks set --stop large-move --reason test");
        desk.Run("four-eyes on --strict");
    }

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData(Overtype, "1100.00")]
    [InlineData($"enter rate --currency USD --date {Tuesday} --per-eur 2", "1000.00")]
    [InlineData($"withdraw close A --date {Tuesday} --reason test", "1000.00")]
    [InlineData($"enter instrument --instrument A --date {Tuesday} --country BE", "1000.00")]
    [InlineData($"enter instrument --instrument C --date {Tuesday} --market XBRU", "1000.00")]
    [InlineData($"enter instrument --instrument C --date {Tuesday} --currency USD", "1000.00")]
    public void A_change_by_hand_stops_the_close_until_it_is_approved(string command, string level)
    {
        var change = Propose(command);

        Assert.Contains($"change {change} by operator is not approved", desk.Refused("close"), StringComparison.Ordinal);
        desk.Run($"approve {change} --actor approver");
        desk.Run("close");

        Assert.StartsWith(level, desk.Levels(Tuesday), StringComparison.Ordinal);
        desk.Run("verify");
    }

    [Theory]
    [InlineData($"enter close --instrument C --date {Tuesday} --close 5")]
    [InlineData($"enter close --instrument A --date {Tuesday} --close 100 --volume 7")]
    [InlineData($"enter shares --instrument A --date {Wednesday} --shares 5")]
    [InlineData($"enter instrument --instrument A --date {Wednesday} --country NL")]
    [InlineData("enter instrument --instrument N --name New --currency EUR --market XAMS --country NL")]
    public void New_market_data_does_not_wait(string command)
    {
        var before = desk.Position;

        desk.Run(command);

        Assert.Equal(before + 1, desk.Position);
        Assert.Empty(desk.Table("pending", "changes"));
    }

    [Theory]
    [InlineData($"tax --country NL --date {Wednesday} --withholding 99%", "withholding 0.15 becomes 0.99")]
    [InlineData($"shares --instrument A --date {Wednesday} --shares 900", "shares 100 becomes 900")]
    [InlineData($"free-float --instrument A --date {Wednesday} --free-float 0.2", "free_float 0.5 becomes 0.2")]
    [InlineData($"instrument --instrument U --date {Wednesday} --currency EUR", "currency USD becomes EUR")]
    public void A_value_that_is_typed_over_the_one_in_force_waits_and_the_approver_sees_both(string fact, string change)
    {
        desk.Import(
            ("shares.csv", $"date,instrument,shares\n{Tuesday},A,100"),
            ("free-float.csv", $"date,instrument,free_float\n{Tuesday},A,0.5")
        );

        Assert.Contains(change, desk.Run($"pending {Propose($"enter {fact}")}").Prose, StringComparison.Ordinal);
    }

    [Fact]
    public void A_close_on_a_day_that_the_index_skips_does_not_hide_a_large_move()
    {
        desk.Import(
            Prices(Wednesday, "A=124"),
            Prices(Thursday, "A=150"),
            ("holidays.csv", $"calendar,date\neuronext,{Wednesday}")
        );

        Assert.Contains($"after 100 on {Tuesday}", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("approve", "1100.00")]
    [InlineData("reject", "1000.00")]
    public void Of_a_file_only_the_replaced_values_wait(string decision, string level)
    {
        var change = Propose($"import {desk.Delivery(Prices(Tuesday, "A=120 C=40"))}");

        Assert.Equal("40", Assert.Single(desk.Table("prices C"))["close"]);
        Assert.Equal("100", desk.Table("prices A")[^1]["close"]);
        desk.Run($"{decision} {change} --actor approver --reason test");
        desk.Run("close");

        Assert.StartsWith(level, desk.Levels(Tuesday), StringComparison.Ordinal);
        PackFile.Make(desk, "TWO").Verified();
    }

    [Fact]
    public void A_launch_waits_with_its_composition()
    {
        var change = Propose(
            $"import {desk.Delivery(
                ("launch.csv", $"index,date,level\nPX1,{Tuesday},500"),
                ("composition.csv", $"index,date,instrument,shares\nPX1,{Tuesday},P,10"),
                ("instruments.csv", "instrument,name,currency,market,country\nP,Share P,EUR,XPAR,FR"),
                ("prices.csv", $"date,instrument,close\n{Tuesday},P,20")
            )}"
        );
        desk.Run("close");
        Assert.DoesNotContain(desk.Table("levels"), row => row["index"] == "PX1");

        desk.Run($"approve {change} --actor approver");
        desk.Run("close");

        Assert.Equal("500.00 500.00 500.00", desk.Levels(Tuesday, index: "PX1"));

        // The dividend points of PX1 are of its family, which must not pass the day of their launch.
        change = Propose($"enter launch --index CACDI --date {Wednesday} --level 0");
        desk.Run($"enter close --instrument P --date {Wednesday} --close 20");
        Assert.Contains($"change {change} by operator is not approved", desk.Refused("close PX1"), StringComparison.Ordinal);
    }

    [Fact]
    public void Accepting_a_doubt_waits_and_covers_only_the_value_that_was_seen()
    {
        const string Accept = "close --accept-doubts --reason 'A bid'";
        desk.Import(Prices(Wednesday, "A=150"));

        Assert.Contains("accepting its doubts waits", desk.Run(Accept, expect: 2).Error, StringComparison.Ordinal);
        Assert.All([Accept, "close"], again =>
            Assert.Contains("accepting its doubts waits", desk.Refused(again), StringComparison.Ordinal)
        );
        ApproveTheOnlyChange();
        desk.Run($"enter close --instrument A --date {Wednesday} --close 190");
        ApproveTheOnlyChange();
        Assert.Contains("stopped by the check large-move", desk.Refused("close"), StringComparison.Ordinal);
        desk.Run(Accept, expect: 2);
        ApproveTheOnlyChange();
        desk.Run("close");

        Assert.Equal("1450.00 1450.00 1450.00", desk.Levels(Wednesday));
        Assert.Equal("A bid", Assert.Single(desk.Table("checks list --check large-move"))["accepted_because"]);
        Assert.Contains(
            $"Accepted 1 doubt about the inputs of {Wednesday}. operator approved by approver A bid",
            PackFile.Make(desk, "TWO").Verified().Section("judgements"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Only_a_second_person_can_end_strictness()
    {
        Assert.Contains("stays strict", desk.Run("four-eyes on").Prose, StringComparison.Ordinal);
        Propose("four-eyes on --reason 'Too slow'");
        Assert.True(desk.Json("pending").GetProperty("strict").GetBoolean());

        ApproveTheOnlyChange();

        Assert.False(desk.Json(Overtype).TryGetProperty("pending", out _));
        Assert.True(desk.Json("pending").GetProperty("four_eyes").GetBoolean());
    }

    [Theory]
    [InlineData("auditor", "Nobody has the role of approver")]
    [InlineData("operator approver", "second is the only approver")]
    [InlineData("approver", "")]
    public void Turning_it_on_warns_if_nobody_can_approve(string roles, string warning)
    {
        using var fresh = Launched();
        fresh.Run($"access grant second {roles}");

        var said = fresh.Run("four-eyes on").Error;

        Assert.Contains(warning, said, StringComparison.Ordinal);
        Assert.Equal(warning == "", said == "");
    }

    private string Propose(string command) => desk.Json(command).GetProperty("pending").ToString();

    private void ApproveTheOnlyChange() =>
        desk.Run($"approve {Assert.Single(desk.Table("pending", "changes"))["change"]} --actor approver");
}
