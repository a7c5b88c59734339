using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests.Operating;

public sealed class ActionCommandTests : IDisposable
{
    private const string Rights = $"action rights A --ex-date {Tuesday} --new 1 --held 4 --price 50";

    private readonly Desk desk = Launched();

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_dry_run_shows_the_effect_on_every_index_and_records_nothing()
    {
        desk.Import(
            ("shares.csv", $"date,instrument,shares\n{Monday},A,100\n{Monday},B,100"),
            ("launch.csv", $"index,date,level\nAAX,{Monday},2000")
        );
        desk.Run("close");
        var before = desk.Position;

        var effects = desk.Table($"{Rights} --dry-run", "effects");

        Assert.Equal(
            ["AAX 100 90 100 100 10 9.5", "TWO 100 90 100 125 20 21.25"],
            effects.Select(row =>
                row.Cells(
                    "index",
                    "price_before",
                    "price_after",
                    "shares_before",
                    "shares_after",
                    "divisor_before",
                    "divisor_after"
                )
            )
        );
        Assert.Equal(before, desk.Position);
    }

    [Fact]
    public void A_dividend_shows_its_points_and_a_removal_what_the_index_bears()
    {
        Assert.Equal(
            "10 8.5",
            Assert
                .Single(desk.Table($"action dividend A --ex-date {Tuesday} --amount 2", "dividend_points"))
                .Cells("gross_points", "net_points")
        );
        Assert.Equal(
            "-375",
            Assert.Single(desk.Table($"action removal B --ex-date {Friday} --price 25 --reason Decided", "exit_prices"))["points"]
        );
    }

    [Theory]
    [InlineData("y", 0, 1)]
    [InlineData("n", 2, 0)]
    [InlineData("", 2, 0)]
    public void On_a_terminal_it_shows_the_effect_and_asks(string answer, int status, int events)
    {
        var before = desk.Position;

        var ran = desk.Try(Rights, typed: answer);

        Assert.Contains("21.250000", ran.Output, StringComparison.Ordinal);
        Assert.Equal((status, before + events), (ran.Status, desk.Position));
    }

    [Fact]
    public void The_same_notice_twice_adds_nothing_and_other_terms_need_an_amendment()
    {
        desk.Run(Rights);

        Assert.Equal(0, desk.Json(Rights).GetProperty("events").GetInt32());
        Assert.Contains(
            $"action amend A-rights-{Tuesday}",
            desk.Refused(Rights.Replace("50", "40", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_amendment_changes_only_what_it_names()
    {
        desk.Run($"{Rights} --fungible no --id R");

        var effect = Assert.Single(
            desk.Table($"action amend R --price 25 --fungible '' --ex-date {Wednesday} --reason 'Final terms'", "effects")
        );

        Assert.Equal("85 125", effect.Cells("price_after", "shares_after"));
        Assert.Equal($"{Wednesday} new 1, held 4, price 25", Assert.Single(desk.Table("action list")).Cells("ex_date", "terms"));
    }

    [Fact]
    public void The_list_shows_what_is_still_to_go_ex()
    {
        desk.Run($"action dividend A --ex-date {Tuesday} --amount 1 --id D1");
        desk.Run($"action dividend B --ex-date {Friday} --amount 1 --id D3");
        desk.Run($"action split A --ex-date {Thursday} --new 2 --held 1 --id S2");
        desk.Close(Tuesday, "A=99");

        Assert.Equal(["S2", "D3"], desk.Table("action list").Select(row => row["id"]));
        Assert.Equal(["D1", "S2"], desk.Table("action list --instrument A").Select(row => row["id"]));
        Assert.Equal(
            ["A", "B"],
            desk.Table("status", "attention").Where(row => row["kind"] == "action").Select(row => row["subject"])
        );
    }

    [Fact]
    public void Single_facts_are_entered_without_a_file()
    {
        desk.Run("enter instrument --instrument N --name 'Share N' --currency EUR --market XAMS --country NL --ticker NEW");
        desk.Run($"enter close --instrument new --date {Tuesday} --close 12.50 --volume 300");
        desk.Run($"enter shares --instrument N --date {Tuesday} --shares 5000");
        desk.Run($"enter free-float --instrument N --date {Tuesday} --free-float 47.5%");

        Assert.Equal($"{Tuesday} 12.50 300", Assert.Single(desk.Table("prices N")).ToString());
        Assert.Equal("5000", desk.Table("history N", "notices")[0]["listed_shares"]);
        Assert.Equal(0.5m, desk.Json("free-float N").GetProperty("factor").GetDecimal());
    }

    [Fact]
    public void A_suspension_is_overdue_after_five_trading_days_until_it_is_reassessed()
    {
        string Overdue() =>
            Assert.Single(desk.Table("status", "attention"), row => row["kind"] == "suspension").Cells("date", "overdue");
        desk.Run($"action suspension A --ex-date {Tuesday}");
        Array.ForEach([Tuesday, Wednesday, Thursday, Friday], day => desk.Close(day, ""));
        Assert.Equal("2024-05-13 false", Overdue());

        Assert.Contains("overdue", desk.Close("2024-05-13", "").Error, StringComparison.Ordinal);
        Assert.Equal("2024-05-13 true", Overdue());

        desk.Run("action reassess A --until 2024-05-24 --reason 'A statement is due'");
        Assert.Equal("2024-05-24 false", Overdue());
    }
}
