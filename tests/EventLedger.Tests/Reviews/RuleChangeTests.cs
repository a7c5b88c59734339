using static EventLedger.Tests.Reviews.Market;

namespace EventLedger.Tests.Reviews;

public sealed class RuleChangeTests
{
    private static readonly string[] Thirty = ["AEX.members = 30", "AEX.certain_rank = 28", "AEX.buffer_rank = 32"];
    private static readonly string[] Slower = ["BEL20.velocity.newcomer = \"25%\"", "BEL20.velocity.member = \"15%\""];

    [Theory]
    [InlineData("2024-06-21", "A B", "bel 24-01")]
    [InlineData("2024-06-24", "A", "bel 18-02")]
    public void A_review_follows_and_names_the_version_in_force_on_its_effective_date(
        string effective,
        string members,
        string version
    )
    {
        using var desk = Closed(Brussels().File("change.toml", RuleChange("bel", effective, Slower)));
        Assert.Equal(("A", members), (desk.Members("BEL20", AfterMarch), desk.Members("BEL20", AfterJune)));
        Assert.Equal(version, desk.Json("review propose BEL20 --month 2024-06").GetProperty("rule_books").GetString());
        Assert.Contains("bel 18-02", desk.Run("explain BEL20 --date 2024-06-20").Prose, StringComparison.Ordinal);
        Assert.Contains("bel 24-01", desk.Run($"explain BEL20 --date {AfterJune}").Prose, StringComparison.Ordinal);
    }

    [Fact]
    public void No_proposal_or_approval_survives_a_change_of_its_rules()
    {
        using var desk = Closed(Brussels(), "--approve-reviews --through 2024-06-19");
        desk.Run("review approve BEL20");
        Assert.Equal("A", desk.Table("review propose BEL20", "lines").Instruments());

        desk.Run($"import {desk.RuleChange("bel", "2024-06-21", Slower)}");
        Assert.Equal("A B", desk.Table("review propose BEL20", "lines").Instruments());
        Assert.Contains("before its rules last changed", desk.Run("close", expect: 2).Error, StringComparison.Ordinal);
        desk.Run("review approve BEL20");
        desk.Run("close");
        Assert.Equal("A B", desk.Members("BEL20", AfterJune));
        Assert.Empty(desk.Table("verify --reviews", "departures"));
    }

    [Fact]
    public void A_backdated_change_is_a_correction_and_no_cached_level_survives_it()
    {
        // One new share for two at 4 leaves a price of 8. With the new shares A is 12 of 22 million when it doubles; without, 8 of 18.
        using var desk = Closed(
            Of("EU500", "2024-04-30")
                .Company("A B")
                .Row("shares", "date=2024-01-08 instrument=A shares=1500000")
                .Action("rights", "A", "2024-01-08", "new=1 held=2 price=4")
                .Closes("A", "2024-01-08", 16)
        );
        string Last(string view) => desk.Table($"levels --from 2024-04-30 --view {view}").Single()["level"];
        Assert.Equal("14.44", Last("corrected"));

        var change = desk.RuleChange("europe", "2024-01-05", "rights.ratio_below = 0.6");
        Assert.Contains("--correct", desk.Refused($"import {change}"), StringComparison.Ordinal);
        desk.Run($"import {change} --correct --reason 'Recorded late'");
        Assert.Equal(("14.44", "15.45"), (Last("official"), Last("corrected")));
        desk.Run("verify --reviews");
    }

    [Theory]
    [InlineData("2024-03-01")]
    [InlineData("2024-04-01")]
    public void An_AEX_of_30_takes_the_largest_of_the_AMX_at_the_next_review(string effective)
    {
        using var desk = Closed(
            Of("AEX", AfterJune).Launch("AMX").Companies(56).File("30.toml", RuleChange("aex", effective, Thirty))
        );
        Assert.Equal(Numbered(1, effective == "2024-03-01" ? 30 : 25), desk.Members("AEX", AfterMarch));
        Assert.Equal((Numbered(1, 30), Numbered(31, 55)), (desk.Members("AEX", AfterJune), desk.Members("AMX", AfterJune)));
    }

