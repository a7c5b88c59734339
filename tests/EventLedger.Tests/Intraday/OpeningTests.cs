using EventLedger.Tests.HardDays;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests;

/// <summary>A is 70% of each index, B 10% and C 20%.</summary>
public sealed class OpeningTests
{
    [Theory]
    [InlineData("AEX", "09:00:01 A 100,09:00:02 B 100,09:01:01 C 100", "09:01:15")]
    [InlineData("AEX", "09:00:01 A 100,09:00:02 B 100", "09:05:00")]
    [InlineData("AEX", "09:00:01 A 100,09:06:01 B 100", "09:06:15")]
    [InlineData("AEX", "09:00:01 A 500", null)]
    [InlineData("AEX", "09:00:01 A 1,09:00:02 B 1", "09:05:00")]
    [InlineData("ASCX", "09:00:01 A 100", "09:05:00")]
    [InlineData("BEL20", "09:00:01 A 100", null)]
    [InlineData("BEL20", "09:00:01 A 100,09:00:02 B 100", "09:05:00")]
    [InlineData("BELS", "09:00:01 A 100", "09:05:00")]
    [InlineData("EU500", "09:06:00 B 100", "09:00:00")]
    public void An_index_opens_by_its_rule_book(string index, string trades, string? opening)
    {
        using var desk = Trading.Family(index.StartsWith('B') ? "XBRU" : "XAMS", index);

        var rows = desk.Play("09:07", trades.Split(','));

        Assert.Equal(29, rows.Count);
        Assert.All(rows, row =>
        {
            var order = string.CompareOrdinal(row["time"][11..19], opening ?? "never");
            Assert.Equal(
                order < 0 ? "pre-opening"
                    : order == 0 ? "opening"
                    : "live",
                row["status"]
            );
        });
    }

    [Fact]
    public void An_all_share_index_opens_with_its_first_level()
    {
        using var desk = Trading.Family("XAMS", "AEX", "AAX");

        var rows = desk.Play("09:00:15", "09:00:01 B 110");

        Assert.Equal(["09:00:00 1000.00 opening", "09:00:15 1010.00 live"], rows.Of("AAX"));
        Assert.Equal(["09:00:00 1000.00 pre-opening", "09:00:15 1010.00 pre-opening"], rows.Of("AEX"));
    }

    [Theory]
    [InlineData(110, "1010.00", "so it has no opening level.\n")]
    [InlineData(120, "1020.00", "Its last level was 1010.00, but the recorded closes give 1020.00")]
    public void An_index_that_never_opens_has_no_opening_level(int close, string level, string warning)
    {
        using var desk = Trading.Family("XAMS", "AEX").EndingAt("09:06");
        desk.Import(Prices(Tuesday, $"B={close.Plain()}"));

        var ran = desk.Run(desk.Playing("09:00:01 B 110"));

        Assert.Equal(["09:05:45 1010.00 pre-opening", $"09:06:00 {level} closing"], desk.Table("live levels").Of("AEX")[^2..]);
        Assert.Equal("", desk.Table("levels")[^1]["open"]);
        Assert.Contains(warning, ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_BEL_index_that_never_opens_closes_on_its_last_pre_opening_level()
    {
        using var desk = Trading.Family("XBRU", "BEL20").EndingAt("09:06");
        desk.Import(Prices(Tuesday, "B=120"));

        Assert.Contains(
            "closes on its last pre-opening level",
            desk.Run(desk.Playing("09:00:01 B 110")).Error,
            StringComparison.Ordinal
        );

        Assert.Equal("1000.00 1010.00", desk.Series("BEL20"));
        desk.Proved("BEL20");

        desk.Run($"withdraw pre-opening-close BEL20 --date {Tuesday} --reason 'The feed was down'");
        desk.Run($"restate --from {Tuesday} --reason 'The feed was down'");

        Assert.Equal("1000.00 1020.00", desk.Series("BEL20"));
        desk.Proved("BEL20");
    }

    [Fact]
    public void A_dividend_point_index_appears_once()
    {
        // 2.00 on A's 70 shares, over a divisor of 10.
        using var desk = Trading.Family("XAMS", "AEX", "AEXDI", "EZBANKS", "EZBDI").EndingAt("13:01");
        desk.Import(("actions.csv", $"id,type,instrument,ex_date,amount\nd,dividend,A,{Tuesday},2"), Prices(Tuesday, "A=98"));

        var rows = desk.Table(desk.Playing("09:00:01 A 98"));

        Assert.Equal(["13:00:00 14.000 closing"], rows.Of("AEXDI"));
        Assert.Equal(["12:00:00 14.000 closing"], rows.Of("EZBDI"));
        Assert.Equal("14.000  ", desk.Levels(Tuesday, index: "AEXDI"));
        Assert.Contains("added 14 points", desk.Run("explain AEXDI --time 13:00").Prose, StringComparison.Ordinal);
        desk.Run("verify");
    }

    [Fact]
    public void The_operator_delays_suspends_and_marks_levels_and_the_reasons_are_in_the_explanation()
    {
        using var desk = Launched().EndingAt("09:01:45");
        desk.Run("live delay TWO --until 09:00:15 --reason 'The auction is late'");
        desk.Run("live resume --at 09:01:30 --reason 'All is well'");
        desk.Run("live suspend --at 09:00:30 --reason 'The feed is down'");
        desk.Run("live indicative TWO --at 09:01 --reason 'One market is missing'");

        var rows = desk.Table(desk.Playing("09:00:01 A 102", "09:00:31 A 200", "09:01:16 A 104"));
        desk.Close(Tuesday, "A=104");

        Assert.Equal(
            [
                "09:00:00 1000.00 pre-opening",
                "09:00:15 1010.00 opening",
                "09:01:00 1500.00 indicative",
                "09:01:15 1500.00 indicative",
                "09:01:30 1020.00 live",
            ],
            rows.Of()
        );
        Assert.Equal("1010.00 1020.00 1010.00", desk.Table("levels")[^1].Cells("open", "high", "low"));
        var story = desk.Run("explain TWO --time 09:00:45").Prose;
        Assert.Contains("stood at 1010.00 at 09:00:15", story, StringComparison.Ordinal);
        Assert.Contains("The feed is down", story, StringComparison.Ordinal);
        Assert.DoesNotContain("One market is missing", story, StringComparison.Ordinal);
        desk.Run("verify");
    }

    [Fact]
    public void A_decision_needs_a_reason_and_cannot_reach_back()
    {
        using var desk = Launched();
        desk.Play("09:00:30", "09:00:01 A 102");

        Assert.Contains("--reason", desk.Refused("live suspend"), StringComparison.Ordinal);
        Assert.Contains(
            "published through 09:00:30",
            desk.Refused("live suspend --at 09:00:30 --reason Late"),
            StringComparison.Ordinal
        );
        Assert.Contains("opened already", desk.Refused("live delay TWO --reason Late"), StringComparison.Ordinal);
        Assert.Contains("closed already", desk.Refused($"live suspend --date {Monday} --reason Late"), StringComparison.Ordinal);
        desk.Run("live indicative --reason 'From now on'");
        Assert.Equal(["09:00:45 1010.00 indicative"], desk.Play("09:00:45", "09:00:01 A 102").Of());
    }
}
