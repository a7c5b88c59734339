using EventLedger.Log;
using EventLedger.Log.Sqlite;
using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests;

public sealed class IntradayReplayTests
{
    private static readonly string[] Day =
    [
        .. Enumerable
            .Range(0, 300)
            .Select(n =>
                $"{new LocalTime(9, 0).PlusSeconds(4 * n).Iso()} {(n % 3 == 0 ? "A" : "B")} {(90 + n * 37 % 200 / 10m).Plain()}"
            ),
    ];

    [Fact]
    public void A_restart_goes_on_from_the_last_tick_whether_or_not_the_earlier_trades_come_again()
    {
        using Desk whole = Launched(),
            restarted = Launched();

        var expected = whole.Play("09:20", Day).Of();

        Assert.Equal(
            expected,
            [
                .. restarted.Play("09:05", Day).Of(),
                .. restarted.Play("09:10", Day).Of(),
                .. restarted.Play("09:20", Day[151..]).Of(),
            ]
        );
        Assert.Equal(expected, restarted.Table("live levels").Of());
    }

    [Fact]
    public async Task Two_publishers_of_one_feed_publish_each_level_once()
    {
        using Desk alone = Launched(),
            first = Launched();
        using var second = new Desk(first.Ledger);

        var printed = await Task.WhenAll(new[] { first, second }.Select(desk => Task.Run(() => desk.Play("09:20", Day).Of())));

        var expected = alone.Play("09:20", Day).Of();
        Assert.Equal(expected, printed.SelectMany(levels => levels).Order(StringComparer.Ordinal));
        Assert.Equal(expected, first.Table("live levels").Of());
        first.Run("verify");
    }

    [Fact]
    public void An_explanation_gives_the_prices_behind_the_last_level_by_then()
    {
        using var desk = Launched().EndingAt("09:01");
        desk.Import(
            ("actions.csv", $"id,type,instrument,ex_date,amount\nx,special-dividend,B,{Tuesday},20"),
            Prices(Tuesday, "A=100 B=80")
        );
        desk.Run(desk.Playing("09:00:01 A 109", "09:00:31 A 100"));

        var answer = desk.Json($"explain TWO --time {Tuesday}T07:00:40Z");

        // The divisor is 18, and A's 900 euro are 50 points.
        Assert.Equal((1050, 18), (answer.GetProperty("level").GetDecimal(), answer.GetProperty("divisor").GetDecimal()));
        Assert.Equal($"{Tuesday}T09:00:30+02:00", answer.GetProperty("time").GetString());
        Assert.Equal(
            ["A 109 09:00:15 50", "B 80  0"],
            Desk.Rows(answer, "movers").Select(row => row.Cells("instrument", "price", "traded_by", "points"))
        );
        Assert.Single(Desk.Rows(answer, "divisor_changes"));
        Assert.Contains("closed at 1000.00", desk.Run("explain TWO --time 09:01").Prose, StringComparison.Ordinal);
        Assert.Contains("no intraday level", desk.Refused("explain TWO --time 08:59"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_correction_and_a_restatement_leave_the_ticks_as_published()
    {
        using var desk = Launched().EndingAt("09:00:30").EndingAt("09:00:30", Wednesday);
        desk.Import(Prices(Tuesday, "A=104"));
        desk.Run(desk.Playing("09:00:01 A 102"));
        desk.Play("09:00:00", $"{Wednesday}T09:00:00 B 100");

        desk.Run($"enter close --instrument A --date {Tuesday} --close 106 --correct --reason Typo");
        desk.Run($"restate --from {Tuesday} --reason Typo");
        desk.Play("09:00:15", $"{Wednesday}T09:00:01 B 100");

        Assert.Equal(["1000.00", "1010.00", "1030.00"], desk.Table($"live levels --date {Tuesday}").Select(row => row["level"]));
        Assert.Equal(["1020.00", "1030.00"], desk.Table("live levels").Select(row => row["level"]));
        Assert.Equal(1020, desk.Json("explain TWO --time 09:00").GetProperty("level").GetDecimal());
        desk.Run("verify");
    }

    [Theory]
    [InlineData("level", "was published as live 1010.01")]
    [InlineData("price", "but replays as live 1015.00")]
    [InlineData("status", "was published as indicative")]
    [InlineData("twice", "is published twice")]
    [InlineData("range", "are not those of its ticks")]
    [InlineData("start", "are not those that replay")]
    public void Verify_finds_a_forged_event_whose_hashes_are_right(string forgery, string message)
    {
        using var desk = Launched();
        desk.Play("09:00:15", "09:00:01 A 102");
        var date = new LocalDate(2024, 5, 7);
        var tick = new IntradayPublished(
            date,
            new(9, 0, 30),
            "",
            "l",
            [
                [1010, 1010, 1010],
            ]
        );
        using (var store = new SqliteEventStore(desk.Ledger))
        {
            var log = EventLog.Open(store);
            log.Stage(
                forgery switch
                {
                    "level" => tick with
                    {
                        Levels =
                        [
                            [1010.01m, 1010, 1010],
                        ],
                    },
                    "price" => tick with { Prices = "1" },
                    "status" => tick with { Status = "i" },
                    "twice" => tick with { Time = new(9, 0, 15) },
                    "range" => new IntradayEnded(date, [new("TWO", 1010, 1000, 1011, 1000)]),
                    _ => new IntradayStarted(date, 1, ["TWO"], ["A"]),
                }
            );
            Assert.True(log.TryCommit(new("operator", "live"), desk.Clock.GetCurrentInstant()));
        }

        Assert.Contains(message, desk.Run("verify", expect: 1).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Prices_are_written_as_moves_in_their_last_place()
    {
        decimal[] before = [0, 10.50m, 7, 7, 7, 1.5m, 3, 2, 9],
            after = [12.5m, 10.47m, 7, 7, 7, 1.55m, 3, 0, 9];

        var words = PriceMoves.Write(before, after);

        Assert.Equal("=12.5 -3 >3 =1.55 0 =0", words);
        Assert.True(PriceMoves.TryApply(words, before));
        Assert.Equal(after, before);
        Assert.All(["1 1", "=x", "-9", ">0", " "], wrong => Assert.False(PriceMoves.TryApply(wrong, [5m])));
    }
}