    [Theory]
    [InlineData("aex", "AEX.members = 30", "It exceeds AEX.buffer_rank")]
    [InlineData("aex", "AEX.member = 25", "AEX.members")]
    [InlineData("bel", "BEL20.velocity.member = 15", "out of range")]
    [InlineData("dax", "AEX.members = 25", "no such rule book")]
    public void A_change_that_makes_no_sense_is_refused(string book, string parameter, string message)
    {
        using var desk = Closed(Of("AEX", Start).Company("A"));
        var change = desk.RuleChange(book, "2024-06-21", parameter);
        Assert.Contains(message, desk.Refused($"import {change}"), StringComparison.Ordinal);
        Assert.Contains(message, desk.Refused($"backtest {change}"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_backtest_compares_levels_turnover_and_members_and_writes_nothing()
    {
        // With B, each has half. B then rises by a fifth.
        using var desk = Closed(Brussels().Closes("B", "2024-04-02", 12));
        var before = desk.Position;
        var result = desk.Json($"backtest {desk.RuleChange("bel", "2024-03-01", Slower)}");
        Assert.Equal(
            "BEL20 2024-04-02 10.00 11.00",
            Desk.Rows(result, "indices").Single().Cells("index", "first_difference", "official", "backtest")
        );
        var march = Desk.Rows(result, "reviews")[0];
        Assert.Equal($"{AfterMarch} 1 2 B", march.Cells("date", "lines_official", "lines_backtest", "only_backtest"));
        Assert.Equal((0, 0.5m), (march.Number("turnover_official"), march.Number("turnover_backtest")));
        Assert.Equal(before, desk.Position);
    }

    [Fact]
    public void A_backtest_from_the_launch_makes_the_first_selection_again()
    {
        using var desk = Closed(Brussels().Closes("B", "2024-01-03", 12));
        var levels = desk.Table($"backtest {desk.RuleChange("bel", Start, Slower)} --daily", "levels");
        Assert.Equal("2024-01-03 10.00 11.00", levels[1].Cells("date", "official", "backtest"));
    }

    [Fact]
    public void A_backtest_keeps_the_reviews_from_before_the_change()
    {
        // A version that was recorded late does not reopen the review of March.
        using var desk = Closed(Brussels().Closes("B", "2024-04-02", 12));
        desk.Run($"import {desk.RuleChange("bel", "2024-03-01", Slower)} --correct --reason 'Recorded late'");
        var change = desk.Delivery(
            ("cap.toml", RuleChange("bel", "2024-06-01", "BEL20.cap = 0.1").Replace("24-01", "24-02", StringComparison.Ordinal))
        );
        Assert.Equal("10.00 10.00", desk.Table($"backtest {change}", "indices").Single().Cells("official", "backtest"));
    }

    [Theory]
    [InlineData("AEX", "", 1, 25)]
    [InlineData("AMX", "", 26, 27)]
    [InlineData("AEXAT", "", 1, 27)]
    [InlineData("BEL20", "", 1, 20)]
    [InlineData("BELM", "size.fixed_level = 10", 21, 27)]
    [InlineData("EZ300", "EZ300.members = 10", 1, 10)]
    public void A_users_index_takes_any_familys_review(string review, string departure, int first, int last)
    {
        var market = new Market("XMAD", AfterMarch)
            .Companies(27)
            .Launch("OWN", "C01")
            .File("own.toml", Own($"review = \"{review}\""));
        using var desk = Closed(departure == "" ? market : market.File("own-rules.toml", RuleChange("OWN", Start, departure)));
        Assert.Equal(Numbered(first, last), desk.Members("OWN", AfterMarch));
        var stays = desk.Table("review propose OWN --month 2024-03", "ranking").Where(row => row["goes_to"] == "OWN");
        Assert.Equal(Numbered(first, last), stays.Instruments());
    }

    [Theory]
    [InlineData("review = \"EU500\"\ncapping = \"AEX\"", "", 0.15)]
    [InlineData("review = \"AEX\"\ncapping = \"BEL20\"", "", 0.12)]
    [InlineData("capping = \"AETAW\"", "BIG", 0.09)]
    [InlineData("review = \"AEX\"", "", 0.36)]
    public void A_users_index_takes_any_familys_capping(string rules, string given, double weight)
    {
        // The twenty others have 17.9 million shares together, and BIG has 9/16 of that.
        using var desk = Closed(
            new Market("XMAD", AfterMarch)
                .Companies(20)
                .Company("BIG", shares: 10_068_750)
                .Launch("OWN", given == "" ? "" : $"{given} {Numbered(1, 20)}")
                .File("own.toml", Own(rules))
        );
        Assert.Equal((decimal)weight, desk.Table($"composition OWN --date {AfterMarch}").Of("BIG").Number("weight"), 10);
    }

    [Fact]
    public void A_users_departure_from_a_book_leaves_the_built_in_index_alone()
    {
        using var desk = Closed(
            new Market("XMAD", Start)
                .Company("A B")
                .Launch("OWN")
                .Launch("EZ300")
                .File("own.toml", Own("review = \"EZ300\""))
                .File("own-rules.toml", RuleChange("OWN", Start, "EZ300.members = 1"))
        );
        Assert.Equal(("A", "A B"), (desk.Members("OWN", Start), desk.Members("EZ300", Start)));
    }

    /// <summary>B's velocity is about 30%.</summary>
    private static Market Brussels() => Of("BEL20", AfterJune).Company("A").Company("B", daily: 0.0012m);

    private static string Own(string rules) =>
        $"code = \"OWN\"\nname = \"Own\"\ncorporate_actions = \"europe\"\nmarkets = [\"XMAD\"]\n{rules}";
}
