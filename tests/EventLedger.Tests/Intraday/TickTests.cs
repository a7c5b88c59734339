using static EventLedger.Tests.TwoShares;

namespace EventLedger.Tests;

public sealed class TickTests
{
    [Fact]
    public void A_tick_takes_the_latest_trades_at_or_before_it()
    {
        using var desk = Launched();

        var rows = desk.Play(
            "09:00:45",
            "09:00:01 A 101",
            "09:00:15 A 102",
            "09:00:15.000000001 B 104",
            "09:00:31 A 90",
            "09:00:30.5 A 80"
        );

        Assert.Equal(
            ["09:00:00 1000.00 opening", "09:00:15 1010.00 live", "09:00:30 1030.00 live", "09:00:45 970.00 live"],
            rows.Of()
        );
        Assert.Equal(rows.Select(row => row.ToString()), desk.Table("live levels").Select(row => row.ToString()));
    }

    [Theory]
    [InlineData("2024-03-28", "2024-04-02", "07:00:10Z", "+02:00")]
    [InlineData("2024-10-25", "2024-10-28", "08:00:10Z", "+01:00")]
    public void The_day_starts_at_nine_in_Amsterdam_in_summer_and_winter(string launch, string day, string traded, string offset)
    {
        using var desk = new Desk();
        desk.Import(
            Files()
                .Select(file =>
                    (
                        file.Name,
                        file.Text.Replace(Monday, launch, StringComparison.Ordinal)
                            .Replace("2024-05-03", "2024-03-01", StringComparison.Ordinal)
                    )
                )
        );
        desk.Run("close");

        var output = desk.Run($"{desk.Playing($"{day}T{traded} A 102")} --until 09:00:15").Output.Split('\n');

        Assert.StartsWith("time,index,level,status,net,gross", output[0], StringComparison.Ordinal);
        Assert.StartsWith($"{day}T09:00:00{offset},TWO,1000.00,opening", output[1], StringComparison.Ordinal);
        Assert.StartsWith($"{day}T09:00:15{offset},TWO,1010.00,live", output[2], StringComparison.Ordinal);
    }

    [Fact]
    public void The_day_starts_from_the_adjusted_state_and_ends_on_the_close()
    {
        // A splits in two and B pays 2.00, which is 10 points gross and 8.5 net.
        using var desk = Launched();
        desk.Import(
            ("actions.csv", $"id,type,instrument,ex_date,amount,new,held\ns,split,A,{Tuesday},,2,1\nd,dividend,B,{Tuesday},2,,"),
            Prices(Tuesday, "A=52 B=98")
        );

        var rows = desk.Table(desk.Playing("10:00:00 A 55", "11:00:00 B 98", "12:00:00 A 45", "17:35:00 A 52"));

        Assert.Equal((17.5 - 9) * 240 + 1, rows.Count);
        Assert.Equal("1000.00 1008.50 1010.00 opening", rows[0].Cells("level", "net", "gross", "status"));
        Assert.Equal("1050.00 1058.50 1060.00", rows[240].Cells("level", "net", "gross"));
        Assert.Equal(["17:29:45 940.00 live", "17:30:00 1010.00 closing"], rows.Of()[^2..]);
        Assert.Equal("1010.00 1018.50 1020.00", rows[^1].Cells("level", "net", "gross"));
        Assert.Equal("1010.00 1018.50 1020.00", desk.Levels(Tuesday));
        Assert.Equal(["  ", "1000.00 1050.00 940.00"], desk.Table("levels").Select(row => row.Cells("open", "high", "low")));
        Assert.Equal(2040, desk.Json("verify").GetProperty("intraday_levels").GetInt32());
    }

    [Fact]
    public void An_early_close_ends_the_day_and_a_later_close_gives_its_last_level()
    {
        using var desk = Launched().EndingAt("14:05");

        var ran = desk.Run(desk.Playing("09:10:00 A 102"));
        desk.Close(Tuesday, "A=104");

        Assert.Contains("is still open", ran.Error, StringComparison.Ordinal);
        Assert.Equal(["14:04:45 1010.00 live", "14:05:00 1020.00 closing"], desk.Table("live levels TWO").Of()[^2..]);
        Assert.Equal("1000.00 1020.00 1000.00", desk.Table("levels")[^1].Cells("open", "high", "low"));
    }

    [Fact]
    public void The_hours_and_the_interval_are_the_rule_books()
    {
        using var desk = Launched();
        desk.Import(
            (
                "hours.toml",
                $"rule_book = \"europe\"\nversion = \"24-01\"\neffective = {Tuesday}\nreason = \"Shorter hours\"\n[parameters]\n\"session.end_time\" = 902\n\"session.interval_seconds\" = 60"
            ),
            Prices(Tuesday, "A=104")
        );

        Assert.Equal(
            ["09:00:00 1000.00 opening", "09:01:00 1010.00 live", "09:02:00 1020.00 closing"],
            desk.Table(desk.Playing("09:00:01 A 102")).Of()
        );
    }

    [Fact]
    public void A_rate_holds_from_its_quote_and_the_previous_close_s_before_that()
    {
        // U's 125 dollars are 100 euro at 1.25, and 125 at 1. The rate of Tuesday's close is not known during the day.
        using var desk = Launched().EndingAt("09:01");
        desk.Import(
            ("composition.csv", $"index,date,instrument,shares\nTWO,{Tuesday},A,100\nTWO,{Tuesday},U,100"),
            ("rates.csv", $"date,currency,per_eur\n{Wednesday},USD,2"),
            Prices(Tuesday, "A=100 U=125")
        );
        desk.Run("close");
        var rates = desk.Write("quotes.csv", $"time,currency,per_eur\n{Wednesday}T09:00:10,USD,1");

        var rows = desk.Table(
            $"{desk.Playing($"{Wednesday}T09:00:20 U 100", $"{Wednesday}T09:00:40 EUR/USD 0.5")} --rates '{rates}' --until 09:00:45"
        );

        Assert.Equal(["1000.00", "1125.00", "1000.00", "1500.00"], rows.Select(row => row["level"]));
        desk.Run("verify");
    }

    [Fact]
    public void An_action_entered_in_mid_day_counts_from_the_next_tick_and_the_earlier_ones_still_replay()
    {
        using var desk = Launched();
        desk.Play("09:00:15", "09:00:01 A 51");
        desk.Import(("actions.csv", $"id,type,instrument,ex_date,new,held\ns,split,A,{Tuesday},2,1"));

        desk.Play("09:00:30", "09:00:20 B 100");

        Assert.Equal(["1000.00", "755.00", "1010.00"], desk.Table("live levels").Select(row => row["level"]));
        Assert.Equal(755, desk.Json("explain TWO --time 09:00:15").GetProperty("level").GetDecimal());
        desk.Run("verify");
    }

    [Fact]
    public void A_cancelled_trade_changes_no_published_level_and_the_trade_before_it_stands_again()
    {
        using var desk = Launched();

        var rows = desk.Play(
            "09:01:00",
            "09:00:01 A 102",
            "09:00:02 A 150",
            "09:00:16 B 100",
            "09:00:02 A 150 yes",
            "09:00:31 B 100",
            "09:00:01 A 102 yes"
        );

        Assert.Equal(["1000.00", "1250.00", "1010.00", "1000.00", "1000.00"], rows.Select(row => row["level"]));
        Assert.Contains(
            """[{"instrument":"A","time":"09:00:02","price":150}]""",
            desk.Json($"event {rows[2]["event"]}").GetProperty("bytes").GetString(),
            StringComparison.Ordinal
        );
        desk.Run("verify");
    }

    [Fact]
    public void A_trade_that_comes_late_counts_from_the_next_tick()
    {
        using var desk = Launched();

        var ran = desk.Run($"{desk.Playing("09:00:16 B 100", "09:00:14 A 102")} --until 09:00:30");

        Assert.Equal(["1000.00", "1000.00", "1010.00"], desk.Table("live levels").Select(row => row["level"]));
        Assert.Contains("1 of the trades came after their tick", ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_of_two_days_closes_each_and_adds_nothing_when_it_is_played_again()
    {
        using var desk = Launched().EndingAt("09:00:30").EndingAt("09:00:30", Wednesday);
        desk.Import(Prices(Tuesday, "A=104"), Prices(Wednesday, "A=108"));
        var command = desk.Playing("09:00:01 A 102", $"{Wednesday}T09:00:01 A 106");

        var rows = desk.Table(command);
        var position = desk.Position;

        Assert.Equal(["1000.00", "1010.00", "1020.00", "1020.00", "1030.00", "1040.00"], rows.Select(row => row["level"]));
        Assert.Empty(desk.Table(command));
        Assert.Equal(position, desk.Position);
        desk.Run("verify");
    }

    [Fact]
    public void A_pipe_that_ends_today_publishes_nothing_ahead_of_the_clock()
    {
        using var desk = Launched();
        desk.Clock.Reset(Instant.FromUtc(2024, 5, 7, 7, 0, 40));

        var ran = desk.Try("live --trades -", Trading.Csv("09:00:01 A 102"));

        Assert.Equal(0, ran.Status);
        Assert.Equal("09:00:30 1010.00 live", desk.Table("live levels").Of()[^1]);
    }

    [Fact]
    public void A_pipe_stops_at_a_bad_line_and_keeps_the_ticks_before_it()
    {
        using var desk = Launched();

        var ran = desk.Try("live --trades -", Trading.Csv("09:00:01 A 102", "09:00:16 A 103", "09:00:31 A x"));

        Assert.Equal(2, ran.Status);
        Assert.Contains("standard input:4: price 'x'", ran.Error, StringComparison.Ordinal);
        Assert.Equal("09:00:15 1010.00 live", desk.Table("live levels").Of()[^1]);
    }

    [Theory]
    [InlineData("10:00:00 A 0", "trades.csv:4: price '0'")]
    [InlineData("10:00:00 A -1", "trades.csv:4: price '-1'")]
    [InlineData("10:00:00 A 1,5", "trades.csv:4: The line does not have the header's 4 columns")]
    [InlineData("25:00:00 A 1", "trades.csv:4: time")]
    [InlineData("10:00:00 Z 1", "trades.csv:4: instrument 'Z'")]
    [InlineData("10:00:00 A 1 perhaps", "trades.csv:4: cancelled 'perhaps'")]
    [InlineData("09:10:00 A 1", "Sort the file by time")]
    public void A_file_with_a_bad_line_publishes_nothing(string last, string message)
    {
        using var desk = Launched();

        Assert.Contains(message, desk.Refused(desk.Playing("09:00:01 A 102", "09:30:00 A 103", last)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Monday, "Give trades of 2024-05-07")]
    [InlineData(Wednesday, "its last close is 2024-05-06")]
    [InlineData("2024-05-11", "no trading day")]
    public void Only_the_day_after_the_last_close_is_played(string day, string message)
    {
        using var desk = Launched();

        Assert.Contains(message, desk.Refused(desk.Playing($"{day}T09:00:01 A 102")), StringComparison.Ordinal);
    }
}
